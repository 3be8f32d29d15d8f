// %deepen SECONDS: solves the command above in ever larger scopes, and shows how the time grows.
import type { UsedScopes } from '../../../engine/contract.js';
import { scopeText, widthFor } from '../../../explain/conflict/bounds.js';
import { mostTuples, termsOf } from '../../../explain/terms.js';
import { largestInteger } from '../../../instance/integers.js';
import { failureOf } from '../../../runner/failure.js';
import { Refusal } from '../../../syntax/diagnostic.js';
import { textOf } from '../../../syntax/source.js';
import { listed, quoteCode } from '../../../util/wording.js';
import type { Deepening, Trial } from '../../../view/output/deepening.js';
import type { MagicSegment } from '../../document/cell.js';
import { deepened, leadingScope, nextDepth, raised, secondsOf, setDepth } from '../../queries/deepening.js';
import { FIRST, isCommandQuery, type CommandQuery } from '../../queries/query.js';
import { noticesOf } from '../../results/notices.js';
import { limitsAt, type ExecutionContext } from '../../results/session.js';
import { attempt } from '../commands.js';
import { resultAbove } from './instances.js';

interface Step extends Trial {
  readonly depth: number;
  /** Present where it was solved. */
  readonly scopes?: UsedScopes;
}

export async function deepen(run: ExecutionContext, magic: MagicSegment): Promise<void> {
  const { session, display, resolved } = run;
  const wanted = secondsOf(magic);
  const { query: above } = await resultAbove(run, magic);
  if (!isCommandQuery(above))
    throw new Refusal('no-command', 'The instance above is from a file, not a command.', magic.span);
  const { deepeningBundle } = await import('../../../view/output/deepening.js');
  const noun = above.problem.command.kind === 'check' ? 'counterexample' : 'instance';
  const seconds = Math.min(wanted, limitsAt(run).seconds ?? Infinity);
  const steps: Step[] = [];
  const notes = noticesOf(run, above);
  if (seconds < wanted) notes.push(`The time limit for each command, ${seconds} s, applies to \`%deepen\` as a whole.`);
  const report = (progress?: string): Deepening => ({
    noun,
    axis: leadingScope(above, 0).name,
    trials: steps,
    progress,
    notes: progress ? [] : [...boundsNotes(above, steps), ...notes],
    warning: narrowIntegers(above, steps),
  });

  setDepth(session.workspace, resolved.cell.id, above, 0);
  display.expectWork((progress) => deepeningBundle(report(progress)));
  let error: unknown;
  try {
    if (!session.solver.known({ query: above, position: FIRST })?.instance) await solveAll(run, above, seconds, steps);
  } catch (thrown) {
    const failure = failureOf(thrown);
    // The command's own scopes must be possible. Past those, a limit of the engine is only where this ends.
    if (steps.some(({ scopes }) => scopes) && (failure.kind === 'refused' || failure.kind === 'memory'))
      notes.push(
        failure.kind === 'memory'
          ? 'The next scope needs too much memory.'
          : `The next scope was refused: ${failure.diagnostic.message.split('\n')[0]}`,
      );
    else if (failure.kind !== 'timeout') error = thrown;
  }

  const [first, last] = [steps.at(0), steps.at(-1)];
  if (!error && (!first || first.outcome === 'found')) {
    const text = `The command above has ${noun === 'instance' ? 'an' : 'a'} ${noun} in its own scopes, so they were not raised.`;
    return display.line([text, ...noticesOf(run, above)].join(' '), 'plain');
  }
  if (last && (!error || first?.scopes)) display.show(deepeningBundle(report()));
  if (error) throw error;
  if (last?.outcome !== 'found') return;
  setDepth(session.workspace, resolved.cell.id, above, last.depth);
  const { failure } = await attempt(run, deepened(above, last.depth));
  if (failure) throw failure;
}

/** Adds a step for each scope that it tries, until one has an instance, no bound can grow, or a job fails. */
async function solveAll(run: ExecutionContext, above: CommandQuery, seconds: number, steps: Step[]): Promise<void> {
  const { solver } = run.session;
  const deadline = performance.now() + seconds * 1000;
  for (let depth: number | undefined = 0; depth !== undefined;) {
    const query = deepened(above, depth);
    const { command } = above.problem;
    const start = performance.now();
    const trial = { depth, scope: scopeText(raised(command, depth).scope), size: leadingScope(above, depth).count };
    const record = (outcome: Trial['outcome'], scopes?: UsedScopes): void =>
      void (steps[at] = { ...trial, outcome, scopes, seconds: (performance.now() - start) / 1000 });
    const at = steps.length;
    record('running');
    // A remembered answer would take no time.
    solver.forget(query);
    const limits = { seconds: Math.max(0.001, (deadline - start) / 1000), onProgress: run.display.onProgress };
    const { instance, scopes } = await solver.answer({ query, position: FIRST }, limits).catch((error: unknown) => {
      const { kind } = failureOf(error);
      record(kind === 'timeout' || kind === 'interrupted' ? kind : 'failed');
      throw error;
    });
    record(instance ? 'found' : 'none', scopes);
    if (instance) return;
    if (depth > 0) solver.forget(query);
    depth = nextDepth(above, depth, !scopes?.unused?.includes('seq'));
    if (depth === undefined && at === 0) {
      const message =
        'No scope of the command above can grow.\n`%deepen` raises the overall scope, and written scopes without `exactly`.';
      steps.pop();
      throw new Refusal('fixed-scopes', message, run.resolved.segment.span);
    }
    if (performance.now() >= deadline) return;
  }
}

/** Which bounds grew and which did not, from the first and last scopes that were solved. */
function boundsNotes({ problem }: CommandQuery, steps: readonly Step[]): string[] {
  const solved = steps.flatMap(({ scopes }) => scopes ?? []);
  if (solved.length < 2) return [];
  const [from, to] = [solved[0], solved.at(-1)!];
  const sigs = to.sigs.map((each, at) => ({ ...each, before: from.sigs[at].count })).filter(({ hidden }) => !hidden);
  const changes = new Map<string, string[]>();
  for (const { sig, before, count } of sigs.filter((each) => each.count !== each.before)) {
    const change = `from ${before} to ${count}`;
    changes.set(change, [...(changes.get(change) ?? []), `\`${sig}\``]);
  }
  const usesSequences = !to.unused?.includes('seq');
  const changed = [
    ...[...changes].map(([change, names]) => `${listed(names)} ${change}`),
    ...(usesSequences && to.maxSeq !== from.maxSeq
      ? [`the length of sequences from ${from.maxSeq} to ${to.maxSeq}`]
      : []),
  ];
  const strings = problem.command.scope.sigs.find(({ sig }) => sig.builtin === 'String');
  const kept = [
    ...sigs
      .filter((each) => each.count === each.before && each.from !== 'multiplicity')
      .map(({ sig, count, exact }) => `${exact ? 'exactly' : 'up to'} ${count} \`${sig}\``),
    strings && `exactly ${strings.count} \`String\``,
    to.steps?.max && `up to ${to.steps.max} steps`,
    !to.unused?.includes('Int') && `a bit width of ${to.bitwidth}`,
    usesSequences && to.maxSeq === from.maxSeq && `sequences up to ${to.maxSeq}`,
  ].flatMap((each) => each || []);
  const exact = sigs.filter((each) => each.exact && each.count !== each.before).map(({ sig }) => `\`${sig}\``);
  return [
    `Changed: ${changed.join('; ')}.${kept.length > 0 ? ` Kept: ${kept.join('; ')}.` : ''}`,
    ...(exact.length > 0
      ? [`The scope of ${listed(exact)} is exact, so each row covers one size and not the smaller ones.`]
      : []),
  ];
}

/** From the first scope that was solved in which the integers cannot count the atoms. */
function narrowIntegers({ problem: { model, command } }: CommandQuery, steps: readonly Step[]): string | undefined {
  const solved = steps.flatMap(({ scope, scopes }) => (scopes ? { scope, scopes } : []));
  const last = solved.at(-1)?.scopes;
  if (!last || last.bitwidth === 0 || last.unused?.includes('Int')) return undefined;
  const largest = largestInteger(last.bitwidth);
  const counts = termsOf(model, command).flatMap((term) => (term.kind === 'cardinality' ? term : []));
  const sizes = [
    ...counts.map(({ span, operand }) => ({
      what: `${quoteCode(textOf(span))} may`,
      size: (scopes: UsedScopes) => mostTuples(operand.type, scopes),
    })),
    ...last.sigs.map(({ sig }, at) => ({
      what: `the number of \`${sig}\` atoms may`,
      size: (scopes: UsedScopes) => scopes.sigs[at].count,
    })),
  ].filter(({ size }) => size(last) < Infinity);
  for (const { scope, scopes } of solved) {
    const excess = sizes.find(({ size }) => size(scopes) > largest);
    if (!excess) continue;
    return (
      `From \`${scope}\` on, ${excess.what} exceed ${largest}, the largest integer. A larger count overflows, so those ` +
      `results may not mean what you intend. \`${widthFor(excess.size(last))} Int\` in the command's scope would be enough for it.`
    );
  }
  return undefined;
}
