// A state with no next step. Traces are infinite, so a path into one is no trace, and whatever is on it goes unseen.
// The path is an instance of a copy of the model in which a trace may halt: stay in one state for ever, whatever the
// constraints on a step say.
import { Evaluator } from '../../instance/evaluator.js';
import type { Instance } from '../../instance/instance.js';
import type { Command, Fact, Model } from '../../model/model.js';
import type { Formula, Relation, Term, Variable } from '../../model/terms.js';
import { boundsOf, childrenOf, isTemporalOperator, someTerm } from '../../model/walk.js';
import type { ExplainContext } from '../context.js';
import type { Explanation } from '../explanation.js';
import {
  closedFormulaOf,
  conjunction,
  declaredBy,
  disjunction,
  equal,
  goalOf,
  isPastOperator,
  isTemporal,
  mutableIn,
  recursiveCalls,
  termFor,
  unary,
} from '../terms.js';
import { Walker } from '../walk/walker.js';
import { nounFor, sentences } from '../wording.js';

/** The conjuncts of the facts and of a command. */
interface System {
  /** True in every state, and about that state and the next. */
  readonly steps: Formula[];
  /** True in every state, and about no later one. */
  readonly invariants: Formula[];
  /** The initial conditions, fairness, and the goal. */
  readonly rest: Formula[];
}

interface DeadEnd {
  readonly path: Instance;
  readonly system: System;
}

/** A system with no trace at all may halt later than the command's bound on steps. */
const LONGER = 4;
const LONGEST_PATH = 64;
const DEEPEST_CALL = 8;

/** `hasNoTrace`: it is known that the facts alone have none. */
export function deadEnds(context: ExplainContext, hasNoTrace: boolean): Explanation[] {
  const { model, command, scopes } = context.outcome;
  if (!scopes.steps || model.fields.flatMap(declaredBy).some(isTemporal)) return [];
  const steps = scopes.steps.max ?? Infinity;
  const find = (goal: Formula, most: number): DeadEnd | undefined =>
    context.searching(() => findDeadEnd(context, goal, most));

  const halts = hasNoTrace || (command.kind === 'run' && mayHalt(context) && hasNoTraceAtAll(context));
  const found = halts ? find(conjunction(command.span), LONGER * steps) : find(goalOf(command), steps);
  return found ? [warningOf(context, found, halts)] : [];
}

function mayHalt({ outcome: { model, command } }: ExplainContext): boolean {
  return systemOf(model, conjunction(command.span)).steps.length > 0;
}

function hasNoTraceAtAll(context: ExplainContext): boolean {
  return context.find(context.probe(conjunction(context.outcome.command.span))) === null;
}

/** A path into a dead end, of at most `most` states, that would satisfy the goal if it could stay there. */
function findDeadEnd(context: ExplainContext, goal: Formula, most: number): DeadEnd | undefined {
  const { model, command } = context.outcome;
  const { span } = command;
  const system = systemOf(model, goal);
  if (system.steps.length === 0) return undefined;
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
  const blocked = unary('not', guardsOf(step, true));
  const intoBlocked = all(haltingIf(blocked), unary('eventually', blocked));
  const limit = Math.min(most, LONGEST_PATH);
  const shortest = find(intoBlocked, limit);
  // A system that cannot take a single step, perhaps because it has no atoms, shows less than one that can.
  if (shortest)
    return { path: (shortest.trace!.length === 1 && find(all(intoBlocked, step), limit)) || shortest, system };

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
  const { culprit, steps = [], claims = [] } = context.attempt(() => blockedGuards(context, path, system)) ?? {};
  const span = (culprit ?? system.steps[0]).span;
  return {
    code: 'dead-end',
    severity: 'warning',
    summary,
    span,
    steps: culprit
      ? steps
      : system.steps
          .map((step) => ({
            text: `No step from state ${last} satisfies ${system.steps.length > 1 ? 'this together with' : 'this and'} the other constraints.`,
            span: step.span,
            state: last,
          }))
          .slice(0, 4),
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
  { steps }: System,
): (Pick<Explanation, 'steps' | 'claims'> & { culprit: Formula }) | undefined {
  const last = path.trace!.length - 1;
  const evaluator = new Evaluator(path, settings);
  const culprit = steps.map((step) => guardsOf(step, true)).find((guards) => !evaluator.evaluate(guards, last));
  if (!culprit) return undefined;
  const walker = new Walker(path, settings, effort);
  // The states and atoms are those of the example, so a click on a line must not look for them in the result.
  const lines = walker.walk(culprit, last).map(({ text, depth, span }) => ({ text, depth, span }));
  return { culprit, steps: lines, claims: walker.claims };
}

function mutablesOf({ sigs, fields }: Model): (Model['sigs'][number] | Model['fields'][number])[] {
  return [...sigs, ...fields].filter((it) => it.variable && !(it.kind === 'sig' ? it : it.owner).meta);
}

function stutteringOf(model: Model, { span }: Command): Formula[] {
  return mutablesOf(model).map((relation) => {
    const operand = termFor(relation, span);
    const next: Relation = { sort: 'relation', kind: 'prime', operand, type: operand.type, span };
    return equal(next, operand);
  });
}

/** Such facts hold in each state by itself, and include the one that defines an order. */
function isPartOfDeclarations({ appended, formula }: Fact): boolean {
  return appended ? !isTemporal(formula) : !isTemporal(formula) && !readsMutable(formula);
}

function readsMutable(term: Term): boolean {
  const varies = (it: Term): boolean =>
    !!mutableIn(it) ||
    it.kind === 'iden' ||
    it.kind === 'reflexiveClosure' ||
    (it.kind === 'sig' && it.sig.builtin === 'univ');
  return someTerm([term], varies, { throughCalls: true });
}

function systemOf(model: Model, goal: Formula): System {
  const system: System = { steps: [], invariants: [], rest: [] };

  function visit(
    formula: Formula,
    positive: boolean,
    enclose: (part: Formula) => Formula,
    isAlways: boolean,
    calls: number,
  ): void {
    const within = (part: Formula, wrap: (inner: Formula) => Formula, depth = calls): void =>
      visit(part, positive, (inner) => enclose(wrap(inner)), isAlways, depth);
    const whole = enclose(positive ? formula : unary('not', formula));
    const reach = isAlways ? lookaheadOf(whole) : Infinity;
    if (reach === 0) return void system.invariants.push(whole);

    if (formula.kind === 'and' && (positive || formula.operands.length === 1))
      return formula.operands.forEach((operand) => within(operand, (it) => it));
    if (reach === 1) return void system.steps.push(whole);
    if (isTemporal(formula)) {
      if (formula.kind === 'not') return visit(formula.operand, !positive, enclose, isAlways, calls);
      if (formula.kind === 'let') return within(formula.body, (body) => ({ ...formula, body }));
      if (formula.kind === 'always' && positive) return visit(formula.operand, true, enclose, true, calls);
      if (formula.kind === 'implies' && !positive) {
        visit(formula.left, true, enclose, isAlways, calls);
        return within(formula.right, (it) => it);
      }
      if (formula.kind === 'call' && calls < DEEPEST_CALL && !isRecursive(formula))
        return within(formula.callee.body, (body) => ({ ...formula, callee: { ...formula.callee, body } }), calls + 1);
      // `all x: S | always p` is `always all x: S | p` only where S does not change.
      const isUniversal = formula.kind === 'quantified' && formula.quantifier === 'all' && positive;
      if (isUniversal && (isAlways || !readsMutable(enclose({ ...formula, body: conjunction(formula.span) }))))
        return within(formula.body, (body) => ({ ...formula, body }));
    }
    system.rest.push(isAlways ? unary('always', whole) : whole);
  }

  const facts = model.facts.filter((fact) => !isPartOfDeclarations(fact)).map(closedFormulaOf);
  for (const formula of [...facts, goal]) visit(formula, true, (part) => part, false, 0);
  return system;
}

function isRecursive(call: Term): boolean {
  return recursiveCalls([call]).length > 0;
}

/** How many states ahead a closed term reads: at least that many, and Infinity where there is no bound. */
function lookaheadOf(root: Term): number {
  type Ahead = ReadonlyMap<Variable, number>;
  const active = new Set<Term>();

  function ahead(term: Term, variables: Ahead): number {
    const most = (terms: readonly Term[]): number =>
      terms.reduce((it, part) => Math.max(it, ahead(part, variables)), 0);
    if (term.kind === 'variable') return variables.get(term.variable) ?? 0;
    if (term.kind === 'let') return ahead(term.body, new Map(variables).set(term.variable, most([term.value])));
    if (term.kind === 'prime' || term.kind === 'after') return 1 + most([term.operand]);
    if (isTemporalOperator(term) && !isPastOperator(term)) return Infinity;
    if (term.kind !== 'call' || !isTemporal(term.callee.body)) return most(childrenOf(term));
    const { body, parameters } = term.callee;
    if (active.has(body)) return Infinity;
    const args = parameters.flatMap((it) => it.variables).map((it, i) => [it, most([term.args[i]])] as const);
    active.add(body);
    const reach = ahead(body, new Map(args));
    active.delete(body);
    return reach;
  }
  return ahead(root, new Map());
}

/**
 * A step with all that speaks of the next state taken to go its way, so that only the guards are left. Where these are
 * false, the step is false whatever comes next. `primed` are the variables that stand for something in the next state.
 */
function guardsOf(formula: Formula, positive: boolean, primed: ReadonlySet<Variable> = new Set()): Formula {
  const isAhead = (term: Term): boolean =>
    someTerm(
      [term],
      (it) => it.kind === 'prime' || it.kind === 'after' || (it.kind === 'variable' && primed.has(it.variable)),
      {
        throughCalls: true,
      },
    );
  const inner = (part: Formula, sign = positive, more: readonly Variable[] = []): Formula =>
    guardsOf(part, sign, new Set([...primed, ...more]));
  if (!isAhead(formula)) return formula;
  if (formula.kind === 'and' || formula.kind === 'or')
    return { ...formula, operands: formula.operands.map((operand) => inner(operand)) };
  if (formula.kind === 'not') return { ...formula, operand: inner(formula.operand, !positive) };
  if (formula.kind === 'implies')
    return { ...formula, left: inner(formula.left, !positive), right: inner(formula.right) };
  if (formula.kind === 'if' && !isAhead(formula.condition))
    return { ...formula, whenTrue: inner(formula.whenTrue), whenFalse: inner(formula.whenFalse) };
  if (formula.kind === 'let')
    return { ...formula, body: inner(formula.body, positive, isAhead(formula.value) ? [formula.variable] : []) };
  if (formula.kind === 'call' && !isRecursive(formula)) {
    const { callee, args } = formula;
    const parameters = callee.parameters.flatMap(({ variables }) => variables).filter((_, i) => isAhead(args[i]));
    return { ...formula, callee: { ...callee, body: inner(callee.body, positive, parameters) } };
  }
  if (formula.kind === 'quantified' && !boundsOf(formula.declarations).some(isAhead)) {
    const { quantifier, body } = formula;
    if (quantifier !== 'one' && quantifier !== 'lone')
      return { ...formula, body: inner(body, positive !== (quantifier === 'no')) };
    if (quantifier === 'one' && positive) return { ...formula, quantifier: 'some', body: inner(body) };
  }
  return (positive ? conjunction : disjunction)(formula.span);
}
