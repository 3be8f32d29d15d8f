// Which cells a cell sees. A document is taken as it stands; any other cell goes after it, in the order of its last run.
import type { ExecuteRequest } from '../api.js';
import type { DocumentCell } from '../protocol.js';
import { Cell } from './cell.js';
import type { ResolvedSegment } from './context.js';
import { codeCells } from './document.js';
import { sourcesThatMatter } from './pruning.js';

/** A cell among the others. Only in a document do cells stand below it. */
interface Seat {
  readonly cells: readonly Cell[];
  readonly index: number;
  readonly inDocument: boolean;
}

export class CellLists {
  /** By the comm that sent it, the latest last: two notebooks may share a kernel. */
  private readonly documents = new Map<object, Cell[]>();
  private loose: Cell[] = [];
  private runs = 0;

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

  seatOf(id: string): Seat | undefined {
    return this.find((cell) => cell.id === id);
  }

  /** Enters a cell that is about to run. */
  admit({ code, cellId, deletedCells = [], tags, executionCount }: ExecuteRequest): Seat {
    this.runs++;
    const old = this.loose.find(({ id }) => id !== undefined && id === cellId);
    this.loose = this.loose.filter(
      (cell) => cell !== old && (cell.id === undefined || !deletedCells.includes(cell.id)),
    );
    const seat = cellId === undefined ? undefined : this.seatOf(cellId);
    if (seat) return withCode(seat, code);

    const name = `cell ${executionCount ?? this.runs}`;
    const cell = old?.code === code ? old : new Cell(cellId, code, name);
    cell.source.name = name;
    cell.tags = tags ?? [];
    this.loose.push(cell);
    return this.lastSeat();
  }

  /** Where text that is being typed would stand, were it run. Nothing is entered. */
  seatFor(code: string, cellId: string | undefined, edited = code): Seat {
    const seat = cellId === undefined ? this.find((cell) => cell.code === code) : this.seatOf(cellId);
    if (seat?.inDocument) return withCode(seat, edited);
    const { cells } = this.lastSeat();
    const others = cells.filter((cell) => cell.id === undefined || cell !== seat?.cells[seat.index]);
    return { cells: [...others, new Cell(cellId, edited, 'this cell')], index: others.length, inDocument: false };
  }

  /** A cell with no id cannot be run again to mend it, so it stays only if it ran, and without error. */
  reject(cell: Cell): void {
    if (cell.id === undefined) this.loose = this.loose.filter((each) => each !== cell);
  }

  /** Lets go of the cells with no id that can no longer matter, given the steps of the list whose last cell has run. */
  prune(segments: readonly ResolvedSegment[]): void {
    if (!this.loose.some(({ id }) => id === undefined)) return;
    const needed = sourcesThatMatter(segments);
    this.loose = this.loose.filter(({ id, source }) => id !== undefined || needed.has(source));
  }

  private lastSeat(): Seat {
    const cells = [...([...this.documents.values()].at(-1) ?? []), ...this.loose];
    return { cells, index: cells.length - 1, inDocument: false };
  }

  private find(test: (cell: Cell) => boolean): Seat | undefined {
    for (const cells of [...this.documents.values()].reverse()) {
      const index = cells.findIndex(test);
      if (index >= 0) return { cells, index, inDocument: true };
    }
    const { cells } = this.lastSeat();
    const index = cells.findIndex(test);
    return index < 0 ? undefined : { cells, index, inDocument: false };
  }
}

/** A request may be ahead of the document, or behind it. */
function withCode(seat: Seat, code: string): Seat {
  const old = seat.cells[seat.index];
  if (old.code === code) return seat;
  const cell = Object.assign(new Cell(old.id, code, old.source.name), { tags: old.tags, theme: old.theme });
  return { ...seat, cells: seat.cells.with(seat.index, cell) };
}
