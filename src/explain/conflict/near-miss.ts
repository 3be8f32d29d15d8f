// An instance that breaks one member of a conflict, and nothing else.
import type { CoreGranularity, Origin } from '../../engine/contract.js';
import type { Instance, InstanceRelation } from '../../instance/instance.js';
import { brokenConstraint, Mismatch, verify, type VerifyOptions } from '../../instance/verify.js';
import type { Command, Model, Sig } from '../../model/model.js';
import type { Formula } from '../../model/terms.js';
import type { ExplainContext } from '../context.js';
import { conjunction, disjunction } from '../terms.js';

export interface NearMiss {
  readonly broken: Origin;
  readonly instance: Instance;
}

const MOST_TRIES = { short: 3, full: Infinity };

/** For quantifiers over sets. A near miss that the evaluator cannot decide within this many is not shown. */
const MOST_BINDINGS = 100_000;

/** A near miss that breaks something else still shows what the command asked for, so the command comes last. */
const PREFERRED: readonly Origin['kind'][] = [
  'fact', 'fieldMultiplicity', 'fieldDisjoint', 'fieldBound', 'abstract', 'sigMultiplicity', 'command',
]; // prettier-ignore

/** Undefined where every try runs into another conflict, or out of budget. Throws Mismatch for one that is not as claimed. */
export function findNearMiss(
  context: ExplainContext,
  command: Command,
  members: readonly Origin[],
): NearMiss | undefined {
  const breakable = PREFERRED.flatMap((kind) => members.filter((it) => it.kind === kind && !it.declaration));
  for (const broken of breakable.slice(0, MOST_TRIES[context.effort])) {
    const granularity: CoreGranularity =
      broken.sig && !broken.sig.subset ? { kind: 'declarations', spare: 2 } : { kind: 'formulas' };
    const instance = context.withExtractor(command, granularity, (extractor) =>
      context.attempt(() => {
        const found = extractor.smallest(extractor.constraints.filter(({ key }) => key !== broken.key));
        if (!found || !isWorthShowing(found.instance)) return undefined;
        const options = { ...context.settings, hints: found.hints, mostBindings: MOST_BINDINGS };
        return breaksOnly(context, command, { broken, instance: found.instance }, options) ? found.instance : undefined;
      }),
    );
    if (instance) return { broken, instance };
  }
  return undefined;
}

/** An instance with nothing in it shows nothing, and one with an empty order breaks util/ordering too. */
function isWorthShowing({ sigs, fields }: Instance): boolean {
  if (sigs.some(({ order }) => order?.length === 0)) return false;
  const own = sigs.filter((sig) => !sig.library && !sig.enum && !sig.meta);
  const hasTuples = ({ values }: InstanceRelation): boolean => values.some((tuples) => tuples.length > 0);
  return own.some(hasTuples) || fields.some((field) => !field.private && hasTuples(field));
}

function breaksOnly(context: ExplainContext, command: Command, miss: NearMiss, options: VerifyOptions): boolean {
  const { model } = context.outcome;
  const { broken, instance } = miss;
  const rest = withoutMember(model, command, broken);
  if (verify(rest.model, rest.command, instance, options).length > 0) return false;
  if (brokenConstraint(model, command, instance, options)) return true;
  if (verify(model, command, instance, options).length > 0) return false;
  // The evaluator knows neither scopes nor forbidden overflow, so only without those does this refute the verdict.
  if (broken.sig || context.options.overflow === 'forbid') return false;
  throw new Mismatch('An instance satisfies all the constraints that were found to have none.', broken.span);
}

/** For the evaluator alone: a field loses its whole declaration, and terms still point to the old signatures. */
function withoutMember(model: Model, command: Command, member: Origin): { model: Model; command: Command } {
  const { kind, fact, field, trail = [] } = member;
  if (field) return { model: { ...model, fields: model.fields.filter((other) => other !== field) }, command };
  if (kind === 'command')
    return { model, command: { ...command, formula: pruned(trail, command.kind === 'run', member) } };
  if (fact) {
    const facts = model.facts.map((it) => (it === fact ? { ...fact, formula: pruned(trail, true, member) } : it));
    return { model: { ...model, facts }, command };
  }
  const copies = new Map<Sig | undefined, Sig>();
  const change = kind === 'abstract' ? { abstract: false } : { multiplicity: undefined };
  for (const sig of model.sigs)
    copies.set(sig, { ...sig, parent: copies.get(sig.parent) ?? sig.parent, ...(sig === member.sig && change) });
  return { model: { ...model, sigs: [...copies.values()] }, command };
}

/** The first formula of a trail, with the last replaced by the constant that it is wanted to be. */
function pruned([formula, ...rest]: readonly Formula[], positive: boolean, member: Origin): Formula {
  const constant = (positive ? conjunction : disjunction)(formula.span);
  if (rest.length === 0) return positive === !member.negated ? constant : formula;
  const within = (part: Formula, sign = positive): Formula => (part === rest[0] ? pruned(rest, sign, member) : part);
  if (formula.kind === 'and' || formula.kind === 'or')
    return { ...formula, operands: formula.operands.map((operand) => within(operand)) };
  if (formula.kind === 'implies')
    return { ...formula, left: within(formula.left, !positive), right: within(formula.right) };
  if (formula.kind === 'call') return { ...formula, callee: { ...formula.callee, body: within(formula.callee.body) } };
  if (formula.kind === 'let') return { ...formula, body: within(formula.body) };
  if (formula.kind === 'quantified')
    return { ...formula, body: within(formula.body, positive !== (formula.quantifier === 'no')) };
  if (formula.kind === 'not') return { ...formula, operand: within(formula.operand, !positive) };
  if (formula.kind === 'always' || formula.kind === 'eventually')
    return { ...formula, operand: within(formula.operand) };
  throw new Error(`A conjunct cannot lie within \`${formula.kind}\`.`);
}
