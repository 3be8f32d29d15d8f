import { printable } from '../scene/measure.js';

export { printable };

/** An SVG or HTML element as plain data. Strings among its children are text, never markup. */
export interface Element {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly children: readonly (Element | string)[];
}

export type Child = Element | string | false | undefined;

/** Leaves out attributes and children that are absent. */
export function element(
  tag: string,
  attributes: Readonly<Record<string, string | number | undefined>> = {},
  ...children: (Child | readonly Child[])[]
): Element {
  const present: Record<string, string | number> = {};
  for (const name in attributes) {
    const value = attributes[name];
    if (value !== undefined) present[name] = typeof value === 'number' ? Math.round(value * 100) / 100 : value;
  }
  return { tag, attributes: present, children: children.flat().filter((child): child is Element | string => !!child) };
}

/** Plain text in which code stands in backticks. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).flatMap((part, index): Child[] => {
    if (index % 2 === 1) return [element('code', {}, part)];
    return part.split('\n').flatMap((line, number) => (number === 0 ? [line] : [element('br'), line]));
  });
}

const VOID_IN_HTML = new Set(['img', 'br']);
const EMPTY_IN_SVG = new Set(['path', 'rect', 'circle', 'ellipse']);
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** The tree as SVG or HTML text. */
export function serialise(node: Element | string): string {
  if (typeof node === 'string') return escape(node);
  let open = `<${node.tag}`;
  for (const name in node.attributes) open += ` ${name}="${escape(String(node.attributes[name]))}"`;
  if (node.children.length === 0 && (EMPTY_IN_SVG.has(node.tag) || VOID_IN_HTML.has(node.tag))) return `${open}/>`;
  return `${open}>${node.children.map(serialise).join('')}</${node.tag}>`;
}

function escape(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => ESCAPES[character]);
}
