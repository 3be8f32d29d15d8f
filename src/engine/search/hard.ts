// The encoding for a problem that the usual one has not settled quickly. Its techniques take longer to build than most
// commands take to solve, and they shorten long proofs many times over (docs/performance.md).
import { not } from '../circuit/circuit.js';
import type { Matrix } from '../circuit/matrix.js';
import { byRank, Encoding } from '../encoding.js';
import { Splitter } from '../grounding/splitting.js';
import { beyondFirstAtoms, inAtomOrder, swapsWithin, symmetryBreakers } from '../grounding/symmetry.js';
import type { Poll } from '../limits.js';
import type { Node } from '../logic/node.js';
import type { Optimisation } from '../options.js';
import { isOneAtom, withGoalWitnesses, type Witnessed } from '../problem/goal-witnesses.js';
import type { Problem } from '../problem/problem.js';
import type { Solver } from '../sat/solver.js';

/** With the default option, this orders whole rows of up to 200 tuples. */
const SYMMETRY_GROWTH = 10;

export class HardProblem {
  private readonly goal: Witnessed;
  private readonly splitter?: Splitter;

  constructor(
    readonly problem: Problem,
    alsoWithout: readonly Optimisation[] = [],
  ) {
    const without = [...problem.options.without, ...alsoWithout];
    const plain = { constraints: problem.constraints, witnesses: [] };
    this.goal = without.includes('goalWitnesses') ? plain : withGoalWitnesses(problem);
    this.splitter = without.includes('caseSplitting') ? undefined : new Splitter(problem.logic);
  }

  /** `absent` has, for some top-level signatures of a static problem, the last few atoms, which are then left out. */
  encode(solver: Solver, poll: Poll, absent: ReadonlyMap<Node, readonly number[]> = new Map()): Encoding {
    const { problem, splitter } = this;
    const { symmetry, without } = problem.options;
    const encoding = new Encoding(problem, solver, poll, { splitter, hasLemmas: !without.includes('orderLemmas') });
    const { cnf, grounder } = encoding;
    for (const [sig, atoms] of absent) for (const atom of atoms) cnf.require(not(encoding.cells(sig, 0).at(atom)));
    const leftOut = new Set([...absent.values()].flat());
    const swaps = swapsWithin(problem.universe.interchangeable).filter((swap) => !leftOut.has(swap + 1));
    if (symmetry === 0 || without.includes('strongSymmetry')) {
      encoding.requireAll(this.goal.constraints);
      encoding.breakSymmetry(symmetry, true, swaps);
      return encoding;
    }

    // Witnesses lead the order, so that they are nearly constants before anything else is grounded.
    const witnesses = [...problem.witnesses.map(({ node }) => node), ...this.goal.witnesses];
    const isSet = ({ arity, mutable }: Node): boolean => arity === 1 && !mutable;
    const cellsOf = (nodes: readonly Node[]): Matrix[] => nodes.map((node) => encoding.cells(node, 0));
    const atoms = cellsOf(witnesses.filter(isOneAtom));
    const others = witnesses.filter((node) => !isOneAtom(node));
    const { variables } = problem.relations;
    for (const lit of beyondFirstAtoms(swaps, atoms)) cnf.require(not(lit));
    encoding.requireAll(this.goal.constraints);
    const sets = cellsOf([...others, ...variables].filter(isSet));
    const rest = cellsOf([...variables, ...others].filter((node) => !isSet(node)).sort(byRank));
    const order = inAtomOrder(grounder.algebra, [...atoms, ...sets], rest);
    cnf.require(symmetryBreakers(grounder.algebra, swaps, order, SYMMETRY_GROWTH * symmetry));
    return encoding;
  }
}
