// An instance with named atoms -> the problem's own atoms. The instance may come from a file, or from another engine.
import type { Atom, Instance, InstanceRelation, Tuple } from '../../instance/instance.js';
import type { Field, Sig } from '../../model/model.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Node } from '../logic/node.js';
import type { Problem } from '../problem/problem.js';
import { builtInName, type Solution } from '../solution.js';

export interface Embedding {
  /** Its signatures and fields. Symmetry breaking may well rule it out, in favour of a renaming. */
  readonly solution: Solution;
  readonly atoms: ReadonlyMap<Atom, number>;
}

/** Any two results would differ only by a swap of interchangeable atoms, so one is as good as another. */
export function embed(problem: Problem, instance: Instance): Embedding {
  const { model, relations, universe, scopes } = problem;
  const refuse = (): never => {
    throw new Refusal(
      'unknown-trace',
      'That instance did not come from this command. Run the command again first.',
      problem.command.span,
    );
  };
  const sigs = new Map(instance.sigs.map((sig) => [sig.label, sig]));
  const fields = new Map(instance.fields.map((field) => [field.label, field]));
  const valuesOf = ({ kind, label }: Sig | Field): InstanceRelation['values'] =>
    ((kind === 'sig' ? sigs : fields).get(label) ?? refuse()).values;
  if (instance.bitwidth !== scopes.bitwidth || !instance.trace !== !scopes.steps) refuse();

  const atoms = new Map<Atom, number>();
  for (let atom = universe.firstInteger; atom < universe.size; atom++) atoms.set(builtInName(universe, atom), atom);

  // A fixed order follows the atoms' numbers.
  for (const { sig, first, next } of relations.fixedOrders) {
    const successors = new Map(valuesOf(next)[0].map(([, from, to]) => [from, to]));
    let name: Atom | undefined = valuesOf(first)[0][0]?.[1];
    for (const atom of universe.bounds.get(sig)!.lower) {
      atoms.set(name ?? refuse(), atom);
      name = successors.get(name!);
    }
  }

  // Extensions go first, since an exact one has atoms that are reserved for it.
  const used = new Set(atoms.values());
  for (const sig of model.sigs.toReversed()) {
    if (sig.subset) continue;
    const { lower, upper } = universe.bounds.get(sig)!;
    const free = (sig.parent ? lower : upper).filter((atom) => !used.has(atom));
    const unplaced = [...new Set(valuesOf(sig).flat(2))].filter((name) => !atoms.has(name));
    unplaced.slice(0, free.length).forEach((name, i) => {
      atoms.set(name, free[i]);
      used.add(free[i]);
    });
  }

  const { length, loop } = instance.trace ?? { length: 1, loop: 0 };
  const placed = (tuple: Tuple): number[] => tuple.map((name) => atoms.get(name) ?? refuse());
  const values = new Map<Node, number[][][]>();
  for (const [entity, node] of [...relations.sigs, ...relations.fields]) {
    const states = valuesOf(entity);
    const at = (state: number): readonly Tuple[] => states[states.length === 1 ? 0 : state] ?? refuse();
    values.set(
      node,
      Array.from({ length: node.mutable ? length : 1 }, (_, state) => at(state).map(placed)),
    );
  }
  return { solution: { length, loop, values, chosen: [] }, atoms };
}
