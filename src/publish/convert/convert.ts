// Converts between .ipynb, .als and the Analyzer's literate .md. It reads files and writes none.
import { Checker, checkSource } from '../../model/check.js';
import { errorsIn } from '../../notebook/document/context.js';
import { readNotebook, writeNotebook, type Notebook } from '../../notebook/document/ipynb.js';
import { decodeText } from '../../syntax/decode.js';
import { Refusal, type Diagnostic } from '../../syntax/diagnostic.js';
import { renderDiagnostic } from '../../syntax/excerpt.js';
import { alloyBlocks, ignoredBlocks, isLiterate } from '../../syntax/literate.js';
import { parse } from '../../syntax/parser.js';
import { positionAt, type Source } from '../../syntax/source.js';
import { refuseErrors, renderAll, type Read } from '../input.js';
import { cellsOf, type Arrangement } from './cells.js';
import { edited, inserting, replacing } from './edits.js';
import { ModelFiles, type Converted, type Destination } from './model-files.js';
import { loadModules, placeModules, resolverFor, type Module } from './modules.js';
import { outlineOf } from './outline.js';
import { Pictures } from './pictures.js';
import { versionsOf } from './versions.js';
import { writeModel, type ModelFormat } from './write.js';

export type Format = 'ipynb' | 'als' | 'md';

export interface Input {
  /** As messages show it. */
  readonly name: string;
  readonly format: Format;
  readonly bytes: Uint8Array;
  readonly read: Read;
}

export function formatOf(name: string): Format | undefined {
  const extension = /\.(ipynb|als|md|markdown|qmd)$/i.exec(name)?.[1].toLowerCase();
  return extension === 'markdown' || extension === 'qmd' ? 'md' : (extension as Format | undefined);
}

/** Throws an Obstacle, or a Refusal for a file that cannot be read. */
export async function convert(input: Input, format: Format, destination: Destination): Promise<Converted> {
  const pictures = new Pictures(input.read, destination);
  const notebook = input.format === 'ipynb' ? readNotebook(input.bytes, input.name) : undefined;
  const texts = notebook?.cells.map(({ type, source }) => (type === 'code' ? '' : source)) ?? [sourceOf(input).text];
  // A plain model shows no picture.
  if (format !== 'als') for (const text of texts) pictures.copy(text);
  const { files, warnings } =
    format === 'ipynb'
      ? await toNotebook(input, destination)
      : await toModel(input, notebook && pictures.detach(notebook), format, destination);
  return { files: [...pictures.files, ...files], warnings: [...warnings, ...pictures.warnings, ...optionsLeft(input)] };
}

async function toModel(
  input: Input,
  notebook: Notebook | undefined,
  format: ModelFormat,
  destination: Destination,
): Promise<Converted> {
  const files = new ModelFiles(format, destination);
  if (!notebook) {
    const source = sourceOf(input);
    const original = await loadModules(source, input.read);
    refuseErrors(checkSource(source, resolverFor(original)).diagnostics);
    const isPlainCopy = format === 'als' && !isLiterate(source);
    const text = isPlainCopy ? source.text : writeModel(outlineOf(source).blocks, format, destination.name);
    files.warn(blockWarnings(source));
    files.add({ source: { name: destination.name, text }, opens: original.opens }, []);
    return files.result();
  }
  const versions = await versionsOf(notebook, input.read);
  const names = files.reserve(versions.length);
  for (const [index, { blocks, context, commands, notes }] of versions.entries()) {
    const source = { name: names[index], text: writeModel(blocks, format, names[index]) };
    const cells = [...new Set(commands.map(({ span }) => span.source.name))];
    files.add(await loadModules(source, input.read, context), notes, versions.length > 1 ? cells : undefined);
  }
  return files.result();
}

/** What the Analyzer would skip is of no concern, since each cell is written as a block that it reads. */
function blockWarnings(source: Source): Diagnostic[] {
  return isLiterate(source) ? ignoredBlocks(source).filter(({ code }) => code !== 'cell-block') : [];
}

function optionsLeft(input: Input): string[] {
  const source = input.format === 'md' && sourceOf(input);
  if (!source) return [];
  const lines = alloyBlocks(source).flatMap(({ outer, start }) => {
    const hasOptions = /\n.|\{alloy[\s,]/.test(source.text.slice(outer.start, start));
    return hasOptions ? positionAt(source, outer.start).line : [];
  });
  const where = `${lines.length > 1 ? 'cells at lines' : 'cell at line'} ${lines.join(', ')}`;
  return lines.length > 0 ? [`warning: The options of the ${where} of ${input.name} are left out.`] : [];
}

function sourceOf({ name, bytes }: Input): Source {
  const source = { name, text: decodeText(bytes) };
  const zero = source.text.indexOf('\0');
  if (zero >= 0) throw new Refusal('not-text', 'This is not a text file.', { source, start: zero, end: zero });
  return source;
}

async function toNotebook(input: Input, { name, isBesideInput }: Destination): Promise<Converted> {
  if (input.format === 'ipynb') {
    return { files: [{ path: name, text: writeNotebook(readNotebook(input.bytes, input.name)) }], warnings: [] };
  }
  const { notebook, warnings, errors } = await notebookOf(input, { withModules: !isBesideInput });
  // It is still written, so that they can be corrected there.
  if (errors) warnings.push(`The model has errors, and so has the notebook.\n\n${errors}`);
  return { files: [{ path: name, text: writeNotebook(notebook) }], warnings };
}

/** For an .als or .md file. `errors` is empty where the model has none. */
export async function notebookOf(
  input: Input,
  { withModules = false, mayBeProse = false } = {},
): Promise<Arrangement & { warnings: string[]; errors: string }> {
  const original = await loadModules(sourceOf(input), input.read);
  const { diagnostics } = checkSource(original.source, resolverFor(original));
  const errors = renderAll(errorsIn(diagnostics));
  const warnings = blockWarnings(original.source)
    .filter(({ code }) => !mayBeProse || code !== 'no-blocks')
    .map((each) => renderDiagnostic(each));

  const { root, cells } = withModules ? withModuleCells(original) : { root: original, cells: [] };
  const outline = outlineOf(root.source);
  const module = new Checker().check({ ...outline.parsed, source: outline.source }, resolverFor(root, outline.source));
  return { ...cellsOf(outline, module, { literate: isLiterate(root.source), modules: cells }), warnings, errors };
}

/** A notebook in another folder would not find the files that the model opens, so it gets them as cells. */
function withModuleCells(original: Module): { root: Module; cells: string[] } {
  const {
    root: source,
    modules,
    opened,
  } = placeModules(
    original,
    (module) => module.source,
    () => true,
  );
  const cells = [...modules].map(([path, module]) => {
    const { header } = parse(module);
    if (!header) return `%%module ${path}\n${module.text.trimEnd()}`;
    const parameters = header.params.map(({ name, exactly }) => (exactly ? `exactly ${name.text}` : name.text));
    const line = `%%module ${path}${parameters.length > 0 ? `[${parameters.join(', ')}]` : ''}\n`;
    return edited(module, [inserting(0, line), replacing(header.span, '')]).text.trimEnd();
  });
  return { root: { source, opens: opened }, cells };
}
