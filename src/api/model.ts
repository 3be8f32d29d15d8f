// A loaded model, and the ways to run its commands.
import type { EngineOptions } from '../engine/options.js';
import type { CheckedCommand } from '../model/api.js';
import type { Command } from '../model/model.js';
import { checkModelFile } from '../notebook/document/workspace.js';
import { JobClient } from '../runner/client.js';
import { errorsBeside, jobsOf, runCommand } from '../runner/command.js';
import { JobFailed } from '../runner/jobs.js';
import { checkObjective } from '../runner/objective.js';
import { checkOptions, checkTimeout, checkWholeNumber } from '../runner/options.js';
import { resultOf, withExplanations } from '../runner/result.js';
import { sharedEngine } from '../runner/runner.js';
import type { Solving } from '../runner/worker.js';
import type { Result } from '../view/result/result.js';
import { explanationMessage, messageOf, publicError, refusal, type Message } from './errors.js';
import { checkedTerm, solutionOf, Subject, type Solution } from './solution.js';

export interface LoadOptions extends Partial<Pick<EngineOptions, 'overflow' | 'symmetry' | 'recursion'>> {
  /** The model's path, for messages and for finding what it opens. One that ends in `.md` is read as literate. */
  readonly name?: string;
  /** The content of a file that the model opens, or undefined where there is none. */
  read?(path: string): string | Uint8Array | undefined;
  /** In seconds, for each call that solves. */
  readonly timeout?: number;
}

export interface SolveOptions {
  /** The short explanation by default. */
  readonly explain?: 'short' | 'full' | false;
  /** Counts the instances too, up to this limit. */
  readonly count?: number;
  /** Stops the work, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface Outcome {
  /** Whether a run has an instance, or a check has a counterexample. */
  readonly satisfiable: boolean;
  /** There is no trace of any length within the scopes. */
  readonly proved: boolean;
  readonly solution?: Solution;
  /** Null past the limit. Absent where none was asked for, or it ran out of time. */
  readonly count?: number | null;
  /** Warnings that are known only once the command is translated. */
  readonly warnings: readonly Message[];
  readonly explanations: readonly Message[];
  /** As a notebook stores it. */
  readonly result: Result;
}

/** A command is named by its label, or by its index from 0. Without one, the first is meant. */
export interface AlloyModel {
  readonly commands: readonly { readonly kind: 'run' | 'check'; readonly label: string; readonly expect?: boolean }[];
  readonly warnings: readonly Message[];
  /** The first instance of a run or counterexample of a check; undefined where the scopes hold none. */
  run(command?: string | number): Solution | undefined;
  /** Each one, up to renaming of atoms. The solver is freed when the loop ends. */
  instances(command?: string | number): Generator<Solution, void>;
  /** Up to renaming of atoms; null where there are more than `limit`. */
  count(command?: string | number, limit?: number): number | null;
  /** The instance in which a number, or the size of a set, is least. Its `objective` has the value. */
  minimize(expression: string, command?: string | number): Solution | undefined;
  maximize(expression: string, command?: string | number): Solution | undefined;
  /** All that `pewter run` says of a command. In Node.js it runs on a thread of its own. */
  solve(command?: string | number, options?: SolveOptions): Promise<Outcome>;
}

const COUNT_LIMIT = 1000;

/** @internal `solving` is where `solve` runs. Every other call is synchronous, and runs on this thread. */
export async function load(content: string | Uint8Array, given: LoadOptions, solving: Solving): Promise<AlloyModel> {
  const options = checkOptions(given);
  const seconds = checkTimeout(given.timeout);
  const read = (path: string): Uint8Array | undefined => {
    const file = given.read?.(path);
    return typeof file === 'string' ? new TextEncoder().encode(file) : file;
  };
  const name = (given.name ?? 'model.als').replaceAll('\\', '/');
  const { model, module, commands, diagnostics } = await checkModelFile(name, content, { read });
  if (!model) throw refusal(diagnostics);
  const engine = await sharedEngine();
  const subjectOf = (which?: string | number): Subject =>
    new Subject(module, { model, command: commandNamed(commands, which), options }, engine, seconds);
  const best = (direction: 'min' | 'max', expression: string, which?: string | number): Solution | undefined => {
    const command = commandNamed(commands, which);
    const objective = { direction, term: checkedTerm(expression, (expr) => checkObjective(module, command, expr)) };
    const problem = { model, command, options: { ...options, objective } };
    const subject = new Subject(module, problem, engine, seconds);
    return solutionOf(subject, subject.run('solve', { problem }), 0);
  };

  return {
    commands: commands.map(({ kind, label, command }) => ({ kind, label, expect: command?.expect })),
    warnings: diagnostics.map(messageOf),
    run(which) {
      const subject = subjectOf(which);
      return solutionOf(subject, subject.run('solve', { problem: subject.task }), 0);
    },
    *instances(which) {
      const subject = subjectOf(which);
      const runner = subject.newRunner();
      try {
        for (let index = 0; ; index++) {
          const job = { problem: subject.task, search: 0, moves: [], from: index, to: index, instancesOnly: true };
          const solution = solutionOf(subject, subject.run('enumerate', job, runner)[0], index);
          if (!solution) return;
          yield solution;
        }
      } finally {
        runner.close();
      }
    },
    count(which, limit = COUNT_LIMIT) {
      const subject = subjectOf(which);
      if (limit !== Infinity) checkWholeNumber('count', limit);
      return subject.run('count', { problem: subject.task, limit });
    },
    minimize: (expression, which) => best('min', expression, which),
    maximize: (expression, which) => best('max', expression, which),
    solve: async (which, how = {}) => solve(subjectOf(which), how, solving, seconds),
  };
}

async function solve(subject: Subject, how: SolveOptions, solving: Solving, seconds?: number): Promise<Outcome> {
  const { explain = 'short', signal } = how;
  const count = how.count === undefined ? undefined : checkWholeNumber('count', how.count);
  const { task, module } = subject;
  signal?.throwIfAborted();
  const jobs = new JobClient(solving);
  const stop = (): void => jobs.dispose();
  signal?.addEventListener('abort', stop);
  try {
    const outcome = await runCommand(jobsOf(jobs, task), task, { seconds, count, effort: explain || undefined });
    signal?.throwIfAborted();
    if (outcome.kind === 'refused') throw refusal([outcome.diagnostic]);
    if (outcome.kind !== 'verdict') throw new JobFailed(outcome);
    const errors = errorsBeside(outcome, task);
    if (errors.length > 0) throw refusal(errors);
    return {
      satisfiable: outcome.satisfiable,
      proved: outcome.proved === true,
      solution: solutionOf(subject, outcome, 0),
      count: outcome.count,
      warnings: (outcome.warnings ?? []).map(messageOf),
      explanations: outcome.explanations.map(explanationMessage),
      result: withExplanations(await resultOf(jobs, task, module.derived(), outcome, { seconds }), outcome),
    };
  } catch (error) {
    signal?.throwIfAborted();
    throw publicError(error, task.command.span);
  } finally {
    signal?.removeEventListener('abort', stop);
    jobs.dispose();
  }
}

function commandNamed(commands: readonly CheckedCommand[], which: string | number = 0): Command {
  const found = typeof which === 'number' ? commands[which] : commands.find(({ label }) => label === which);
  const labels = commands.map(({ label }) => label).join(', ');
  if (!found) throw new RangeError(`There is no command ${which}. The model has: ${labels}.`);
  if (!found.command) throw refusal(found.errors.length > 0 ? found.errors : found.blockers[0].diagnostics);
  return found.command;
}
