// Transition systems as circuits. One step relates each latch's current value to its next one.
import { Gate, gateOf, isNegated, TRUE, type Circuit, type Lit } from '../circuit/circuit.js';
import { Cnf } from '../circuit/cnf.js';
import type { ClauseSink } from '../sat/solver.js';

/** Both literals are inputs of the circuit. They are the same input where the value never changes. */
export interface Latch {
  readonly current: Lit;
  readonly next: Lit;
}

/** An input of the circuit that belongs to no latch takes a new value in each step. */
export interface TransitionSystem {
  readonly circuit: Circuit;
  /** True in the first step and in no other. Latches have no initial values but what the constraints demand under it. */
  readonly first: Lit;
  readonly latches: readonly Latch[];
  /** Each holds in every step. */
  readonly constraints: readonly Lit[];
}

/** Its traces are the infinite paths that meet both kinds of fairness condition. */
export interface FairSystem extends TransitionSystem {
  /** The latches of the static relations. */
  readonly statics: readonly Lit[];
  /** Each holds in infinitely many steps. */
  readonly justice: readonly Lit[];
  /** Each holds in all but finitely many steps. */
  readonly persistence: readonly Lit[];
}

/** The question whether some path takes a step in which `bad` holds. */
export interface SafetyProblem extends TransitionSystem {
  readonly bad: Lit;
}

/** A set of states, by the values of some latches: twice the latch's index, plus one where it is false. Ascending. */
export type Cube = readonly number[];

/** The constraints of a step, as they are collected. Gates made later treat each as a constant. */
export class StepConstraints {
  readonly list: Lit[] = [];

  constructor(private readonly circuit: Circuit) {}

  require(lit: Lit): void {
    const { circuit, list } = this;
    for (const conjunct of conjunctsOf(circuit, lit)) {
      const value = circuit.resolve(conjunct);
      if (value !== TRUE) list.push(value);
      circuit.fix(value);
    }
  }
}

export function conjunctsOf({ kinds, starts, inputs }: Circuit, lit: Lit): Lit[] {
  const parts = new Set([lit]);
  const conjuncts: Lit[] = [];
  for (const part of parts) {
    const gate = gateOf(part);
    if (isNegated(part) || kinds[gate] !== Gate.And) conjuncts.push(part);
    else for (let i = starts[gate]; i < starts[gate + 1]; i++) parts.add(inputs[i]);
  }
  return conjuncts;
}

/** Adds to `gates` every gate that the literals read, directly or not. */
export function addCone({ starts, inputs }: Circuit, lits: readonly Lit[], gates = new Set<number>()): Set<number> {
  const open = lits.map(gateOf);
  for (let gate; (gate = open.pop()) !== undefined;) {
    if (gates.has(gate)) continue;
    gates.add(gate);
    for (let i = starts[gate]; i < starts[gate + 1]; i++) open.push(gateOf(inputs[i]));
  }
  return gates;
}

/** One step in a solver. The numbers are DIMACS literals. */
export interface EncodedStep {
  readonly cnf: Cnf;
  readonly first: number;
  /** For each entry that a cube can have, the literal that says so of the current state, and of the next. */
  readonly current: readonly number[];
  readonly next: readonly number[];
}

export function encodeStep(system: TransitionSystem, solver: ClauseSink, poll: () => void): EncodedStep {
  const cnf = new Cnf(system.circuit, solver, { inlineGates: true, fixUnits: false }, poll);
  const bothSigns = (input: Lit): number[] => [cnf.assumption(input), -cnf.assumption(input)];
  const first = cnf.assumption(system.first);
  const current = system.latches.flatMap((latch) => bothSigns(latch.current));
  const next = system.latches.flatMap((latch) => bothSigns(latch.next));
  for (const constraint of system.constraints) cnf.require(constraint);
  return { cnf, first, current, next };
}
