// Why a command came out as it did. The calls are synchronous, and throw Stopped once `control` says so.
import { Stopped, type Control } from '../engine/contract.js';
import type { EngineOptions } from '../engine/options.js';
import { Evaluator, type Overflow } from '../instance/evaluator.js';
import type { Instance } from '../instance/instance.js';
import { wrap } from '../instance/integers.js';
import type { Formula } from '../model/terms.js';
import { explainNoInstance, explainProof } from './conflict/explain.js';
import { ExplainContext, type Effort, type SolvedCommand } from './context.js';
import type { Explanation } from './explanation.js';
import { integersText } from './integers.js';
import { Walker } from './walk/walker.js';
import { freeRelations } from './warnings/free-relations.js';
import { unfitLiterals } from './warnings/literals.js';
import { vacuity } from './warnings/vacuity.js';
import { hiddenByBitwidth, wrapAround } from './warnings/wrap-around.js';
import { quoted } from './wording.js';

export type { Effort, SolvedCommand } from './context.js';
export type { Explanation, ExplanationLine } from './explanation.js';

type Explainer = (inquiry: ExplainContext) => readonly Explanation[];

/** Warnings come first. What cannot be worked out is left out, so this never turns a result into an error. */
export function explainOutcome(outcome: SolvedCommand, effort: Effort, control: Control = {}): Explanation[] {
  const inquiry = new ExplainContext(outcome, effort, control);
  return explainersOf(outcome).flatMap((explainer) => inquiry.guarded(() => explainer(inquiry)) ?? []);
}

function explainersOf({ command, instance }: SolvedCommand): Explainer[] {
  if (!instance && command.kind === 'run') return [unfitLiterals, explainNoInstance];
  if (!instance) return [unfitLiterals, explainNoCounterexample, hiddenByBitwidth];
  return [unfitLiterals, wrapAround, freeRelations, explainInstance];
}

function explainNoCounterexample(inquiry: ExplainContext): readonly Explanation[] {
  const warnings = vacuity(inquiry);
  return warnings.length > 0 || inquiry.effort === 'short' ? warnings : explainProof(inquiry);
}

/** An instance of a run speaks for itself, until someone asks. */
function explainInstance(inquiry: ExplainContext): Explanation[] {
  const { command, instance } = inquiry.outcome;
  const { formula, kind, span } = command;
  const isEmpty = formula.kind === 'and' && formula.operands.length === 0;
  if (kind === 'run' && (isEmpty || inquiry.effort === 'short')) return [];
  const steps = inquiry.attempt(() => new Walker(instance!, inquiry.settings, inquiry.effort).walk(formula, 0));
  if (!steps) return [];
  return kind === 'check'
    ? [{ code: 'counterexample', severity: 'note', summary: 'Why the assertion is false here:', span, steps }]
    : [{ code: 'instance', severity: 'note', summary: 'Why the command is satisfied here:', span, steps }];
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
  const truth = new Evaluator(instance, { ...settings, onOverflow: (it) => overflows.push(it) }).evaluate(
    formula,
    state,
  );
  const wrapped = overflows.slice(-1).map(({ value }) => ({
    text: `On the way, ${value} did not fit ${integersText(instance.bitwidth)} and became ${wrap(value, instance.bitwidth)}.`,
  }));
  return {
    code: 'formula',
    severity: 'note',
    summary: `Why ${quoted(formula.span)} is ${truth} in ${instance.trace ? `state ${state}` : 'this instance'}:`,
    span: formula.span,
    steps: [...new Walker(instance, settings, 'full').walk(formula, state), ...wrapped],
  };
}
