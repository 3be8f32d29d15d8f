// XML as a tree of elements with their places, for the Analyzer's instances and themes.
import { XmlElement, XmlError, parseXml as parseDocument } from '@rgrove/parse-xml';
import { Refusal } from '../syntax/diagnostic.js';
import type { Source, Span } from '../syntax/source.js';

export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly Element[];
  /** Of the name in the opening tag. */
  readonly span: Span;
}

// The Analyzer writes a string's control characters as references, which XML forbids. They pass through the parser as
// the 32 noncharacters from U+FDD0, in references of the same length.
const CONTROL_REFERENCE = /&#x00([01][0-9a-f]);/gi;
const hideControl = (_: string, hex: string): string => `&#x${(0xfdd0 + parseInt(hex, 16)).toString(16)};`;
const showControls = (text: string): string =>
  text.replace(/[\ufdd0-\ufdef]/g, (hidden) => String.fromCharCode(hidden.charCodeAt(0) - 0xfdd0));

/** The root element. Throws a Refusal where the text is not XML. Entities that a document defines are never expanded. */
export function parseXml(source: Source): Element {
  // The declaration must come first, but a pasted text often has blank lines before it.
  const skipped = Math.max(0, source.text.search(/\S/));
  const text = source.text.slice(skipped).replace(CONTROL_REFERENCE, hideControl);

  function convert({ name, attributes, children, start }: XmlElement): Element {
    const elements = children.filter((child) => child instanceof XmlElement).map(convert);
    for (const key in attributes) attributes[key] = showControls(attributes[key]);
    const nameStart = skipped + start + 1;
    return { name, attributes, children: elements, span: { source, start: nameStart, end: nameStart + name.length } };
  }

  try {
    return convert(parseDocument(text, { includeOffsets: true }).root as XmlElement);
  } catch (error) {
    if (error instanceof RangeError) {
      throw new Refusal('bad-xml', 'This XML is nested too deeply to read.', { source, start: 0, end: 0 });
    }
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.split('\n')[0].replace(/ \(line \d+, column \d+\)$/, '');
    const start = skipped + [...text].slice(0, error.pos).join('').length;
    const span = { source, start, end: Math.min(start + 1, source.text.length) };
    throw new Refusal('bad-xml', `This is not well-formed XML. ${cause}.`, span);
  }
}
