// Which cells a cell sees. A document is taken as it is now; any other cell goes after it, in the order of its last run.
import type { Part } from '../../model/api.js';
import { textOf, type Source } from '../../syntax/source.js';
import { listed, quoteCode } from '../../util/wording.js';
import type { ExecuteRequest } from '../api.js';
import type { DocumentCell } from '../protocol.js';
import { Cell, isMagic } from './cell.js';
import { startsAfresh, type ResolvedSegment } from './context.js';
import { claimsOf, declaredIn } from './replacement.js';

/** A cell among the others. Only in a document are there cells below it. */
interface CellPosition {
  readonly cells: readonly Cell[];
  readonly index: number;
  readonly inDocument: boolean;
}

/**
 * The code cells, which are numbered as running them all would count them. A cell of `known` whose text is unchanged
 * is used again, with its trees.
 */
export function codeCells(document: readonly DocumentCell[], known: readonly Cell[] = [], prefix = ''): Cell[] {
  const byId = new Map(known.map((cell) => [cell.id, cell]));
  let count = 0;
  return document
    .filter(({ type }) => type === 'code')
    .map(({ id, source, tags = [], theme, name: given }) => {
      const name = given ?? `${prefix}cell ${source.trim() === '' ? count + 1 : ++count}`;
      const old = byId.get(id);
      byId.delete(id);
      const cell = old?.code === source ? old : new Cell(prefix ? undefined : id, source, name);
      cell.source.name = name;
      return Object.assign(cell, { tags, theme });
    });
}

/**
 * Some front ends send cell ids, but neither the document nor deletions. There a Run All is recognised by its start: the
 * first cell that declares anything, or one that first ran before it. It lasts until a cell runs for a second time.
 */
class RunAll {
  /** Each cell's place in the order of first runs, which is the best guess at its place in the document. */
  private readonly places = new Map<string | undefined, number>();
  /** When each cell last ran. */
  private readonly times = new Map<string | undefined, number>();
  /** For each cell, the time up to which it has seen all the others. */
  private readonly horizons = new Map<string | undefined, number>();
  private time = 0;
  private start = Infinity;

  /** Gives the cells that seem to lie below this one, and are left from an earlier Run All. */
  enter(cell: Cell, others: readonly Cell[]): Set<Cell> {
    const { id } = cell;
    if (!this.places.has(id)) this.places.set(id, this.places.size);
    const [place, lastRun = Infinity] = [this.places.get(id)!, this.times.get(id)];
    const isRepeat = lastRun === this.time;
    this.times.set(id, ++this.time);
    const isBelow = (other: Cell): boolean => (this.places.get(other.id) ?? -1) > place;
    if (others.every((other) => isBelow(other) || !declares(other))) this.start = this.time;
    else if (lastRun >= this.start && lastRun < Infinity) this.start = Infinity;
    // What the cell has seen before stays, since that may have been inserted above it.
    const horizon = this.horizons.get(id) ?? Infinity;
    const unseen = others.filter((other) => isBelow(other) && this.times.get(other.id)! > horizon);
    const hidden = isRepeat || this.start === Infinity ? [] : unseen.filter((other) => !this.hasRun(other.id));
    if (hidden.length === 0 || hidden.length < unseen.length) this.horizons.set(id, this.time);
    return new Set(hidden);
  }

  /** Whether the cell has run in a Run All that is still going on. */
  hasRun(id: string | undefined): boolean {
    return (this.times.get(id) ?? -1) >= this.start;
  }
}

function declares({ segments }: Cell): boolean {
  return segments.some((segment) =>
    segment.kind === 'paragraphs' ? declaredIn(segment.parsed).length > 0 : isMagic(segment, '%load', '%%module'),
  );
}

const FACTS_NAMED = 12;

export class CellLists {
  /** By the comm that sent it, the latest last: two notebooks may share a kernel. */
  private readonly documents = new Map<object, Cell[]>();
  private loose: Cell[] = [];
  private runs = 0;
  private readonly runAll = new RunAll();
  /** The loose cells that the last one to run does not see. */
  private hidden = new Set<Cell>();
  /** Whether the last request had a cell id and said nothing of deletions. */
  private deletionsUnknown = false;
  private readonly places = new WeakMap<readonly Cell[], Map<string | undefined, number>>();

  setDocument(owner: object, document: readonly DocumentCell[]): void {
    const cells = codeCells(document, [...this.loose, ...(this.documents.get(owner) ?? [])]);
    const ids = new Set<string | undefined>(document.map(({ id }) => id));
    this.documents.delete(owner);
    this.documents.set(owner, cells);
    this.loose = this.loose.filter(({ id }) => !ids.has(id));
  }

  dropDocument(owner: object): void {
    this.documents.delete(owner);
  }

  documentOf(owner: object): readonly Cell[] {
    return this.documents.get(owner) ?? [];
  }

  ids(): Set<string | undefined> {
    return new Set([...this.documents.values(), this.loose].flat().map(({ id }) => id));
  }

  seatOf(id: string): CellPosition | undefined {
    return this.find((cells) => {
      if (!this.places.has(cells))
        this.places.set(cells, new Map(cells.map((cell, at) => [cell.id, at] as const).reverse()));
      return this.places.get(cells)!.get(id) ?? -1;
    });
  }

  /** Whether the cell is left from an earlier Run All, and seems to lie below the one that is running. */
  hides(id: string): boolean {
    return [...this.hidden].some((cell) => cell.id === id);
  }

  /** Enters a cell that is about to run. */
  admit({ code, cellId, deletedCells, tags, executionCount }: ExecuteRequest): CellPosition {
    this.runs++;
    const old = cellId === undefined ? undefined : this.loose.find(({ id }) => id === cellId);
    if (old || deletedCells?.length) {
      this.loose = this.loose.filter(
        (cell) => cell !== old && !(cell.id !== undefined && deletedCells?.includes(cell.id)),
      );
    }
    this.deletionsUnknown = false;
    this.hidden = new Set();
    const seat = cellId === undefined || this.documents.size === 0 ? undefined : this.seatOf(cellId);
    if (seat) return withCode(seat, code);

    const name = `cell ${executionCount ?? this.runs}`;
    const cell = old?.code === code ? old : new Cell(cellId, code, name);
    cell.source.name = name;
    cell.tags = tags ?? [];
    this.deletionsUnknown = cellId !== undefined && deletedCells === undefined && this.documents.size === 0;
    if (this.deletionsUnknown) this.hidden = this.runAll.enter(cell, this.loose);
    this.loose.push(cell);
    return this.lastSeat();
  }

  /**
   * Where a deleted cell may still count, what a result must say of the facts that it used. Cells are numbered by their
   * runs, so the numbers are given only outside a Run All, which then gives the same outputs each time.
   */
  factsNotices({ effect }: ResolvedSegment): string[] {
    if (!this.deletionsUnknown) return [];
    const facts = effect.context.parts.filter(
      (part) => part.kind === 'fact' || (part.kind === 'sig' && part.appendedFact),
    );
    if (facts.length === 0) return ['Facts used: none.'];
    const isDoubtful = ({ span: { source } }: Part): boolean =>
      source.cellId !== undefined && !this.runAll.hasRun(source.cellId);
    const doubtful = facts.filter(isDoubtful);
    const names = [...doubtful, ...facts.filter((fact) => !isDoubtful(fact))].map((fact) => {
      const [{ name }] = claimsOf(fact);
      const text = fact.kind === 'sig' ? `that of \`${name}\`` : quoteCode(name || textOf(fact.span), 40);
      return isDoubtful(fact) ? `${text} (${fact.span.source.name})` : text;
    });
    const more = names.length > FACTS_NAMED ? [`${names.length - FACTS_NAMED} more`] : [];
    const used = `Facts used: ${listed([...names.slice(0, FACTS_NAMED), ...more])}.`;
    const example = doubtful[0]?.span.source.name;
    return [
      example ? `${used} A deleted cell still counts here, until you remove it, as with \`%forget ${example}\`.` : used,
    ];
  }

  /** Where text that is being typed would be, if it were run. Nothing is entered. */
  seatFor(code: string, cellId: string | undefined, edited = code): CellPosition {
    const seat =
      cellId === undefined ? this.find((cells) => cells.findIndex((cell) => cell.code === code)) : this.seatOf(cellId);
    if (seat?.inDocument) return withCode(seat, edited);
    const { cells } = this.lastSeat();
    const others = cells.filter((cell) => cell.id === undefined || cell !== seat?.cells[seat.index]);
    return { cells: [...others, new Cell(cellId, edited, 'this cell')], index: others.length, inDocument: false };
  }

  /** A cell with no id cannot be edited and run again, so it counts only if it ran without error. */
  reject(cell: Cell): void {
    if (cell.id !== undefined) return;
    cell.hasFailed = true;
    if (cell.mayFail || cell.segments.length === 0) this.loose = this.loose.filter((each) => each !== cell);
  }

  /** Lets go of the cells with no id that can no longer matter, given the segments of the list whose last cell has run. */
  prune(segments: readonly ResolvedSegment[]): void {
    const own = segments.slice(segments.findLastIndex(({ cell }) => cell !== segments.at(-1)!.cell) + 1);
    const onlyAdds = own.every(
      ({ effect }) => effect.added.length > 0 && effect.removed.length + effect.commands.length === 0,
    );
    if (onlyAdds || !this.loose.some(({ id }) => id === undefined)) return;
    const needed = sourcesThatMatter(segments);
    this.loose = this.loose.filter(({ id, source }) => id !== undefined || needed.has(source));
  }

  private lastSeat(hidden = this.hidden): CellPosition {
    const cells = [...([...this.documents.values()].at(-1) ?? []), ...this.loose.filter((cell) => !hidden.has(cell))];
    return { cells, index: cells.length - 1, inDocument: false };
  }

  private find(indexIn: (cells: readonly Cell[]) => number): CellPosition | undefined {
    for (const cells of [...this.documents.values()].reverse()) {
      const index = indexIn(cells);
      if (index >= 0) return { cells, index, inDocument: true };
    }
    const { cells } = this.lastSeat(new Set());
    const index = indexIn(cells);
    return index < 0 ? undefined : { cells, index, inDocument: false };
  }
}

/** A request may be ahead of the document, or behind it. */
function withCode(seat: CellPosition, code: string): CellPosition {
  const old = seat.cells[seat.index];
  if (old.code === code) return seat;
  const cell = Object.assign(new Cell(old.id, code, old.source.name), { tags: old.tags, theme: old.theme });
  return { ...seat, cells: seat.cells.with(seat.index, cell) };
}

/** Commands matter only to `%model` and `%save`. */
const KEPT_COMMANDS = 50;

/**
 * A cell with no id is never deleted, so a long session would grow without end if those that are spent were kept.
 * Without the other cells, the segments give the same context.
 */
function sourcesThatMatter(all: readonly ResolvedSegment[]): Set<Source> {
  const reset = all.findLastIndex(startsAfresh);
  const segments = all.slice(Math.max(0, reset));
  const lasting = segments.filter(
    ({ cell, segment }) =>
      !cell.hasFailed && isMagic(segment, '%set', '%theme', '%forget', '%reset', '%load', '%%module'),
  );
  const asking = segments.filter(({ effect }) => effect.commands.length > 0).slice(-KEPT_COMMANDS);
  const { parts = [], shadowed = [], leftOut = [] } = segments.at(-1)?.effect.context ?? {};
  return new Set([
    ...[...parts, ...shadowed, ...leftOut].map(({ span }) => span.source),
    ...[...lasting, ...asking, ...segments.filter(holdsPlaceOfSig)].map(({ cell }) => cell.source),
    // `%forget` would fail with nothing to forget, and so spare the other names on its line.
    ...lasting.flatMap(({ effect }) => effect.removed.map(({ span }) => span.source)),
  ]);
}

/** The first declaration of a signature fixes its place in the model, even once it is replaced. */
function holdsPlaceOfSig({ effect: { added, removed } }: ResolvedSegment): boolean {
  const replaced = new Set(removed.map(({ key }) => key));
  return added.some((part) => part.kind === 'sig' && claimsOf(part).some(({ key }) => !replaced.has(key)));
}
