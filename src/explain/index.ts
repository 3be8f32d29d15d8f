// Why a command came out as it did. The calls are synchronous, and throw Stopped once `control` says so.
import { Stopped, type Control, type EngineOptions } from '../engine/contract.js';
import { Evaluator, type Overflow } from '../instance/evaluator.js';
import type { Instance } from '../instance/instance.js';
import { wrap } from '../instance/integers.js';
import type { Formula } from '../model/terms.js';
import { explainNoInstance, explainProof } from './conflict/explain.js';
import { ExplainContext, type Effort, type SolvedCommand } from './context.js';
import type { Explanation } from './explanation.js';
import { explainInduction } from './induction/index.js';
import { Reader } from './walk/reader.js';
import { Walker } from './walk/walker.js';
import { deadEnds } from './warnings/dead-ends.js';
import { missingFrameConditions } from './warnings/frame-conditions.js';
import { hiddenByBitwidth, unfitLiterals, wrapAround } from './warnings/integers.js';
import { hiddenByRecursion, pitfallsInAssertion, pitfallsInInstance } from './warnings/pitfalls.js';
import { vacuity } from './warnings/vacuity.js';
import { integersText, quoted } from './wording.js';

export type { Effort, SolvedCommand } from './context.js';
export type { Explanation, ExplanationLine } from './explanation.js';

type Explainer = (context: ExplainContext) => readonly Explanation[];

/**
 * Warnings come first. What cannot be worked out is left out. Throws Mismatch where the evaluator rejects an instance
 * that the solver found along the way, which is an internal error.
 */
export function explainOutcome(outcome: SolvedCommand, effort: Effort, control: Control = {}): Explanation[] {
  return explainIn(new ExplainContext(outcome, effort, control));
}

export function explainIn(context: ExplainContext): Explanation[] {
  const { command, instance, withClaims } = context.outcome;
  const run = (...explainers: Explainer[]): Explanation[] =>
    explainers.flatMap((explainer) => context.guarded(() => explainer(context)) ?? []);
  const found = run(unfitLiterals);

  // The budget is shared, so the most useful come first.
  if (instance) found.push(...run(explainInstance, wrapAround, pitfallsInInstance, missingFrameConditions));
  else if (command.kind === 'run') found.push(...run(explainNoInstance, (it) => deadEnds(it, false)));
  else {
    const vacuous = run(vacuity);
    const hasNoTrace = vacuous[0]?.code === 'vacuous-facts';
    found.push(...vacuous, ...run((it) => deadEnds(it, hasNoTrace), hiddenByBitwidth, hiddenByRecursion));
    if (vacuous.length === 0) found.push(...run(pitfallsInAssertion));
    if (vacuous.length === 0 && context.effort === 'full') found.push(...run(explainInduction, explainProof));
  }
  const ordered = found.toSorted((a, b) => Number(a.severity === 'note') - Number(b.severity === 'note'));
  return withClaims ? ordered : ordered.map(({ claims: _, ...shown }) => shown);
}

/** An instance of a run speaks for itself, until someone asks. */
function explainInstance(context: ExplainContext): Explanation[] {
  const { command, instance } = context.outcome;
  const { formula, kind, span } = command;
  const isEmpty = formula.kind === 'and' && formula.operands.length === 0;
  if (kind === 'run' && (isEmpty || context.effort === 'short')) return [];
  const walker = new Walker(instance!, context.settings, context.effort);
  const steps = context.attempt(() => walker.walk(formula, 0));
  if (!steps) return [];
  const [code, summary] =
    kind === 'check'
      ? ['counterexample', 'Why the assertion is false here:']
      : ['instance', 'Why the command is satisfied here:'];
  return [{ code, severity: 'note', summary, span, steps, claims: walker.claims }];
}

interface FormulaQuestion {
  readonly formula: Formula;
  readonly instance: Instance;
  readonly state: number;
  readonly options?: Partial<EngineOptions>;
}

/** Why a formula is true or false in a state. Throws the evaluator's Refusal for one that it cannot evaluate. */
export function explainFormula(question: FormulaQuestion, control: Control = {}): Explanation {
  const { formula, instance, state, options } = question;
  const shouldStop = (): boolean => {
    if (control.shouldStop?.()) throw new Stopped();
    return false;
  };
  const settings = { recursion: options?.recursion, shouldStop };
  const overflows: Overflow[] = [];
  const evaluator = new Evaluator(instance, { ...settings, onOverflow: (it) => overflows.push(it) });
  const truth = evaluator.evaluate(formula, state);
  const wrapped = overflows.slice(-1).map(({ value }) => ({
    text: `On the way, ${value} did not fit ${integersText(instance.bitwidth)} and became ${wrap(value, instance.bitwidth)}.`,
  }));
  const reader = new Reader(instance, settings);
  reader.tellVisitsFor(formula);
  const walk = (position: number): Explanation['steps'] =>
    new Walker(instance, settings, 'full').walk(formula, position);

  // With past operators, a formula may have another value when the loop comes back to the same state.
  const other = evaluator
    .future(formula, state)
    .find((position) => evaluator.stateAt(position) === state && evaluator.evaluate(formula, position) !== truth);
  const again =
    other === undefined
      ? []
      : [
          {
            text: `The trace comes back to this state with another past. In ${reader.stateName(other)} it is ${!truth}:`,
            state,
          },
          ...walk(other).map((line) => ({ ...line, depth: (line.depth ?? 0) + 1 })),
        ];
  return {
    code: 'formula',
    severity: 'note',
    summary: `Why ${quoted(formula.span)} is ${truth} in ${instance.trace ? reader.stateName(state) : 'this instance'}:`,
    span: formula.span,
    steps: [...walk(state), ...wrapped, ...again],
  };
}
