// An instance in the Alloy Analyzer's XML: one <instance> for each state, in which a signature lists only the atoms
// that none of its extensions has.
import { tuplesAt, type Instance, type InstanceRelation, type InstanceSig, type Tuple } from './instance.js';

interface XmlOptions {
  /** Shown as the instance's title, such as "Run show for 3". */
  readonly command?: string;
  /** The model's file. */
  readonly filename?: string;
  /** The model's files, which the Analyzer's evaluator needs. */
  readonly sources?: readonly { readonly filename: string; readonly content: string }[];
}

type Attributes = Record<string, string | number | boolean | undefined>;

const BUILTINS = ['seq/Int', 'Int', 'univ', 'String'];
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

/** XML has no way to write U+FFFE or U+FFFF, not even as a reference. */
function escape(text: string): string {
  return text
    .replace(/[\ufffe\uffff]/g, '\ufffd')
    .replace(
      /[&<>"']|[^ -~\u00a0-\u{10ffff}]/gu,
      (character) => ESCAPES[character] ?? `&#x${character.charCodeAt(0).toString(16).padStart(4, '0')};`,
    );
}

/** A flag is written as "yes" or not at all. */
function tag(name: string, attributes: Attributes, end = '>'): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined && value !== false);
  const spelt = given.map(([key, value]) => ` ${key}="${value === true ? 'yes' : escape(String(value))}"`);
  return `<${name}${spelt.join('')}${end}`;
}

function element(name: string, attributes: Attributes, lines: readonly string[]): string {
  return [tag(name, attributes), ...lines.map((line) => `   ${line}`), `</${name}>`].join('\n');
}

const atomTag = (label: string): string => tag('atom', { label }, '/>');
const tupleLine = (tuple: Tuple): string => `<tuple> ${tuple.map(atomTag).join(' ')} </tuple>`;
const qualified = (label: string): string => (label.includes('/') ? label : `this/${label}`);

function flagsOf(relation: InstanceRelation): Attributes {
  return { private: relation.private, meta: relation.meta, var: relation.variable };
}

export function writeInstanceXml(instance: Instance, options: XmlOptions = {}): string {
  const { length, loop } = instance.trace ?? { length: 1, loop: 0 };
  const heading = tag('instance', {
    bitwidth: instance.bitwidth,
    maxseq: instance.maxSeq,
    mintrace: instance.trace ? 1 : -1,
    maxtrace: instance.trace ? length : -1,
    command: options.command ?? '',
    filename: options.filename ?? '',
    tracelength: length,
    looplength: length - loop,
  });
  const states = Array.from({ length }, (_, state) => [heading, ...elementsOf(instance, state), '</instance>']);
  const sources = (options.sources ?? []).map(({ filename, content }) => tag('source', { filename, content }, '/>'));
  return `${[tag('alloy', { builddate: 'Pewter' }), ...states.flat(), ...sources, '</alloy>'].join('\n\n')}\n`;
}

function elementsOf(instance: Instance, state: number): string[] {
  const ids = new Map([...BUILTINS, ...instance.sigs.map(({ label }) => label)].map((label, id) => [label, id]));
  let nextId = ids.size;
  const idOf = (label = 'univ'): number | undefined => ids.get(label) ?? ids.get('univ');
  const typeTag = (label: string): string => tag('type', { ID: idOf(label) }, '/>');
  const typesLine = (labels: readonly string[]): string => `<types> ${labels.map(typeTag).join(' ')} </types>`;

  function sigElement(sig: InstanceSig): string {
    const extensions = instance.sigs.filter(({ parent }) => parent === sig.label);
    const inherited = new Set(extensions.flatMap((extension) => tuplesAt(extension, state).flat()));
    const own = tuplesAt(sig, state).filter(([atom]) => !inherited.has(atom));
    const attributes = {
      label: qualified(sig.label),
      ID: idOf(sig.label),
      parentID: sig.subsetOf ? undefined : idOf(sig.parent),
      abstract: sig.abstract,
      ...(sig.multiplicity && { [sig.multiplicity]: true }),
      exact: sig.equal,
      enum: sig.enum,
      ...flagsOf(sig),
    };
    return element('sig', attributes, [...own.flat().map(atomTag), ...(sig.subsetOf ?? []).map(typeTag)]);
  }

  const builtins = BUILTINS.map((label) => {
    const parentID = label === 'univ' ? undefined : idOf(label === 'seq/Int' ? 'Int' : 'univ');
    const atoms = label === 'String' ? instance.strings.map(atomTag) : [];
    return element('sig', { label, ID: idOf(label), parentID, builtin: true }, atoms);
  });
  const sigs = instance.sigs.map(sigElement);
  const fields = instance.fields.map((field) => {
    const attributes = { label: field.name, ID: nextId++, parentID: idOf(field.owner), ...flagsOf(field) };
    const lines = [...tuplesAt(field, state).map(tupleLine), ...productsOf(field.columns).map(typesLine)];
    return element('field', attributes, lines);
  });
  const values = [
    ...instance.witnesses.map((value) => ({ value, label: value.label, ID: String(nextId++) })),
    ...(instance.derived ?? []).map((value, i) => ({ value, label: `$${qualified(value.label)}`, ID: `m${i}` })),
  ].map(({ value, label, ID }) => {
    const types = typesLine(new Array<string>(value.arity).fill('univ'));
    return element('skolem', { label, ID }, [...tuplesAt(value, state).map(tupleLine), types]);
  });
  return [...builtins, ...sigs, ...fields, ...values];
}

function productsOf(columns: readonly (readonly string[])[]): string[][] {
  return columns.reduce<string[][]>(
    (heads, column) => heads.flatMap((head) => (column.length > 0 ? column : ['univ']).map((sig) => [...head, sig])),
    [[]],
  );
}
