import { Refusal } from '../../syntax/diagnostic.js';
import { TRUE, type Circuit, type Lit } from '../circuit/circuit.js';
import type { Definitions } from '../circuit/cnf.js';
import { determines } from '../circuit/dependencies.js';
import { Matrix, type Algebra } from '../circuit/matrix.js';
import { TooLarge } from '../limits.js';
import type { Node, RelationVariable } from '../logic/node.js';
import type { RowBounds } from '../problem/fact-bounds.js';

interface Copy {
  readonly inputs: Matrix;
  /** The same with the constants that were known at `fixedCount`. */
  simplified: Matrix;
  fixedCount: number;
}

/** The circuit's inputs: one for each tuple between the bounds of each relation variable, in each state if it is `var`. */
export class RelationInputs {
  private readonly circuit: Circuit;
  private readonly rows = new Map<Lit, readonly Lit[]>();
  private readonly copies = new Map<Node, Copy[]>();

  constructor(
    private readonly algebra: Algebra,
    private readonly definitions: Definitions,
    private readonly factBounds: ReadonlyMap<Node, readonly RowBounds[]>,
    private readonly constant: (node: Node) => Matrix,
  ) {
    this.circuit = algebra.circuit;
  }

  /** The same keys in every state. */
  inputs(node: Node, state: number): Matrix {
    return this.copy(node, state).inputs;
  }

  /** Without the tuples that constraints have so far ruled out, and with those they demand as constants. */
  current(node: Node, state: number): Matrix {
    const { circuit } = this;
    const copy = this.copy(node, state);
    if (copy.fixedCount !== circuit.fixedCount) {
      copy.fixedCount = circuit.fixedCount;
      const { keys, lits, arity, unique } = copy.simplified;
      if (lits.some((lit) => circuit.resolve(lit) !== lit)) {
        copy.simplified = new Matrix(arity, unique);
        keys.forEach((key, i) => copy.simplified.put(key, circuit.resolve(lits[i])));
      }
    }
    return copy.simplified;
  }

  /** For a tuple of a `var` relation whose last column has at most one atom, the other tuples of its row. */
  readonly rivalsOf = (input: Lit): readonly Lit[] => this.rows.get(input)?.filter((lit) => lit !== input) ?? [];

  /** Makes it a constant, before anything has read it. */
  pin(node: Node, state: number, value: Matrix): void {
    this.copiesOf(node)[state] = { inputs: value, simplified: value, fixedCount: this.circuit.fixedCount };
  }

  /** Each `var` relation that has inputs, with the number of states that have them. */
  variables(): { node: Node; states: number }[] {
    return [...this.copies].filter(([node]) => node.mutable).map(([node, copies]) => ({ node, states: copies.length }));
  }

  private copy(node: Node, state: number): Copy {
    return (this.copiesOf(node)[node.mutable ? state : 0] ??= this.allocate(node));
  }

  private copiesOf(node: Node): Copy[] {
    let copies = this.copies.get(node);
    if (!copies) this.copies.set(node, (copies = []));
    return copies;
  }

  private allocate(node: Node): Copy {
    const relation = node.detail as RelationVariable;
    const inputs = new Matrix(relation.arity, relation.unique);
    const lower = new Set(relation.lower);
    for (const key of this.boundedKeys(node, lower)) {
      const lit = lower.has(key) ? TRUE : this.circuit.input();
      if (lit !== TRUE) this.definitions.declare(lit);
      inputs.put(key, lit);
    }
    if (node.mutable && determines(inputs, inputs.arity - 1)) this.noteRows(inputs);
    return { inputs, simplified: inputs, fixedCount: this.circuit.fixedCount };
  }

  private noteRows(inputs: Matrix): void {
    const { atoms } = this.algebra;
    for (let from = 0; from < inputs.keys.length;) {
      const row = inputs.lits.slice(from, (from = inputs.seek((Math.floor(inputs.keys[from] / atoms) + 1) * atoms)));
      for (const lit of row) if (lit !== TRUE) this.rows.set(lit, row);
    }
  }

  /** Adds to `lower` what the facts demand. */
  private boundedKeys(node: Node, lower: Set<number>): readonly number[] {
    const relation = node.detail as RelationVariable;
    const possible = this.possibleTuples(relation);
    const rows = this.factBounds.get(node);
    if (!rows) return possible.keys;
    const isRuledOut = new Uint8Array(possible.keys.length);
    for (const { prefix, ...bounds } of rows) {
      const atoms = prefix.map((set) => this.constant(set).keys);
      if (atoms.some(({ length }) => length !== 1)) continue;
      const width = this.algebra.power(relation.arity - prefix.length);
      const first = this.algebra.key(atoms.flat()) * width;
      for (const key of bounds.lower ? this.constant(bounds.lower).keys : []) lower.add(first + key);
      if (!bounds.upper) continue;
      const upper = this.constant(bounds.upper);
      for (let i = possible.seek(first), end = possible.seek(first + width); i < end; i++)
        if (upper.at(possible.keys[i] - first) !== TRUE) isRuledOut[i] = 1;
    }
    return possible.keys.filter((_, i) => !isRuledOut[i]);
  }

  private possibleTuples({ upper, label, span }: RelationVariable): Matrix {
    try {
      return this.constant(upper());
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
      throw new Refusal(
        'limit',
        `\`${label}\` ${error.message}.\nReduce the scope of its signatures, or give it fewer columns.`,
        span,
      );
    }
  }
}
