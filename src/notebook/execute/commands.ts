// Runs the commands of a step, one after another.
import { capitalised } from '../../explain/wording.js';
import type { Command } from '../../model/model.js';
import { JobFailed } from '../../runner/jobs.js';
import type { CommandOutcome } from '../api.js';
import { errorsIn, type ResolvedSegment } from '../document/context.js';
import { modelText } from '../document/export.js';
import { asFailure, CellFailure, fail } from '../document/failure.js';
import { commandsAt, type AskedCommand } from '../queries/asked.js';
import { FIRST, titleOf, type CommandQuery } from '../queries/query.js';
import { present, presentStopped, putOnShow, solve } from '../results/results.js';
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
    const { outcome, failure } = query ? await attempt(run, query) : refused(new CellFailure(errors));
    const expect = query?.problem.command.expect;
    run.display.report({ kind: 'command', index, label, command: checked.kind, span: checked.span, expect, outcome });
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
  readonly failure?: CellFailure;
}

function refused(failure: CellFailure): Attempt {
  return { outcome: { kind: 'refused', diagnostic: failure.diagnostics[0] }, failure };
}

async function attempt(run: ExecutionContext, query: CommandQuery): Promise<Attempt> {
  const { problem, span } = query;
  const { solver, options } = run.session;
  const showing = { query, position: FIRST };
  let answered = false;
  try {
    const answer = await solve(run, showing);
    answered = true;
    putOnShow(run, showing);
    const explanations = await present(run, showing, answer);
    const { instance } = answer;
    const limit = options.count;
    const count = limit === undefined ? undefined : await solver.run('count', { problem, limit }, limitsAt(run, query));
    const satisfiable = instance !== undefined;
    const outcome = { kind: 'verdict', satisfiable, instance, explanations, count } as const;
    return { outcome, failure: unmetExpectation(problem.command, satisfiable) };
  } catch (error) {
    const { effect } = run.resolved;
    const failure = asFailure(error, span, () => modelText(effect.context.parts, effect.commands));
    const stop = error instanceof JobFailed ? error.failure : undefined;
    if (stop?.kind !== 'timeout' && stop?.kind !== 'interrupted') return refused(failure);
    if (!answered) await presentStopped(run, showing, error);
    const outcome = { kind: stop.kind, covered: stop.covered };
    // Running out of time is a result, unless a verdict was expected.
    return stop.kind === 'timeout' && problem.command.expect === undefined ? { outcome } : { outcome, failure };
  }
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
