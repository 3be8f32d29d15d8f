// Reads an exercise cell: its heading, its reference, and the sections that `%points`, `%wrong` and `%faulty` begin.
import { REFERENCE } from '../../explain/repair/difference.js';
import { Refusal, type Diagnostic } from '../../syntax/diagnostic.js';
import { parse } from '../../syntax/parser.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { Paragraph } from '../../syntax/tree.js';
import { endsInComment, type MagicSegment } from '../document/cell.js';
import { errorsIn } from '../document/context.js';
import { CellFailure } from '../document/failure.js';
import { usableNames } from '../document/replacement.js';
import { mapTree } from '../../util/json.js';
import { readHeading, type Heading } from './comparison.js';
import { isSealed, unseal } from './seal.js';

const USAGE =
  '`%%exercise` takes the name of a predicate, function or fact, and then perhaps a scope: `%%exercise acyclic for 4`.';
const MOST_POINTS = 10_000;

/** What the student writes. */
export type ExerciseKind = 'pred' | 'fun' | 'fact' | 'declarations' | 'tests';

/** A known wrong answer with its hint, or a faulty model with its description. */
export interface Variant {
  readonly text: string;
  readonly span: Span;
  readonly paragraphs: readonly Paragraph[];
}

export interface ExerciseCell {
  readonly segment: MagicSegment;
  readonly name: string;
  readonly heading: Heading;
  readonly kind: ExerciseKind;
  readonly points: number;
  readonly sealed: boolean;
  readonly reference: readonly Paragraph[];
  readonly wrong: readonly Variant[];
  readonly faulty: readonly Variant[];
}

const cellsBySegment = new WeakMap<MagicSegment, ExerciseCell>();

/** Throws where the cell is at fault. */
export function readExercise(segment: MagicSegment): ExerciseCell {
  let cell = cellsBySegment.get(segment);
  if (!cell) cellsBySegment.set(segment, (cell = readCell(segment)));
  return cell;
}

function readCell(segment: MagicSegment): ExerciseCell {
  if (textOf(segment.argument) === '') throw new Refusal('bad-magic', USAGE, segment.span);
  const heading = readHeading(segment.argument, USAGE);
  const name = heading.target.text;
  const refuse = (message: string, span: Span): never => {
    throw referenceFailure(segment, [{ severity: 'error', code: 'bad-exercise', message, span }]);
  };

  let points = 1;
  const reference: Paragraph[] = [];
  const variants = { '%wrong': [] as Variant[], '%faulty': [] as Variant[] };
  let paragraphs = reference;
  for (const { directive, text, span, body } of sectionsOf(openedBody(segment))) {
    if (directive === '%points') {
      points = /^\d+(\.\d+)?$/.test(text) ? Number(text) : NaN;
      if (!(points <= MOST_POINTS))
        refuse(`\`%points\` takes a number from 0 to ${MOST_POINTS}, such as 2 or 0.5.`, span);
    } else if (directive === '%wrong' || directive === '%faulty') {
      if (text === '')
        refuse(`Write the text that the student will see after \`${directive}\`, on the same line.`, span);
      variants[directive].push({ text, span, paragraphs: (paragraphs = []) });
    } else if (directive) {
      refuse(`An exercise cannot have \`${directive}\`. It can have \`%points\`, \`%wrong\` and \`%faulty\`.`, span);
    }
    const parsed = parse(body.source, body);
    if (errorsIn(parsed.diagnostics).length > 0) throw referenceFailure(segment, errorsIn(parsed.diagnostics));
    const stray = parsed.header ?? parsed.opens[0] ?? parsed.paragraphs.find(({ kind }) => kind === 'command');
    if (stray)
      refuse('An exercise cannot contain `module`, `open` or a command.\nPut this in a cell above.', stray.span);
    paragraphs.push(...parsed.paragraphs);
  }

  const { '%wrong': wrong, '%faulty': faulty } = variants;
  const kind = faulty.length > 0 ? 'tests' : kindOf(reference, name);
  if (!kind) {
    const message = `The rest of this cell must declare the reference once: \`pred ${name}\`, \`fun ${name}\`, \`fact ${name}\` or signatures.`;
    throw new Refusal('bad-exercise', message, segment.span);
  }
  for (const { paragraphs, span } of wrong) {
    if (kindOf(paragraphs, name) !== kind)
      refuse('`%wrong` must be followed by an answer of the same kind as the reference.', span);
  }
  for (const { paragraphs, span } of faulty) {
    if (paragraphs.length === 0) refuse('`%faulty` must be followed by the declarations that have the fault.', span);
  }
  if (kind !== 'tests') {
    const isAllowed = (each: Paragraph): boolean =>
      isHelper(each) ||
      declares(each, name) ||
      (kind === 'declarations' && (each.kind === 'sig' || each.kind === 'fact'));
    const stray = [reference, ...wrong.map((each) => each.paragraphs)].flat().find((each) => !isAllowed(each));
    if (stray)
      refuse('A reference can add only predicates, functions and macros.\nDeclare this in a cell above.', stray.span);
  }
  return { segment, name, heading, kind, points, sealed: isSealed(textOf(segment.body)), reference, wrong, faulty };
}

function kindOf(paragraphs: readonly Paragraph[], name: string): ExerciseKind | undefined {
  const named = paragraphs.filter((each) => declares(each, name));
  const hasSigs = paragraphs.some(({ kind }) => kind === 'sig');
  if (hasSigs && named.every(({ kind }) => kind === 'fact')) return 'declarations';
  return named.length === 1 ? (named[0].kind as ExerciseKind) : undefined;
}

/** Whether it is a predicate, function or fact of that name. */
export function declares(part: { readonly kind: string }, name: string): boolean {
  const paragraph = part as Paragraph;
  return (
    (paragraph.kind === 'pred' || paragraph.kind === 'fun' || paragraph.kind === 'fact') &&
    paragraph.name?.text === name
  );
}

export function isHelper({ kind }: { readonly kind: string }): boolean {
  return kind === 'pred' || kind === 'fun' || kind === 'macro';
}

interface Section {
  readonly directive?: string;
  /** The rest of the directive's line. */
  readonly text: string;
  readonly span: Span;
  readonly body: Span;
}

function sectionsOf(whole: Span): Section[] {
  const { source, start, end } = whole;
  const sections: Section[] = [];
  let open: Section = { text: '', span: whole, body: whole };
  for (const { 0: line, 1: directive, 2: text, index } of textOf(whole).matchAll(/^[^\S\n]*(%+\w*)(.*)/gm)) {
    const body = { ...open.body, end: start + index };
    if (endsInComment(body)) continue;
    sections.push({ ...open, body });
    const span = { source, start: body.end, end: body.end + line.length };
    open = { directive, text: text.trim(), span, body: { source, start: span.end, end } };
  }
  return [...sections, open];
}

function openedBody({ body, span }: MagicSegment): Span {
  if (!isSealed(textOf(body))) return body;
  const text = unseal(textOf(body));
  if (text === undefined) {
    throw new Refusal('bad-exercise', 'The sealed reference has been altered. Copy this cell from the original.', span);
  }
  // No name is shown for it, and no excerpt: see `concealed`.
  return { source: { name: 'a sealed reference', text }, start: 0, end: text.length };
}

const hiddenCopies = new WeakMap<readonly Paragraph[], readonly Paragraph[]>();

/** With its predicates, functions and macros under names that no answer can call or replace. */
export function hidden(paragraphs: readonly Paragraph[]): readonly Paragraph[] {
  let copy = hiddenCopies.get(paragraphs);
  if (!copy) {
    copy = withSuffix(paragraphs, new Set(paragraphs.filter(isHelper).flatMap(usableNames)), REFERENCE);
    hiddenCopies.set(paragraphs, copy);
  }
  return copy;
}

/** Renames each use and declaration of the names. Functions become private, so that no result contains their values. */
export function withSuffix(
  paragraphs: readonly Paragraph[],
  names: ReadonlySet<string>,
  suffix: string,
  isKept: (span: Span) => boolean = () => false,
): Paragraph[] {
  const renamed = mapTree(paragraphs, (node) => {
    if ('source' in node) return node;
    if (!('text' in node) || typeof node.text !== 'string' || !('span' in node)) return undefined;
    const isRenamed = names.has(node.text.replace(/^this\//, '')) && !isKept(node.span as Span);
    return isRenamed ? { ...node, text: node.text + suffix } : undefined;
  });
  return renamed.map((each) => (isHelper(each) ? { ...each, isPrivate: true } : each));
}

/** Without the suffixes that keep references and answers apart. */
export function plainNames(text: string): string {
  return text.replace(/ \((?:reference|answer|exercise \d+)\)/g, '');
}

export function referenceFailure(segment: MagicSegment, errors: readonly Diagnostic[]): CellFailure {
  return new CellFailure(errors.map((error) => concealed(error, segment)));
}

/** The diagnostic without the reference's inner names and, where it is sealed, without its text. */
export function concealed(diagnostic: Diagnostic, segment: MagicSegment): Diagnostic {
  const message = plainNames(diagnostic.message);
  if (!isSealed(textOf(segment.body))) return { ...diagnostic, message };
  const { severity, code } = diagnostic;
  const cause = code === 'unknown-name' ? `: ${message.split('\n')[0]}` : ` (${code}).`;
  return {
    severity,
    code,
    span: segment.span,
    message: `The exercise cannot be checked against the model above${cause}`,
  };
}
