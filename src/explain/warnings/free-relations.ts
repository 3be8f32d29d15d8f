// An action that says nothing of a `var` relation, which then changed in the trace on show: a missing frame condition.
import { Evaluator } from '../../instance/evaluator.js';
import { tuplesAt, type Instance, type InstanceRelation, type Tuple } from '../../instance/instance.js';
import { brokenConstraint } from '../../instance/verify.js';
import type { Fact, Model, Predicate } from '../../model/model.js';
import type { ExplainContext } from '../context.js';
import type { Explanation, ExplanationLine } from '../explanation.js';
import { termsUnder } from '../terms.js';
import { without } from '../walk/comparisons.js';
import { listed, setText } from '../wording.js';
import { Behaviour } from './behaviour.js';
import { conjunction } from './guards.js';
import { isTemporal, mutableIn, type Call, type Mutable, type Reading } from './transitions.js';

interface Drift {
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

export function freeRelations(inquiry: ExplainContext): Explanation[] {
  const { trace } = inquiry.outcome.instance!;
  if (!trace || trace.length === 1) return [];
  const byAction = new Map<Predicate, Drift[]>();
  for (const drift of inquiry.attempt(() => driftsOf(inquiry)) ?? []) {
    const known = byAction.get(drift.action.callee) ?? [];
    if (!known.some(({ relation }) => relation === drift.relation))
      byAction.set(drift.action.callee, [...known, drift]);
  }
  return [...byAction.values()].slice(0, MOST_WARNINGS).map(warningOf);
}

function driftsOf(inquiry: ExplainContext): Drift[] {
  const { model, command } = inquiry.outcome;
  const instance = inquiry.outcome.instance!;
  const evaluator = new Evaluator(instance, inquiry.settings);
  const behaviour = new Behaviour(evaluator, instance.trace!.length);
  const start = { position: 0, bindings: evaluator.unbound };
  for (const fact of model.facts) if (!fact.appended) behaviour.assume(fact.formula, true, start);
  behaviour.assume(command.formula, command.kind === 'run', start);

  const appended = model.facts.flatMap(({ appended, formula }) => (appended && isTemporal(formula) ? [formula] : []));
  const tied = new Set(termsUnder(appended).map(mutableIn));
  const relations = [...model.sigs, ...model.fields].filter((relation) => relation.variable && !tied.has(relation));

  function driftsUnder(reading: Reading, from: number): Drift[] {
    const action = reading.find((mention) => mention.action)?.action;
    if (!action) return [];
    const to = evaluator.stateAt(from + 1);
    return relations.flatMap((relation) => {
      const mentions = reading.filter((mention) => mention.relation === relation);
      const isFree = ([head]: Tuple): boolean => mentions.every(({ rows }) => rows && !rows.includes(head));
      const values = valuesOf(instance, relation);
      const [before, after] = [tuplesAt(values, from), tuplesAt(values, to)];
      const [gained, lost] = [without(after, before).filter(isFree), without(before, after).filter(isFree)];
      if (gained.length + lost.length === 0) return [];
      const kept = [...without(after, gained), ...lost];
      if (!couldStay(inquiry, behaviour, stateWith(instance, to, values, kept))) return [];
      return [{ action, relation, from, to, gained, lost, partly: mentions.length > 0 }];
    });
  }

  // A step is sound if any one reading accounts for all that changed in it.
  return behaviour.steps.flatMap(
    (readings, from) =>
      readings.map((reading) => driftsUnder(reading, from)).sort((a, b) => a.length - b.length)[0] ?? [],
  );
}

/** A change that a declaration or an invariant forces is no slip: the relation is derived from others. */
function couldStay(
  { outcome: { model, command }, settings }: ExplainContext,
  { invariants }: Behaviour,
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

function warningOf(drifts: readonly Drift[]): Explanation {
  const { name, nameSpan } = drifts[0].action.callee;
  const names = listed(drifts.map(({ relation }) => `\`${relation.name}\``));
  const whole = drifts.filter(({ partly }) => !partly).map(({ relation }) => `${relation.name}' = ${relation.name}`);
  const advice = whole.length === drifts.length ? `add \`${whole.join(' and ')}\`` : 'say what stays the same';
  const [free, it] = [whole.length === 0 ? 'partly free' : 'free', drifts.length === 1 ? 'it' : 'they'];
  return {
    code: 'free-relation',
    severity: 'warning',
    summary: `\`${name}\` leaves ${names} ${free} in the next state, and ${it} changed in this trace. If that is not meant, ${advice}.`,
    span: nameSpan,
    steps: drifts.map(stepOf),
  };
}

function stepOf({ relation, from, to, gained, lost, partly }: Drift): ExplanationLine {
  const changes = [
    ...(gained.length > 0 ? [`gained ${setText(gained)}`] : []),
    ...(lost.length > 0 ? [`lost ${setText(lost)}`] : []),
  ];
  const remark = partly ? ` The action speaks of \`${relation.name}'\` only for other atoms.` : '';
  return {
    text: `From state ${from} to state ${to}, \`${relation.name}\` ${listed(changes)}.${remark}`,
    state: gained.length > 0 ? to : from,
    tuples: [...gained, ...lost],
  };
}
