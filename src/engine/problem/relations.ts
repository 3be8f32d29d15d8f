import type { Field, Model, Sig } from '../../model/model.js';
import type { Type } from '../../model/terms.js';
import { approximate } from '../logic/approximate.js';
import type { Logic } from '../logic/logic.js';
import { Op, type Node, type RelationVariable } from '../logic/node.js';
import type { Order } from './orders.js';
import { range, type Universe } from './universe.js';

/** The node for each name that a formula can use: signatures, fields and the built-in sets. */
export class RelationTable {
  readonly sigs = new Map<Sig, Node>();
  readonly fields = new Map<Field, Node>();
  /** Every relation variable but the witnesses, in order of declaration. */
  readonly variables: Node[] = [];
  readonly integers: Node;
  readonly univ: Node;
  /** Every atom, whether or not it exists in the instance. */
  readonly everything: Node;
  /** The orders whose fields are constants. */
  readonly fixedOrders = new Set<Order>();
  /** The bounds that nothing has used so far. */
  readonly unused = new Set<'Int' | 'seq'>(['Int', 'seq']);
  private readonly indices: Node;
  private readonly stringNodes = new Map<string, Node>();
  private successorNode?: Node;

  constructor(
    private readonly logic: Logic,
    readonly universe: Universe,
    readonly model: Model,
    maxSeq: number,
  ) {
    this.integers = logic.atoms(range(universe.firstInteger, universe.integerCount));
    this.indices = logic.atoms(range(universe.atomOfInteger(0), maxSeq));
    const builtIn = logic.union(this.integers, logic.strings());
    this.everything = logic.union(logic.atoms(range(0, universe.firstInteger)), builtIn);
    for (const sig of model.sigs) if (!sig.subset) this.sig(sig);
    const topLevel = model.sigs.filter((sig) => !sig.parent && !sig.subset).map((sig) => this.sig(sig));
    this.univ = logic.union(logic.unionOf(topLevel, 1), builtIn);
    for (const sig of model.sigs) this.sig(sig);
  }

  sig(sig: Sig): Node {
    switch (sig.builtin) {
      case 'univ':
        return this.univ;
      case 'Int':
        this.unused.delete('Int');
        return this.integers;
      case 'seq/Int':
        this.unused.delete('seq');
        return this.indices;
      case 'String':
        return this.logic.strings();
      case 'none':
        return this.logic.atoms([]);
    }
    let node = this.sigs.get(sig);
    if (!node) this.sigs.set(sig, (node = this.newSig(sig)));
    return node;
  }

  parentsOf(subset: Sig): Node {
    return this.logic.unionOf(
      subset.subset!.of.map((parent) => this.sig(parent)),
      1,
    );
  }

  /** The tuples of existing atoms that a type allows. */
  tuplesOf(type: Type): Node {
    const { logic } = this;
    const products = type.products.map((sigs) =>
      sigs.map((sig) => this.sig(sig)).reduce((a, b) => logic.product(a, b)),
    );
    return logic.unionOf(products, type.arity);
  }

  string(value: string): Node {
    let node = this.stringNodes.get(value);
    if (!node) this.stringNodes.set(value, (node = this.logic.atoms([this.universe.addString(value)])));
    return node;
  }

  successor(): Node {
    this.unused.delete('Int');
    const { firstInteger, integerCount } = this.universe;
    return (this.successorNode ??= this.logic.tuples(
      range(firstInteger, integerCount - 1).map((atom) => [atom, atom + 1]),
      2,
    ));
  }

  /** A constant that has every tuple that the relation can have. */
  upperBound(relation: Node, levels: ReadonlyMap<number, Node> = new Map()): Node {
    return approximate(this.logic, this.integers, relation, levels);
  }

  newVariable(relation: RelationVariable): Node {
    const node = this.logic.relationVariable(relation);
    this.variables.push(node);
    return node;
  }

  /** The atoms of a signature, where they are all interchangeable with each other and with no other. */
  interchangeableAtoms(sig: Sig): readonly number[] | undefined {
    if (sig.subset) return sig.subset.of.length === 1 ? this.interchangeableAtoms(sig.subset.of[0]) : undefined;
    const possible = this.universe.bounds.get(sig)?.upper ?? [];
    return [...this.universe.interchangeable].find(
      (atoms) => atoms[0] === possible[0] && atoms.length === possible.length,
    );
  }

  /** Makes the order's fields constants that follow the atoms' numbers, where that loses no instance up to renaming. */
  fixOrder(order: Order, overInterchangeable: boolean): void {
    const { logic, universe } = this;
    const [holder] = universe.bounds.get(order.first.owner)?.lower ?? [];
    const interchangeable = overInterchangeable ? this.interchangeableAtoms(order.sig) : undefined;
    const atoms = order.sig.enum ? universe.bounds.get(order.sig)!.lower : interchangeable;
    if (!order.plain || holder === undefined || !atoms?.length || this.sig(order.sig).op !== Op.Tuples) return;
    if (interchangeable) universe.interchangeable.delete(interchangeable);
    this.fields.set(order.first, logic.tuples([[holder, atoms[0]]], 2));
    this.fields.set(
      order.next,
      logic.tuples(
        atoms.slice(1).map((atom, i) => [holder, atoms[i], atom]),
        3,
      ),
    );
    this.fixedOrders.add(order);
  }

  private newSig(sig: Sig): Node {
    const common = { label: sig.label, span: sig.span, arity: 1, variable: sig.variable };
    if (sig.subset) {
      const possible = this.upperBound(this.parentsOf(sig));
      return this.newVariable({ ...common, upper: () => possible });
    }
    const bounds = this.universe.bounds.get(sig)!;
    const possible = this.logic.atoms(bounds.upper);
    if (bounds.lower.length === bounds.upper.length) return possible;
    return this.newVariable({ ...common, upper: () => possible, lower: bounds.lower });
  }
}
