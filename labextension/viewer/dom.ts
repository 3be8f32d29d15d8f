// Elements are made here and nowhere else, and text goes in as text nodes: nothing is ever parsed as markup.
import type { Element as Drawn } from '../../src/view/index.js';

export type Child = Node | string | false | undefined;
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    const spelledOut = name.startsWith('aria-');
    if (value === undefined || (value === false && !spelledOut)) element.removeAttribute(name);
    else element.setAttribute(name, value === true && !spelledOut ? '' : String(value));
  }
}

function filled<E extends Element>(element: E, attributes: Attributes, children: readonly Child[]): E {
  setAttributes(element, attributes);
  for (const child of children) if (child) element.append(child);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

/** Makes real elements of one of the view's drawings. */
export function realise({ tag, attributes, children }: Drawn): SVGElement {
  const element = document.createElementNS(SVG_NAMESPACE, tag);
  for (const name in attributes) if (name !== 'xmlns') element.setAttribute(name, String(attributes[name]));
  for (const child of children) element.append(typeof child === 'string' ? child : realise(child));
  return element;
}

/** Replaces the children. The keyboard's focus passes to the new element that has the same `data-focus`. */
export function refill(parent: Element, children: readonly Child[]): void {
  const key = parent.contains(document.activeElement) ? document.activeElement?.getAttribute('data-focus') : null;
  parent.replaceChildren();
  filled(parent, {}, children);
  if (key) parent.querySelector<HTMLElement>(`[data-focus="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** Text in which code is between backticks. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? html('code', {}, part) : part));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
