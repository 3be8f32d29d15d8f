// Traces as lassos, after Biere et al., "Linear Encodings of Bounded LTL Model Checking" (2006), in its incremental form.
//
// Each state is translated once, whatever the length. A prime or `after` simply reads the next state, so the circuit
// may hold a few states past the end; closing the trace at a length ties those to the states of the loop. `until`
// is a chain of inputs, one for each state, whose last link is tied likewise. All that depends on the length is
// guarded by one literal. Past operators see the loop unrolled: a time is a state and a round, and a formula with
// past depth d has the same value in every round from d on.
import { FALSE, not, TRUE, type Circuit, type Lit } from '../circuit/circuit.js';
import type { Cnf } from '../circuit/cnf.js';
import type { Node } from '../logic/node.js';
import type { Grounder, Time } from './grounder.js';

/** A formula under fixed bindings, in one round. */
interface Instantiation {
  readonly node: Node;
  readonly bindings: number[];
  readonly round: number;
}

interface UntilVariables extends Instantiation {
  /** Whether the `until` holds in each state. */
  readonly links: Lit[];
  /** Whether its goal does, for each link that is defined. */
  readonly goals: Lit[];
  /** The last state that something reads. */
  lastRead: number;
  nextRound?: UntilVariables;
}

/** The value of a formula in the last state. */
interface LastStateVariable extends Instantiation {
  readonly input: Lit;
}

export class Lasso implements Time {
  /** Whether the last state leads back to each state. */
  readonly loopsTo: Lit[] = [];
  /** Whether each state is in the loop. */
  private readonly inLoop: Lit[] = [];
  private readonly chains = new Map<string, UntilVariables>();
  private readonly lastStateVariables = new Map<string, LastStateVariable>();
  /** For each `var` relation, copies of the loop's first, second... state, and how many loop points each is tied to. */
  private readonly loopStates = new Map<Node, { lits: Lit[]; tied: number }[]>();

  constructor(
    private readonly grounder: Grounder,
    private readonly circuit: Circuit,
    private readonly cnf: Cnf,
  ) {}

  until(node: Node): Lit {
    const chain = this.chainOf(node, Math.min(this.grounder.round, node.past));
    chain.lastRead = Math.max(chain.lastRead, this.grounder.state);
    return this.link(chain, this.grounder.state);
  }

  previous(node: Node, operand: Node): Lit {
    const { grounder } = this;
    const round = Math.min(grounder.round, node.past);
    const earlier = grounder.state === 0 ? FALSE : grounder.formulaAt(operand, grounder.state - 1, round);
    if (round === 0) return earlier;
    const key = `${operand.id} ${grounder.keyOf(operand, round - 1)}`;
    let ending = this.lastStateVariables.get(key);
    if (!ending)
      this.lastStateVariables.set(
        key,
        (ending = { node: operand, bindings: [...grounder.bindings], round: round - 1, input: this.circuit.input() }),
      );
    return this.circuit.choice(this.loopPoint(grounder.state), ending.input, earlier);
  }

  /** The literal under which the trace has exactly `length` states. Lengths must ascend. */
  close(length: number): Lit {
    const { circuit, cnf } = this;
    const guard = circuit.input();
    this.loopPoint(length - 1);
    cnf.require(this.inLoop[length - 1], guard);

    const ended = new Set<LastStateVariable>();
    for (let changed = true; changed;) {
      changed = false;
      for (const chain of this.chains.values()) if (this.extend(chain, length)) changed = true;
      for (const ending of this.lastStateVariables.values()) {
        if (ended.has(ending)) continue;
        ended.add(ending);
        changed = true;
        const value = this.evaluate(ending, ending.node, length - 1);
        cnf.define(ending.input, { necessary: () => value, sufficient: () => value, guard });
      }
    }
    for (const chain of this.chains.values()) this.constrainUntilAtLoop(chain, length, guard);
    for (const { node, states } of this.grounder.unknowns.variables())
      for (let offset = 0; length + offset < states; offset++) this.constrainStateAtLoop(node, length, offset, guard);
    return guard;
  }

  private loopPoint(state: number): Lit {
    const { circuit, loopsTo, inLoop } = this;
    while (loopsTo.length <= state) {
      const here = circuit.input();
      const earlier = inLoop.at(-1) ?? FALSE;
      this.cnf.require(not(circuit.and(earlier, here)));
      loopsTo.push(here);
      inLoop.push(circuit.or(earlier, here));
    }
    return loopsTo[state];
  }

  private chainOf(node: Node, round: number): UntilVariables {
    const key = `${node.id} ${this.grounder.keyOf(node, round)}`;
    let chain = this.chains.get(key);
    if (!chain)
      this.chains.set(
        key,
        (chain = { node, bindings: [...this.grounder.bindings], round, links: [], goals: [], lastRead: 0 }),
      );
    return chain;
  }

  private link(chain: UntilVariables, state: number): Lit {
    while (chain.links.length <= state) chain.links.push(this.circuit.input());
    return chain.links[state];
  }

  private evaluate({ bindings, round }: Instantiation, node: Node, state: number): Lit {
    this.grounder.bindings = bindings;
    const lit = this.grounder.formulaAt(node, state, round);
    this.grounder.bindings = [];
    return lit;
  }

  /** Defines every link but the last. Returns whether anything was added, since that may read other chains further. */
  private extend(chain: UntilVariables, length: number): boolean {
    const { circuit, grounder } = this;
    const [hold, goal] = chain.node.operands;
    const last = Math.max(length, chain.lastRead);
    if (chain.goals.length >= last) return false;
    for (let state = chain.goals.length; state < last; state++) {
      const reached = this.evaluate(chain, goal, state);
      const held = reached === TRUE ? TRUE : this.evaluate(chain, hold, state);
      const value = circuit.or(reached, circuit.and(held, this.link(chain, state + 1)));
      chain.goals.push(reached);
      this.cnf.define(this.link(chain, state), { necessary: () => value, sufficient: () => value });
    }
    if (chain.round < chain.node.past) {
      grounder.bindings = chain.bindings;
      chain.nextRound = this.chainOf(chain.node, chain.round + 1);
      chain.nextRound.lastRead = Math.max(chain.nextRound.lastRead, last - 1);
      grounder.bindings = [];
    }
    return true;
  }

  /** The last link is the link one period earlier, in the next round. In the final round its goal must also come in the loop. */
  private constrainUntilAtLoop(chain: UntilVariables, length: number, guard: Lit): void {
    const { circuit } = this;
    const last = chain.goals.length;
    const offset = last - length;
    const overLoop = (marks: readonly Lit[], values: readonly Lit[]): Lit[] =>
      marks.slice(0, length).flatMap((mark, state) => [mark, values[state + offset]]);
    const looped = circuit.select(overLoop(this.loopsTo, (chain.nextRound ?? chain).links));
    this.cnf.define(chain.links[last], {
      necessary: () =>
        chain.nextRound ? looped : circuit.and(looped, circuit.anyPair(overLoop(this.inLoop, chain.goals))),
      sufficient: () => looped,
      guard,
    });
  }

  /** State `length + offset` equals the state `offset` after the loop point, through a copy that keeps the clauses linear. */
  private constrainStateAtLoop(node: Node, length: number, offset: number, guard: Lit): void {
    const { circuit, grounder } = this;
    let copies = this.loopStates.get(node);
    if (!copies) this.loopStates.set(node, (copies = []));
    const litsAt = (state: number): Lit[] => grounder.unknowns.inputs(node, state).lits;
    const copy = (copies[offset] ??= {
      lits: litsAt(0).map((lit) => (lit === TRUE ? TRUE : circuit.input())),
      tied: 0,
    });
    const equalIf = (condition: Lit, state: number): void =>
      this.cnf.require(circuit.all(litsAt(state).map((lit, i) => circuit.iff(lit, copy.lits[i]))), condition);
    for (; copy.tied < length; copy.tied++) equalIf(this.loopsTo[copy.tied], copy.tied + offset);
    equalIf(guard, length + offset);
  }
}
