// A result that would be another one if integers were unbounded.
import { ENGINE_LIMITS } from '../../engine/contract.js';
import { Evaluator } from '../../instance/evaluator.js';
import type { Instance } from '../../instance/instance.js';
import { largestInteger, wrap } from '../../instance/integers.js';
import type { Command, Model } from '../../model/model.js';
import type { Formula, Numeric, Relation, Term } from '../../model/terms.js';
import { listed } from '../../util/wording.js';
import { scopeText, widthFor } from '../conflict/bounds.js';
import type { ExplainContext } from '../context.js';
import type { Claim, Explanation } from '../explanation.js';
import { constraintsOf, mostTuples, termsOf } from '../terms.js';
import { Dependence, type Detector } from '../walk/dependence.js';
import { integersText, nounFor, quoted, sentences } from '../wording.js';

interface Overflow {
  readonly written: Term;
  readonly value: number;
  /** The operands of a sum or a difference. */
  readonly sum?: { readonly op: 'add' | 'sub'; readonly left: number; readonly right: number };
}

/** The instance stops being one when it is read with enough bits for nothing to wrap. */
export function wrapAround(context: ExplainContext): Explanation[] {
  const { command, scopes, instance, options } = context.outcome;
  if (options?.overflow === 'forbid' || !canOverflow(context)) return [];
  const found = context.attempt(() => decisiveOverflow(context, instance!));
  if (!found) return [];
  const { written, value, sum, bitwidth } = found;
  const wrapped = wrap(value, scopes.bitwidth);
  const noun = nounFor(command);
  const wider = withBitwidth(command, bitwidth);
  const isGone = context.find(wider) === null;
  const operands = sum ? ` is ${sum.left} ${sum.op === 'add' ? '+' : '-'} ${sum.right} and` : '';
  const inverse = sum?.op === 'sub' && sum.right > 0 ? ` (just as ${wrapped} + ${sum.right} wraps to ${sum.left})` : '';
  const summary = sentences(
    `This ${noun} rests on wrap-around: ${quoted(written.span)}${operands} comes to ${value}, which does not fit`,
    `${integersText(scopes.bitwidth)} and becomes ${wrapped}${inverse}.`,
    isGone
      ? `With \`${bitwidth} Int\` in the scope there is no ${noun}.`
      : `It would fit with \`${bitwidth} Int\` in the scope. To leave out every ${noun} that overflows, use \`%set overflow forbid\` or \`--overflow forbid\`.`,
  );
  const claims: Claim[] = isGone
    ? [{ kind: 'verdict', command, scope: scopeText(wider.scope), satisfiable: false }]
    : [];
  return [{ code: 'wrap-around', severity: 'warning', summary, span: written.span, steps: [], claims }];
}

/** A check passes, but has a counterexample once the integers are a little wider. */
export function hiddenByBitwidth(context: ExplainContext): Explanation[] {
  const { command, scopes } = context.outcome;
  if (!canOverflow(context)) return [];
  const literals = context.terms.map((term) => (term.kind === 'literal' ? widthFor(term.value) : 0));
  const bitwidth = literals.reduce((a, b) => Math.max(a, b), scopes.bitwidth + 1);
  const wider = withBitwidth(command, bitwidth);
  if (!context.find(wider)) return [];
  const summary = `This check passes with ${integersText(scopes.bitwidth)}, but has a counterexample with \`${bitwidth} Int\` in the scope.`;
  const claims: Claim[] = [{ kind: 'verdict', command, scope: scopeText(wider.scope), satisfiable: true }];
  return [{ code: 'narrow-integers', severity: 'warning', summary, span: command.span, steps: [], claims }];
}

function withBitwidth(command: Command, count: number): Command {
  return { ...command, scope: { ...command.scope, bitwidth: { count, span: command.span } } };
}

function decisiveOverflow(context: ExplainContext, instance: Instance): (Overflow & { bitwidth: number }) | undefined {
  const { model, command } = context.outcome;
  /** The constraints that are false at a bit width, and the width that the numbers in them need. */
  const read = (constraints: readonly Formula[], bitwidth: number): { broken: Formula[]; needed: number } => {
    let needed = bitwidth;
    const onOverflow = ({ value }: { value: number }): void => void (needed = Math.max(needed, widthFor(value)));
    const evaluator = new Evaluator({ ...instance, bitwidth }, { ...context.settings, onOverflow });
    return { broken: constraints.filter((formula) => !evaluator.evaluate(formula)), needed };
  };
  let { bitwidth } = instance;
  let { broken, needed } = read(constraintsOf(model, command), bitwidth);
  if (broken.length > 0 || needed === bitwidth) return undefined;

  const fixed = withFixedIntegers(model, command, bitwidth);
  const constraints = constraintsOf(fixed.model, fixed.command);
  while (needed > bitwidth && needed <= ENGINE_LIMITS.bitwidth)
    ({ broken, needed } = read(constraints, (bitwidth = needed)));
  const wide = new Evaluator({ ...instance, bitwidth }, context.settings);
  const dependence = new Dependence(wide, overflowDetector(wide, instance.bitwidth));
  const overflow = needed > bitwidth ? undefined : broken.map((formula) => dependence.doubtIn(formula)).find(Boolean);
  return overflow && { ...overflow, bitwidth };
}

/** Finds the numbers that do not fit the narrow width. A literal has a warning of its own. */
function overflowDetector(wide: Evaluator, narrow: number): Detector<Overflow> {
  return {
    suspects: ({ kind }) => kind === 'arithmetic' || kind === 'cardinality' || kind === 'sum' || kind === 'total',
    detect(term, { position, bindings }, written) {
      const read = (number: Numeric): number => wide.evaluate(number, position, bindings);
      const fits = (value: number): boolean => wrap(value, narrow) === value;
      const value = read(term as Numeric);
      if (fits(value)) return undefined;
      if (term.kind === 'total') {
        const set = wide.evaluate(term.operand, position, bindings);
        return set.length > 1 ? { written, value } : undefined;
      }
      if (term.kind !== 'arithmetic') return { written, value };
      const [op, left, right] = [term.op, read(term.left), read(term.right)];
      if (!fits(left) || !fits(right)) return undefined;
      return { written, value, sum: op === 'add' || op === 'sub' ? { op, left, right } : undefined };
    },
  };
}

/** Whether there is arithmetic, or a count of something that can outgrow the integers. */
function canOverflow({ outcome: { scopes }, terms }: ExplainContext): boolean {
  if (scopes.bitwidth === 0) return false;
  return terms.some(
    (term) =>
      term.kind === 'arithmetic' ||
      term.kind === 'sum' ||
      (term.kind === 'total' && term.operand.kind !== 'variable' && term.operand.kind !== 'singleton') ||
      (term.kind === 'cardinality' && mostTuples(term.operand.type, scopes) > largestInteger(scopes.bitwidth)),
  );
}

/**
 * A copy of a problem in which `Int`, `min` and `max` keep the meaning that they have at this bit width. Read at a
 * larger one, it differs only in that its arithmetic does not wrap.
 */
function withFixedIntegers(model: Model, command: Command, bitwidth: number): { model: Model; command: Command } {
  const copy = structuredClone({ model, command });
  const max = largestInteger(bitwidth);
  const min = -max - 1;
  for (const term of termsOf(copy.model, copy.command)) {
    if (term.kind === 'min' || term.kind === 'max') become(term, literal(term, term.kind === 'min' ? min : max));
    else if (term.kind === 'sig' && term.sig.builtin === 'Int') become(term, between({ ...term }, min, max));
  }
  return copy;
}

function become(term: Term, replacement: Term): void {
  Object.assign(term, replacement);
}

function literal({ span }: Term, value: number): Numeric {
  return { sort: 'number', kind: 'literal', value, span };
}

/** `{ i: Int | min <= i and i <= max }` */
function between(integers: Relation, min: number, max: number): Relation {
  const { span, type } = integers;
  const variable = { name: 'i', span };
  const operand: Relation = { sort: 'relation', kind: 'variable', variable, type, span };
  const value: Numeric = { sort: 'number', kind: 'total', operand, span };
  const atMost = (left: Numeric, right: Numeric): Formula => ({
    sort: 'formula',
    kind: 'compare',
    op: '<=',
    left,
    right,
    span,
  });
  const operands = [atMost(literal(integers, min), value), atMost(value, literal(integers, max))];
  const bound = { kind: 'within', multiplicity: 'one', set: integers, span } as const;
  return {
    sort: 'relation',
    kind: 'comprehension',
    declarations: [{ variables: [variable], disjoint: false, bound, span }],
    body: { sort: 'formula', kind: 'and', operands, span },
    type,
    span,
  };
}

type Literal = Numeric & { readonly kind: 'literal' };

const MOST_NAMED = 5;

/** A number in the text that the command's bit width cannot hold. */
export function unfitLiterals({ outcome: { scopes, options }, terms }: ExplainContext): Explanation[] {
  const { bitwidth } = scopes;
  // With no integer atoms, numbers have a width of their own.
  if (bitwidth === 0) return [];
  const excused = new Set(terms.flatMap((term) => smallestIntegerIn(term, bitwidth) ?? []));
  const unfit = terms.filter(
    (term): term is Literal =>
      term.kind === 'literal' &&
      !term.span.source.library &&
      !excused.has(term) &&
      wrap(term.value, bitwidth) !== term.value,
  );
  if (unfit.length === 0) return [];
  const [{ value, span }] = unfit;
  const others = [...new Set(unfit.map((literal) => literal.value))].slice(1, MOST_NAMED).map(String);
  const needed = unfit.reduce((width, literal) => Math.max(width, widthFor(literal.value)), 0);
  const effect = options?.overflow === 'forbid' ? 'counts as an overflow' : `is read as ${wrap(value, bitwidth)}`;
  const summary = [
    `The number ${value} does not fit ${integersText(bitwidth)}, so it ${effect}.`,
    others.length > 0 && `Nor ${others.length === 1 ? 'does' : 'do'} ${listed(others)}.`,
    needed <= ENGINE_LIMITS.bitwidth
      ? `Put \`${needed} Int\` in the scope.`
      : `That needs ${needed} bits, and the limit is ${ENGINE_LIMITS.bitwidth}: use smaller numbers.`,
  ];
  return [
    { code: 'literal-too-large', severity: 'warning', summary: summary.filter(Boolean).join(' '), span, steps: [] },
  ];
}

/** The `8` of `0 - 8`, which is an old way to write the smallest integer. */
function smallestIntegerIn(term: Term, bitwidth: number): Literal | undefined {
  if (term.kind !== 'difference') return undefined;
  const [zero, beyond] = [term.left, term.right].map((side) =>
    side.kind === 'singleton' && side.operand.kind === 'literal' ? side.operand : undefined,
  );
  return zero?.value === 0 && beyond?.value === largestInteger(bitwidth) + 1 ? beyond : undefined;
}
