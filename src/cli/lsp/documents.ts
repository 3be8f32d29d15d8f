// Keeps the models in step with the editor's texts, and converts between its positions and the checker's offsets.
import {
  NotebookCellKind,
  NotebookDocuments,
  TextDocuments,
  type Connection,
  type NotebookDocument,
  type Position,
  type Range,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { DocumentCell } from '../../notebook/protocol.js';
import { isObject, stringsIn } from '../../util/json.js';
import { OpenFile, OpenNotebook, type OpenModel } from './models.js';

interface DocumentEvents {
  changed(model: OpenModel): void;
  /** A file or a cell is no longer open. */
  closed(uri: string): void;
  saved(): void;
}

export class Documents {
  readonly models = new Map<string, OpenModel>();
  /** By the URI of a file or cell. Changing the line ends changes no position. */
  private readonly texts = new Map<string, { model: OpenModel; text: TextDocument }>();

  constructor(
    connection: Connection,
    private readonly events: DocumentEvents,
  ) {
    const files = new TextDocuments(TextDocument);
    files.onDidChangeContent(({ document }) => {
      const { uri } = document;
      this.update(this.models.get(uri) ?? new OpenFile(uri), [cellOf(document)]);
    });
    files.onDidClose(({ document }) => this.close(document.uri));
    files.onDidSave(() => events.saved());
    files.listen(connection);

    const notebooks = new NotebookDocuments(TextDocument);
    const update = ({ uri, cells }: NotebookDocument): void => {
      const texts = cells.flatMap((cell) => {
        const text = cell.kind === NotebookCellKind.Code && notebooks.getCellTextDocument(cell);
        // VS Code keeps the cell's Jupyter metadata one level down.
        const outer = isObject(cell.metadata) ? cell.metadata : {};
        const metadata = isObject(outer.metadata) ? outer.metadata : outer;
        return text ? { ...cellOf(text), tags: stringsIn(metadata.tags) } : [];
      });
      this.update(this.models.get(uri) ?? new OpenNotebook(uri), texts);
    };
    notebooks.onDidOpen(update);
    notebooks.onDidChange(({ notebookDocument }) => update(notebookDocument));
    notebooks.onDidClose(({ uri }) => this.close(uri));
    notebooks.onDidSave(() => events.saved());
    notebooks.listen(connection);
  }

  modelOf(uri: string): OpenModel | undefined {
    return this.texts.get(uri)?.model;
  }

  offsetAt(uri: string, position: Position): number {
    return this.texts.get(uri)?.text.offsetAt(position) ?? 0;
  }

  rangeOf(uri: string, offsets: Offsets): Range {
    return rangeIn(this.texts.get(uri)?.text ?? textDocument(''), offsets);
  }

  private update(model: OpenModel, cells: readonly DocumentCell[]): void {
    const ids = new Set(cells.map(({ id }) => id));
    for (const { id } of model.texts) if (!ids.has(id)) this.forget(id);
    for (const { id, source } of cells)
      if (this.texts.get(id)?.text.getText() !== source) this.texts.set(id, { model, text: textDocument(source) });
    model.setTexts(cells);
    this.models.set(model.uri, model);
    this.events.changed(model);
  }

  private close(uri: string): void {
    for (const { id } of this.models.get(uri)?.texts ?? []) this.forget(id);
    this.models.delete(uri);
  }

  private forget(uri: string): void {
    this.texts.delete(uri);
    this.events.closed(uri);
  }
}

interface Offsets {
  readonly start: number;
  readonly end: number;
}

export const textDocument = (text: string): TextDocument => TextDocument.create('', 'alloy', 0, text);

export function rangeIn(text: TextDocument, { start, end }: Offsets): Range {
  return { start: text.positionAt(start), end: text.positionAt(end) };
}

function cellOf(document: TextDocument): DocumentCell {
  const source = document
    .getText()
    .replace(/\r\n?/g, '\n')
    .replace(/^\uFEFF/, ' ');
  return { id: document.uri, type: 'code', source };
}
