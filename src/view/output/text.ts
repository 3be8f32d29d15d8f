// Results as plain text, for terminals. Atoms and tuples are written as an expression's value is.
import { STUTTERING } from '../../explain/actions/action.js';
import type { Tuple } from '../../instance/instance.js';
import { plural, withFullStop } from '../../util/wording.js';
import { fillRows } from '../collections.js';
import { printable } from '../draw/element.js';
import { isInternal } from '../plan/catalogue.js';
import { planOf, type Plan } from '../plan/plan.js';
import { varies } from '../plan/relations.js';
import { leadingExcerpt, type Excerpt, type Result, type ResultExplanation } from '../result/result.js';

import { tabulated, type Compared } from '../tables/tables.js';
import { timelineOf, type Timeline, type TimelineEntry } from '../tables/timeline.js';
import { storyOf, type Story, type Traced } from '../trace/story.js';
import { commandText, failureText, scopesText, smallestText, traceText, verdictOf } from './verdict.js';

const LINE_WIDTH = 100;
const LIMITS = { tuples: 200, frames: 100, actions: 12, lines: 2000 };
/** Deeper steps of an explanation are indented no further. */
export const DEEPEST_STEP = 12;

export function resultText(result: Result): string {
  const [command, scopes, smallest] = [commandText(result), scopesText(result), smallestText(result)];
  const lines = [
    `${command && `${command}: `}${withFullStop(verdictOf(result).text)}`,
    ...(scopes ? [`Scopes: ${scopes}.`] : []),
    ...(smallest ? [smallest] : []),
    ...result.notices.map((notice) => `Note: ${notice}`),
    ...(result.instance ? instanceLines({ ...result, instance: result.instance }) : []),
    ...result.explanations.flatMap((explanation) => ['', explanationText(explanation)]),
  ];
  return printable(lines.join('\n'));
}

export function explanationText(explanation: ResultExplanation): string {
  const { severity, summary, steps, example } = explanation;
  const excerpt = leadingExcerpt(explanation);
  const lines = [
    `${severity}: ${summary}`,
    ...(excerpt ? indent(excerptLines(excerpt), 2) : []),
    ...steps.flatMap((step) => {
      const text = step.text.split('\n').map((line, index) => (index === 0 ? `- ${line}` : `  ${line}`));
      const quoted = step.excerpt ? indent(excerptLines(step.excerpt), 4) : [];
      return indent([...text, ...quoted], 2 + 2 * Math.min(step.depth ?? 0, DEEPEST_STEP));
    }),
    ...(example ? indent([example.caption, ...instanceLines({ ...example, theme: {} })], 2) : []),
  ];
  return printable(lines.join('\n'));
}

function excerptLines({ source, line, column, text, start, end }: Excerpt): string[] {
  const [first, ...rest] = text.slice(start, end).split('\n');
  return [`${source}:${line}:${column}: ${first}`, ...indent(rest, 2)];
}

function indent(lines: readonly string[], by: number): string[] {
  return lines.map((line) => (' '.repeat(by) + line).trimEnd());
}

function instanceLines(traced: Traced): string[] {
  const { instance, theme, failsAt, step } = traced;
  const plan = planOf(instance, theme);
  const story = storyOf(traced);
  const lines = [
    ...(instance.trace && !step ? [traceText(instance.trace)] : []),
    ...(failsAt === undefined ? [] : [failureText(failsAt)]),
    ...indent(fixedLines(plan), 2),
  ];
  const isInterleaved = story?.isShownBy(plan);
  if (plan.hasFrames) {
    const timeline = timelineOf(plan, LIMITS.frames, !step);
    for (const entry of timeline.entries) {
      lines.push(...frameLines(entry, timeline));
      if (story && isInterleaved) lines.push(...actionLines(story, story.stateOf(entry.frame)));
    }
    if (timeline.leftOut > 0) lines.push(`… ${plural(timeline.leftOut, 'more step')} left out.`);
  }
  if (story && !isInterleaved) lines.push(...story.steps.flatMap((_, state) => actionLines(story, state)));
  if (lines.length === 0) return ['  The instance is empty.'];
  if (lines.length <= LIMITS.lines) return lines;
  return [...lines.slice(0, LIMITS.lines), `… ${plural(lines.length - LIMITS.lines, 'more line')} left out.`];
}

function fixedLines(plan: Plan): string[] {
  const sigs = plan.instance.sigs.filter((sig) => {
    const goesWithoutSaying = sig.library || (sig.parent && sig.multiplicity === 'one');
    return !sig.subsetOf && sig.values.length === 1 && !isInternal(sig) && !goesWithoutSaying;
  });
  const relations = tabulated(plan).filter(
    (relation) =>
      !varies(relation) && (relation.kind !== 'subset' || plan.catalogue.sigs.get(relation.label)?.subsetOf),
  );
  return [
    ...sigs.flatMap((sig) =>
      setLines(
        `${sig.label} = `,
        sig.order?.map((atom) => [atom]) ?? sig.values[0],
        sig.order && !sig.enum ? ' in this order' : '',
      ),
    ),
    ...relations.flatMap(({ label, rows }) =>
      setLines(
        `${label} = `,
        rows[0].map((row) => row.tuple),
      ),
    ),
  ];
}

/** The step out of a state, which is written between that state and the next. */
function actionLines(story: Story, state: number): string[] {
  const texts = story.actions(state).map(({ text }) => text.replaceAll('\n', '\\n'));
  if (texts.length === 0) return story.hasActions && story.steps[state].stutters ? [`Action: ${STUTTERING}`] : [];
  const shown = texts.slice(0, LIMITS.actions);
  if (texts.length > shown.length) shown.push(`… ${texts.length - shown.length} more`);
  const rows = fillRows(shown, (text) => text.length, 2, LINE_WIDTH - 10).map((row) => row.join(', '));
  return `Action${texts.length > 1 ? 's' : ''}: ${rows.join(',\n  ')}`.split('\n');
}

function frameLines({ heading, remark, follows, values }: TimelineEntry, { relations }: Timeline): string[] {
  const tuples = (rows: readonly Compared[]): Tuple[] =>
    rows.map((row) => (row.rest.length > 0 ? row.rest : row.tuple));
  const unchanged: string[] = [];
  const lines = values.flatMap((rows, index) => {
    const { label } = relations[index];
    if (follows && !rows.some((row) => row.change)) {
      unchanged.push(label);
      return [];
    }
    const changes = (['added', 'removed'] as const).flatMap((change) => {
      const some = rows.filter((row) => row.change === change);
      return some.length > 0 ? setLines(`  ${change === 'added' ? '+' : '-'} `, tuples(some)) : [];
    });
    return [...setLines(`${label} = `, tuples(rows.filter((row) => row.change !== 'removed'))), ...changes];
  });
  if (unchanged.length > 0) lines.push(`unchanged: ${unchanged.join(', ')}`);
  return [`${heading}${remark ? ` (${remark})` : ''}`, ...indent(lines, 2)];
}

function setLines(head: string, tuples: readonly Tuple[], tail = ''): string[] {
  const items = tuples.slice(0, LIMITS.tuples).map((tuple) => tuple.join('->').replaceAll('\n', '\\n'));
  if (tuples.length > items.length) items.push(`… ${tuples.length - items.length} more`);
  const rows = fillRows(items, (item) => item.length, 2, Math.max(LINE_WIDTH - head.length, 40));
  return `${head}{${rows.map((row) => row.join(', ')).join(',\n    ')}}${tail}`.split('\n');
}
