import type { Explanation } from '../../explain/explanation.js';
import { positionAt, type Span } from '../../syntax/source.js';
import { RESULT_VERSION, type Excerpt, type Outcome, type Result, type ResultExplanation } from './result.js';

const EXCERPT_LINES = 8;
const EXCERPT_CHARACTERS = 800;
const EXCERPT_MARGIN = 80;

export const SATISFIABLE: Record<Outcome, boolean | null> = {
  found: true,
  exhausted: true,
  none: false,
  timeout: null,
  interrupted: null,
};

export type ResultParts = Pick<Result, 'outcome'> & Partial<Omit<Result, 'satisfiable' | 'version'>>;

/** Derives `satisfiable` from the outcome, and puts the keys in one order so that notebooks diff cleanly. */
export function makeResult(parts: ResultParts): Result {
  const { outcome, command, headline, scopes, covered, proved, instance, smallest, actions, failsAt, resume } = parts;
  return {
    satisfiable: SATISFIABLE[outcome],
    version: RESULT_VERSION,
    outcome,
    ...(command && { command: storedCommand(command) }),
    ...(headline !== undefined && { headline }),
    ...(scopes && { scopes }),
    ...(covered && { covered }),
    ...(parts.settled && { settled: parts.settled }),
    ...(proved && { proved }),
    ...(instance && { instance }),
    ...(smallest && { smallest }),
    ...(actions && { actions }),
    ...(parts.transitions && { transitions: parts.transitions }),
    ...(parts.walked && { walked: true }),
    ...(failsAt !== undefined && { failsAt }),
    theme: parts.theme ?? {},
    shown: parts.shown ?? { index: 0, state: 0, projection: {} },
    ...(resume && { resume }),
    notices: parts.notices ?? [],
    explanations: parts.explanations ?? [],
  };
}

/** A model's command may be passed as it is, so only the stored keys are copied. */
function storedCommand({ kind, label, anonymous, expect }: NonNullable<Result['command']>): Result['command'] {
  return { kind, label, ...(anonymous && { anonymous }), ...(expect !== undefined && { expect }) };
}

export function storeExplanation({ code, severity, summary, span, steps, example }: Explanation): ResultExplanation {
  return {
    code,
    severity,
    summary,
    excerpt: excerptOf(span),
    steps: steps.map((step) => ({
      text: step.text,
      ...(step.depth !== undefined && { depth: step.depth }),
      ...(step.span && { excerpt: excerptOf(step.span) }),
      ...(step.state !== undefined && { state: step.state }),
      ...(step.tuples && { tuples: step.tuples }),
    })),
    ...(example && { example }),
  };
}

export function excerptOf({ source, start, end }: Span): Excerpt {
  const lineStart = start === 0 ? 0 : source.text.lastIndexOf('\n', start - 1) + 1;
  const newline = source.text.indexOf('\n', Math.max(start, end - 1));
  const lineEnd = newline < 0 ? source.text.length : newline;
  const from = Math.max(lineStart, start - EXCERPT_MARGIN);
  const to = Math.min(lineEnd, end + EXCERPT_MARGIN, from + EXCERPT_CHARACTERS);
  const kept = source.text.slice(from, to).split('\n', EXCERPT_LINES).join('\n');
  const before = from > lineStart ? '…' : '';
  const after = from + kept.length < lineEnd ? ' …' : '';
  return {
    source: source.name,
    ...(source.cellId !== undefined && { cellId: source.cellId }),
    ...positionAt(source, start),
    text: before + kept + after,
    start: before.length + start - from,
    end: before.length + Math.min(end - from, kept.length),
  };
}
