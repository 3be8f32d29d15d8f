// The dilemma rule (Stålmarck): what every case of a disjunction implies holds in any case. If no action can make a
// tuple true in the next state, it is a constant there, and the bounds of each state follow from those of the one before.
import { flipped, Gate, gateOf, isNegated, not, TRUE, type Circuit, type Lit } from './circuit.js';

const DEEPEST = 12;

/** Some of the inputs and negated inputs that hold whenever `root` does. `rivalsOf` gives the inputs that one excludes. */
export function impliedInputs(circuit: Circuit, root: Lit, rivalsOf: (input: Lit) => readonly Lit[]): readonly Lit[] {
  const { kinds, starts, inputs } = circuit;
  const known = new Map<Lit, readonly Lit[]>();

  function common(cases: readonly Lit[], depth: number): readonly Lit[] {
    let shared = implied(cases[0], depth);
    for (let i = 1; i < cases.length && shared.length > 0; i++) {
      const own = new Set(implied(cases[i], depth));
      shared = shared.filter((lit) => own.has(lit));
    }
    return shared;
  }

  function ofGate(lit: Lit, depth: number): readonly Lit[] {
    const gate = gateOf(lit);
    const flip = Number(isNegated(lit));
    const parts: Lit[] = [];
    for (let i = starts[gate]; i < starts[gate + 1]; i++) parts.push(flipped(inputs[i], flip));
    switch (kinds[gate]) {
      case Gate.Input:
        return [lit, ...rivalsOf(lit).map(not)];
      case Gate.And:
        return flip ? common(parts, depth) : [...new Set(parts.flatMap((part) => implied(part, depth)))];
      case Gate.Ite:
        return common(parts.slice(1), depth);
      case Gate.TwoSided:
        return implied(parts[flip], depth);
      default:
        return [];
    }
  }

  function implied(lit: Lit, depth: number): readonly Lit[] {
    if (lit <= TRUE || depth > DEEPEST) return [];
    let lits = known.get(lit);
    if (!lits) known.set(lit, (lits = ofGate(lit, depth + 1)));
    return lits;
  }

  return implied(root, 0);
}
