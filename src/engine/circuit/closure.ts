import { checkGates, checkTuples } from '../limits.js';
import { type Circuit, FALSE, type Lit } from './circuit.js';
import { type Algebra, Matrix } from './matrix.js';

const ROUNDS_TRIED = 2;

/** Rows of a square matrix: for each atom, its successors. */
type Rows = Map<number, Map<number, Lit>>;

/**
 * Warshall's algorithm as a circuit: cubic, where repeated squaring has a further logarithmic factor. Horn clauses that
 * push reachability along edges need fewer variables, but make proofs about acyclicity many times longer.
 */
export function closure(algebra: Algebra, edges: Matrix): Matrix {
  return toMatrix(algebra, warshall(algebra.circuit, toRows(algebra, edges)));
}

function warshall(circuit: Circuit, rows: Rows): Rows {
  const targets = new Set<number>();
  for (const row of rows.values()) for (const to of row.keys()) targets.add(to);
  const vias = [...rows].filter(([via]) => targets.has(via));
  let cheapest = Infinity;
  for (const [round, [via, onward]] of vias.entries()) {
    const before = circuit.size;
    let size = 0;
    for (const [from, row] of rows) {
      const toVia = row.get(via);
      if (toVia !== undefined && from !== via) {
        onward.forEach((lit, to) => {
          if (to !== via) row.set(to, circuit.or(row.get(to) ?? FALSE, circuit.and(toVia, lit)));
        });
      }
      size += row.size;
    }
    checkTuples(size);
    // Where every round so far was dear, there is no need to build up to the limit to know that it will be passed.
    cheapest = Math.min(cheapest, circuit.size - before);
    if (round >= ROUNDS_TRIED) checkGates((cheapest * (vias.length - round)) / 2);
  }
  return rows;
}

function toRows({ atoms, circuit }: Algebra, matrix: Matrix): Rows {
  const rows: Rows = new Map();
  matrix.keys.forEach((key, i) => {
    const from = Math.floor(key / atoms);
    let row = rows.get(from);
    if (!row) rows.set(from, (row = new Map()));
    row.set(key % atoms, circuit.resolve(matrix.lits[i]));
  });
  return rows;
}

function toMatrix({ atoms }: Algebra, rows: Rows): Matrix {
  const result = new Matrix(2);
  for (const [from, row] of rows)
    for (const to of [...row.keys()].sort((a, b) => a - b)) result.put(from * atoms + to, row.get(to)!);
  return result;
}
