// `pewter lsp`, over its real protocol.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { sealExercise } from '../../src/notebook/queries/seal.js';
import { PEWTER, scratchFolder, until, writeFiles } from '../support/pewter.js';

const folder = scratchFolder({ 'lib.als': 'module lib\nsig Shared {}\n', 'bad.als': 'sig B { f: Missing }' });
const server = spawn(process.execPath, [PEWTER, 'lsp', '--stdio']);
const client = createMessageConnection(server.stdout, server.stdin);
const published = new Map();
const texts = new Map<string, TextDocument>();
let count = 0;

beforeAll(async () => {
  client.onNotification(
    'textDocument/publishDiagnostics',
    ({ uri, diagnostics }) => void published.set(uri, diagnostics),
  );
  client.listen();
  await client.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
    initializationOptions: { runCommand: 'run' },
  });
});

afterAll(async () => {
  await client.sendRequest('shutdown');
  void client.sendNotification('exit');
  expect((await once(server, 'exit'))[0]).toBe(0);
});

function item(uri: string, text: string) {
  texts.set(uri, TextDocument.create(uri, 'alloy', 1, text));
  return { uri, languageId: 'alloy', version: 1, text };
}

function open(text: string, extension = 'als') {
  const uri = pathToFileURL(join(folder, `model${++count}.${extension}`)).href;
  void client.sendNotification('textDocument/didOpen', { textDocument: item(uri, text) });
  return uri;
}

function openNotebook(...sources: string[]) {
  const uri = pathToFileURL(join(folder, `notebook${++count}.ipynb`)).href;
  const cells = sources.map((_, at) => `cell:${count}-${at}`);
  void client.sendNotification('notebookDocument/didOpen', {
    notebookDocument: {
      uri,
      notebookType: 'jupyter-notebook',
      version: 1,
      cells: cells.map((document) => ({ kind: 2, document })),
    },
    cellTextDocuments: cells.map((cell, at) => item(cell, sources[at])),
  });
  return { uri, cells };
}

async function diagnosticsOf(uri: string) {
  const diagnostics = await until('diagnostics', () => published.get(uri));
  published.delete(uri);
  return diagnostics;
}

/** Asks at the start of the last `needle` in the text. */
function ask(method: string, uri: string, needle = '', more = {}) {
  const text = texts.get(uri)!;
  const position = text.positionAt(text.getText().lastIndexOf(needle));
  return client.sendRequest(`textDocument/${method}`, {
    textDocument: { uri },
    position,
    range: { start: position, end: position },
    ...more,
  });
}

const edited = (uri: string, { changes }) => TextDocument.applyEdits(texts.get(uri)!, changes[uri] ?? []);

describe('errors', () => {
  test.each([
    ['als', 'sig Node {}\nfact { some Nod }\n'],
    ['als', '\uFEFF// 😀\r\nsig Node {}\r\nfact { /* 😀 */ some Nod }\r\n'],
    ['md', '# Nodes\n\n```alloy\nsig Node {}\n```\n\nProse.\n\n```alloy\nfact { some Nod }\n```\n'],
  ])('are marked and fixed in .%s: %j', async (extension, text) => {
    const uri = open(text, extension);
    const [error, ...others] = await diagnosticsOf(uri);
    expect([error.code, error.severity, texts.get(uri)!.getText(error.range), others]).toEqual([
      'unknown-name',
      1,
      'Nod',
      [],
    ]);
    const [fix] = await ask('codeAction', uri, 'Nod }', { context: { diagnostics: [] } });
    expect(edited(uri, fix.edit)).toBe(text.replace('Nod }', 'Node }'));
    void client.sendNotification('textDocument/didChange', {
      textDocument: { uri, version: 2 },
      contentChanges: [{ range: error.range, text: 'Node' }],
    });
    expect(await diagnosticsOf(uri)).toEqual([]);
  });

  test('plain Markdown is left alone', async () => {
    const uri = open('# Notes\n\nall some sig\n', 'md');
    expect(await diagnosticsOf(uri)).toEqual([]);
    expect(await ask('completion', uri, 'ig')).toBeNull();
  });

  test('a file may not declare a name twice', async () => {
    expect(await diagnosticsOf(open('sig A {}\nsig A {}'))).toHaveLength(1);
  });

  test('an error in an opened file is marked at the `open`, until that file is saved', async () => {
    const uri = open('// A model\nopen bad\n');
    const [error] = await diagnosticsOf(uri);
    expect([error.range.start.line, error.message]).toEqual([1, expect.stringMatching(/^bad\.als.*Missing/)]);
    writeFiles(folder, { 'bad.als': 'sig B {}' });
    void client.sendNotification('textDocument/didSave', { textDocument: { uri } });
    expect(await diagnosticsOf(uri)).toEqual([]);
  });
});

describe('a file', () => {
  const MODEL = `open util/ordering[Node]
open lib
/** A place. */
sig Node { edge: set Node, owner: Shared }
pred loop[n: Node] { n in n.edge } // Node
fact { all n: this/Node | lone n.edge and some first }
run loop for 3 but 2 Node
check { no owner }
`;

  test('has hover, completion, an outline and lenses', async () => {
    const uri = open(MODEL);
    expect((await ask('hover', uri, 'Node |')).contents.value).toMatch(/sig Node[^]*A place[^]*model\d+\.als/);
    const { items } = await ask('completion', uri, 'edge and');
    expect(items.slice(0, 2).map(({ label }) => label)).toEqual(['edge', 'owner']);
    const symbols = await ask('documentSymbol', uri);
    expect(symbols.map(({ name }) => name)).toEqual(['Node', 'loop', 'fact', 'loop', 'check']);
    expect(symbols[0].children.map(({ name }) => name)).toEqual(['edge', 'owner']);
    expect(
      (await ask('codeLens', uri)).map(({ range, command }) => [range.start.line, command.title, command.arguments[1]]),
    ).toEqual([
      [6, 'Run', 0],
      [7, 'Check', 1],
    ]);
  });

  test('leads to declarations in itself, in another file and in the library', async () => {
    const uri = open(MODEL);
    expect(await ask('definition', uri, 'edge and')).toMatchObject({
      uri,
      range: { start: { line: 3, character: 11 } },
    });
    for (const name of ['Shared', 'first']) {
      const found = await ask('declaration', uri, name);
      expect(TextDocument.create('', '', 0, readFileSync(new URL(found.uri), 'utf8')).getText(found.range)).toBe(name);
    }
  });

  test('has references that follow scopes', async () => {
    const uri = open(MODEL);
    const lines = async (includeDeclaration: boolean) =>
      (await ask('references', uri, 'n in', { context: { includeDeclaration } })).map(({ range }) => range.start.line);
    expect([await lines(true), await lines(false)]).toEqual([
      [4, 4, 4],
      [4, 4],
    ]);
  });

  test('is renamed everywhere but in comments', async () => {
    const uri = open(MODEL);
    expect(edited(uri, await ask('rename', uri, 'Node |', { newName: 'Place' }))).toBe(
      MODEL.replaceAll('Node', 'Place').replace('// Place', '// Node'),
    );
  });

  test.each([
    ['sig A { f: A } sig B { f: B } fact { some A.f }', 'f }', 'sig A { g: A } sig B { f: B } fact { some A.g }'],
    ['sig A { f: A } { some f and some this.@f }', 'f:', 'sig A { g: A } { some g and some this.@g }'],
    ['sig A {} sig B extends A {} sig C in A {}', 'A {}', 'sig g {} sig B extends g {} sig C in g {}'],
    ['assert a { no none } check a', 'a {', 'assert g { no none } check g'],
    ['enum E { X, Y } run { some X }', 'X', 'enum E { g, Y } run { some g }'],
  ])('renames in %s', async (text, needle, renamed) => {
    const uri = open(text);
    expect(edited(uri, await ask('rename', uri, needle, { newName: 'g' }))).toBe(renamed);
  });

  test.each([
    ['sig A {} fact { all x: A | some y: A | x != y }', 'x', 'y', /clash/],
    ['sig A {} sig B {}', 'B', 'A', /clash/],
    ['sig A {}', 'A', 'all', /not a name/],
    ['sig A {}', 'A', '', /not a name/],
    ['sig A {}', 'A', 'B {} sig C', /not a name/],
    ['sig A {}\nlet m = { some A }', 'A {}', 'B', /line 2.*not known/],
    ['open lib\nfact { some Shared }', 'Shared', 'B', /declared in lib\.als/],
  ])('refuses in %j to rename %s to %j', async (text, needle, newName, message) => {
    await expect(ask('rename', open(text), needle, { newName })).rejects.toThrow(message);
  });
});

describe('a notebook', () => {
  test('has cells that see those above, until they are deleted', async () => {
    const { uri, cells } = openNotebook('sig Node {}', 'run { some Node }');
    expect(await diagnosticsOf(cells[1])).toEqual([]);
    expect((await ask('definition', cells[1], 'Node')).uri).toBe(cells[0]);
    expect((await ask('hover', cells[1], 'Node')).contents.value).toContain('cell 1');
    void client.sendNotification('notebookDocument/didChange', {
      notebookDocument: { uri, version: 2 },
      change: { cells: { structure: { array: { start: 0, deleteCount: 1 }, didClose: [{ uri: cells[0] }] } } },
    });
    expect(await diagnosticsOf(cells[1])).toMatchObject([{ code: 'unknown-name' }]);
  });

  test('is renamed in all cells, with the declarations that replace the first', async () => {
    const sources = ['pred p { some Node }', 'sig Node {}', 'run p for 2 Node', 'sig Node { f: Node }', '#Node'];
    const { cells } = openNotebook(...sources);
    const edit = await ask('rename', cells[1], 'Node', { newName: 'Place' });
    expect(cells.map((cell) => edited(cell, edit))).toEqual(sources.map((text) => text.replaceAll('Node', 'Place')));
  });

  test.each([
    [sealExercise('%%exercise p\npred p { some Node }'), 'Place', /exercise/],
    ['%theme hide Node', 'Place', /not known/],
    ['sig Other {}', 'Other', /clash/],
  ])('is not renamed where that would break %j', async (source, newName, message) => {
    const { cells } = openNotebook('sig Node {}', source);
    await expect(ask('rename', cells[0], 'Node', { newName })).rejects.toThrow(message);
  });
});
