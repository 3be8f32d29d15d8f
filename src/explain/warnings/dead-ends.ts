// A state with no next step. Traces are infinite, so a path into one is no trace, and whatever is on it goes unseen.
// The path is an instance of a copy of the model in which a trace may halt: stay in one state for ever, whatever the
// constraints on a step say.
import { Evaluator } from '../../instance/evaluator.js';
import type { Instance } from '../../instance/instance.js';
import type { Command, Model } from '../../model/model.js';
import type { Formula, Relation } from '../../model/terms.js';
import { someTerm } from '../../model/walk.js';
import type { ExplainContext } from '../context.js';
import type { Explanation } from '../explanation.js';
import {
  conjunction,
  declaredBy,
  disjunction,
  equal,
  goalOf,
  isPastOperator,
  isTemporal,
  termFor,
  unary,
  type Mutable,
} from '../terms.js';
import { Walker } from '../walk/walker.js';
import { nounFor, sentences } from '../wording.js';
import { isPartOfDeclarations, systemOf, type System } from './system.js';

interface DeadEnd {
  readonly path: Instance;
  readonly system: System;
}

/** A system with no trace at all may halt later than the command's bound on steps. */
const LONGER = 4;
const LONGEST_PATH = 64;
const MOST_STEPS_NAMED = 4;

/** `hasNoTrace`: it is known that the facts alone have none. */
export function deadEnds(context: ExplainContext, hasNoTrace: boolean): Explanation[] {
  const { model, command, scopes } = context.outcome;
  if (!scopes.steps || model.fields.flatMap(declaredBy).some(isTemporal)) return [];
  const steps = scopes.steps.max ?? Infinity;
  const find = (goal: Formula, most: number): DeadEnd | undefined =>
    context.searching(() => findDeadEnd(context, goal, most));

  const anything = conjunction(command.span);
  const mayHalt = command.kind === 'run' && systemWith(context, anything) !== undefined;
  const halts = hasNoTrace || (mayHalt && context.find(context.probe(anything)) === null);
  const found = halts ? find(anything, LONGER * steps) : find(goalOf(command), steps);
  return found ? [warningOf(context, found, halts)] : [];
}

/** Undefined where nothing constrains a step. */
function systemWith(context: ExplainContext, goal: Formula): System | undefined {
  const system = context.attempt(() => systemOf(context.outcome.model, goal, context.visitTerm));
  return system?.steps.length ? system : undefined;
}

/** A path into a dead end, of at most `most` states, that would satisfy the goal if it could stay there. */
function findDeadEnd(context: ExplainContext, goal: Formula, most: number): DeadEnd | undefined {
  const { model, command } = context.outcome;
  const { span } = command;
  const system = systemWith(context, goal);
  if (!system) return undefined;
  const all = (...operands: Formula[]): Formula => conjunction(span, ...operands);
  const step = all(...system.steps);
  const invariant = all(...system.invariants);
  const stutter = all(...stutteringOf(model, command));
  const timeless = { ...model, facts: model.facts.filter(isPartOfDeclarations) };
  const run = (formula: Formula, max: number): Command => ({
    ...context.probe(formula),
    scope: { ...command.scope, steps: { min: 1, max, span } },
  });
  const find = (formula: Formula, max: number): Instance | null | undefined =>
    context.find(run(formula, max), { model: timeless, lively: true });

  // Most models allow a step that changes nothing, in every state.
  const hasPast = someTerm([step, invariant], isPastOperator, { throughCalls: true });
  if (!hasPast && find(all(invariant, unary('not', step)), 1) === null) return undefined;

  const haltingIf = (condition: Formula): Formula => {
    const halted = all(condition, unary('always', stutter));
    return all(...system.rest, unary('always', invariant), unary('always', disjunction(span, step, halted)));
  };
  const blocked = unary('not', all(...system.guards));
  const intoBlocked = all(haltingIf(blocked), unary('eventually', blocked));
  const limit = Math.min(most, LONGEST_PATH);
  const shortest = find(intoBlocked, limit);
  // A system that cannot take a single step, perhaps because it has no atoms, shows less than one that can.
  const blockedPath = shortest && ((shortest.trace!.length === 1 && find(all(intoBlocked, step), limit)) || shortest);
  // With past operators, the guards may turn false only on a later visit to the last state.
  const endsBlocked = (path: Instance): boolean | undefined =>
    context.attempt(() => new Evaluator(path, context.settings).evaluate(blocked, path.trace!.length - 1));
  if (blockedPath && endsBlocked(blockedPath)) return { path: blockedPath, system };

  // The guards may hold and yet lead to no state that is allowed. So follow one path for as long as it goes on.
  const halting = run(haltingIf(all()), limit);
  const extend = (problem: Command, from: Instance, formula: Formula): Instance | null | undefined =>
    context.withSearch(timeless, problem, {}, (search) => {
      const { length } = from.trace!;
      const answer = search.find({ kind: 'action', from, state: length - 1, formula, steps: length + 1 });
      return answer.kind === 'instance' ? answer.instance : null;
    });
  let path = context.find(halting, { model: timeless });
  while (path && path.trace!.length <= limit && path.trace!.loop === path.trace!.length - 1) {
    const next = extend(run(all(), limit), path, all(step, unary('after', invariant)));
    if (next === null) return { path, system };
    const longer: Instance | null | undefined = next && extend(halting, path, step);
    path = longer && longer.trace!.length > path.trace!.length ? longer : undefined;
  }
  return undefined;
}

function warningOf(context: ExplainContext, { path, system }: DeadEnd, hasNoTrace: boolean): Explanation {
  const { command } = context.outcome;
  const last = path.trace!.length - 1;
  const noun = nounFor(command);
  const cause = hasNoTrace
    ? `The model has no trace within these scopes, and it can run into a dead end: state ${last} below has no next step.`
    : `${command.kind === 'check' ? 'This check passes only' : 'The run has no instance'} because of a dead end: state ${last} below has no next step. ` +
      `If the system could stay in that state, this path would be ${noun === 'instance' ? 'an' : 'a'} ${noun}.`;
  const unchanged = mutablesOf(context.outcome.model).map(({ name }) => `${name}' = ${name}`);
  const example = unchanged.length <= 4 ? `, such as \`${unchanged.join(' and ')}\`` : '';
  const summary = sentences(
    cause,
    'Traces are infinite, so a path that halts is not a trace.',
    `Allow stuttering: add an action that changes nothing${example}.`,
  );
  const { culprit, steps, claims = [] } = context.attempt(() => blockedGuards(context, path, system)) ?? {};
  const unsatisfied = system.steps.slice(0, MOST_STEPS_NAMED).map(({ span }) => ({
    text: `No step from state ${last} satisfies this together with the other constraints.`,
    span,
  }));
  return {
    code: 'dead-end',
    severity: 'warning',
    summary,
    span: (culprit ?? system.steps[0]).span,
    steps: steps ?? unsatisfied,
    example: {
      caption: 'The path to the dead end. Its last state is drawn as if it repeated, which the model does not allow:',
      instance: { ...path, witnesses: [] },
    },
    claims: [{ kind: 'dead-end', instance: path, hides: !hasNoTrace }, ...claims],
  };
}

/** Why no action can be taken in the last state, where their guards show it. */
function blockedGuards(
  { settings, effort }: ExplainContext,
  path: Instance,
  { guards }: System,
): (Pick<Explanation, 'steps' | 'claims'> & { culprit: Formula }) | undefined {
  const last = path.trace!.length - 1;
  const evaluator = new Evaluator(path, settings);
  const culprit = guards.find((guard) => !evaluator.evaluate(guard, last));
  if (!culprit) return undefined;
  const walker = new Walker(path, settings, effort);
  // The states and atoms are those of the example, so a click on a line must not look for them in the result.
  const lines = walker.walk(culprit, last).map(({ text, depth, span }) => ({ text, depth, span }));
  return { culprit, steps: lines, claims: walker.claims };
}

function mutablesOf({ sigs, fields }: Model): Mutable[] {
  return [...sigs, ...fields].filter((it) => it.variable && !(it.kind === 'sig' ? it : it.owner).meta);
}

function stutteringOf(model: Model, { span }: Command): Formula[] {
  return mutablesOf(model).map((relation) => {
    const operand = termFor(relation, span);
    const next: Relation = { sort: 'relation', kind: 'prime', operand, type: operand.type, span };
    return equal(next, operand);
  });
}
