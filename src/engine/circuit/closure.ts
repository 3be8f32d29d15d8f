import { checkGates, checkTuples } from '../limits.js';
import { type Circuit, FALSE, type Lit, TRUE } from './circuit.js';
import { type Algebra, Matrix } from './matrix.js';

/** Pairs of edges that are joined before the cost of the rest is estimated from them. */
const SAMPLE = 100_000;

/** Rows of a square matrix: for each atom, its successors. */
type Rows = Map<number, Map<number, Lit>>;

/**
 * Warshall's algorithm as a circuit: cubic, where repeated squaring has a further logarithmic factor. Horn clauses that
 * push reachability along edges need fewer variables, but make proofs about acyclicity many times longer.
 */
export function closure(algebra: Algebra, edges: Matrix): Matrix {
  const { circuit } = algebra;
  const isKnown = edges.lits.every((lit) => circuit.resolve(lit) <= TRUE);
  return isKnown
    ? reachable(algebra, toRows(algebra, edges))
    : toMatrix(algebra, warshall(circuit, toRows(algebra, edges)));
}

/** For edges that are all constants, a search from each atom. */
function reachable({ atoms }: Algebra, rows: Rows): Matrix {
  const successors: number[][] = [];
  for (const [from, row] of rows) successors[from] = [...row.keys()].filter((to) => row.get(to) === TRUE);
  const result = new Matrix(2);
  const reachedFrom = new Int32Array(atoms).fill(-1);
  for (const from of rows.keys()) {
    const reached: number[] = [];
    for (let i = -1; i < reached.length; i++) {
      for (const to of successors[i < 0 ? from : reached[i]] ?? []) {
        if (reachedFrom[to] !== from) reached.push(to);
        reachedFrom[to] = from;
      }
    }
    for (const to of Int32Array.from(reached).sort()) result.put(from * atoms + to, TRUE);
    checkTuples(result.keys.length);
  }
  return result;
}

function warshall(circuit: Circuit, rows: Rows): Rows {
  const incoming = new Map<number, number>();
  for (const row of rows.values()) for (const to of row.keys()) incoming.set(to, (incoming.get(to) ?? 0) + 1);
  const vias = [...rows].filter(([via]) => incoming.has(via));
  const pairs = vias.reduce((sum, [via, onward]) => sum + incoming.get(via)! * onward.size, 0);
  const start = circuit.size;
  let joined = 0;
  for (const [via, onward] of vias) {
    let size = 0;
    for (const [from, row] of rows) {
      const toVia = row.get(via);
      if (toVia !== undefined && from !== via) {
        onward.forEach((lit, to) => {
          if (to !== via) row.set(to, circuit.or(row.get(to) ?? FALSE, circuit.and(toVia, lit)));
        });
        joined += onward.size;
        // There is no need to build up to the limit to know that it will be passed twice over.
        if (joined >= SAMPLE) checkGates((((circuit.size - start) / joined) * pairs) / 2);
      }
      size += row.size;
    }
    checkTuples(size);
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
