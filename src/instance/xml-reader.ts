// Reads an instance or a trace that the Alloy Analyzer (4, 5 or 6) or Pewter saved as XML.
import type { Source } from '../syntax/source.js';
import type { Atom, Instance, InstanceField, InstanceRelation, InstanceSig, Tuple } from './instance.js';
import { childrenNamed, damaged, integerAttribute, readState } from './xml-state.js';
import { parseXml, type Element } from './xml.js';

/** Throws a Refusal, with its place in the file, where the file is damaged. */
export function readInstanceXml(source: Source): Instance {
  const root = parseXml(source);
  const elements = childrenNamed(root, 'instance');
  if (root.name !== 'alloy' || elements.length === 0) {
    throw damaged(root, 'This is not an Alloy instance, which is an <alloy> element with an <instance> in it.');
  }
  const { length, loop } = lassoOf(elements);
  const states = elements.slice(0, length).map(readState);
  const odd = states.findIndex(
    ({ bitwidth, maxSeq }) => bitwidth !== states[0].bitwidth || maxSeq !== states[0].maxSeq,
  );
  if (odd >= 0) throw damaged(elements[odd], `State ${odd} has another bitwidth or maxseq than state 0.`);

  function merged<R extends InstanceRelation>(select: (state: Instance) => readonly R[], fixed: boolean): R[] {
    const byLabel = states.map((state) => new Map(select(state).map((relation) => [relation.label, relation])));
    return [...new Map(byLabel.flatMap((relations) => [...relations])).values()].map((relation) => {
      const copies = byLabel.map((relations) => relations.get(relation.label));
      const absent = copies.indexOf(undefined);
      if (fixed && absent >= 0) throw damaged(elements[absent], `State ${absent} does not have ${relation.label}.`);
      const declaration = declarationOf(relation);
      const unlike = copies.findIndex((copy) => copy && declarationOf(copy) !== declaration);
      if (unlike >= 0) {
        throw damaged(elements[unlike], `State ${unlike} declares ${relation.label} differently from a later state.`);
      }
      const values = copies.map((copy) => copy?.values[0] ?? []);
      const first = spell(values[0]);
      const changed = values.findIndex((tuples) => spell(tuples) !== first);
      if (fixed && changed >= 0 && !relation.variable) {
        throw damaged(elements[changed], `${relation.label} is not marked var, but changes in state ${changed}.`);
      }
      return { ...relation, values: relation.variable || changed >= 0 ? values : [values[0]] };
    });
  }

  const sigs = merged((state) => state.sigs, true);
  const fields = merged((state) => state.fields, true);
  const derived = merged((state) => state.derived ?? [], false);
  const isTemporal =
    length > 1 || Number(elements[0].attributes.maxtrace) > 0 || [...sigs, ...fields].some(({ variable }) => variable);
  return {
    bitwidth: states[0].bitwidth,
    maxSeq: states[0].maxSeq,
    strings: [...new Set(states.flatMap(({ strings }) => strings))],
    sigs: withOrders(sigs, fields),
    fields,
    witnesses: merged((state) => state.witnesses, false),
    ...(derived.length > 0 && { derived }),
    ...(isTemporal && { trace: { length, loop } }),
  };
}

/** Of the columns only their number, since a writer may fit their types to the tuples of each state. */
function declarationOf(relation: InstanceRelation & Partial<Pick<InstanceField, 'columns'>>): string {
  return JSON.stringify({ ...relation, values: undefined, columns: relation.columns?.length });
}

function spell(tuples: readonly Tuple[]): string {
  return tuples
    .map((tuple) => JSON.stringify(tuple))
    .sort()
    .join();
}

/** Alloy 6.2 gives the loop's length, earlier releases of 6 its start, and 4 and 5 have one state. */
function lassoOf(elements: readonly Element[]): { length: number; loop: number } {
  const [first] = elements;
  const { tracelength, looplength, backloop } = first.attributes;
  const length = tracelength === undefined ? 1 : integerAttribute(first, 'tracelength', 1, 2 ** 30);
  // The Analyzer unrolls the loop further for a model with past operators, so more states are no fault.
  if (elements.length < length) {
    throw damaged(first, `The trace has ${length} states, but the file holds ${elements.length}.`);
  }
  if (looplength !== undefined) return { length, loop: length - integerAttribute(first, 'looplength', 1, length) };
  if (backloop !== undefined) return { length, loop: integerAttribute(first, 'backloop', 0, length - 1) };
  if (length > 1) throw damaged(first, 'This trace has no looplength.');
  return { length, loop: 0 };
}

/** util/ordering shows as a private `Ord` with the fields `First` and `Next`. */
function withOrders(sigs: readonly InstanceSig[], fields: readonly InstanceField[]): InstanceSig[] {
  const extras = new Map<string, Partial<InstanceSig>>();
  for (const first of fields) {
    const next = fields.find(({ label }) => label === `${first.owner}.Next`);
    if (first.name !== 'First' || !first.owner.endsWith('/Ord') || next?.columns.length !== 3) continue;
    const following = new Map(next.values[0].map(([, from, to]) => [from, to]));
    const order = new Set<Atom>(first.values[0].slice(0, 1).map(([, atom]) => atom));
    for (const atom of order) order.add(following.get(atom) ?? atom);
    extras.set(first.owner, { library: true });
    const ordered = sigs.find(({ label }) => label === first.columns[1][0]);
    if (ordered?.values[0].length === order.size) extras.set(ordered.label, { order: [...order] });
  }
  return sigs.map((sig) => ({ ...sig, ...extras.get(sig.label) }));
}
