// Runs the commands of a cell, one after another.
import { capitalised } from '../../util/wording.js';
import type { Command } from '../../model/model.js';
import { errorsBeside, runCommand, type CommandOutcome, type Explained } from '../../runner/command.js';
import { JobFailed, type JobError } from '../../runner/jobs.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import type { Result } from '../../view/index.js';
import { errorsIn, type ResolvedSegment } from '../document/context.js';
import { modelText } from '../document/export.js';
import { asFailure, CellFailure, fail } from '../document/failure.js';
import { commandsAt, type AskedCommand } from '../queries/asked.js';
import { FIRST, titleOf, type CommandQuery } from '../queries/query.js';
import { effortFor, jobsAt, presentStopped, presentVerdict, makeCurrent } from '../results/results.js';
import { limitsAt, type ExecutionContext } from '../results/session.js';

interface NumberedCommand extends AskedCommand {
  /** Among all of the notebook's commands, as is the number in the label of one with no name. */
  readonly index: number;
  readonly label: string;
}

/** Those that the interpreter's options select. */
export function selectedCommands({ resolved, segments, session }: ExecutionContext): NumberedCommand[] {
  if (resolved.effect.commands.length === 0) return [];
  const count = ({ effect }: ResolvedSegment): number => effect.commands.filter(({ followsUp }) => !followsUp).length;
  const above = segments.slice(0, segments.indexOf(resolved)).reduce((sum, each) => sum + count(each), 0);
  const { only } = session.options;
  return commandsAt(resolved)
    .map((asked, at) => ({
      ...asked,
      index: above + at,
      label: asked.checked.label.replace(/\$\d+$/, () => `$${above + at + 1}`),
    }))
    .filter(({ index, label }) => only === undefined || only === index || only === label);
}

/** One that fails does not keep the next from running, unless it was interrupted. */
export async function runCommands(run: ExecutionContext): Promise<void> {
  const failures: CellFailure[] = [];
  for (const asked of selectedCommands(run)) {
    const { checked, query, diagnostics, index, label } = asked;
    const errors = errorsIn(diagnostics);
    run.display.warn(diagnostics.filter((each) => !errors.includes(each)));
    const { outcome, result, failure } = query ? await attempt(run, query) : refused(new CellFailure(errors));
    const { kind: command, span } = checked;
    const task = query?.problem;
    run.display.report({
      kind: 'command',
      index,
      label,
      command,
      span,
      expect: task?.command.expect,
      outcome,
      task,
      module: query?.module,
      result,
    });
    if (failure?.name === 'Interrupted') throw new CellFailure(failure.diagnostics, failure.name, true);
    if (failure) failures.push(failure);
  }
  if (failures.length > 0)
    throw new CellFailure(
      failures.flatMap((each) => each.diagnostics),
      failures[0].name,
      true,
    );
}

interface Attempt {
  readonly outcome: CommandOutcome;
  readonly result?: Result;
  readonly failure?: CellFailure;
}

function refused(failure: CellFailure): Attempt {
  return { outcome: { kind: 'refused', diagnostic: failure.diagnostics[0] }, failure };
}

export async function attempt(run: ExecutionContext, query: CommandQuery): Promise<Attempt> {
  const { problem, span } = query;
  const { effect } = run.resolved;
  const showing = { query, position: FIRST };
  const reproduction = (): string => modelText(effect.context.parts, effect.commands);
  const failureOf = (error: JobError): CellFailure => asFailure(new JobFailed(error), span, reproduction);
  let finish: ((explained: Explained) => Promise<Result>) | undefined;
  try {
    run.display.expectWork();
    const outcome = await runCommand(jobsAt(run, query, FIRST), problem, {
      ...limitsAt(run),
      onProgress: run.display.onProgress,
      effort: effortFor(run, query),
      count: run.session.options.count,
      reproduction,
      async onVerdict(verdict) {
        run.display.warn(verdict.warnings ?? []);
        makeCurrent(run, showing);
        finish = await presentVerdict(run, showing, verdict);
      },
    });
    if (outcome.kind === 'refused') return refused(failureFrom([outcome.diagnostic]));
    if (outcome.kind !== 'verdict') {
      const result = await presentStopped(run, showing, outcome);
      // Running out of time is a result, unless a verdict was expected.
      const isResult = outcome.kind === 'timeout' && problem.command.expect === undefined;
      return { outcome, result, failure: isResult ? undefined : failureOf(outcome) };
    }
    const result = await finish!(outcome);
    const errors = errorsBeside(outcome, problem, reproduction);
    const failure = errors.length > 0 ? failureFrom(errors) : unmetExpectation(problem.command, outcome.satisfiable);
    return { outcome, result, failure };
  } catch (error) {
    const failure = asFailure(error, span, reproduction);
    const stop = error instanceof JobFailed ? error.failure : undefined;
    return stop?.kind === 'timeout' || stop?.kind === 'interrupted' ? { outcome: stop, failure } : refused(failure);
  }
}

function failureFrom(errors: readonly Diagnostic[]): CellFailure {
  return new CellFailure(errors, errors[0].code === 'internal-error' ? 'InternalError' : 'AlloyError');
}

function unmetExpectation(command: Command, satisfiable: boolean): CellFailure | undefined {
  if (command.expect === undefined || command.expect === satisfiable) return undefined;
  const thing = command.kind === 'run' ? 'instance' : 'counterexample';
  const expected = satisfiable
    ? `no ${thing} (\`expect 0\`)`
    : `${thing === 'instance' ? 'an' : 'a'} ${thing} (\`expect 1\`)`;
  const message = `${capitalised(titleOf(command))} expects ${expected}, but ${satisfiable ? 'one' : 'none'} was found.`;
  return fail('ExpectationFailed', 'failed-expect', message, command.span);
}
