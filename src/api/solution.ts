// One instance, and all that the library can do with it.
import type { Engine, UsedScopes } from '../engine/contract.js';
import type { Value } from '../instance/evaluator.js';
import type { Instance } from '../instance/instance.js';
import { namesOf, plainValue } from '../instance/values.js';
import { writeInstanceXml } from '../instance/xml-writer.js';
import type { CheckedExpression, CheckedModule } from '../model/api.js';
import type { Term } from '../model/terms.js';
import { analyzerSources } from '../notebook/document/export.js';
import type { JobKind, Jobs, Task } from '../runner/jobs.js';
import { resultPartsOf, type Annotations } from '../runner/result.js';
import { Runner } from '../runner/runner.js';
import type { Answer, Resume } from '../runner/searches.js';
import { normalizeLineEnds } from '../syntax/decode.js';
import { parseExpression } from '../syntax/parser.js';
import type { Span } from '../syntax/source.js';
import type { Expr } from '../syntax/tree.js';
import { applyThemeWords, instanceSvg, makeResult, resultText, ThemeError, themeTargets } from '../view/index.js';
import { explanationMessage, publicError, refusal, type Message } from './errors.js';

/** How the next solution differs. The words are those of `%next`. */
export type Variation =
  | 'config'
  | 'trace'
  | 'init'
  | 'witness'
  | { readonly fork: number }
  | { readonly action: string; readonly state: number };

export interface Solution {
  readonly instance: Instance;
  readonly scopes: UsedScopes;
  /** For each state of a trace, the actions that lead on from it. */
  readonly actions: readonly (readonly string[])[] | undefined;
  /** It is proved that the command has no smaller instance. */
  readonly smallest: boolean;
  /** From `minimize` and `maximize`: the value, and whether it is proved that none is better. */
  readonly objective?: { readonly value: number; readonly proved: boolean; readonly wraps?: boolean };
  /** A boolean for a formula, a number, or the tuples of a relation. */
  evaluate(expression: string, state?: number): Value;
  /** Why a formula is true or false in a state. */
  why(formula: string, state?: number): Message;
  /** Another solution, which is neither this one nor any that `next` came through to reach it. */
  next(variation?: Variation): Solution | undefined;
  /** The smallest solution that could be found. */
  shrink(): Solution;
  text(): string;
  /** Takes the words of `%theme`. Undefined where there is no graph to draw. */
  svg(theme?: string): Promise<string | undefined>;
  /** In the Alloy Analyzer's format. */
  xml(): string;
}

/** @internal One command of a loaded model, with the means to run its jobs on this thread. */
export class Subject {
  constructor(
    readonly module: CheckedModule,
    readonly task: Task,
    private readonly engine: Engine,
    private readonly seconds: number | undefined,
  ) {}

  newRunner(): Runner {
    return new Runner(this.engine);
  }

  run<Kind extends JobKind>(kind: Kind, input: Jobs[Kind]['input'], runner = this.newRunner()): Jobs[Kind]['output'] {
    try {
      return runner.run(kind, input, { seconds: this.seconds }) as Jobs[Kind]['output'];
    } catch (error) {
      throw publicError(error, this.task.command.span);
    }
  }
}

/** @internal `earlier` are the answers that led to this one. Undefined where the answer has no instance. */
export function solutionOf(
  subject: Subject,
  answer: Answer,
  index: number,
  earlier: readonly Answer[] = [],
): Solution | undefined {
  const { instance, scopes } = answer;
  if (!instance) return undefined;
  const { module, task: problem } = subject;
  const { command, options } = problem;
  let annotations: Annotations | undefined;
  const annotated = (): Annotations => (annotations ??= subject.run('annotate', { problem, instance }));
  const after = (move?: NonNullable<Resume['varying']>['move']): Solution | undefined => {
    const shown = [...earlier, answer];
    const next = subject.run('resume', { problem, shown, varying: move && { move, from: answer } });
    return solutionOf(subject, next, index + 1, shown);
  };
  const termOf = (expression: string, state: number): Term => {
    checkState(state);
    return checkedTerm(expression, (expr) => module.expression(expr, namesOf(instance)));
  };
  const solution: Solution = {
    instance,
    scopes,
    smallest: answer.smallest === true,
    objective: answer.objective,
    get actions() {
      return annotated().actions;
    },
    evaluate(expression, state = 0) {
      const term = termOf(expression, state);
      return plainValue(term, subject.run('evaluate', { instance, options, term, state }).value);
    },
    why(text, state = 0) {
      const formula = termOf(text, state);
      if (formula.sort !== 'formula') throw errorAt(formula.span, 'not-a-formula', 'Only a formula can be explained.');
      return explanationMessage(subject.run('explainFormula', { instance, options, formula, state })[0]);
    },
    next: (variation) => after(variation === undefined ? undefined : moveOf(variation, instance)),
    shrink: () => after({ kind: 'smallest' }) ?? solution,
    text() {
      const shown = { index, state: 0, projection: {} };
      return resultText(makeResult({ ...resultPartsOf(answer, problem), ...annotated(), command, shown }));
    },
    async svg(words = '') {
      try {
        return await instanceSvg(instance, words ? applyThemeWords({}, words, themeTargets(instance)) : {});
      } catch (error) {
        if (!(error instanceof ThemeError)) throw error;
        const span = { source: { name: 'theme', text: words }, start: error.start, end: error.end };
        throw errorAt(span, 'bad-theme', error.message);
      }
    },
    xml: () =>
      writeInstanceXml(instance, {
        command: `${command.kind} ${command.label}`,
        ...analyzerSources(module, 'instance'),
      }),
  };
  return solution;
}

export function checkedTerm(expression: string, check: (expr: Expr) => CheckedExpression): Term {
  const { expr, diagnostics } = parseExpression({ name: 'expression', text: normalizeLineEnds(expression) });
  const checked = expr && check(expr);
  if (!checked?.term) throw refusal(checked?.diagnostics ?? diagnostics);
  return checked.term;
}

function moveOf(variation: Variation, { trace }: Instance): NonNullable<Resume['varying']>['move'] {
  if (variation === 'witness') return { kind: variation };
  if (!trace) throw new RangeError('Only a trace can be varied in that way, and this instance is not a trace.');
  if (variation === 'config' || variation === 'trace' || variation === 'init') return { kind: variation };
  if (typeof variation !== 'object') throw new RangeError(`There is no variation '${String(variation)}'.`);
  const state = 'fork' in variation ? variation.fork : variation.state;
  // A fork may differ just after the last state.
  checkState(state, trace.length + ('fork' in variation ? 1 : 0));
  return 'fork' in variation ? { kind: 'fork', state } : { kind: 'action', state, action: variation.action };
}

function checkState(state: number, states = Infinity): void {
  if (!Number.isInteger(state) || state < 0) throw new RangeError(`A state counts from 0, and cannot be ${state}.`);
  if (state >= states) throw new RangeError(`This trace has no state ${state}.`);
}

function errorAt(span: Span, code: string, message: string): Error {
  return refusal([{ severity: 'error', code, message, span }]);
}
