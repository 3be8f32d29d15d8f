// A verdict that would be another one if integers did not wrap around.
import { ENGINE_LIMITS } from '../../engine/limits.js';
import type { Instance, Tuple } from '../../instance/instance.js';
import { largestInteger, wrap } from '../../instance/integers.js';
import { brokenConstraint, type Broken, type Overflow } from '../../instance/verify.js';
import type { Command, Model } from '../../model/model.js';
import type { Term, Type, Variable } from '../../model/terms.js';
import { relationsOf } from '../../model/walk.js';
import type { ExplainContext, SolvedCommand } from '../context.js';
import type { Explanation } from '../explanation.js';
import { integersText, widthFor, withBitwidth } from '../integers.js';
import { termsOf, termsWithin } from '../terms.js';
import { quoted } from '../wording.js';
import { withFixedIntegers } from './fixed-integers.js';

interface Problem {
  readonly model: Model;
  readonly command: Command;
}

interface Reading {
  readonly broken?: Broken;
  readonly overflows: readonly Overflow[];
}

/** The instance on show stops being one when it is read with enough bits for nothing to wrap. */
export function wrapAround(inquiry: ExplainContext): Explanation[] {
  const { outcome } = inquiry;
  const { command, scopes, instance } = outcome;
  if (!canOverflow(outcome)) return [];
  const found = inquiry.attempt(() => decisiveOverflow(inquiry, instance!));
  if (!found) return [];
  const { term, value, bitwidth } = found;
  const noun = command.kind === 'run' ? 'instance' : 'counterexample';
  const isGone = inquiry.find(withBitwidth(command, bitwidth)) === null;
  const summary =
    `This ${noun} rests on wrap-around: ${quoted(term.span)} comes to ${value}, which does not fit ` +
    `${integersText(scopes.bitwidth)} and becomes ${wrap(value, scopes.bitwidth)}. ` +
    (isGone
      ? `With \`${bitwidth} Int\` in the scope there is no ${noun}.`
      : `\`${bitwidth} Int\` in the scope would hold it. To leave out every ${noun} that overflows, use \`%set overflow forbid\` or \`--overflow forbid\`.`);
  return [{ code: 'wrap-around', severity: 'warning', summary, span: term.span, steps: [] }];
}

/** A check passes, but has a counterexample once the integers are a little wider. */
export function hiddenByBitwidth(inquiry: ExplainContext): Explanation[] {
  const { command, scopes, model } = inquiry.outcome;
  if (!canOverflow(inquiry.outcome)) return [];
  const literals = termsOf(model, command).map((term) => (term.kind === 'literal' ? widthFor(term.value) : 0));
  const bitwidth = literals.reduce((a, b) => Math.max(a, b), scopes.bitwidth + 1);
  if (!inquiry.find(withBitwidth(command, bitwidth))) return [];
  const summary = `This check passes with ${integersText(scopes.bitwidth)}, but has a counterexample with \`${bitwidth} Int\` in the scope.`;
  return [{ code: 'narrow-integers', severity: 'warning', summary, span: command.span, steps: [] }];
}

function decisiveOverflow(inquiry: ExplainContext, instance: Instance): (Overflow & { bitwidth: number }) | undefined {
  const { outcome } = inquiry;
  if (outcome.options?.overflow === 'forbid' || read(inquiry, outcome, instance).overflows.length === 0)
    return undefined;
  const problem = withFixedIntegers(outcome.model, outcome.command, instance.bitwidth);
  const narrow = read(inquiry, problem, instance);
  let wide = narrow;
  let { bitwidth } = instance;
  while (!wide.broken && wide.overflows.length > 0) {
    bitwidth = widthOf(wide.overflows);
    if (bitwidth > ENGINE_LIMITS.bitwidth) return undefined;
    wide = read(inquiry, problem, { ...instance, bitwidth });
  }
  if (narrow.broken || !wide.broken) return undefined;

  const { span } = wide.broken;
  const terms = termsOf(problem.model, problem.command);
  const suspects = new Set(
    span === problem.command.span ? termsWithin(terms, [problem.command.formula.span]) : termsWithin(terms, [span]),
  );
  // A literal has its own warning. Evaluation stops at what decides a formula, so the last overflow is the likeliest.
  const overflow = narrow.overflows.findLast(({ term }) => term.kind !== 'literal' && suspects.has(term));
  return overflow && { ...overflow, bitwidth: Math.max(bitwidth, widthOf(wide.overflows)) };
}

function read({ settings }: ExplainContext, { model, command }: Problem, instance: Instance): Reading {
  const overflows: Overflow[] = [];
  const hints = hintsFrom(instance, termsOf(model, command));
  const broken = brokenConstraint(model, command, instance, {
    ...settings,
    hints,
    onOverflow: (it) => overflows.push(it),
  });
  return { broken, overflows };
}

function widthOf(overflows: readonly Overflow[]): number {
  return overflows.reduce((width, { value }) => Math.max(width, widthFor(value)), 0);
}

/** Each witness, for the variables of its name and arity. */
function hintsFrom({ witnesses }: Instance, terms: readonly Term[]): Map<Variable, (readonly Tuple[])[]> {
  const hints = new Map<Variable, (readonly Tuple[])[]>();
  for (const { variables, bound } of terms.flatMap((term) => (term.kind === 'quantified' ? term.declarations : []))) {
    const arity = relationsOf(bound).reduce((sum, set) => sum + set.type.arity, 0);
    for (const variable of variables) {
      const fitting = witnesses.filter((witness) => witness.name === variable.name && witness.arity === arity);
      hints.set(
        variable,
        fitting.map(({ values }) => values[0]),
      );
    }
  }
  return hints;
}

/** Whether there is arithmetic, or a count of something that can outgrow the integers. */
function canOverflow({ model, command, scopes }: SolvedCommand): boolean {
  if (scopes.bitwidth === 0) return false;
  const counts = new Map(scopes.sigs.map(({ sig, count }) => [sig, count]));
  counts.set('seq/Int', scopes.maxSeq);
  const sizeOf = ({ products }: Type): number =>
    products.reduce(
      (sum, sigs) => sum + sigs.reduce((size, { label }) => size * (counts.get(label) ?? Infinity), 1),
      0,
    );
  return termsOf(model, command).some(
    (term) =>
      term.kind === 'arithmetic' ||
      term.kind === 'sum' ||
      (term.kind === 'total' && term.operand.kind !== 'variable' && term.operand.kind !== 'singleton') ||
      (term.kind === 'cardinality' && sizeOf(term.operand.type) > largestInteger(scopes.bitwidth)),
  );
}
