// The modules that a module opens, in writing or not, and the alias of each.
import type { EnumParagraph, Expr, Name, Open, Paragraph } from '../../syntax/tree.js';
import { childrenOf } from '../../syntax/walk.js';
import type { Part, Root } from '../api.js';

export interface Import {
  readonly part?: Part;
  readonly path: Name;
  readonly args: readonly Name[];
  readonly private: boolean;
  /** Opened with no `open`: by an enum, by `seq`, or as util/integer is in every module. */
  readonly implicit: boolean;
  readonly alias?: string;
}

/** What in some paragraphs changes the model beyond them. */
export interface Features {
  /** `seq` opens a module. */
  readonly sequences: boolean;
  /** The first with a `$`, which makes the meta signatures. */
  readonly metaUser?: Paragraph;
  /** Each opens util/ordering. */
  readonly enums: readonly EnumParagraph[];
}

export const NO_FEATURES: Features = { sequences: false, enums: [] };

export function withFeaturesOf(features: Features, paragraph: Paragraph): Features {
  const { sequences, meta } = featuresOf(paragraph);
  if (!sequences && !meta && paragraph.kind !== 'enum') return features;
  return {
    sequences: features.sequences || sequences,
    metaUser: features.metaUser ?? (meta ? paragraph : undefined),
    enums: paragraph.kind === 'enum' ? [...features.enums, paragraph] : features.enums,
  };
}

interface Uses {
  sequences: boolean;
  meta: boolean;
}

const usesByParagraph = new WeakMap<Paragraph, Uses>();

export function featuresOf(paragraph: Paragraph): Uses {
  const known = usesByParagraph.get(paragraph);
  if (known) return known;
  const uses = { sequences: false, meta: false };
  const visit = (expr: Expr): void => {
    if (expr.kind === 'unary' && expr.op === 'seq') uses.sequences = true;
    if (expr.kind === 'name' && expr.text.includes('$') && !/\$\d+$|^\$/.test(expr.text)) uses.meta = true;
    childrenOf(expr).forEach(visit);
  };
  const { source, start, end } = paragraph.span;
  const text = source.text.slice(start, end);
  if (/seq|\$/.test(text)) childrenOf(paragraph).forEach(visit);
  if (paragraph.kind === 'broken') uses.sequences = /\bseq\b/.test(text);
  usesByParagraph.set(paragraph, uses);
  return uses;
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
export function importsOf({ source, opens }: Root, { enums, sequences }: Features): Import[] {
  const implicit = (path: string, alias?: string, part?: Paragraph, args: Name[] = []): Import => {
    const span = part?.span ?? { source, start: 0, end: 0 };
    return { part, path: { text: path, span }, args, private: false, implicit: true, alias };
  };
  const imports = [implicit('util/integer', 'integer'), ...opens.map(written)];
  for (const paragraph of enums) imports.push(implicit('util/ordering', undefined, paragraph, [paragraph.name]));
  if (sequences) imports.push(implicit('util/sequniv', 'seq'));

  const taken = new Set(imports.map(({ alias }) => alias));
  return imports.map((entry) => {
    const alias = lastStep(entry.path.text);
    if (entry.alias || taken.has(alias)) return entry;
    taken.add(alias);
    return { ...entry, alias };
  });
}
