// One <instance> element of the Analyzer's XML, checked and read as an instance of one state.
import { Refusal } from '../syntax/diagnostic.js';
import type { Atom, Instance, InstanceField, InstanceSig, InstanceValue, Tuple } from './instance.js';
import { largestInteger, smallestInteger } from './integers.js';
import type { Element } from './xml.js';

const BUILTINS = new Set(['univ', 'Int', 'seq/Int', 'String', 'none']);

export function damaged(element: Element, message: string): Refusal {
  return new Refusal('bad-instance', message, element.span);
}

export function childrenNamed(element: Element, name: string): Element[] {
  return element.children.filter((child) => child.name === name);
}

function required(element: Element, attribute: string): string {
  const value = element.attributes[attribute];
  if (!value) throw damaged(element, `This <${element.name}> has no ${attribute}.`);
  return value;
}

export function integerAttribute(element: Element, attribute: string, least: number, most: number): number {
  const text = required(element, attribute);
  if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw damaged(element, `${attribute} must be a whole number from ${least} to ${most}, but is "${text}".`);
}

/** A prefix with nothing after it is kept as the name, so that no name is empty. */
function labelOf(element: Element): string {
  return required(element, 'label').replace(/^(this\/)+(?=.)/, '');
}

/** The flags that are set, under the names that an instance has for them. */
function flagsOf<Key extends string>(element: Element, names: Record<Key, string>): Partial<Record<Key, true>> {
  const set = Object.entries<string>(names).filter(([, attribute]) => element.attributes[attribute] === 'yes');
  return Object.fromEntries(set.map(([key]) => [key, true])) as Partial<Record<Key, true>>;
}

const RELATION_FLAGS = { variable: 'var', private: 'private', meta: 'meta' };

function unique<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

export function readState(element: Element): Instance {
  return new StateReader(element).read();
}

class StateReader {
  private readonly bitwidth: number;
  private readonly byId = new Map<string, Element>();
  /** Parents first. */
  private readonly sigs = new Map<string, InstanceSig & { values: Tuple[][] }>();
  private readonly open = new Set<Element>();
  private readonly atoms = new Set<Atom>();
  private readonly strings = new Set<Atom>();

  constructor(private readonly element: Element) {
    this.bitwidth = integerAttribute(element, 'bitwidth', 0, 30);
  }

  read(): Instance {
    const maxSeq = integerAttribute(this.element, 'maxseq', 0, 2 ** 30);
    const sigs = childrenNamed(this.element, 'sig');
    this.refuseRepeats(sigs, (sig) => `the ID ${required(sig, 'ID')}`);
    this.refuseRepeats(sigs, (sig) => `the signature ${labelOf(sig)}`);
    for (const sig of sigs) this.byId.set(required(sig, 'ID'), sig);
    for (const sig of sigs) if (sig.attributes.parentID !== undefined) this.addSig(sig);
    for (const sig of sigs) this.addSig(sig);

    const fields = childrenNamed(this.element, 'field');
    const skolems = childrenNamed(this.element, 'skolem');
    this.refuseRepeats(fields, (field) => `the field ${this.sigLabel(field, 'parentID')}.${labelOf(field)}`);
    // The Analyzer saves the functions with no parameters as skolems too, with IDs of their own.
    const isDerived = (skolem: Element): boolean => skolem.attributes.ID?.startsWith('m') ?? false;
    const derived = skolems.filter(isDerived).map((skolem) => this.value(skolem, /^\$(this\/)?(?=.)/));
    const relations = {
      fields: fields.map((field) => this.field(field)),
      witnesses: skolems.filter((skolem) => !isDerived(skolem)).map((skolem) => this.value(skolem)),
      ...(derived.length > 0 && { derived }),
    };
    return { bitwidth: this.bitwidth, maxSeq, strings: [...this.strings], sigs: [...this.sigs.values()], ...relations };
  }

  private refuseRepeats(elements: readonly Element[], describe: (element: Element) => string): void {
    const seen = new Set<string>();
    for (const element of elements) {
      if (seen.has(describe(element))) throw damaged(element, `This state already has ${describe(element)}.`);
      seen.add(describe(element));
    }
  }

  private sigElement(from: Element, attribute: string): Element {
    const id = required(from, attribute);
    const sig = this.byId.get(id);
    if (!sig) throw damaged(from, `No signature has the ID ${id}.`);
    return sig;
  }

  private sigLabel(from: Element, attribute: string): string {
    return labelOf(this.sigElement(from, attribute));
  }

  private addSig(element: Element): string {
    const label = labelOf(element);
    const listed = childrenNamed(element, 'atom');
    if (label === 'String') for (const atom of listed) this.strings.add(required(atom, 'label'));
    if (BUILTINS.has(label) || this.sigs.has(label)) return label;
    if (this.open.has(element)) throw damaged(element, `The signature ${label} is its own ancestor.`);
    this.open.add(element);
    const multiplicity = (['one', 'lone', 'some'] as const).find((word) => element.attributes[word] === 'yes');
    const flags = flagsOf(element, { ...RELATION_FLAGS, abstract: 'abstract', enum: 'enum', equal: 'exact' });
    const common = { label, ...flags, ...(multiplicity && { multiplicity }) };
    if (element.attributes.parentID === undefined) {
      const subsetOf = childrenNamed(element, 'type').map((type) => this.addSig(this.sigElement(type, 'ID')));
      if (subsetOf.length === 0) throw damaged(element, `The signature ${label} has neither a parentID nor a <type>.`);
      const atoms = new Set(listed.map((atom) => this.atom(atom)));
      this.sigs.set(label, { ...common, subsetOf, values: [[...atoms].map((atom) => [atom])] });
      return label;
    }
    const parent = this.addSig(this.sigElement(element, 'parentID'));
    if (parent !== 'univ' && (BUILTINS.has(parent) || this.sigs.get(parent)?.subsetOf)) {
      throw damaged(element, `The signature ${label} cannot extend ${parent}.`);
    }
    this.sigs.set(label, { ...common, ...(parent !== 'univ' && { parent }), values: [[]] });
    for (const atom of listed) this.addAtom(atom, label);
    return label;
  }

  private addAtom(element: Element, label: string): void {
    const atom = required(element, 'label');
    if (/^["\d-]/.test(atom)) throw damaged(element, `An atom of ${label} cannot be called ${atom}.`);
    if (this.atoms.has(atom)) throw damaged(element, `The atom ${atom} is listed twice.`);
    this.atoms.add(atom);
    for (let sig = this.sigs.get(label); sig; sig = this.sigs.get(sig.parent ?? 'univ')) sig.values[0].push([atom]);
  }

  /** A witness may name an atom that exists only in another state, or in none. */
  private atom(element: Element, mayBeAbsent = false): Atom {
    const atom = required(element, 'label');
    if (atom.startsWith('"')) this.strings.add(atom);
    else if (/^-?\d+$/.test(atom)) {
      const fits = Number(atom) >= smallestInteger(this.bitwidth) && Number(atom) <= largestInteger(this.bitwidth);
      if (!fits) throw damaged(element, `The integer ${atom} does not fit the bit width, ${this.bitwidth}.`);
    } else if (!mayBeAbsent && !this.atoms.has(atom)) throw damaged(element, `No signature has the atom ${atom}.`);
    return atom;
  }

  private columns(element: Element): string[][] {
    const products = childrenNamed(element, 'types').map((types) =>
      childrenNamed(types, 'type').map((type) => this.sigLabel(type, 'ID')),
    );
    if (!products[0]?.length || products.some((product) => product.length !== products[0].length)) {
      throw damaged(element, `${labelOf(element)} needs <types>, each with one <type> for each column.`);
    }
    return products[0].map((_, column) => [...new Set(products.map((product) => product[column]))]);
  }

  private tuples(element: Element, arity: number): Tuple[] {
    const tuples = childrenNamed(element, 'tuple').map((tuple) => {
      const atoms = childrenNamed(tuple, 'atom').map((atom) => this.atom(atom, element.name === 'skolem'));
      if (atoms.length === arity) return atoms;
      throw damaged(tuple, `Each tuple of ${labelOf(element)} needs ${arity} atoms, but this has ${atoms.length}.`);
    });
    return unique(tuples, (tuple) => JSON.stringify(tuple));
  }

  private field(element: Element): InstanceField {
    const name = labelOf(element);
    const owner = this.sigLabel(element, 'parentID');
    const columns = this.columns(element);
    if (BUILTINS.has(owner) || columns.length < 2) {
      throw damaged(element, `The field ${name} needs a signature of the model as its owner, and two or more columns.`);
    }
    const values = [this.tuples(element, columns.length)];
    return { label: `${owner}.${name}`, name, owner, columns, values, ...flagsOf(element, RELATION_FLAGS) };
  }

  private value(element: Element, prefix: RegExp | string = ''): InstanceValue {
    const arity = this.columns(element).length;
    return { label: labelOf(element).replace(prefix, ''), arity, values: [this.tuples(element, arity)] };
  }
}
