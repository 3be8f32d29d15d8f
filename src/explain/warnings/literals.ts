// A number in the text that the command's bit width cannot hold.
import { ENGINE_LIMITS } from '../../engine/limits.js';
import { largestInteger, wrap } from '../../instance/integers.js';
import type { Numeric, Term } from '../../model/terms.js';
import type { ExplainContext } from '../context.js';
import type { Explanation } from '../explanation.js';
import { integersText, widthFor } from '../integers.js';
import { termsOf } from '../terms.js';
import { listed } from '../wording.js';

type Literal = Numeric & { readonly kind: 'literal' };

const MOST_NAMED = 5;

export function unfitLiterals({ outcome: { model, command, scopes, options } }: ExplainContext): Explanation[] {
  const { bitwidth } = scopes;
  // With no integer atoms, numbers have a width of their own.
  if (bitwidth === 0) return [];
  const terms = termsOf(model, command);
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
