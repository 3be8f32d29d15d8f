// One command, from the checked model to its lines. It stops by deadline, since no other thread could stop it.
import { Stopped, type Control, type Engine, type Search } from '../../engine/contract.js';
import { Mismatch } from '../../instance/verify.js';
import type { CheckedCommand } from '../../model/api.js';
import type { Command, Model } from '../../model/model.js';
import { Refusal, type Diagnostic } from '../../syntax/diagnostic.js';
import type { Span } from '../../syntax/source.js';
import { sharedEngine } from '../../runner/runner.js';
import { VERSION } from '../package.js';
import { ProgressLine } from './progress.js';
import { statusOf, type Answer, type Reporter, type Settings } from './reporter.js';

type Findings = { -readonly [Key in keyof Answer]?: Answer[Key] };

/** Gives the command's exit status. */
export async function solve(
  model: Model,
  { command, label, kind, errors, blockers }: CheckedCommand,
  index: number,
  settings: Settings,
  reporter: Reporter,
): Promise<number> {
  const findings = command
    ? find(await sharedEngine(), model, command, settings)
    : { error: errors[0] ?? blockers[0].diagnostics[0] };
  const answer = { index, label, kind, anonymous: command?.anonymous, expect: command?.expect, ...findings };
  reporter.answer(answer);
  if (command && settings.explain && findings.satisfiable !== undefined)
    await explain(model, command, findings, settings, reporter);
  return statusOf(answer);
}

/** Explaining has a time limit of its own, and running out of it leaves the verdict as it is. */
async function explain(
  model: Model,
  command: Command,
  { scopes, instance }: Findings,
  settings: Settings,
  reporter: Reporter,
): Promise<void> {
  const { explainOutcome } = await import('../../explain/index.js');
  const outcome = { engine: await sharedEngine(), model, command, options: settings.engine, scopes: scopes!, instance };
  const deadline = performance.now() + (settings.timeoutSeconds ?? Infinity) * 1000;
  try {
    const explanations = explainOutcome(outcome, 'short', { shouldStop: () => performance.now() > deadline });
    for (const explanation of explanations) reporter.explanation(explanation);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
}

function find(engine: Engine, model: Model, command: Command, settings: Settings): Findings {
  const deadline = performance.now() + (settings.timeoutSeconds ?? Infinity) * 1000;
  const progress = settings.progress ? new ProgressLine(command.label) : undefined;
  const control: Control = {
    shouldStop() {
      progress?.tick();
      return performance.now() > deadline;
    },
    onProgress: progress && ((news) => progress.update(news)),
  };
  const findings: Findings = {};
  let search: Search | undefined;
  try {
    search = engine.search(model, command, settings.engine, control);
    findings.scopes = search.scopes;
    findings.instance = search.next();
    findings.satisfiable = findings.instance !== undefined;
    if (settings.count !== undefined) {
      findings.count = findings.instance ? engine.count(model, command, settings.count, settings.engine, control) : 0;
    }
  } catch (error) {
    if (error instanceof Stopped) return { ...findings, timeout: true, covered: error.covered };
    if (error instanceof Refusal) return { error: error.diagnostic };
    // The solver's WebAssembly may be left in any state.
    search = undefined;
    return { error: unexpected(error, command.span) };
  } finally {
    search?.close();
    progress?.clear();
  }
  return findings;
}

const EXHAUSTION = /memory|\bOOM\b|allocation failed|invalid (typed )?array length|call stack|maximum size/i;

function unexpected(error: unknown, span: Span): Diagnostic {
  const cause = error instanceof Error ? error.message : String(error);
  if (!(error instanceof Mismatch) && EXHAUSTION.test(cause)) {
    const message = 'This command is too large for this machine. Reduce its scopes, or the arity of its relations.';
    return { severity: 'error', code: 'too-large', message, span };
  }
  const what = error instanceof Mismatch ? `the solver found an instance that the evaluator rejects. ${cause}` : cause;
  return {
    severity: 'error',
    code: 'internal-error',
    message: [
      `Internal error: ${what}`,
      `This is a fault in Pewter ${VERSION}, and the command has no verdict. Please report it with this model, and any files that it opens:`,
      span.source.text,
    ].join('\n'),
    span,
    related: error instanceof Mismatch ? [{ span: error.span, message: 'the instance breaks this' }] : [],
  };
}
