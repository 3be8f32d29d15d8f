// Runs an .als or .md file on this thread. Nothing of the user's is kept from one target to the next.
import { sep } from 'node:path';
import type { CheckedCommand, CheckedModule } from '../../model/api.js';
import { checkModelFile } from '../../notebook/document/workspace.js';
import { JobClient } from '../../runner/client.js';
import { errorsBeside, jobsOf, runCommand, type CommandOutcome, type Verdict } from '../../runner/command.js';
import type { Task } from '../../runner/jobs.js';
import { resultOf, withExplanations } from '../../runner/result.js';
import { sharedEngine } from '../../runner/runner.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { makeResult } from '../../view/result/make.js';
import { EXIT } from '../command.js';
import { readOnlyFiles } from '../host/files.js';
import type { FileRunner } from './file.js';
import { ProgressLine } from './progress.js';
import { graver, statusOf, type Answer, type Reporter, type Settings } from './reporter.js';
import { noSuchCommand } from './target.js';

/** The engine's warnings of a fact come with each command, and are given once for the file. */
const WARNED = new WeakMap<CheckedModule, Set<string>>();
const keyOf = ({ code, span }: Diagnostic): string => `${code} ${span.source.name} ${span.start}`;

let jobs: JobClient | undefined;

export const runModelFile: FileRunner = async ({ file, only }, bytes, read, settings, reporter) => {
  const checked = await checkModelFile(file.replaceAll(sep, '/'), bytes, readOnlyFiles('.', read));
  const { model, module, commands, diagnostics } = checked;
  for (const diagnostic of diagnostics) reporter.diagnostic(diagnostic);
  if (!model) return EXIT.error;

  const chosen = [...commands.entries()].filter(([index, { label }]) => [undefined, index, label].includes(only));
  if (only !== undefined && !chosen.length) {
    const labels = commands.map(({ label }) => label);
    reporter.fault(noSuchCommand(only, labels));
    return EXIT.error;
  }
  let status: number = EXIT.ok;
  for (const [index, command] of chosen)
    status = graver(status, await runOne(module, command, index, settings, reporter));
  return status;
};

/** Gives the command's exit status. */
async function runOne(
  module: CheckedModule,
  { command, label, kind, errors, blockers }: CheckedCommand,
  index: number,
  settings: Settings,
  reporter: Reporter,
): Promise<number> {
  const heading = { index, label, kind, module, expect: command?.expect };
  const report = (answer: Omit<Answer, keyof typeof heading>): number => {
    reporter.answer({ ...heading, ...answer });
    return statusOf({ ...heading, ...answer });
  };
  if (!command) return report({ outcome: { kind: 'refused', diagnostic: errors[0] ?? blockers[0].diagnostics[0] } });

  const runner = (jobs ??= new JobClient({ engine: sharedEngine }));
  const task: Task = { model: module.model(), command, options: settings.engine };
  const limits = { seconds: settings.timeoutSeconds };
  const resultFor = (outcome: CommandOutcome | Verdict): ReturnType<typeof resultOf> | undefined => {
    if (!reporter.reads || outcome.kind === 'refused') return undefined;
    if (outcome.kind === 'verdict') return resultOf(runner, task, module.derived(), outcome, limits);
    return Promise.resolve(makeResult({ ...outcome, outcome: outcome.kind, command }));
  };
  const warned = WARNED.get(module) ?? new Set();
  WARNED.set(module, warned);
  const reproduction = (): string => command.span.source.text;
  const progress = settings.progress ? new ProgressLine(label) : undefined;
  let status: number | undefined;
  const outcome = await runCommand(jobsOf(runner, task), task, {
    ...limits,
    effort: settings.why ? 'full' : settings.explain ? 'short' : undefined,
    count: settings.count,
    onProgress: progress && ((news) => progress.update(news)),
    reproduction,
    async onVerdict(verdict) {
      progress?.clear();
      for (const warning of verdict.warnings ?? [])
        if (warned.size < warned.add(keyOf(warning)).size) reporter.diagnostic(warning);
      if (reporter.reads !== 'explained') status = report({ outcome: verdict, task, result: await resultFor(verdict) });
    },
  });
  progress?.clear();
  if (status === undefined) {
    const result = await resultFor(outcome);
    status = report({
      outcome,
      task,
      result: result && outcome.kind === 'verdict' ? withExplanations(result, outcome) : result,
    });
  }
  if (outcome.kind !== 'verdict') return status;
  for (const explanation of outcome.explanations) reporter.explanation(explanation);
  const faults = errorsBeside(outcome, task, reproduction);
  for (const fault of faults) reporter.diagnostic(fault);
  return faults.length > 0 ? EXIT.error : status;
}
