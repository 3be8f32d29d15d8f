import { printable } from '../scene/measure.js';

export { printable };

/** An SVG or HTML element as plain data. Strings among its children are text, never markup. */
export interface Element {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly children: readonly (Element | string)[];
}

export type Child = Element | string | false | undefined;

const isList = Array.isArray as (child: Child | readonly Child[]) => child is readonly Child[];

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
  const kept: (Element | string)[] = [];
  for (const child of children) {
    if (isList(child)) {
      for (const each of child) if (each) kept.push(each);
    } else if (child) kept.push(child);
  }
  return { tag, attributes: present, children: kept };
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

/** Printable ASCII with no markup character, as nearly all of a picture's text is. */
const PLAIN = /^[ !#-%'-;=?-~]*$/;

/** A picture is written both into the HTML and as a file of its own. */
const written = new WeakMap<Element, string>();

/** The tree as SVG or HTML text. */
export function serialise(node: Element | string): string {
  if (typeof node === 'string') return escape(node);
  if (node.tag !== 'svg') return markupOf(node);
  if (!written.has(node)) written.set(node, markupOf(node));
  return written.get(node)!;
}

function markupOf({ tag, attributes, children }: Element): string {
  let text = `<${tag}`;
  for (const name in attributes) {
    const value = attributes[name];
    text += ` ${name}="${typeof value === 'number' ? value : escape(value)}"`;
  }
  if (children.length === 0 && (EMPTY_IN_SVG.has(tag) || VOID_IN_HTML.has(tag))) return `${text}/>`;
  text += '>';
  for (const child of children) text += serialise(child);
  return `${text}</${tag}>`;
}

function escape(text: string): string {
  return PLAIN.test(text) ? text : printable(text).replace(/[&<>"]/g, (character) => ESCAPES[character]);
}
