// An instance as JSON. It describes itself, so it can be drawn with no model, and it is part of the stored result format.

/** `Node$0`, an integer in decimal, or a string in double quotes (with no escapes inside). */
export type Atom = string;
export type Tuple = readonly Atom[];

export interface InstanceRelation {
  /** The model's label: "Node", "Node.edge", "$show_n". */
  readonly label: string;
  /** The tuples in each state; a single entry where the relation is static. */
  readonly values: readonly (readonly Tuple[])[];
  readonly variable?: boolean;
  readonly private?: boolean;
  readonly meta?: boolean;
}

/** Its values include the atoms of its extensions. */
export interface InstanceSig extends InstanceRelation {
  readonly parent?: string;
  readonly subsetOf?: readonly string[];
  /** Declared with `=`: it is all of `subsetOf`. */
  readonly equal?: boolean;
  readonly abstract?: boolean;
  readonly multiplicity?: 'one' | 'lone' | 'some';
  readonly enum?: boolean;
  /** Declared in util/*. */
  readonly library?: boolean;
  /** Its module is behind a `private open`, so the root cannot name it. */
  readonly unreachable?: boolean;
  /** Its atoms, first to last, where util/ordering or an enum orders it. */
  readonly order?: readonly Atom[];
}

export interface InstanceField extends InstanceRelation {
  readonly name: string;
  readonly owner: string;
  /** For each column, the owner's first, the labels of the signatures that it may hold ("Int", "univ" and so on too). */
  readonly columns: readonly (readonly string[])[];
  readonly defined?: boolean;
}

/** A witness, or the value of a function with no parameters. */
export interface InstanceValue extends InstanceRelation {
  readonly arity: number;
  /** A witness's variable as written: "n" for "$show_n". */
  readonly name?: string;
}

export interface Instance {
  /** `Int` holds every integer of this width, and `seq/Int` those from 0 to `maxSeq` - 1. */
  readonly bitwidth: number;
  readonly maxSeq: number;
  /** At bit width 0 no integer is an atom, but numbers can still be compared. They then wrap at this width. */
  readonly numberWidth?: number;
  /** The atoms of `String`. */
  readonly strings: readonly Atom[];
  /** Parents first; without the built-in ones. */
  readonly sigs: readonly InstanceSig[];
  readonly fields: readonly InstanceField[];
  readonly witnesses: readonly InstanceValue[];
  readonly derived?: readonly InstanceValue[];
  /** Present for a temporal command. After the last state comes state `loop`. */
  readonly trace?: { readonly length: number; readonly loop: number };
}

export function tuplesAt(relation: InstanceRelation, state: number): readonly Tuple[] {
  return relation.values[relation.values.length === 1 ? 0 : state];
}
