// Reads nbformat 4.0 to 4.5, and writes 4.5 laid out as Jupyter does, so that saving in either gives a small diff.
import { decodeText, normalizeLineEnds } from '../../syntax/decode.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { isObject, stringsIn, type JsonObject } from '../../util/json.js';
import type { DocumentCell } from '../protocol.js';

/** In nbformat's shape, with each text in one string. */
export type NotebookOutput =
  | { readonly output_type: 'display_data'; readonly data: JsonObject; readonly metadata: JsonObject }
  | {
      readonly output_type: 'execute_result';
      readonly data: JsonObject;
      readonly metadata: JsonObject;
      readonly execution_count: number | null;
    }
  | { readonly output_type: 'stream'; readonly name: string; readonly text: string }
  | {
      readonly output_type: 'error';
      readonly ename: string;
      readonly evalue: string;
      readonly traceback: readonly string[];
    };

export interface NotebookCell {
  readonly id: string;
  readonly type: DocumentCell['type'];
  readonly source: string;
  /** Written in place of `metadata.tags`. */
  readonly tags: readonly string[];
  readonly metadata: JsonObject;
  readonly outputs: readonly NotebookOutput[];
  readonly executionCount: number | null;
  readonly attachments?: JsonObject;
}

export interface Notebook {
  readonly cells: readonly NotebookCell[];
  readonly metadata: JsonObject;
}

/** JupyterLab copies this from the kernel into a notebook, and calls one that had anything else modified. */
export const LANGUAGE_INFO = {
  codemirror_mode: 'alloy',
  file_extension: '.als',
  mimetype: 'text/x-alloy',
  name: 'alloy',
  pygments_lexer: 'alloy',
  version: '6.2.0',
};

export const NOTEBOOK_METADATA = {
  kernelspec: { display_name: 'Alloy (Pewter)', language: 'alloy', name: 'alloy' },
  language_info: LANGUAGE_INFO,
};

const CELL_TYPES = ['code', 'markdown', 'raw'] as const;
const VALID_ID = /^[\w-]{1,64}$/;

/** Throws a Refusal that names the cause. A cell whose id is missing or taken gets one made from its position. */
export function readNotebook(content: Uint8Array | string, name: string): Notebook {
  const text = typeof content === 'string' ? normalizeLineEnds(content.replace(/^\uFEFF/, '')) : decodeText(content);
  const refuse = (message: string, at = 0): never => {
    const start = Math.min(at, text.length);
    throw new Refusal('bad-notebook', message, { source: { name, text }, start, end: start });
  };
  const json = parseJson(text, refuse);
  if (!isObject(json)) return refuse('This is not a notebook: it should hold a JSON object with `cells`.');
  if (typeof json.nbformat === 'number' && json.nbformat !== 4) {
    refuse(`This notebook is in format ${json.nbformat}, and Pewter reads format 4. Open it in Jupyter and save it.`);
  }
  if (!Array.isArray(json.cells)) return refuse('This is not a notebook: it has no list of `cells`.');
  const ids = uniqueIds(json.cells);
  const cells = json.cells.map((cell, index) => {
    const read = readCell(cell, ids[index]);
    return (
      read ??
      refuse(
        `Entry ${index + 1} of this notebook's \`cells\` needs a \`cell_type\` of code, markdown or raw, and a text \`source\`.`,
      )
    );
  });
  return { cells, metadata: isObject(json.metadata) ? json.metadata : {} };
}

function parseJson(text: string, refuse: (message: string, at?: number) => never): unknown {
  if (text.trim() === '') refuse('This notebook file is empty.');
  try {
    return JSON.parse(text);
  } catch (error) {
    const conflict = text.search(/^<{7} /m);
    if (conflict >= 0) refuse('This notebook holds an unresolved merge conflict.', conflict);
    if (/^\s*</.test(text)) refuse('This is a web page and not a notebook. Download the raw .ipynb file.');
    const at = placeOfFault(text, String(error));
    const cause = at >= text.trimEnd().length ? 'the file is cut short' : 'its JSON is damaged';
    return refuse(`This notebook cannot be read: ${cause}.`, at);
  }
}

/** V8 gives either a position, or the ten characters on each side of the fault. */
function placeOfFault(text: string, message: string): number {
  const position = /at position (\d+)/.exec(message)?.[1];
  if (position !== undefined) return Number(position);
  const around = /, \.\.\."([^]*)"(?:\.\.\.)? is not valid/.exec(message)?.[1];
  if (around !== undefined) return text.indexOf(around) + 10;
  return /end of/i.test(message) ? text.length : 0;
}

function uniqueIds(cells: readonly unknown[]): string[] {
  const written = cells.map((cell) => (isObject(cell) && typeof cell.id === 'string' ? cell.id : ''));
  const taken = new Set(written);
  const used = new Set<string>();
  return written.map((id, index) => {
    if (!VALID_ID.test(id) || used.has(id)) {
      for (id = `cell-${index + 1}`; taken.has(id);) id += '-1';
      taken.add(id);
    }
    used.add(id);
    return id;
  });
}

function readCell(cell: unknown, id: string): NotebookCell | undefined {
  // A code cell that was taken for another kind would lose its facts in silence.
  const type = isObject(cell) && CELL_TYPES.find((each) => each === cell.cell_type);
  if (!type) return undefined;
  const source = joined(cell.source ?? '');
  if (typeof source !== 'string') return undefined;
  const metadata = isObject(cell.metadata) ? cell.metadata : {};
  return {
    id,
    type,
    source: normalizeLineEnds(source),
    tags: stringsIn(metadata.tags),
    metadata,
    outputs: Array.isArray(cell.outputs) ? cell.outputs.flatMap(readOutput) : [],
    executionCount: typeof cell.execution_count === 'number' ? cell.execution_count : null,
    ...(isObject(cell.attachments) && { attachments: cell.attachments }),
  };
}

/** Outputs can be made again, so a damaged one is passed over. */
function readOutput(output: unknown): NotebookOutput[] {
  if (!isObject(output)) return [];
  const { output_type: type, data, metadata } = output;
  if (type === 'stream') return [{ output_type: type, name: String(output.name), text: String(joined(output.text)) }];
  if (type === 'error') {
    const traceback = stringsIn(output.traceback);
    return [{ output_type: type, ename: String(output.ename), evalue: String(output.evalue), traceback }];
  }
  if (!isObject(data)) return [];
  const shared = { data: mapTexts(data, joined), metadata: isObject(metadata) ? metadata : {} };
  if (type === 'display_data') return [{ output_type: type, ...shared }];
  const count = typeof output.execution_count === 'number' ? output.execution_count : null;
  return type === 'execute_result' ? [{ output_type: type, ...shared, execution_count: count }] : [];
}

export function writeNotebook(notebook: Notebook): string {
  const json = { cells: notebook.cells.map(writeCell), metadata: notebook.metadata, nbformat: 4, nbformat_minor: 5 };
  return `${JSON.stringify(json, withSortedKeys, 1)}\n`;
}

function writeCell(cell: NotebookCell): JsonObject {
  const metadata = { ...cell.metadata, tags: cell.tags.length > 0 ? cell.tags : undefined };
  const shared = { cell_type: cell.type, id: cell.id, metadata, source: lines(cell.source) };
  if (cell.type !== 'code') return { ...shared, attachments: cell.attachments };
  const outputs = cell.outputs.map((output) => {
    if (output.output_type === 'stream') return { ...output, text: lines(output.text) };
    return output.output_type === 'error' ? output : { ...output, data: mapTexts(output.data, lines) };
  });
  return { ...shared, execution_count: cell.executionCount, outputs };
}

export function documentOf(notebook: Notebook): DocumentCell[] {
  return notebook.cells.map(({ id, type, source, tags, metadata }) => {
    return { id, type, source, tags, theme: isObject(metadata.pewter) ? metadata.pewter.theme : undefined };
  });
}

function joined(text: unknown): unknown {
  return Array.isArray(text) && text.every((line) => typeof line === 'string') ? text.join('') : text;
}

function lines(text: unknown): unknown {
  return typeof text === 'string' ? (text.match(/[^\n]*\n|[^\n]+/g) ?? []) : text;
}

function mapTexts(bundle: JsonObject, change: (text: unknown) => unknown): JsonObject {
  const isText = (type: string): boolean => !/[/+]json$/.test(type);
  return Object.fromEntries(Object.entries(bundle).map(([type, data]) => [type, isText(type) ? change(data) : data]));
}

function withSortedKeys(_key: string, value: unknown): unknown {
  return isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}
