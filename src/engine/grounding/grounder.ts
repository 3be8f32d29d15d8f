// The logic -> a circuit: quantifiers are expanded over atoms, and relations become matrices.
import { unreachable } from '../../util/unreachable.js';
import type { Bits } from '../circuit/bits.js';
import { FALSE, not, TRUE, type Circuit, type Lit } from '../circuit/circuit.js';
import { closure } from '../circuit/closure.js';
import type { Definitions } from '../circuit/cnf.js';
import { Comparisons } from '../circuit/comparisons.js';
import { atMost } from '../circuit/counting.js';
import { ONE_ATOM } from '../circuit/dependencies.js';
import { Algebra, Matrix } from '../circuit/matrix.js';
import type { UnaryNumber } from '../circuit/unary.js';
import { checkBindings, checkTuples, type Poll } from '../limits.js';
import { FORMULA, Op, type FormulaOp, type Node, type RelationOp } from '../logic/node.js';
import type { Problem } from '../problem/problem.js';
import { range } from '../problem/universe.js';
import { RelationInputs } from './inputs.js';
import { Numbers } from './numbers.js';
import { SetQuantifiers } from './sets.js';
import type { Split, Splitter } from './splitting.js';

/** A nest of quantifiers gets this far before its whole cost is judged, since it may yet end early. */
const BINDINGS_TRIED = 200_000;
/** The cost of a quantifier is estimated from the cheapest of this many of its atoms. */
const ATOMS_SAMPLED = 3;

/** The outermost quantifier that is being expanded. */
interface Nest {
  readonly binder: Node;
  readonly state: number;
  readonly round: number;
  readonly bindings: readonly number[];
  /** The work after which its cost is judged. */
  judgeAt: number;
}

type Value = Lit | Matrix | Bits | UnaryNumber | null;

/** Past this many remembered values, all are forgotten. Hashing makes the same gates again, so only time is lost. */
const MOST_REMEMBERED = 3_000_000;

/** A treatment of the temporal operators that cannot be grounded from one state: a lasso, or a tableau. */
export interface Time {
  until(node: Node): Lit;
  /** The value of `operand` at the time before the present, as seen by the past operator `node`. */
  previous(node: Node, operand: Node): Lit;
}

/** What pays only on a hard problem. */
export interface HardTechniques {
  readonly splitter?: Splitter;
  readonly hasLemmas?: boolean;
}

/** A term with more atoms than this is not split on. */
const MOST_CASES = 12;

export class Grounder {
  readonly algebra: Algebra;
  readonly unknowns: RelationInputs;
  private readonly time: Time;
  readonly sets: SetQuantifiers;

  /** The atom, or the entry of `sets`, that each level is bound to. One past the last atom stands for the empty set. */
  bindings: number[] = [];
  state = 0;
  /** How many times the trace has gone round its loop. Only past operators can tell. */
  round = 0;

  readonly numbers: Numbers;
  private readonly splitter?: Splitter;
  private readonly singletons: Matrix[] = [];
  private memory: (Map<number | string, Value> | undefined)[];
  private remembered = 0;
  /** Counts bindings. */
  private work = 0;
  private nest: Nest | undefined;
  /** While a cost is estimated, how many more bindings may be sampled. The values grounded meanwhile are wrong. */
  private samplesLeft: number | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly circuit: Circuit,
    definitions: Definitions,
    private readonly poll: Poll,
    newTime: (grounder: Grounder) => Time,
    hard: HardTechniques = {},
  ) {
    const { universe, options } = problem;
    this.algebra = new Algebra(circuit, Math.max(universe.size, 1), {
      selecting: !options.without.includes('functionalFields'),
      sharesRows: !options.without.includes('sharedRows'),
    });
    this.unknowns = new RelationInputs(this.algebra, definitions, problem.factBounds, (node) => this.upperBound(node));
    const comparisons = hard.hasLemmas ? new Comparisons(circuit) : undefined;
    this.numbers = new Numbers(this, circuit, universe, options.without, comparisons);
    this.splitter = hard.splitter;
    this.singletons[this.algebra.atoms] = new Matrix(1);
    this.sets = new SetQuantifiers(this, circuit, definitions, problem.higherOrder.length > 0);
    this.time = newTime(this);
    this.memory = new Array(2 * problem.logic.graph.size);
  }

  formula(node: Node): Lit {
    if (node.op === Op.Not)
      return not(node.reused ? (this.recall(node.operands[0]) as Lit) : this.formula(node.operands[0]));
    return node.reused ? (this.recall(node) as Lit) : this.groundFormula(node);
  }

  relation(node: Node): Matrix {
    if (node.op === Op.Atom)
      return (this.singletons[this.bindings[node.value]] ??= singleton(this.bindings[node.value]));
    if (node.op === Op.Relation) return this.unknowns.current(node, this.state);
    return node.reused ? (this.recall(node) as Matrix) : this.groundRelation(node);
  }

  number(node: Node): Bits {
    return node.reused ? (this.recall(node) as Bits) : this.numbers.wrapped(node);
  }

  unaryNumber(node: Node): UnaryNumber | null {
    return node.reused ? (this.recall(node, true) as UnaryNumber | null) : this.numbers.wrappedUnary(node);
  }

  formulaAt(node: Node, state: number, round: number): Lit {
    const before = { state: this.state, round: this.round };
    this.state = state;
    this.round = round;
    const lit = this.formula(node);
    this.state = before.state;
    this.round = before.round;
    return lit;
  }

  forEach(binder: Node, visit: (present: Lit, atom: number) => boolean): void {
    const { keys, lits } = this.relation(binder.operands[0]);
    if (this.samplesLeft !== undefined) return this.sample(binder.value, keys, (i) => visit(lits[i], keys[i]));
    const { bindings, state, round } = this;
    const outer = bindings[binder.value];
    const enclosing = this.nest;
    const first = this.work;
    const nest = (this.nest ??= { binder, state, round, bindings: [...bindings], judgeAt: first + BINDINGS_TRIED });
    let cheapest = Infinity;
    for (let i = 0; i < keys.length; i++) {
      const before = this.work;
      if ((++this.work & 0x3ff) === 0) this.poll('bindings', 0x400);
      if (this.work > nest.judgeAt) this.judge(nest);
      bindings[binder.value] = keys[i];
      if (!visit(lits[i], keys[i])) break;
      // The estimate errs on the low side, so the real cost is watched too.
      cheapest = Math.min(cheapest, this.work - before);
      if (i >= ATOMS_SAMPLED && this.work - first > BINDINGS_TRIED) checkBindings(cheapest * keys.length);
    }
    bindings[binder.value] = outer;
    this.nest = enclosing;
  }

  /** Tells apart the bindings of a node's free variables, after the digit `leading`. */
  keyOf(node: Node, leading: number): number | string {
    const { free } = node;
    let key = leading;
    for (let i = 0; i < free.length; i++) key = key * (this.algebra.atoms + 1) + this.bindings[free[i]];
    if (key <= Number.MAX_SAFE_INTEGER && !node.usesSetVariable) return key;
    return `${leading} ${free.map((level) => this.bindings[level]).join()}`;
  }

  private recall(node: Node, inUnary = false): Value {
    const time = node.mutable ? this.state * (node.past + 1) + Math.min(this.round, node.past) : 0;
    const key = this.keyOf(node, time);
    const values = (this.memory[2 * node.id + Number(inUnary)] ??= new Map());
    let value = values.get(key);
    if (value === undefined) {
      value = inUnary ? this.numbers.wrappedUnary(node) : this.ground(node);
      values.set(key, value);
      if (++this.remembered > MOST_REMEMBERED) {
        this.memory = new Array(this.memory.length);
        this.remembered = 0;
      }
    }
    return value;
  }

  /**
   * Refuses a nest that has too many bindings, long before it would fill the memory. Bindings that fold to constants
   * make no gates, so the limit on gates would never end it. The nest is grounded once more, on a few atoms of each domain.
   */
  private judge(nest: Nest): void {
    const { bindings, state, round, memory, remembered, work } = this;
    nest.judgeAt = Infinity;
    Object.assign(this, { bindings: [...nest.bindings], state: nest.state, round: nest.round, memory: [], work: 0 });
    this.samplesLeft = BINDINGS_TRIED;
    this.ground(nest.binder);
    checkBindings(this.work);
    Object.assign(this, { bindings, state, round, memory, remembered, work, samplesLeft: undefined });
  }

  /** Each level samples other atoms, so that `disj` and the like do not make every sample cheap. */
  private sample(level: number, atoms: readonly number[], visit: (index: number) => boolean): void {
    const outer = this.bindings[level];
    const first = this.work;
    const count = Math.min(this.samplesLeft! > 0 ? ATOMS_SAMPLED : 1, atoms.length);
    const stride = Math.floor(atoms.length / count);
    let cheapest = count > 0 ? Infinity : 0;
    let isWhole = true;
    for (let k = 0; k < count && isWhole; k++) {
      if ((--this.samplesLeft! & 0x3ff) === 0) this.poll('bindings', 0x400);
      const before = this.work++;
      const index = k * stride + (level % stride);
      this.bindings[level] = atoms[index];
      isWhole = visit(index);
      cheapest = Math.min(cheapest, this.work - before);
    }
    if (isWhole) this.work = first + cheapest * atoms.length;
    this.bindings[level] = outer;
  }

  /** A bound is kept, so it must be right even where a sample is the first to need it. */
  private upperBound(node: Node): Matrix {
    const { memory, samplesLeft } = this;
    if (samplesLeft === undefined) return this.relation(node);
    Object.assign(this, { memory: [], samplesLeft: undefined });
    const matrix = this.relation(node);
    Object.assign(this, { memory, samplesLeft });
    return matrix;
  }

  private ground(node: Node): Value {
    if (node.arity > 0) return this.groundRelation(node);
    return node.arity === FORMULA ? this.groundFormula(node) : this.numbers.wrapped(node);
  }

  private groundFormula(node: Node): Lit {
    const { circuit, algebra } = this;
    const { operands } = node;
    const op = node.op as FormulaOp;
    const byCases = this.splitter && this.byCases(this.splitter.of(node));
    if (byCases !== undefined) return byCases;
    switch (op) {
      case Op.True:
        return TRUE;
      case Op.Not:
        return not(this.formula(operands[0]));
      case Op.And: {
        const lits: Lit[] = [];
        for (let i = 0; i < operands.length; i++) {
          const lit = this.formula(operands[i]);
          if (lit === FALSE) return FALSE;
          if (lit !== TRUE) lits.push(lit);
        }
        return lits.length === 1 ? lits[0] : circuit.all(lits);
      }
      case Op.All:
        return this.all(node);
      case Op.Subset:
        return algebra.subset(this.relation(operands[0]), this.relation(operands[1]));
      case Op.Equal: {
        const left = this.relation(operands[0]);
        const right = this.relation(operands[1]);
        const holds = algebra.equal(left, right);
        this.numbers.noteEquation(left, right, holds);
        return holds;
      }
      case Op.Some:
        return circuit.any(this.relation(operands[0]).lits);
      case Op.Lone: {
        const matrix = this.relation(operands[0]);
        return matrix.lone ? TRUE : atMost(circuit, matrix.lits, 1);
      }
      case Op.AtMost:
        return atMost(circuit, this.relation(operands[0]).lits, node.value);
      case Op.Iff:
        return circuit.iff(this.formula(operands[0]), this.formula(operands[1]));
      case Op.If: {
        const condition = this.formula(operands[0]);
        if (condition <= TRUE) return this.formula(operands[condition === TRUE ? 1 : 2]);
        return circuit.choice(condition, this.formula(operands[1]), this.formula(operands[2]));
      }
      case Op.Less:
      case Op.SameNumber:
        return this.numbers.compare(node);
      case Op.Overflows:
        return this.numbers.overflows(operands[0]);
      case Op.ExistsSet:
        return this.sets.exists(node);
      case Op.After:
        return this.formulaAt(operands[0], this.state + 1, this.round);
      case Op.Until:
        return this.time.until(node);
      case Op.Before:
        return this.time.previous(node, operands[0]);
      case Op.Since: {
        const held = circuit.and(this.formula(operands[0]), this.time.previous(node, node));
        return circuit.or(this.formula(operands[1]), held);
      }
      default:
        return unreachable(op);
    }
  }

  private groundRelation(node: Node): Matrix {
    const { algebra } = this;
    const { operands } = node;
    const op = node.op as RelationOp;
    switch (op) {
      case Op.Atom:
      case Op.Relation:
        return this.relation(node);
      case Op.Join: {
        const left = this.relation(operands[0]);
        return left.keys.length === 0 ? new Matrix(node.arity) : algebra.join(left, this.relation(operands[1]));
      }
      case Op.Union:
        return algebra.union(this.relation(operands[0]), this.relation(operands[1]));
      case Op.Intersection:
        return algebra.intersection(this.relation(operands[0]), this.relation(operands[1]));
      case Op.Difference:
        return algebra.difference(this.relation(operands[0]), this.relation(operands[1]));
      case Op.Product:
        return algebra.product(this.relation(operands[0]), this.relation(operands[1]));
      case Op.Override:
        return algebra.override(this.relation(operands[0]), this.relation(operands[1]));
      case Op.Domain:
        return algebra.restrictDomain(this.relation(operands[0]), this.relation(operands[1]));
      case Op.Range:
        return algebra.restrictRange(this.relation(operands[0]), this.relation(operands[1]));
      case Op.Transpose:
        return algebra.transpose(this.relation(operands[0]));
      case Op.Identity:
        return algebra.identity(this.relation(operands[0]));
      case Op.Closure:
        return closure(algebra, this.relation(operands[0]));
      case Op.If: {
        const condition = this.formula(operands[0]);
        if (condition <= TRUE) return this.relation(operands[condition === TRUE ? 1 : 2]);
        return algebra.choice(condition, this.relation(operands[1]), this.relation(operands[2]));
      }
      case Op.After: {
        this.state++;
        const matrix = this.relation(operands[0]);
        this.state--;
        return matrix;
      }
      case Op.Comprehension:
        return this.comprehension(node);
      case Op.Singleton:
        return this.numbers.singleton(operands[0]);
      case Op.SetVariable:
        return this.sets.valueAt(node.value)!.matrix;
      case Op.Strings: {
        const { firstString, strings } = this.problem.universe;
        return algebra.constant(
          range(firstString, strings.length).map((atom) => [atom]),
          1,
        );
      }
      case Op.Tuples:
        return algebra.constant(node.detail as number[][], node.arity);
      default:
        return unreachable(op);
    }
  }

  private byCases(splits: readonly Split[]): Lit | undefined {
    for (const split of splits) {
      const set = this.relation(split.term);
      if (set.lone && set.keys.length > 1 && set.keys.length <= MOST_CASES) return this.select(split, set);
    }
    return undefined;
  }

  private select({ level, body }: Split, { keys, lits }: Matrix): Lit {
    const { circuit, bindings } = this;
    const outer = bindings[level];
    const pairs: Lit[] = [];
    const add = (when: Lit, atom: number): void => {
      if (when === FALSE) return;
      if ((++this.work & 0x3ff) === 0) this.poll('bindings', 0x400);
      bindings[level] = atom;
      pairs.push(when, this.recall(body) as Lit);
    };
    keys.forEach((atom, i) => add(lits[i], atom));
    add(not(circuit.any(lits)), this.algebra.atoms);
    bindings[level] = outer;
    return circuit.select(pairs);
  }

  private all(node: Node): Lit {
    const lits: Lit[] = [];
    this.forEach(node, (present) => {
      const lit = this.circuit.implies(present, this.formula(node.operands[1]));
      if (lit !== TRUE) lits.push(lit);
      return lit !== FALSE;
    });
    return this.circuit.all(lits);
  }

  private comprehension(node: Node): Matrix {
    const { circuit } = this;
    const rest = node.operands[1];
    const result = new Matrix(node.arity);
    const width = this.algebra.power(node.arity) / this.algebra.atoms;
    this.forEach(node, (present, atom) => {
      if (rest.arity === FORMULA) {
        result.put(atom, circuit.and(present, this.formula(rest)));
      } else {
        const { keys, lits } = this.relation(rest);
        keys.forEach((key, i) => result.put(atom * width + key, circuit.and(present, lits[i])));
        checkTuples(result.keys.length);
      }
      return true;
    });
    return result;
  }
}

function singleton(atom: number): Matrix {
  const matrix = new Matrix(1, ONE_ATOM);
  matrix.put(atom, TRUE);
  return matrix;
}
