// Whether a console should run what has been typed, or wait for another line.
import { tokenize } from '../../syntax/lexer.js';
import type { Span } from '../../syntax/source.js';
import { CLOSER_OF, isCloser, type TokenKind } from '../../syntax/token.js';
import type { Completeness } from '../api.js';
import { Cell, endsInComment } from '../document/cell.js';
import { errorsIn } from '../document/context.js';

const INDENT = '  ';
const MAX_INDENTS = 10;

/** What a whole expression may end in. */
const ENDINGS = new Set<TokenKind>([
  ')',
  ']',
  '}',
  "'",
  'name',
  'number',
  'string',
  'invalid',
  'this',
  'none',
  'univ',
  'iden',
  'Int',
  'String',
]);

export function completenessOf(code: string): Completeness {
  const { segments, source } = new Cell(undefined, code, 'this cell');
  const last = segments.at(-1);
  const endsInBlankLine = /\n[^\S\n]*$/.test(code);
  if (endsInComment({ source, start: 0, end: code.length })) return { status: 'incomplete', indent: '' };
  if (!last) return { status: 'complete' };
  if (last.kind === 'magic') {
    // Only a blank line ends a cell magic.
    const depth = depthOf(last.body);
    return last.name.startsWith('%%') && (depth > 0 || !endsInBlankLine) ? incomplete(depth) : { status: 'complete' };
  }
  if (errorsIn(last.parsed.diagnostics).length === 0) return { status: 'complete' };
  const depth = depthOf(last.span);
  if (depth !== 0) return depth > 0 ? incomplete(depth) : { status: 'invalid' };
  // A head such as `sig A` waits for its body, as an operator does for its operand.
  const kind = tokenize(source, last.span).tokens.at(-2)?.kind ?? 'end';
  const waits = !ENDINGS.has(kind) || (last.kind === 'paragraphs' && kind !== '}' && kind !== 'invalid');
  return waits && !endsInBlankLine ? incomplete(0) : { status: 'invalid' };
}

function incomplete(depth: number): Completeness {
  return { status: 'incomplete', indent: INDENT.repeat(Math.max(0, Math.min(depth, MAX_INDENTS))) };
}

/** How many brackets are open at the end; -1 where one is closed wrongly. */
function depthOf(span: Span): number {
  const closers: TokenKind[] = [];
  for (const { kind } of tokenize(span.source, span).tokens) {
    const closer = CLOSER_OF[kind];
    if (closer) closers.push(closer);
    else if (isCloser(kind) && closers.pop() !== kind) return -1;
  }
  return closers.length;
}
