import type { DocumentCell } from '../protocol.js';
import { Cell } from './cell.js';

/**
 * The code cells, which are numbered as running them all would count them. A cell of `known` whose text is unchanged
 * is used again, with its trees.
 */
export function codeCells(document: readonly DocumentCell[], known: readonly Cell[] = [], prefix = ''): Cell[] {
  const byId = new Map(known.map((cell) => [cell.id, cell]));
  let count = 0;
  return document
    .filter(({ type }) => type === 'code')
    .map(({ id, source, tags = [], theme }) => {
      const name = `${prefix}cell ${source.trim() === '' ? count + 1 : ++count}`;
      const old = byId.get(id);
      byId.delete(id);
      const cell = old?.code === source ? old : new Cell(prefix ? undefined : id, source, name);
      cell.source.name = name;
      return Object.assign(cell, { tags, theme });
    });
}
