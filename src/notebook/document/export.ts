// A notebook's model as text that the Alloy Analyzer accepts: for `%model`, `%save` and the converter.
import type { CheckedModule, OpenedModule, Part, Root } from '../../model/api.js';
import { folderOf, joinPath, relativePath, withoutDots } from '../../model/paths.js';
import { tokenize } from '../../syntax/lexer.js';
import type { Span } from '../../syntax/source.js';
import type { CommandParagraph, SigParagraph } from '../../syntax/tree.js';
import { isMagic } from './cell.js';
import { errorsIn, rootOf, type Context, type ResolvedSegment } from './context.js';
import { moduleOf } from './effects.js';

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** With the checked module, names that end in primes are rewritten with `"`, since Alloy 6 refuses them. */
export function modelText(
  parts: readonly Part[],
  commands: readonly CommandParagraph[],
  module?: CheckedModule,
): string {
  const { header, opens, paragraphs } = rootOf(parts);
  const text = (part: Part): string => partText(part, module);
  const blocks = [header && text(header), opens.map(text).join('\n'), ...[...paragraphs, ...commands].map(text)];
  return blocks.flatMap((block) => (block ? `${block}\n` : [])).join('\n');
}

export function moduleFiles({ modules }: Context, segments: readonly ResolvedSegment[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const [name, module] of modules) {
    const { header, opens, paragraphs } = module.parsed;
    const home = segments.find(({ segment }) => isMagic(segment, '%%module') && moduleOf(segment) === module);
    files.set(name, modelText([...(header ? [header] : []), ...opens, ...paragraphs], [], home?.module));
  }
  return files;
}

/**
 * The `filename` and `sources` of an instance's XML, from which the Analyzer's evaluator reads the model. It finds a
 * source only under an absolute path. The folder is made up, so that the file does not depend on where it was saved.
 */
export function analyzerSources(
  module: CheckedModule,
  name: string,
): { filename: string; sources: { filename: string; content: string }[] } {
  const root = module.modules();
  const texts = new Map<string, string>();
  const place = ({ text, opens }: OpenedModule, path: string): void => {
    if (texts.has(path)) return;
    const content = modelText(soundParts(text, module), [], module);
    texts.set(path, content.replace(/^((?:private\s+)?open\s+)(?:\.\.?\/)+/gm, '$1'));
    for (const [written, opened] of opens) {
      place(opened, joinPath(folderOf(path), `${relativePath(text.header, withoutDots(written))}.als`));
    }
  };
  // The root's name cannot be that of a module, since it is no Alloy name.
  place(root, `${folderOf(root.text.header?.name.text ?? '')}${name}.model.als`);
  const depth = Math.max(...[...texts.keys()].map((path) => path.split('../').length - 1));
  const sources = [...texts].map(([path, content]) => ({
    filename: joinPath(`/pewter/${'up/'.repeat(depth)}`, path),
    content,
  }));
  // On Windows, the Analyzer puts the drive before each path.
  const onWindows = sources.map(({ filename, content }) => ({
    filename: `C:${filename.replaceAll('/', '\\')}`,
    content,
  }));
  return { filename: sources[0].filename, sources: [...sources, ...onWindows] };
}

/** A notebook may have a predicate that does not check, so long as no command calls it. The Analyzer refuses one. */
function soundParts({ header, opens, paragraphs }: Root, module: CheckedModule): Part[] {
  const faulty = new Set(paragraphs.filter((part) => errorsIn(module.report(part).diagnostics).length > 0));
  for (const { span } of faulty) {
    const isInside = (other: Span): boolean =>
      other.source === span.source && span.start <= other.start && other.end <= span.end;
    for (const part of paragraphs) {
      if (module.references(part).some(({ target }) => isInside(target.nameSpan))) faulty.add(part);
    }
  }
  return [...(header ? [header] : []), ...opens, ...paragraphs.filter((part) => !faulty.has(part))];
}

/** The part as it was written, under its doc comment. */
export function partText(part: Part, module?: CheckedModule): string {
  const { source, start, end } = part.span;
  const edits = [...(part.kind === 'sig' ? namesEdit(part) : []), ...(module ? primeEdits(part, module) : [])];
  let text = '';
  let done = start;
  for (const edit of edits.sort((a, b) => a.start - b.start)) {
    if (edit.start < done) continue;
    text += source.text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  const doc = 'doc' in part && part.doc ? `${part.doc.replace(/^/gm, '// ').replace(/ +$/gm, '')}\n` : '';
  return doc + text + source.text.slice(done, end);
}

/** `sig A, B` may have lost a name to a later cell. */
function namesEdit({ span, names }: SigParagraph): Edit[] {
  const { tokens } = tokenize(span.source, span);
  const first = tokens.findIndex(({ kind }) => kind === 'sig') + 1;
  let last = first;
  while (tokens[last + 1].kind === ',' && tokens[last + 2].kind === 'name') last += 2;
  if (last - first === 2 * (names.length - 1)) return [];
  return [{ start: tokens[first].start, end: tokens[last].end, text: names.map(({ text }) => text).join(', ') }];
}

function primeEdits(part: Part, module: CheckedModule): Edit[] {
  if (!/['‘’]/.test(part.span.source.text.slice(part.span.start, part.span.end))) return [];
  return module.references(part).flatMap(({ span, target }) => {
    if (!target.name.endsWith("'")) return [];
    const text = span.source.text.slice(span.start, span.end).replace(/['‘’]/g, '"');
    return [{ start: span.start, end: span.end, text }];
  });
}
