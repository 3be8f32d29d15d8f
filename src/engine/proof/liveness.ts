// "Is there a fair path?" -> questions of safety. Where the bad step of either cannot be reached, there is none.
import { not, type Lit } from '../circuit/circuit.js';
import type { FairSystem, Latch, SafetyProblem } from './system.js';

/**
 * Asks for one step that meets every persistence condition: for a check of `always p`, a step from a state that breaks
 * `p`. A path to it is not yet a trace, since it may reach a dead end or be unfair.
 */
export function reachingGoals(system: FairSystem): SafetyProblem {
  return { ...system, bad: system.circuit.all(system.persistence) };
}

/**
 * Asks for a fair loop, which a finite system has exactly if it has a fair path (Biere, Artho and Schuppan, "Liveness
 * Checking as Safety Checking", 2002). The state in which the loop starts is guessed beforehand.
 */
export function closingLoop(system: FairSystem): SafetyProblem {
  const { circuit, first, justice, persistence } = system;
  const latches = [...system.latches];
  const constraints = [...system.constraints];
  const newLatch = (isFrozen = false): Latch => {
    const current = circuit.input();
    latches.push({ current, next: isFrozen ? current : circuit.input() });
    return latches.at(-1)!;
  };
  const demand = (condition: Lit, lit: Lit): number => constraints.push(circuit.implies(condition, lit));

  const inLoop = newLatch();
  const starts = circuit.and(inLoop.next, not(inLoop.current));
  demand(first, not(circuit.or(inLoop.current, inLoop.next)));
  demand(inLoop.current, inLoop.next);
  for (const lit of persistence) demand(inLoop.next, lit);

  const closes = [inLoop.next];
  for (const { current, next } of system.latches) {
    if (current === next) continue;
    const saved = newLatch(true).current;
    demand(starts, circuit.iff(saved, current));
    closes.push(circuit.iff(saved, next));
  }
  for (const lit of justice) {
    const met = newLatch();
    demand(met.next, circuit.and(inLoop.next, circuit.or(lit, circuit.and(inLoop.current, met.current))));
    closes.push(met.next);
  }
  return { circuit, first, latches, constraints, bad: circuit.all(closes) };
}
