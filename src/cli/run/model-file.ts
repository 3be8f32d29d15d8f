// Runs an .als or .md file. Nothing of the user's is kept from one target to the next.
import { sep } from 'node:path';
import type { CheckedCommand, CheckedModule } from '../../model/api.js';
import { checkModelFile } from '../../notebook/document/workspace.js';
import { errorsBeside, jobsOf, runCommand, type CommandOutcome, type Verdict } from '../../runner/command.js';
import type { Task } from '../../runner/jobs.js';
import { resultOf, withExplanations } from '../../runner/result.js';
import { makeResult } from '../../view/result/make.js';
import { EXIT } from '../command.js';
import { readOnlyFiles } from '../host/files.js';
import type { FileRunner } from './file.js';
import { ProgressLine } from './progress.js';
import { graver, statusOf, type Answer, type Reporter, type Settings } from './reporter.js';
import type { Lane } from './schedule.js';
import { noSuchCommand } from './target.js';

export const runModelFile: FileRunner = async ({ file, only }, bytes, read, settings, reporter, schedule) => {
  const checked = await checkModelFile(file.replaceAll(sep, '/'), bytes, readOnlyFiles('.', read));
  const { model, module, commands, diagnostics } = checked;
  for (const diagnostic of diagnostics) schedule.inOrder(reporter).diagnostic(diagnostic);
  if (!model) return EXIT.error;

  const chosen = [...commands.entries()].filter(([index, { label }]) => [undefined, index, label].includes(only));
  if (only !== undefined && !chosen.length) {
    const labels = commands.map(({ label }) => label);
    schedule.inOrder(reporter).fault(noSuchCommand(only, labels));
    return EXIT.error;
  }
  let status: number = EXIT.ok;
  const warnsOnce = withoutRepeats(reporter);
  for (const [index, command] of chosen) {
    const own = await schedule.start(warnsOnce, (told, lane) => runOne(module, command, index, settings, told, lane));
    status = graver(status, own);
  }
  return status;
};

/** The engine's warnings of a fact come with each command, and are given once for the file. */
function withoutRepeats(reporter: Reporter): Reporter {
  const warned = new Set<string>();
  return {
    ...reporter,
    diagnostic(diagnostic) {
      const { severity, code, span } = diagnostic;
      const key = `${code} ${span.source.name} ${span.start}`;
      if (severity === 'error' || warned.size < warned.add(key).size) reporter.diagnostic(diagnostic);
    },
  };
}

/** Gives the command's exit status. */
async function runOne(
  module: CheckedModule,
  { command, label, kind, errors, blockers }: CheckedCommand,
  index: number,
  settings: Settings,
  reporter: Reporter,
  lane: Lane,
): Promise<number> {
  const heading = { index, label, kind, module, expect: command?.expect };
  const report = (answer: Omit<Answer, keyof typeof heading>): number => {
    reporter.answer({ ...heading, ...answer });
    return statusOf({ ...heading, ...answer });
  };
  if (!command) return report({ outcome: { kind: 'refused', diagnostic: errors[0] ?? blockers[0].diagnostics[0] } });

  const runner = lane.jobs();
  const task: Task = { model: module.model(), command, options: settings.engine };
  const limits = { seconds: settings.timeoutSeconds };
  const resultFor = (outcome: CommandOutcome | Verdict): ReturnType<typeof resultOf> | undefined => {
    if (!reporter.reads || outcome.kind === 'refused') return undefined;
    if (outcome.kind === 'verdict') return resultOf(runner, task, module.derived(), outcome, limits);
    return Promise.resolve(makeResult({ ...outcome, outcome: outcome.kind, command }));
  };
  const reproduction = (): string => command.span.source.text;
  const progress = settings.progress ? new ProgressLine(label, command.kind) : undefined;
  let status: number | undefined;
  const outcome = await runCommand(jobsOf(runner, task), task, {
    ...limits,
    effort: settings.why ? 'full' : settings.explain ? 'short' : undefined,
    count: settings.count,
    onProgress: progress && ((news) => lane.isFirst() && progress.update(news)),
    reproduction,
    async onVerdict(verdict) {
      progress?.clear();
      for (const warning of verdict.warnings ?? []) reporter.diagnostic(warning);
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
