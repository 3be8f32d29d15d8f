// `pewter run --json`: one object on each line. Keys may be added, but never removed or given another meaning.
import type { Explanation } from '../../explain/explanation.js';
import type { Diagnostic, Fix } from '../../syntax/diagnostic.js';
import { isSpeltOut } from '../../syntax/excerpt.js';
import { positionAt, textOf, type Span } from '../../syntax/source.js';
import { harmless } from '../terminal.js';
import { hasTimedOut, type Reporter, type Settings } from './reporter.js';

const QUOTED_CHARACTERS = 200;

export function jsonReporter(file: string, { instance }: Settings, print: (line: string) => void): Reporter {
  const emit = (line: object): void => print(harmless(JSON.stringify({ file, ...line })));
  const placeOf = ({ source, start }: Span): object => ({
    ...positionAt(source, start),
    source: source.name === file ? undefined : source.name,
    cellId: source.cellId,
  });
  const describe = (diagnostic: Diagnostic): object => ({
    message: diagnosticMessage(diagnostic),
    ...placeOf(diagnostic.span),
    code: diagnostic.code,
    fixes: diagnostic.fixes?.length ? diagnostic.fixes.map(fixOf) : undefined,
  });
  return {
    diagnostic: (diagnostic) => emit({ [diagnostic.severity]: describe(diagnostic) }),
    reads: instance ? 'explained' : undefined,
    answer(answer) {
      const { index, label, kind, expect, outcome, result } = answer;
      const verdict = outcome.kind === 'verdict' ? outcome : undefined;
      emit({
        index,
        label,
        kind,
        satisfiable: verdict?.satisfiable,
        proved: verdict?.proved,
        states: verdict?.instance?.trace?.length,
        count: verdict?.count,
        timeout: hasTimedOut(answer) || undefined,
        covered: 'covered' in outcome ? outcome.covered : undefined,
        settled: 'settled' in outcome ? outcome.settled : undefined,
        expect,
        error: outcome.kind === 'refused' ? describe(outcome.diagnostic) : undefined,
        result: instance ? result : undefined,
      });
    },
    explanation: (explanation) =>
      emit({
        warning: { message: explanationMessage(explanation), ...placeOf(explanation.span), code: explanation.code },
      }),
    exercise: ({ name, verdict, status, message, reference, hint }) =>
      emit({
        exercise: name,
        verdict,
        status,
        message,
        reference,
        hint: hint && { message: hint.steps.join(' '), ...placeOf(hint.span), repair: hint.repair },
      }),
    fault: (message) => emit({ error: { message, line: 1, column: 1 } }),
  };
}

function fixOf({ title, span: { source, start, end }, replacement: text }: Fix): object {
  const { line: endLine, column: endColumn } = positionAt(source, end);
  return { title, edits: [{ ...positionAt(source, start), endLine, endColumn, text }] };
}

function diagnosticMessage(diagnostic: Diagnostic): string {
  const { message, related = [], fixes = [] } = diagnostic;
  return [
    message,
    ...related.map((place) => `${place.message} (${where(place.span)})`),
    ...fixes.filter((fix) => !isSpeltOut(diagnostic, fix)).map((fix) => `Fix: ${fix.title}`),
  ].join('\n');
}

function explanationMessage({ summary, steps, example }: Explanation): string {
  const lines = steps.map(({ text, depth = 0, span }) => {
    return `${'  '.repeat(depth)}- ${text}${span ? ` (${where(span)}${quotation(span, text)})` : ''}`;
  });
  return [summary, ...lines, ...(example ? [example.caption] : [])].join('\n');
}

function where({ source, start }: Span): string {
  return `${source.name}, line ${positionAt(source, start).line}`;
}

/** The source of a step, unless its text already holds it. */
function quotation(span: Span, text: string): string {
  const code = textOf(span).replace(/\s+/g, ' ');
  if (text.includes(code)) return '';
  return `: \`${code.slice(0, QUOTED_CHARACTERS)}${code.length > QUOTED_CHARACTERS ? '…' : ''}\``;
}
