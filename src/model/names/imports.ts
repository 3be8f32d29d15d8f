// The modules that a module opens, in writing or not, and the alias of each.
import type { Expr, Name, Open, Paragraph } from '../../syntax/tree.js';
import { childrenOf } from '../../syntax/walk.js';
import type { Part, Root } from '../api.js';

export interface Import {
  readonly part?: Part;
  readonly path: Name;
  readonly args: readonly Name[];
  readonly private: boolean;
  /** Opened with no `open`, and so always the library's. */
  readonly implicit: boolean;
  readonly alias?: string;
}

interface Features {
  readonly sequences: boolean;
  readonly meta: boolean;
}

const featuresByParagraph = new WeakMap<Paragraph, Features>();

/** What in a paragraph changes the model beyond it: `seq` opens a module, and a `$` makes the meta signatures. */
export function featuresOf(paragraph: Paragraph): Features {
  const known = featuresByParagraph.get(paragraph);
  if (known) return known;
  const features = { sequences: false, meta: false };
  const visit = (expr: Expr): void => {
    if (expr.kind === 'unary' && expr.op === 'seq') features.sequences = true;
    if (expr.kind === 'name' && expr.text.includes('$') && !/\$\d+$|^\$/.test(expr.text)) features.meta = true;
    childrenOf(expr).forEach(visit);
  };
  const { source, start, end } = paragraph.span;
  const text = source.text.slice(start, end);
  if (/seq|\$/.test(text)) childrenOf(paragraph).forEach(visit);
  if (paragraph.kind === 'broken') features.sequences = /\bseq\b/.test(text);
  featuresByParagraph.set(paragraph, features);
  return features;
}

export function lastStep(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

function written(open: Open): Import {
  const { path, args } = open;
  const plain = args.length === 0 && !path.text.includes('/') ? path.text : undefined;
  return { part: open, path, args, private: open.isPrivate, implicit: false, alias: open.alias?.text ?? plain };
}

/** Those with no alias of their own get the last step of their path, where it is free. */
export function importsOf({ source, opens, paragraphs }: Root): Import[] {
  const implicit = (path: string, alias?: string, part?: Paragraph, args: Name[] = []): Import => {
    const span = part?.span ?? { source, start: 0, end: 0 };
    return { part, path: { text: path, span }, args, private: false, implicit: true, alias };
  };
  const imports = [implicit('util/integer', 'integer'), ...opens.map(written)];
  for (const paragraph of paragraphs) {
    if (paragraph.kind === 'enum') imports.push(implicit('util/ordering', undefined, paragraph, [paragraph.name]));
  }
  const withSequences = paragraphs.some((paragraph) => featuresOf(paragraph).sequences);
  if (withSequences) imports.push(implicit('util/sequniv', 'seq'));

  const taken = new Set(imports.map(({ alias }) => alias));
  return imports.map((entry) => {
    const alias = lastStep(entry.path.text);
    if (entry.alias || taken.has(alias)) return entry;
    taken.add(alias);
    return { ...entry, alias };
  });
}
