// Temporal operators as latches, after Clarke, Grumberg and Hamaguchi, "Another Look at LTL Model Checking" (1994).
//
// Each `until`, under each binding of its variables, gets a bit that is tied to its one-step recurrence, and each past
// operator a bit that remembers its operand. A bit is tied only in the directions in which it is read.
//
// A proof needs every trace of the model to be a fair path. It is one if each bit has the true value of its formula,
// except that a bit which is needed only for a finite time (see `finish`) is false from then on.
import { flipped, Gate, gateOf, isNegated, not, TRUE, type Circuit, type Lit } from '../circuit/circuit.js';
import type { Grounder, Time } from '../grounding/grounder.js';
import type { Logic } from '../logic/logic.js';
import type { Node } from '../logic/node.js';
import { addCone, type Latch, type StepConstraints } from './system.js';

interface Bit {
  /** `settles` is `eventually always`, whose value is the same at all times. `past` is the operand one step ago. */
  readonly kind: 'until' | 'settles' | 'past';
  /** The `until`; or the operand of `always`, or of the past operator. */
  readonly node: Node;
  readonly bindings: number[];
  /** Its value in the current state, in the next one, and so on as far as primes read. */
  readonly copies: Lit[];
  readonly isRead: { positively: boolean; negatively: boolean };
  /** For an `until` that is read positively: what it demands of a step, and when that demand is met for good. */
  promise?: { readonly recurrence: Lit; readonly goal: Lit };
}

export class Tableau implements Time {
  readonly justice: Lit[] = [];
  readonly persistence: Lit[] = [];
  private readonly bits = new Map<string, Bit>();
  private readonly bitOfGate = new Map<number, Bit>();
  private readonly visited = new Set<Lit>();
  private readonly unread: Lit[] = [];
  /** What reads bits for ever, unlike the first state and the promises of `until`. */
  private readonly lasting: Lit[] = [];

  constructor(
    private readonly grounder: Grounder,
    private readonly logic: Logic,
    private readonly circuit: Circuit,
    private readonly first: Lit,
    private readonly constraints: StepConstraints,
  ) {}

  until(node: Node): Lit {
    const [hold, goal] = node.operands;
    const settled = hold === this.logic.true ? this.logic.invariantOf(goal) : undefined;
    return settled ? this.read('settles', settled, 0) : this.read('until', node, this.grounder.state);
  }

  previous(_node: Node, operand: Node): Lit {
    const { state } = this.grounder;
    if (state > 0) return this.grounder.formulaAt(operand, state - 1, 0);
    return this.circuit.and(not(this.first), this.read('past', operand, 0));
  }

  requireAlways(lit: Lit): void {
    this.constraints.require(this.readForEver(lit));
  }

  requireAtFirst(lit: Lit): void {
    this.unread.push(lit);
    this.constraints.require(this.circuit.implies(this.first, lit));
  }

  /** Notes that `lit` may be needed true in any step. */
  readForEver(lit: Lit): Lit {
    this.unread.push(lit);
    this.lasting.push(lit);
    return lit;
  }

  /** The inputs that keep their value for ever. */
  frozen(): Lit[] {
    return [...this.bits.values()].filter(({ kind }) => kind === 'settles').map(({ copies }) => copies[0]);
  }

  /**
   * Ties every bit that is read, and gives their latches. An `until` that only the first state demands, directly or
   * through others of its kind, is fulfilled once and for all. That makes the check of `always p` a question of safety.
   */
  finish(): Latch[] {
    const { circuit } = this;
    for (let lit; (lit = this.unread.pop()) !== undefined;) this.visit(lit);

    const bits = [...this.bits.values()].filter(({ isRead }) => isRead.positively || isRead.negatively);
    const promising = new Set(bits.filter(({ promise }) => promise));
    const lasting = addCone(circuit, this.lasting);
    for (let before = Infinity; promising.size < before;) {
      before = promising.size;
      for (const bit of promising) {
        if (!bit.isRead.negatively && !bit.copies.some((copy) => lasting.has(gateOf(copy)))) continue;
        const { recurrence, goal } = bit.promise!;
        promising.delete(bit);
        addCone(circuit, [recurrence, goal], lasting);
        this.justice.push(circuit.implies(bit.copies[0], goal));
      }
    }
    for (const bit of promising) this.persistence.push(not(this.copy(bit, 1)));
    return bits.flatMap((bit) => {
      if (bit.kind === 'settles') return { current: bit.copies[0], next: bit.copies[0] };
      this.copy(bit, 1);
      return bit.copies.slice(1).map((next, i) => ({ current: bit.copies[i], next }));
    });
  }

  private read(kind: Bit['kind'], node: Node, state: number): Lit {
    // A set is chosen anew in each step, so no bit can follow it through time. A free value loses no trace.
    if (node.usesSetVariable) return this.circuit.input();
    const key = `${kind} ${node.id} ${this.grounder.keyOf(node, 0)}`;
    let bit = this.bits.get(key);
    if (!bit) {
      const isRead = { positively: false, negatively: false };
      this.bits.set(key, (bit = { kind, node, bindings: [...this.grounder.bindings], copies: [], isRead }));
    }
    return this.copy(bit, state);
  }

  private copy(bit: Bit, state: number): Lit {
    while (bit.copies.length <= state) {
      const input = this.circuit.input();
      bit.copies.push(input);
      this.bitOfGate.set(gateOf(input), bit);
    }
    return bit.copies[state];
  }

  /** Passes on that `lit` is needed true. */
  private visit(lit: Lit): void {
    if (this.visited.has(lit)) return;
    this.visited.add(lit);
    const { kinds, starts, inputs } = this.circuit;
    const gate = gateOf(lit);
    const bit = this.bitOfGate.get(gate);
    const direction = isNegated(lit) ? 'negatively' : 'positively';
    if (bit && !bit.isRead[direction]) {
      bit.isRead[direction] = true;
      this.tie(bit, Number(isNegated(lit)));
    }
    const start = starts[gate];
    for (let i = start; i < starts[gate + 1]; i++) {
      const selects = kinds[gate] === Gate.Ite ? i === start : kinds[gate] === Gate.OneHotMux && (i - start) % 2 === 0;
      if (selects) this.unread.push(inputs[i], not(inputs[i]));
      else this.unread.push(flipped(inputs[i], Number(isNegated(lit))));
    }
  }

  /** Makes a true bit imply its formula; or with `flip`, a false bit the negation. */
  private tie(bit: Bit, flip: number): void {
    const { circuit } = this;
    const lastingTie = (copy: number, value: Lit): Lit =>
      circuit.implies(flipped(this.copy(bit, copy), flip), this.readForEver(flipped(value, flip)));
    switch (bit.kind) {
      case 'past':
        return this.constraints.require(lastingTie(1, this.evaluate(bit, bit.node)));
      case 'settles':
        (flip ? this.justice : this.persistence).push(lastingTie(0, this.evaluate(bit, bit.node)));
        return;
      case 'until': {
        const goal = this.evaluate(bit, bit.node.operands[1]);
        const hold = goal === TRUE ? TRUE : this.evaluate(bit, bit.node.operands[0]);
        const recurrence = circuit.or(goal, circuit.and(hold, this.copy(bit, 1)));
        if (flip) return this.constraints.require(lastingTie(0, recurrence));
        bit.promise = { recurrence, goal };
        this.unread.push(recurrence, goal);
        this.constraints.require(circuit.implies(bit.copies[0], recurrence));
      }
    }
  }

  private evaluate({ bindings }: Bit, node: Node): Lit {
    this.grounder.bindings = bindings;
    const lit = this.grounder.formulaAt(node, 0, 0);
    this.grounder.bindings = [];
    return lit;
  }
}
