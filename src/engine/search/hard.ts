// The encoding for a problem that the usual one has not settled quickly. Its techniques take longer to build than most
// commands take to solve, and they shorten long proofs many times over (docs/performance.md).
import { Refusal } from '../../syntax/diagnostic.js';
import { not } from '../circuit/circuit.js';
import type { Matrix } from '../circuit/matrix.js';
import { byRank, Encoding } from '../encoding.js';
import { Splitter } from '../grounding/splitting.js';
import { beyondFirstAtoms, inAtomOrder, swapsWithin, symmetryBreakers } from '../grounding/symmetry.js';
import { TooLarge, type Poll } from '../limits.js';
import type { Node } from '../logic/node.js';
import type { Optimisation } from '../options.js';
import { isOneAtom, withGoalWitnesses, type Witnessed } from '../problem/goal-witnesses.js';
import type { Problem } from '../problem/problem.js';
import type { Solver } from '../sat/solver.js';

/** With the default option, this orders whole rows of up to 200 tuples. */
const SYMMETRY_GROWTH = 10;
/** A hard problem's circuit may be this much larger than the usual one. Past that, it does without what made it grow. */
const MOST_GROWTH = { times: 3, plus: 200_000 };

/** Encodes the problem of `usual` again, at the same length. Each attempt asks for an empty solver. */
export function encodeAsHard(
  usual: Encoding,
  newSolver: () => Solver,
  poll: Poll,
): { hard: HardProblem; encoding: Encoding } {
  const { problem, length, circuit } = usual;
  const attempt = (hard: HardProblem, gatesLeft: number): ReturnType<typeof encodeAsHard> => {
    const encoding = hard.encode(newSolver(), (unit, amount = 0) => {
      if (unit === 'gates' && (gatesLeft -= amount) < 0) throw new TooLarge();
      poll(unit, amount);
    });
    if (problem.scopes.steps) encoding.growTo(length);
    // The encoding keeps this poll, and may go on growing.
    gatesLeft = Infinity;
    return { hard, encoding };
  };
  try {
    return attempt(new HardProblem(problem), MOST_GROWTH.times * circuit.size + MOST_GROWTH.plus);
  } catch (error) {
    if (!(error instanceof TooLarge || (error instanceof Refusal && error.diagnostic.code === 'limit'))) throw error;
    return attempt(new HardProblem(problem, ['caseSplitting', 'goalWitnesses']), Infinity);
  }
}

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
