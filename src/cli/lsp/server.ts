// The language server: answers an editor's requests with the logic that the kernel and the lab extension use.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver/node';
import type { CursorRequest } from '../../notebook/api.js';
import { complete } from '../../notebook/editor/complete.js';
import { wordAt } from '../../notebook/editor/cursor.js';
import { declarationAt, inspect } from '../../notebook/editor/inspect.js';
import type { CellDiagnostic } from '../../notebook/protocol.js';
import type { Span } from '../../syntax/source.js';
import { isObject } from '../../util/json.js';
import { writeFiles } from '../host/files.js';
import { VERSION } from '../package.js';
import { Documents, rangeIn, textDocument } from './documents.js';
import { OpenFile, type OpenModel } from './models.js';
import { outline } from './outline.js';
import { rename, renameableAt, useAt } from './rename.js';

const TYPING_PAUSE_MS = 200;

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  notebookDocumentSync: { notebookSelector: [{ cells: [{ language: 'alloy' }] }], save: true },
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
  completionProvider: { triggerCharacters: ['.', '%'] },
  hoverProvider: true,
  declarationProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
};

const COMPLETION_KINDS: Readonly<Record<string, lsp.CompletionItemKind>> = {
  sig: lsp.CompletionItemKind.Class,
  field: lsp.CompletionItemKind.Field,
  pred: lsp.CompletionItemKind.Function,
  fun: lsp.CompletionItemKind.Function,
  macro: lsp.CompletionItemKind.Function,
  variable: lsp.CompletionItemKind.Variable,
  module: lsp.CompletionItemKind.Module,
  keyword: lsp.CompletionItemKind.Keyword,
  magic: lsp.CompletionItemKind.Keyword,
};

export class LanguageServer {
  private readonly documents: Documents;
  private readonly timers = new Map<OpenModel, NodeJS.Timeout>();
  /** The editor's command that runs a command of a file, given its URI and its index. */
  private runCommand?: string;
  /** Has copies of the library's modules, since an editor can only open a file. */
  private libraryFolder?: string;

  constructor(private readonly connection: lsp.Connection) {
    this.documents = new Documents(connection, {
      changed: (model) => this.checkSoon(model),
      closed: (uri) => void connection.sendDiagnostics({ uri, diagnostics: [] }),
      saved: () => this.checkAll(),
    });
    connection.onInitialize(({ initializationOptions: options }) => {
      if (isObject(options) && typeof options.runCommand === 'string') this.runCommand = options.runCommand;
      const capabilities = { ...CAPABILITIES, ...(this.runCommand && { codeLensProvider: {} }) };
      return { capabilities, serverInfo: { name: 'Pewter', version: VERSION } };
    });
    connection.onDidChangeWatchedFiles(() => this.checkAll());
    connection.onCodeAction((params) => this.fixes(params));
    connection.onCodeLens(({ textDocument: { uri } }) => this.lenses(uri));
    connection.onDocumentSymbol(({ textDocument: { uri } }) =>
      outline(this.documents.modelOf(uri)?.paragraphs(uri) ?? [], (span) => this.documents.rangeOf(uri, span)),
    );
    connection.onHover((params) => this.at(params, this.hover));
    connection.onCompletion((params) => this.at(params, this.completions));
    connection.onDeclaration((params) => this.at(params, this.declaration));
    connection.onDefinition((params) => this.at(params, this.declaration));
    connection.onReferences((params) =>
      this.at(params, (model, request) => this.references(model, request, params.context)),
    );
    connection.onPrepareRename((params) =>
      this.at(
        params,
        async (model, { cellId, cursor }) => this.locationOf((await renameableAt(model, cellId, cursor)).span).range,
      ),
    );
    connection.onRenameRequest(({ newName, ...params }) =>
      this.at(params, async (model, { cellId, cursor }) => {
        const changes: Record<string, lsp.TextEdit[]> = {};
        for (const span of await rename(model, cellId, cursor, newName)) {
          const { uri, range } = this.locationOf(span);
          (changes[uri] ??= []).push({ range, newText: newName });
        }
        return { changes };
      }),
    );
  }

  private at<T>(
    { textDocument: { uri }, position }: lsp.TextDocumentPositionParams,
    answer: (model: OpenModel, request: Required<CursorRequest>) => Promise<T>,
  ): Promise<T> | null {
    const model = this.documents.modelOf(uri);
    const request = model?.requestAt(uri, this.documents.offsetAt(uri, position));
    return model && request ? answer.call(this, model, { ...request, cellId: uri }) : null;
  }

  private checkAll(): void {
    for (const model of this.documents.models.values()) this.checkSoon(model);
  }

  private checkSoon(model: OpenModel): void {
    if (this.libraryFolder && model.folder === this.libraryFolder) return;
    clearTimeout(this.timers.get(model));
    const check = (): void =>
      void this.check(model).catch((error) => this.connection.console.error(String(error?.stack ?? error)));
    this.timers.set(model, setTimeout(check, TYPING_PAUSE_MS));
  }

  private async check(model: OpenModel): Promise<void> {
    this.timers.delete(model);
    await model.session.workspace.files.refresh();
    for (const [uri, all] of await model.diagnostics()) {
      if (this.documents.modelOf(uri) !== model) continue;
      void this.connection.sendDiagnostics({ uri, diagnostics: all.map((each) => this.diagnosticOf(uri, each)) });
    }
  }

  private diagnosticOf(uri: string, diagnostic: CellDiagnostic): lsp.Diagnostic {
    const { code, message } = diagnostic;
    const severity = diagnostic.severity === 'error' ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning;
    return { range: this.documents.rangeOf(uri, diagnostic), severity, code, message, source: 'Pewter' };
  }

  /** They are worked out from the text as it is now, since the diagnostics that the editor has may be older. */
  private async fixes({ textDocument: { uri }, range }: lsp.CodeActionParams): Promise<lsp.CodeAction[]> {
    const { documents } = this;
    const [from, to] = [documents.offsetAt(uri, range.start), documents.offsetAt(uri, range.end)];
    const all = (await documents.modelOf(uri)?.diagnostics())?.get(uri) ?? [];
    return all
      .filter(({ start, end }) => start <= to && from <= end)
      .flatMap((diagnostic) =>
        diagnostic.fixes.map((fix) => ({
          title: fix.title,
          kind: lsp.CodeActionKind.QuickFix,
          diagnostics: [this.diagnosticOf(uri, diagnostic)],
          edit: {
            changes: { [fix.cellId]: [{ range: documents.rangeOf(fix.cellId, fix), newText: fix.replacement }] },
          },
        })),
      );
  }

  private lenses(uri: string): lsp.CodeLens[] {
    const { runCommand: command } = this;
    const model = this.documents.modelOf(uri);
    if (!command || !(model instanceof OpenFile)) return [];
    // A chain `run a => run b` counts as one command.
    const commands = model
      .paragraphs()
      .filter((each) => each.kind === 'command')
      .filter(({ followsUp }) => !followsUp);
    return commands.map(({ span, verb }, index) => ({
      range: this.documents.rangeOf(uri, span),
      command: { title: verb === 'run' ? 'Run' : 'Check', command, arguments: [uri, index] },
    }));
  }

  private async hover({ session }: OpenModel, request: Required<CursorRequest>): Promise<lsp.Hover | null> {
    const word = wordAt(request);
    const help = word.start < word.end && (await inspect(session, request));
    if (!help) return null;
    // As Markdown, a comment in a model could show a link or an image.
    const contents = { kind: lsp.MarkupKind.PlainText, value: String(help['text/plain']) };
    return { contents, range: this.documents.rangeOf(request.cellId, word) };
  }

  private async completions(model: OpenModel, request: Required<CursorRequest>): Promise<lsp.CompletionList> {
    const { matches, ...replaced } = await complete(model.session, request);
    const range = this.documents.rangeOf(request.cellId, replaced);
    const items = matches
      .filter(({ type }) => type !== 'magic' || !(model instanceof OpenFile))
      .map(({ text, type, signature }, at) => ({
        label: text,
        kind: COMPLETION_KINDS[type] ?? lsp.CompletionItemKind.Value,
        detail: signature,
        sortText: String(at).padStart(4, '0'),
        textEdit: { range, newText: text },
      }));
    return { isIncomplete: true, items };
  }

  private async declaration(
    model: OpenModel,
    { cellId, cursor }: Required<CursorRequest>,
  ): Promise<lsp.Location | null> {
    const found = await declarationAt(model.session, cellId, cursor);
    if (!found) return null;
    if ('cellId' in found) return { uri: found.cellId, range: this.documents.rangeOf(found.cellId, found) };
    // A cell of another notebook has no address.
    if (/\.ipynb, cell \d+$/i.test(found.name)) return null;
    const path = found.library ? this.libraryCopy(found.name, found.text) : resolve(model.folder, found.name);
    return { uri: pathToFileURL(path).href, range: rangeIn(textDocument(found.text), found) };
  }

  private async references(
    model: OpenModel,
    { cellId, cursor }: Required<CursorRequest>,
    { includeDeclaration }: lsp.ReferenceContext,
  ): Promise<lsp.Location[]> {
    const uses = await model.uses();
    const key = useAt(uses, cellId, cursor)?.key;
    return uses
      .filter((use) => use.key === key)
      .filter(
        ({ span, target: { nameSpan } }) =>
          includeDeclaration || span.source !== nameSpan.source || span.start !== nameSpan.start,
      )
      .map(({ span }) => this.locationOf(span));
  }

  private locationOf(span: Span): lsp.Location {
    const uri = span.source.cellId!;
    return { uri, range: this.documents.rangeOf(uri, span) };
  }

  private libraryCopy(name: string, content: string): string {
    if (!this.libraryFolder) {
      const folder = (this.libraryFolder = mkdtempSync(join(tmpdir(), 'pewter-library-')));
      process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
    }
    const path = join(this.libraryFolder, `${basename(name, '.als')}.als`);
    writeFiles([{ path, content }]);
    return path;
  }
}
