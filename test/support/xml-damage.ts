// XML documents a few edits away from a sample. Most edits keep the grammar, so that they get past the XML parser.
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import fc from 'fast-check';

interface Node {
  name: string;
  attributes: Record<string, string>;
  children: Node[];
}

const ODD_VALUES = [
  ...[
    '',
    ' ',
    'yes',
    'no',
    '0',
    '-1',
    '1',
    '2',
    '30',
    '007',
    '1e9',
    '99999999999999999999',
    '"s"',
    'a b',
    'a.b',
    '<&>',
  ],
  ...['univ', 'none', 'Int', 'seq/Int', 'String', 'this/', 'sig', '$', 'é🙂', '__proto__', 'constructor', 'toString'],
];
const ODD_TEXT = [
  '',
  '<',
  '>',
  '"',
  '&',
  '&x;',
  '&#0;',
  '&#x001b;',
  '<!--',
  '<![CDATA[',
  '<!DOCTYPE a>',
  '\u00a0',
  '🙂',
];

function treeOf({ name, attributes, children }: XmlElement): Node {
  return { name, attributes: { ...attributes }, children: children.filter((c) => c instanceof XmlElement).map(treeOf) };
}

const nodesOf = (node: Node): Node[] => [node, ...node.children.flatMap(nodesOf)];
const escaped = (text: string) => text.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`);

function textOf({ name, attributes, children }: Node): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
  return `<${name}${written.join('')}>${children.map(textOf).join('\n')}</${name}>`;
}

export function damagedXml(sample: string): fc.Arbitrary<string> {
  const original = treeOf(parseXml(sample).root!);
  const kind = fc.constantFrom(
    'odd',
    'borrow',
    'borrow',
    'add',
    'unset',
    'drop',
    'copy',
    'rename',
    'everywhere',
    'text',
  );
  const edit = fc.noBias(fc.record({ kind, at: fc.nat(), other: fc.nat(), choice: fc.nat() }));
  return fc.array(edit, { maxLength: 3 }).map((edits) => {
    const root = structuredClone(original);
    for (const { kind, at, other, choice } of edits) {
      const nodes = nodesOf(root);
      const pick = <T>(items: T[], by: number) => items[by % items.length];
      // By name first, or nearly every edit would fall on an atom.
      const name = pick([...new Set(nodes.map((node) => node.name))], at);
      const alike = nodes.filter((node) => node.name === name);
      const [node, peer, any] = [pick(alike, at >> 8), pick(alike, other), pick(nodes, other)];
      const key = pick(Object.keys(node.attributes), choice) ?? 'label';
      const [old, odd] = [node.attributes[key], pick(ODD_VALUES, other)];
      if (kind === 'odd') node.attributes[key] = odd;
      if (kind === 'borrow') node.attributes[key] = peer.attributes[key] ?? '';
      if (kind === 'add') node.attributes = { ...peer.attributes, ...node.attributes };
      if (kind === 'unset') delete node.attributes[key];
      if (kind === 'drop') node.children.splice(choice % (node.children.length || 1), 1);
      if (kind === 'copy') node.children.push(structuredClone(pick(peer.children, choice) ?? any));
      if (kind === 'rename') node.name = any.name;
      if (kind === 'everywhere') for (const each of nodes) if (each.attributes[key] === old) each.attributes[key] = odd;
    }
    return edits
      .filter(({ kind }) => kind === 'text')
      .reduce((text, { at, other, choice }) => {
        const place = at % text.length;
        return text.slice(0, place) + ODD_TEXT[choice % ODD_TEXT.length] + text.slice(place + (other % 3));
      }, textOf(root));
  });
}
