// A teacher's notebook, against which other notebooks are marked. The model, scopes, options and references are the
// teacher's. Of a submission only the answers count, with the predicates and functions that they use. These get names of
// their own, so that they can neither replace nor capture any of the teacher's.
import { librarySource } from '../../library/index.js';
import type { Part } from '../../model/api.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { Open, Paragraph } from '../../syntax/tree.js';
import { isMagic, type Cell, type Segment } from '../document/cell.js';
import { startsAfresh, type Context, type ResolvedSegment } from '../document/context.js';
import { codeCells } from '../document/lists.js';
import { CellFailure } from '../document/failure.js';
import { claimsOf, declaredIn, usableNames, withParts } from '../document/replacement.js';
import { mapTree } from '../../util/json.js';
import type { DocumentCell } from '../protocol.js';
import { ANSWER, answerAmong, asPredicate, attemptAt, without, type Attempt } from '../queries/answers.js';
import { exerciseOf, type Exercise } from '../queries/exercise.js';
import { FIRST } from '../queries/query.js';
import { isHelper, readExercise, withSuffix, type ExerciseCell } from '../queries/reference.js';
import { limitsAt, type SegmentContext, type Session } from '../results/session.js';
import { answerForm, judge, unmetPrecondition, type Judgement, type Solve } from './judge.js';

/** One exercise of an assignment. */
export interface Item {
  /** Its name, with a number where several exercises share it. */
  readonly title: string;
  readonly cell: ExerciseCell;
  readonly site: SegmentContext;
  /** The model, in which each earlier exercise has its reference for an answer. */
  readonly context: Context;
  readonly stub: readonly Paragraph[];
  /** How many exercises of this name come before it. */
  readonly occurrence: number;
  /** The other exercises' predicates and functions, which an answer must declare for itself to use them. */
  readonly withheld: readonly string[];
  /** The facts that answer other exercises, and so are no part of this one's declarations. */
  readonly otherFacts: readonly string[];
  readonly solve: Solve;
}

/** The cells that are handed out, without solutions. Throws where an exercise cell cannot be read. */
export async function itemsOf(session: Session, document: readonly DocumentCell[]): Promise<Item[]> {
  const segments = (await session.workspace.place(codeCells(document))).flat();
  const found: Found[] = [];
  let section = 0;
  for (const resolved of segments) {
    if (startsAfresh(resolved)) section++;
    if (!isMagic(resolved.segment, '%%exercise') || resolved.cell.mayFail) continue;
    const cell = readExercise(resolved.segment);
    found.push({ resolved, cell, section, attempt: attemptAt(resolved, cell) });
  }
  return found.map((own, at): Item => {
    const { resolved, cell, attempt } = own;
    const namesakes = found.filter((other) => other.cell.name === cell.name);
    const occurrence = namesakes.indexOf(own);
    const earlier = found.slice(0, at).filter((other) => other.section === own.section && !namesakes.includes(other));
    const site = { session, resolved, segments, inDocument: true };
    return {
      title: namesakes.length > 1 ? `${cell.name}-${occurrence + 1}` : cell.name,
      cell,
      site,
      context: earlier.reduce(answered, attempt.context),
      stub: attempt.written,
      occurrence,
      withheld: earlier.flatMap((other) =>
        other.cell.kind === 'pred' || other.cell.kind === 'fun' ? other.cell.name : [],
      ),
      otherFacts: found.flatMap((other) =>
        other.cell.kind === 'fact' && !namesakes.includes(other) ? other.cell.name : [],
      ),
      solve: (query) => session.solver.answer({ query, position: FIRST }, limitsAt(site)),
    };
  });
}

interface Found {
  readonly resolved: ResolvedSegment;
  readonly cell: ExerciseCell;
  /** How many times `%reset` comes before it. */
  readonly section: number;
  readonly attempt: Attempt;
}

/** With an earlier exercise's reference in place of its stub, unless a cell since then has replaced or forgotten that. */
function answered(context: Context, { cell, attempt, resolved }: Found, index: number): Context {
  if (cell.kind === 'tests') return context;
  const helpers = cell.reference.filter(isHelper).flatMap(usableNames);
  const parts = withSuffix(
    cell.reference,
    new Set(helpers.filter((name) => name !== cell.name)),
    ` (exercise ${index})`,
  );
  const keys = new Set(parts.flatMap(claimsOf).map(({ key }) => key));
  const isNewer = (part: Part): boolean =>
    !resolved.effect.context.parts.includes(part) && claimsOf(part).some(({ key }) => keys.has(key));
  if (context.parts.some(isNewer) || attempt.written.some((part) => !context.parts.includes(part))) return context;
  const facts = attempt.written.filter(({ kind }) => kind === 'fact');
  return { ...context, parts: withParts(without(context, facts), parts).parts };
}

/** Throws where the exercise cannot judge any answer. */
export async function checkItem({ cell, context, site, solve }: Item): Promise<void> {
  const nothing = { context, written: [], parts: [], name: cell.name };
  const { workspace } = site.session;
  for (const { paragraphs } of cell.wrong) exerciseOf(workspace, { ...cell, reference: paragraphs }, nothing);
  const [leftOut] = context.leftOut;
  if (leftOut)
    throw new Refusal('left-out', `This cell ${leftOut.reason}, so the model is not complete.`, leftOut.span);
  const unmet = await unmetPrecondition(exerciseOf(workspace, cell, nothing), solve);
  if (unmet) throw new Refusal('bad-exercise', unmet, cell.segment.span);
}

/** Throws JobFailed where the solver gives no verdict. */
export async function markItem(item: Item, exercise: Exercise): Promise<Judgement> {
  const judgement = await judge(exercise, item.solve, item.stub);
  if (judgement.status !== 'missing' && judgement.status !== 'not-attempted') return judgement;
  const lead =
    judgement.status === 'missing' ? `No answer was found. It should be ${answerForm(item.cell)}.` : 'Not attempted.';
  return { ...judgement, message: lead };
}

/** The exercise with the answer that the cells have for it. */
export function exerciseFor(item: Item, cells: readonly Cell[]): Exercise {
  const { workspace } = item.site.session;
  const { attempt, opens } = attemptIn(item, cells);
  const plain = exerciseOf(workspace, item.cell, attempt);
  if (!plain.unusable) return plain;
  // A library module that the student opened may be what the answer lacks. It counts if it changes nothing else.
  let exercise = plain;
  for (const open of opens) {
    try {
      const wider = exerciseOf(workspace, item.cell, { ...attempt, context: withOpen(exercise.attempt.context, open) });
      if (wider.digest === plain.digest) exercise = wider;
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof CellFailure)) throw error;
    }
  }
  return exercise;
}

function withOpen(context: Context, open: Open): Context {
  return { ...context, parts: [...context.parts, open] };
}

function attemptIn(item: Item, cells: readonly Cell[]): { attempt: Attempt; opens: Open[] } {
  const { cell, context } = item;
  const segments = cells.flatMap((each) => (each.mayFail ? [] : each.segments));
  // What stands below the student's own copy of the exercise cell is scratch work, unless there is no answer above.
  let parts = partsOf(segments.slice(0, endOfAnswer(item, segments)));
  if (isUnanswered(answerAmong(parts, cell), item)) parts = partsOf(segments.slice(0, startOfNext(item, segments)));
  const written = answerAmong(parts, cell).filter(
    (each) => each.kind !== 'fact' || !item.otherFacts.includes(each.name?.text ?? ''),
  );

  const given =
    cell.kind === 'tests'
      ? [...context.parts, ...cell.reference, ...cell.faulty.flatMap((each) => each.paragraphs)]
      : [];
  const helpers = helpersOf(written, parts, new Set(given.flatMap(namesIn)));
  const own = [...written, ...helpers];
  const withheld = cell.kind === 'tests' ? [] : item.withheld;
  const names = new Set([
    ...own.filter((each) => isHelper(each) || each.kind === 'assert').flatMap(namesIn),
    ...withheld,
  ]);
  const name = cell.name + ANSWER;
  const renamed = withSuffix(own, names, ANSWER, modelNamesIn(item, own, names));
  const taken = new Set(context.parts.flatMap(claimsOf).map(({ key }) => key));
  return {
    attempt: {
      context,
      written,
      name,
      parts: cell.kind === 'fact' ? renamed.map((each) => asPredicate(each, name)) : renamed,
      segments,
    },
    opens: parts.filter(
      (part): part is Open =>
        part.kind === 'open' && !!librarySource(part.path.text) && !taken.has(claimsOf(part)[0].key),
    ),
  };
}

function isUnanswered(written: readonly Paragraph[], { stub }: Item): boolean {
  const text = (paragraphs: readonly Paragraph[]): string => paragraphs.map(({ span }) => textOf(span)).join();
  return written.length === 0 || text(written) === text(stub);
}

function copiesOf({ cell }: Item, segments: readonly Segment[]): number[] {
  return segments.flatMap((segment, at) =>
    isMagic(segment, '%%exercise') && textOf(segment.argument).split(/\s/)[0] === cell.name ? at : [],
  );
}

function endOfAnswer(item: Item, segments: readonly Segment[]): number {
  const copies = copiesOf(item, segments);
  const { cellId } = item.cell.segment.span.source;
  const isShared = item.title !== item.cell.name;
  const original = isShared ? undefined : copies.find((at) => segments[at].span.source.cellId === cellId);
  return original ?? copies[item.occurrence] ?? segments.length;
}

/** An answer further down than this belongs to a later exercise of the same name, or to a later model. */
function startOfNext(item: Item, segments: readonly Segment[]): number {
  const end = endOfAnswer(item, segments);
  if (item.title !== item.cell.name) return end;
  const reset = segments.findIndex((segment, at) => at > end && isMagic(segment, '%reset'));
  return reset < 0 ? segments.length : reset;
}

/** The latest declaration of each name, and all commands. A paragraph counts even if another in its cell does not parse. */
export function partsOf(segments: readonly Segment[]): Part[] {
  let declared = { parts: [] as readonly Part[], shadowed: [] as readonly Part[] };
  const commands: Part[] = [];
  for (const segment of segments) {
    if (segment.kind !== 'paragraphs') continue;
    declared = withParts(
      declared,
      declaredIn(segment.parsed).filter(({ kind }) => kind !== 'broken'),
    );
    commands.push(...segment.parsed.paragraphs.filter(({ kind }) => kind === 'command'));
  }
  return [...declared.parts, ...commands];
}

function namesIn(part: Part): string[] {
  return part.kind === 'assert' ? (part.name ? [part.name.text] : []) : usableNames(part);
}

/** The predicates, functions, macros and assertions that the answer names, directly or through others. */
function helpersOf(written: readonly Paragraph[], parts: readonly Part[], given: ReadonlySet<string>): Paragraph[] {
  const candidates = parts.filter((part): part is Paragraph => isHelper(part) || part.kind === 'assert');
  const needed = new Set(written);
  for (const paragraph of needed) {
    mapTree(paragraph, (node) => {
      if ('source' in node) return node;
      if (!('kind' in node && node.kind === 'name' && 'text' in node)) return undefined;
      const name = String(node.text).replace(/^this\//, '');
      if (!given.has(name)) for (const each of candidates) if (namesIn(each).includes(name)) needed.add(each);
      return node;
    });
  }
  return [...needed].slice(written.length);
}

/** Where a helper shares its name with a field, tells the uses that mean the field. */
function modelNamesIn(
  { context, site }: Item,
  own: readonly Paragraph[],
  names: ReadonlySet<string>,
): (span: Span) => boolean {
  const sigs = [...context.parts, ...own].filter(({ kind }) => kind === 'sig' || kind === 'enum');
  if (!sigs.flatMap(usableNames).some((name) => names.has(name))) return () => false;
  const module = site.session.workspace.check({ ...context, parts: withParts(context, own).parts });
  const kept = own
    .flatMap((part) => module.references(part))
    .filter(({ target }) => target.kind === 'sig' || target.kind === 'field');
  return ({ source, start }) => kept.some(({ span }) => span.source === source && span.start === start);
}
