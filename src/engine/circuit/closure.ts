import { checkGates, checkTuples } from '../limits.js';
import { type Circuit, FALSE, type Lit, TRUE } from './circuit.js';
import type { Cnf } from './cnf.js';
import { type Algebra, Matrix } from './matrix.js';

const ROUNDS_TRIED = 2;

/** Rows of a square matrix: for each atom, its successors. */
type Rows = Map<number, Map<number, Lit>>;

/** Warshall's algorithm as a circuit: cubic, where repeated squaring has a further logarithmic factor. */
export function exactClosure(algebra: Algebra, edges: Matrix): Matrix {
  return toMatrix(algebra, warshall(algebra.circuit, toRows(algebra, edges)));
}

/**
 * Each cell is an input with two half-definitions. A clause that needs the cell false (acyclicity, unreachability)
 * gets only Horn clauses that push reachability along edges, from that cell's row alone, with no further variables.
 * A clause that needs it true gets Warshall's circuit.
 */
export function hornClosure(algebra: Algebra, cnf: Cnf, edges: Matrix): Matrix {
  const { circuit } = algebra;
  const rows = toRows(algebra, edges);
  const columns = toRows(algebra, algebra.transpose(edges));
  let exact: Rows | undefined;
  const closure: Rows = new Map();
  let size = 0;
  for (const from of rows.keys()) {
    const certain = reachable(rows, columns.size, from, (lit) => lit === TRUE);
    const row = new Map<number, Lit>();
    for (const to of reachable(rows, columns.size, from, () => true)) {
      const cell = certain.has(to) ? TRUE : circuit.input();
      row.set(to, cell);
      if (cell === TRUE) continue;
      cnf.define(cell, {
        necessary: () => (exact ??= warshall(circuit, toRows(algebra, edges))).get(from)?.get(to) ?? FALSE,
        sufficient(): Lit {
          const ways: Lit[] = [];
          for (const [via, edge] of columns.get(to)!) {
            if (via === from) ways.push(edge);
            else if (via !== to) ways.push(circuit.and(row.get(via) ?? FALSE, edge));
          }
          return circuit.any(ways);
        },
      });
    }
    closure.set(from, row);
    checkTuples((size += row.size));
  }
  return toMatrix(algebra, closure);
}

/** It stops once it has all `targets` atoms that any edge leads to, which in a dense relation is after one row. */
function reachable(rows: Rows, targets: number, from: number, usable: (edge: Lit) => boolean): Set<number> {
  const reached = new Set<number>();
  const frontier = [from];
  for (let atom; reached.size < targets && (atom = frontier.pop()) !== undefined;) {
    rows.get(atom)?.forEach((edge, next) => {
      if (!usable(edge) || reached.has(next)) return;
      reached.add(next);
      frontier.push(next);
    });
  }
  return reached;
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
