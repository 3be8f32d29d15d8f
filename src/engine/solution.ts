// The solver's assignment -> an instance with named atoms.
import type { Atom, Instance, InstanceField, InstanceSig, InstanceValue, Tuple } from '../instance/instance.js';
import { verify } from '../instance/verify.js';
import type { Field, Sig } from '../model/model.js';
import type { Variable } from '../model/terms.js';
import { FALSE, not, type Lit } from './circuit/circuit.js';
import type { Matrix } from './circuit/matrix.js';
import type { Found } from './contract.js';
import type { Encoding } from './encoding.js';
import type { Node } from './logic/node.js';
import type { Monitor } from './monitor.js';
import type { Problem } from './problem/problem.js';
import { witnessLabel } from './problem/quantifiers.js';
import type { Universe } from './problem/universe.js';

type Atoms = readonly number[];

/** An assignment in the problem's own atoms, so it means the same in every encoding of that problem. */
export interface Solution {
  readonly length: number;
  readonly loop: number;
  /** For each signature, field and witness, its tuples in each state; in one state only if it is static. */
  readonly values: ReadonlyMap<Node, readonly (readonly Atoms[])[]>;
  readonly chosen: readonly { readonly variable: Variable; readonly tuples: readonly Atoms[] }[];
}

export function readSolution(encoding: Encoding): Solution {
  const { problem, cnf, grounder, length } = encoding;
  const tuplesOf = ({ keys, lits, arity }: Matrix): Atoms[] =>
    keys.filter((_, i) => cnf.holds(lits[i])).map((key) => grounder.algebra.tuple(key, arity));
  const values = new Map<Node, Atoms[][]>();
  for (const node of [...declaredNodes(problem), ...problem.witnesses.map((witness) => witness.node)])
    values.set(
      node,
      Array.from({ length: node.mutable ? length : 1 }, (_, state) => tuplesOf(encoding.cells(node, state))),
    );
  const loop = Math.max(
    0,
    encoding.lasso.loopsTo.findIndex((lit) => cnf.holds(lit)),
  );
  return {
    length,
    loop,
    values,
    chosen: grounder.sets.values.flatMap(({ variable, matrix, lemma }) =>
      lemma ? [] : { variable, tuples: tuplesOf(matrix) },
    ),
  };
}

export function declaredNodes({ relations }: Problem): Node[] {
  return [...relations.sigs.values(), ...relations.fields.values()];
}

/** The state of a lasso that is at a position of its infinite trace. */
export function stateAt({ length, loop }: { length: number; loop: number }, position: number): number {
  return position < length ? position : loop + ((position - loop) % (length - loop));
}

interface Valuation {
  readonly node: Node;
  readonly position: number;
  readonly tuples: readonly (readonly number[])[];
}

/** The values of the static signatures and fields, and of the others in each state up to `lastState`. */
export function valuesUpTo(problem: Problem, solution: Solution, lastState: number): Valuation[] {
  return declaredNodes(problem).flatMap((node) =>
    Array.from({ length: node.mutable ? lastState + 1 : 1 }, (_, position) => ({
      node,
      position,
      tuples: solution.values.get(node)![node.mutable ? stateAt(solution, position) : 0],
    })),
  );
}

/** That those values are as in `solution`. */
export function agreement(encoding: Encoding, solution: Solution, lastState: number): Lit {
  const values = valuesUpTo(encoding.problem, solution, lastState);
  return encoding.circuit.all(values.map(({ node, position, tuples }) => hasValue(encoding, node, position, tuples)));
}

export function hasValue(encoding: Encoding, node: Node, position: number, tuples: readonly Atoms[]): Lit {
  const present = new Set(tuples.map((tuple) => encoding.grounder.algebra.key(tuple)));
  const { keys, lits } = encoding.cells(node, position);
  const same = keys.map((key, i) => (present.delete(key) ? lits[i] : not(lits[i])));
  return present.size > 0 ? FALSE : encoding.circuit.all(same);
}

export interface Named {
  readonly instance: Instance;
  /** The values that the solver gave to existential variables, for the evaluator to try first. */
  readonly hints: Map<Variable, (readonly Tuple[])[]>;
}

/** An atom keeps its name in `earlier`, if it is still in the signature that it was named after. */
export function nameSolution(problem: Problem, solution: Solution, earlier?: ReadonlyMap<Atom, number>): Named {
  const { model, relations, scopes, universe } = problem;
  const orders = orderedAtoms(problem, solution);
  const { names, ranks } = nameAtoms(problem, solution, orders, earlier);
  const byRank = (a: Atoms, b: Atoms): number => {
    const column = a.findIndex((atom, i) => atom !== b[i]);
    return ranks[a[column]] - ranks[b[column]];
  };
  const named = (tuples: readonly Atoms[]): Tuple[] =>
    tuples
      .filter((tuple) => tuple.every((atom) => names[atom] !== undefined))
      .sort(byRank)
      .map((tuple) => tuple.map((atom) => names[atom]));
  const valuesOf = (node: Node): Tuple[][] => solution.values.get(node)!.map(named);

  const hints = new Map<Variable, (readonly Tuple[])[]>();
  const hint = (variable: Variable, tuples: readonly Tuple[]): void => {
    if (!hints.has(variable)) hints.set(variable, []);
    hints.get(variable)!.push(tuples);
  };
  for (const { variable, tuples } of solution.chosen) hint(variable, named(tuples));
  const witnesses: InstanceValue[] = [];
  for (const witness of problem.witnesses) {
    const { variable, node, shown } = witness;
    const values = valuesOf(node);
    hint(variable, values[0]);
    if (shown === 'never' || (shown === 'if-present' && values[0].length === 0)) continue;
    const label = witnessLabel(witness, (taken) => witnesses.some((earlier) => earlier.label === taken));
    witnesses.push({ label, name: variable.name, arity: node.arity, values });
  }

  const instance: Instance = {
    bitwidth: scopes.bitwidth,
    maxSeq: scopes.maxSeq,
    ...(scopes.bitwidth === 0 && { numberWidth: universe.numberWidth }),
    strings: names.slice(universe.firstString),
    sigs: model.sigs.map((sig) =>
      describeSig(
        sig,
        valuesOf(relations.sig(sig)),
        orders.get(sig)?.map((atom) => names[atom]),
        model.unreachable?.includes(sig.label.slice(0, -sig.name.length)),
      ),
    ),
    fields: model.fields.map((field) => describeField(field, valuesOf(relations.fields.get(field)!))),
    witnesses,
    ...(scopes.steps && { trace: { length: solution.length, loop: solution.loop } }),
  };
  return { instance, hints };
}

/** The bindings that the evaluator tries for quantifiers over sets that the solver has refined. */
const MOST_BINDINGS_VERIFIED = 200_000;

/** Throws Mismatch unless the evaluator agrees that this is an instance of the command. */
export function verified(problem: Problem, { instance, hints }: Named, monitor: Monitor): Found {
  const { model, command, options, higherOrder } = problem;
  const settings = {
    hints,
    recursion: options.recursion,
    shouldStop: (): boolean => (monitor.poll(), false),
    mostBindings: higherOrder.length > 0 ? MOST_BINDINGS_VERIFIED : undefined,
  };
  const untried = monitor.during('verifying', () => verify(model, command, instance, settings));
  // A skolemized variable is undecided only through another inside it, since its witness is tried first.
  const { beyondSkolemization } = problem.lowerer.quantifiers;
  const inner = untried.filter((variable) => beyondSkolemization.has(variable));
  const solverChecked = [...new Set((inner.length > 0 ? inner : untried).map(({ name }) => name))];
  return { kind: 'instance', instance, ...(solverChecked.length > 0 && { solverChecked }) };
}

function orderedAtoms({ orders, relations }: Problem, { values }: Solution): Map<Sig, number[]> {
  const bySig = new Map<Sig, number[]>();
  for (const { sig, first, next } of orders) {
    const successors = new Map(values.get(relations.fields.get(next)!)![0].map(([, from, to]) => [from, to]));
    const atoms: number[] = [];
    let atom: number | undefined = values.get(relations.fields.get(first)!)![0][0]?.[1];
    for (; atom !== undefined && atoms.length <= successors.size; atom = successors.get(atom)) atoms.push(atom);
    if (!bySig.has(sig)) bySig.set(sig, atoms);
  }
  return bySig;
}

/** An atom is named after its most specific signature, and numbered in the order that it has, if any. */
function nameAtoms(
  problem: Problem,
  { values }: Solution,
  orders: Map<Sig, number[]>,
  earlier: ReadonlyMap<Atom, number> = new Map(),
): { names: Atom[]; ranks: number[] } {
  const { model, relations, universe } = problem;
  const owners = new Array<Sig | undefined>(universe.firstInteger).fill(undefined);
  for (const sig of model.sigs)
    if (!sig.subset)
      for (const tuples of values.get(relations.sig(sig))!) for (const [atom] of tuples) owners[atom] = sig;

  const atomsBySig = new Map<Sig, number[]>(model.sigs.map((sig) => [sig, []]));
  for (const atom of new Set([...[...orders.values()].flat(), ...owners.keys()]))
    if (owners[atom]) atomsBySig.get(owners[atom])!.push(atom);

  const names = new Array<Atom>(universe.size);
  const ranks = new Array<number>(universe.size);
  let rank = 0;
  const earlierNames = new Map([...earlier].map(([name, atom]) => [atom, name]));
  atomsBySig.forEach((atoms, { label }) => {
    const keptIndex = (atom: number): number | undefined => {
      const [, stem, index] = /^(.*)\$(\d+)$/.exec(earlierNames.get(atom) ?? '') ?? [];
      return stem === label ? Number(index) : undefined;
    };
    const kept = atoms.map(keptIndex);
    const taken = new Set(kept);
    let unused = 0;
    const newIndex = (): number => {
      while (taken.has(unused)) unused++;
      return unused++;
    };
    const indexed = atoms.map((atom, i) => ({ atom, index: kept[i] ?? newIndex() }));
    for (const { atom, index } of indexed.sort((a, b) => a.index - b.index)) {
      names[atom] = `${label}$${index}`;
      ranks[atom] = rank++;
    }
  });
  for (let atom = universe.firstInteger; atom < universe.size; atom++) {
    names[atom] = builtInName(universe, atom);
    ranks[atom] = rank++;
  }
  return { names, ranks };
}

/** Of an integer or a string. */
export function builtInName(universe: Universe, atom: number): Atom {
  return atom < universe.firstString
    ? `${universe.integerOf(atom)}`
    : `"${universe.strings[atom - universe.firstString]}"`;
}

function describeSig(sig: Sig, values: Tuple[][], order: Atom[] | undefined, unreachable?: boolean): InstanceSig {
  return {
    label: sig.label,
    ...(sig.parent && { parent: sig.parent.label }),
    ...(sig.subset && { subsetOf: sig.subset.of.map((parent) => parent.label) }),
    ...(sig.subset?.equal && { equal: true }),
    ...(sig.abstract && { abstract: true }),
    ...(sig.multiplicity && { multiplicity: sig.multiplicity }),
    ...(sig.enum && { enum: true }),
    ...(sig.variable && { variable: true }),
    ...(sig.private && { private: true }),
    ...(sig.meta && { meta: true }),
    ...(sig.span.source.library && { library: true }),
    ...(unreachable && { unreachable }),
    ...(order && { order }),
    values,
  };
}

function describeField(field: Field, values: Tuple[][]): InstanceField {
  const { arity, products } = field.type;
  return {
    label: field.label,
    name: field.name,
    owner: field.owner.label,
    columns: Array.from({ length: arity }, (_, column) => [...new Set(products.map((sigs) => sigs[column].label))]),
    ...(field.variable && { variable: true }),
    ...(field.private && { private: true }),
    ...(field.owner.meta && { meta: true }),
    ...(field.value.kind === 'defined' && { defined: true }),
    values,
  };
}
