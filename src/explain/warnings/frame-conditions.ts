// An action that says nothing of a `var` relation, which then changed in the trace that is shown: a missing frame condition.
import { Evaluator } from '../../instance/evaluator.js';
import { tuplesAt, type Instance, type InstanceRelation, type Tuple } from '../../instance/instance.js';
import { brokenConstraint } from '../../instance/verify.js';
import type { Fact, Model, Predicate } from '../../model/model.js';
import { listed } from '../../util/wording.js';
import type { ExplainContext } from '../context.js';
import type { Explanation, ExplanationLine } from '../explanation.js';
import { conjunction, isTemporal, mutableIn, termsUnder, type Mutable } from '../terms.js';
import { without } from '../walk/comparisons.js';
import { setText } from '../wording.js';
import { StepDemands, type Call, type Disjunct } from './transitions.js';

interface UnframedChange {
  readonly action: Call;
  readonly relation: Mutable;
  readonly from: number;
  readonly to: number;
  readonly gained: readonly Tuple[];
  readonly lost: readonly Tuple[];
  /** The action does speak of the relation, but only for other atoms. */
  readonly partly: boolean;
}

const MOST_WARNINGS = 3;

export function missingFrameConditions(context: ExplainContext): Explanation[] {
  const { trace } = context.outcome.instance!;
  if (!trace || trace.length === 1) return [];
  const byAction = new Map<Predicate, UnframedChange[]>();
  for (const change of context.attempt(() => changesOf(context)) ?? []) {
    const known = byAction.get(change.action.callee) ?? [];
    if (!known.some(({ relation }) => relation === change.relation))
      byAction.set(change.action.callee, [...known, change]);
  }
  return [...byAction.values()].slice(0, MOST_WARNINGS).map(warningOf);
}

function changesOf(context: ExplainContext): UnframedChange[] {
  const { model, command } = context.outcome;
  const instance = context.outcome.instance!;
  const evaluator = new Evaluator(instance, context.settings);
  const demands = new StepDemands(evaluator, instance.trace!.length);
  const start = { position: 0, bindings: evaluator.unbound };
  for (const fact of model.facts) if (!fact.appended) demands.assume(fact.formula, true, start);
  demands.assume(command.formula, command.kind === 'run', start);

  const appended = model.facts.flatMap(({ appended, formula }) => (appended && isTemporal(formula) ? [formula] : []));
  const tied = new Set(termsUnder(appended).map(mutableIn));
  const relations = [...model.sigs, ...model.fields].filter((relation) => relation.variable && !tied.has(relation));

  function changesUnder(disjunct: Disjunct, from: number): UnframedChange[] {
    const action = disjunct.find((mention) => mention.action)?.action;
    if (!action) return [];
    const to = evaluator.stateAt(from + 1);
    return relations.flatMap((relation) => {
      const mentions = disjunct.filter((mention) => mention.relation === relation);
      const isFree = ([head]: Tuple): boolean => mentions.every(({ rows }) => rows && !rows.includes(head));
      const values = valuesOf(instance, relation);
      const [before, after] = [tuplesAt(values, from), tuplesAt(values, to)];
      const [gained, lost] = [without(after, before).filter(isFree), without(before, after).filter(isFree)];
      if (gained.length + lost.length === 0) return [];
      const kept = [...without(after, gained), ...lost];
      if (!couldStay(context, demands, stateWith(instance, to, values, kept))) return [];
      return [{ action, relation, from, to, gained, lost, partly: mentions.length > 0 }];
    });
  }

  // A step is sound if any one disjunct accounts for all that changed in it.
  return demands.steps.flatMap(
    (disjuncts, from) =>
      disjuncts.map((disjunct) => changesUnder(disjunct, from)).sort((a, b) => a.length - b.length)[0] ?? [],
  );
}

/** A change that a declaration or an invariant forces is no mistake: the relation is derived from others. */
function couldStay(
  { outcome: { model, command }, settings }: ExplainContext,
  { invariants }: StepDemands,
  state: Instance,
): boolean {
  const facts: Fact[] = model.facts.filter(({ appended, formula }) => appended && !isTemporal(formula));
  const timeless: Model = { ...model, facts };
  const formula = conjunction(command.span, ...invariants);
  return !brokenConstraint(timeless, { ...command, kind: 'run', formula }, state, settings);
}

function valuesOf({ sigs, fields }: Instance, { kind, label }: Mutable): InstanceRelation {
  return (kind === 'sig' ? sigs : fields).find((relation) => relation.label === label)!;
}

/** One state of the trace as an instance of its own, with other tuples in one relation. */
function stateWith(instance: Instance, state: number, changed: InstanceRelation, tuples: readonly Tuple[]): Instance {
  const cut = <T extends InstanceRelation>(relation: T): T => ({
    ...relation,
    values: [relation === changed ? tuples : tuplesAt(relation, state)],
  });
  return {
    ...instance,
    sigs: instance.sigs.map(cut),
    fields: instance.fields.map(cut),
    witnesses: [],
    derived: [],
    trace: { length: 1, loop: 0 },
  };
}

function warningOf(changes: readonly UnframedChange[]): Explanation {
  const { name, nameSpan } = changes[0].action.callee;
  const names = listed(changes.map(({ relation }) => `\`${relation.name}\``));
  const whole = changes.filter(({ partly }) => !partly).map(({ relation }) => `${relation.name}' = ${relation.name}`);
  const advice = whole.length === changes.length ? `add \`${whole.join(' and ')}\`` : 'say what stays the same';
  const [free, it] = [whole.length === 0 ? 'partly free' : 'free', changes.length === 1 ? 'it' : 'they'];
  return {
    code: 'free-relation',
    severity: 'warning',
    summary: `\`${name}\` leaves ${names} ${free} in the next state, and ${it} changed in this trace. If that is not meant, ${advice}.`,
    span: nameSpan,
    steps: changes.map(stepOf),
  };
}

function stepOf({ relation, from, to, gained, lost, partly }: UnframedChange): ExplanationLine {
  const clauses = [
    ...(gained.length > 0 ? [`gained ${setText(gained)}`] : []),
    ...(lost.length > 0 ? [`lost ${setText(lost)}`] : []),
  ];
  const remark = partly ? ` The action speaks of \`${relation.name}'\` only for other atoms.` : '';
  return {
    text: `From state ${from} to state ${to}, \`${relation.name}\` ${listed(clauses)}.${remark}`,
    state: gained.length > 0 ? to : from,
    tuples: [...gained, ...lost],
  };
}
