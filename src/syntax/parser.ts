import { parseCommand } from './commands.js';
import { Cursor, Stuck } from './cursor.js';
import type { Diagnostic } from './diagnostic.js';
import { parseExpr } from './expressions.js';
import { falseLineEnds } from './layout.js';
import { tokenize, type Tokens } from './lexer.js';
import { ignoredBlocks, isLiterate } from './literate.js';
import { Diagnosis } from './mistakes/diagnose.js';
import { olderReading, olderWarnings } from './older.js';
import { parseParagraph } from './paragraphs.js';
import { brokenParagraph, intendedAt, nextParagraph } from './recovery.js';
import { tooDeep } from './refusals.js';
import type { Source } from './source.js';
import { MAX_DEPTH } from './tree.js';
import type {
  Expr,
  ModuleHeader,
  Open,
  Paragraph,
  ParsedExpression,
  ParsedModule,
  ParseOptions,
  Range,
} from './tree.js';
import { deeperThan } from './walk.js';

/** In UTF-16 code units. */
export const MAX_SOURCE_LENGTH = 4_000_000;

/** Reads a module, going on after each error at the next paragraph. With no range, the source may be literate. */
export function parse(source: Source, range?: Range, options: ParseOptions = {}): ParsedModule {
  const oversize = sizeError(source, range);
  if (oversize) {
    return { opens: [], paragraphs: [{ kind: 'broken', names: [], span: oversize.span }], diagnostics: [oversize] };
  }
  const parsed = inEitherDialect(source, tokenize(source, range), (cursor) => parseModule(cursor, options));
  const warnings = !range && isLiterate(source) ? ignoredBlocks(source) : [];
  return { ...parsed, diagnostics: [...parsed.diagnostics, ...warnings] };
}

/** Reads the text as Alloy 6, and only where that fails, as older Alloy. */
function inEitherDialect<Parsed extends ParsedModule | ParsedExpression>(
  source: Source,
  lexed: Tokens,
  read: (cursor: Cursor) => Parsed,
  isRefused = ({ diagnostics }: Parsed): boolean => diagnostics.length > 0,
): Parsed {
  const modern = read(new Cursor(source, lexed));
  const older = isRefused(modern) ? olderReading(lexed.tokens) : undefined;
  const parsed = older
    ? { ...read(new Cursor(source, { ...lexed, tokens: older.tokens })), older: older.changed }
    : modern;
  const warnings = [
    ...(older && parsed.diagnostics.length === 0 ? olderWarnings(source, older) : []),
    ...falseLineEnds(source, lexed.comments),
  ];
  return { ...parsed, diagnostics: [...parsed.diagnostics, ...warnings] };
}

function parseModule(cursor: Cursor, options: ParseOptions): ParsedModule {
  const diagnosis = new Diagnosis(cursor);
  let header: ModuleHeader | undefined;
  const opens: Open[] = [];
  const paragraphs: Paragraph[] = [];
  let declared = false;

  for (let previous = 0; !cursor.is('end');) {
    const start = cursor.at;
    try {
      const followsUp = cursor.is('implies') && paragraphs.at(-1)?.kind === 'command';
      const parsed = followsUp ? parseCommand(cursor) : parseParagraph(cursor);
      if (parsed.kind === 'module') {
        if (header || declared) diagnosis.misplaced(parsed);
        header ??= parsed;
      } else if (parsed.kind === 'open') {
        if (declared && !options.cell) diagnosis.misplaced(parsed);
        opens.push(parsed);
      } else {
        checkDepth(cursor, parsed, start);
        paragraphs.push(parsed);
        declared = true;
      }
    } catch (error) {
      if (!(error instanceof Stuck)) throw error;
      const end = nextParagraph(cursor, start, error.at);
      diagnosis.explain(error, { previous, start, end });
      paragraphs.push(brokenParagraph(cursor, start, end));
      cursor.moveTo(end);
      cursor.nesting = 0;
    }
    previous = start;
  }

  return { header, opens, paragraphs, diagnostics: diagnosis.diagnostics };
}

/** Reads a bare expression, or several formulas in a row. */
export function parseExpression(source: Source, range?: Range): ParsedExpression {
  const oversize = sizeError(source, range);
  if (oversize) return { diagnostics: [oversize] };
  const { start, end } = range ?? { start: 0, end: source.text.length };
  // The atom `Front'$0` would parse as two expressions, but no valid one names `$0`.
  const isRefused = ({ expr }: ParsedExpression): boolean => !expr || /'\$\d/.test(source.text.slice(start, end));
  return inEitherDialect(source, tokenize(source, { start, end }), parseBare, isRefused);
}

function parseBare(cursor: Cursor): ParsedExpression {
  try {
    const items = [parseExpr(cursor)];
    while (!cursor.is('end')) items.push(parseExpr(cursor));
    const expr: Expr = items.length > 1 ? { kind: 'block', items, span: cursor.spanFrom(cursor.tokens[0]) } : items[0];
    checkDepth(cursor, expr, 0);
    return { expr, diagnostics: [] };
  } catch (error) {
    if (!(error instanceof Stuck)) throw error;
    const diagnosis = new Diagnosis(cursor);
    diagnosis.explain(error, { previous: 0, start: 0, end: cursor.tokens.length - 1 });
    return { diagnostics: diagnosis.diagnostics };
  }
}

/** Whether a text is for `parse` and not for `parseExpression`. One with no tokens is. */
export function startsWithParagraph(source: Source, range?: Range): boolean {
  if (sizeError(source, range)) return true;
  const cursor = new Cursor(source, tokenize(source, range));
  if (cursor.is('let')) return isMacro(cursor);
  if (cursor.is('end') || cursor.is('abstract') || cursor.is('var') || intendedAt(cursor, 0)) return true;
  // A mistake in the first word, as in `Sig A {}` or `Fact {}`, is best explained as a paragraph.
  const hasHead = cursor.is('name') && cursor.peek(1) === 'name' && ['{', 'extends'].includes(cursor.peek(2));
  const opensBlock = cursor.is('name') && cursor.peek(1) === '{' && !breaksLine(source, cursor.tokens);
  return hasHead || opensBlock || nextParagraph(cursor, 0, 0) < cursor.tokens.length - 1;
}

function breaksLine({ text }: Source, [first, second]: Cursor['tokens']): boolean {
  return text.slice(first.end, second.start).includes('\n');
}

/** `let x = e` is a macro, unless a body or another binding follows. */
function isMacro(cursor: Cursor): boolean {
  if (cursor.peek(2) === "'") return false;
  try {
    parseParagraph(cursor);
  } catch (error) {
    if (!(error instanceof Stuck)) throw error;
  }
  return !cursor.is('|') && !cursor.is('{') && !cursor.is(',');
}

function checkDepth(cursor: Cursor, node: Expr | Paragraph, start: number): void {
  const deep = cursor.at - start > MAX_DEPTH && deeperThan(node, MAX_DEPTH);
  if (deep) tooDeep(cursor, deep.span);
}

function sizeError(source: Source, range: Range = { start: 0, end: source.text.length }): Diagnostic | undefined {
  if (range.end - range.start <= MAX_SOURCE_LENGTH) return undefined;
  const limit = MAX_SOURCE_LENGTH.toLocaleString('en');
  return {
    severity: 'error',
    code: 'size-limit',
    message: `This text is longer than ${limit} characters, which is the limit.\nSplit it into modules.`,
    span: { source, start: range.start, end: range.start },
  };
}
