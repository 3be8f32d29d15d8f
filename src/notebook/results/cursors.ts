// What each result on the page shows.
import type { Cursor, Position, Query } from '../queries/query.js';

interface Entry {
  readonly position: Position;
  /** The cell has stepped since its command last ran, so running it again goes one further. */
  stepped: boolean;
}

type Key = Pick<Query, 'fingerprint' | 'ordinal'>;

const keyOf = ({ fingerprint, ordinal }: Key): string => `${fingerprint} ${ordinal}`;

const KEPT_FOR_EACH_CELL = 64;

export class CursorStore {
  /** Outside a document the order of runs is the only order, so this is the nearest result above. */
  latest: Cursor | undefined;
  private readonly cells = new Map<string, Map<string, Entry>>();

  get(cellId: string | undefined, query: Key): Entry | undefined {
    return cellId === undefined ? undefined : this.cells.get(cellId)?.get(keyOf(query));
  }

  set(cellId: string, query: Key, position: Position, stepped: boolean): void {
    const entries = this.cells.get(cellId) ?? new Map<string, Entry>();
    this.cells.set(cellId, entries);
    entries.delete(keyOf(query));
    entries.set(keyOf(query), { position, stepped });
    if (entries.size > KEPT_FOR_EACH_CELL) entries.delete(entries.keys().next().value as string);
  }

  /** The command has run again, so the cells that step from it begin anew. */
  restart(query: Key): void {
    for (const entries of this.cells.values()) {
      const entry = entries.get(keyOf(query));
      if (entry) entry.stepped = false;
    }
  }

  keepOnly(ids: ReadonlySet<string | undefined>): void {
    for (const id of this.cells.keys()) if (!ids.has(id)) this.cells.delete(id);
  }
}
