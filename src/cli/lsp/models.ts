// What an editor has open, as the checker sees it: a model file, or the cells of a notebook.
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { CheckedSource } from '../../model/api.js';
import { checkSource } from '../../model/check.js';
import type { CursorRequest } from '../../notebook/api.js';
import type { ResolvedSegment } from '../../notebook/document/context.js';
import { placeOf } from '../../notebook/document/faults.js';
import { analyseCell } from '../../notebook/editor/analysis.js';
import { sealedUse, usesInFile, usesInNotebook, type Use } from './references.js';
import type { CellDiagnostic, DocumentCell } from '../../notebook/protocol.js';
import { Session } from '../../notebook/results/session.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { alloyBlocks, ignoredBlocks, isLiterate, maskProse } from '../../syntax/literate.js';
import { parse } from '../../syntax/parser.js';
import type { Source, Span } from '../../syntax/source.js';
import type { Paragraph } from '../../syntax/tree.js';
import { readFile, readOnlyFiles } from '../host/files.js';

/** Each text has its URI as its id, and so as the `cellId` of its source. Its lines end in "\n" alone. */
export abstract class OpenModel {
  readonly session: Session;
  readonly folder: string;
  readonly name: string;
  texts: readonly DocumentCell[] = [];

  constructor(readonly uri: string) {
    const path = pathOf(uri);
    this.folder = path ? dirname(path) : process.cwd();
    this.name = basename(path ?? uri);
    // Nothing here solves, so no thread is started.
    const solving = { startWorker: () => ({ post: () => undefined, terminate: () => undefined }) };
    this.session = new Session({ files: readOnlyFiles(this.folder, readFile), solving }, {});
  }

  /** The Alloy text of each cell, or of the file with its prose blanked out. */
  get sources(): Source[] {
    return this.session.lists.documentOf(this).map(({ source }) => source);
  }

  /** Undefined in prose. */
  requestAt(uri: string, cursor: number): CursorRequest | undefined {
    const cell = this.session.lists.documentOf(this).find(({ id }) => id === uri);
    return cell && { code: cell.code, cursor, cellId: uri };
  }

  setTexts(texts: readonly DocumentCell[]): void {
    this.texts = texts;
    this.session.lists.setDocument(this, texts);
  }

  abstract diagnostics(): Promise<Map<string, readonly CellDiagnostic[]>>;
  abstract uses(): Promise<Use[]>;
  abstract paragraphs(uri: string): readonly Paragraph[];
  abstract sealedUse(name: string): Promise<Span | undefined>;
  /** Another model in the same place, on which an edit can be tried. */
  abstract blank(): OpenModel;
}

function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

export class OpenNotebook extends OpenModel {
  async diagnostics(): Promise<Map<string, readonly CellDiagnostic[]>> {
    const cells = this.session.lists.documentOf(this);
    const resolved = await this.session.workspace.place(cells);
    const segments = resolved.flat();
    const all = new Map<string, readonly CellDiagnostic[]>();
    for (const [at, { id }] of cells.entries())
      all.set(id!, (await analyseCell(this.session, resolved[at], segments)).diagnostics);
    return all;
  }

  async uses(): Promise<Use[]> {
    return usesInNotebook(this.session, await this.segments());
  }

  paragraphs(uri: string): readonly Paragraph[] {
    const cell = this.session.lists.documentOf(this).find(({ id }) => id === uri);
    return cell?.segments.flatMap((segment) => (segment.kind === 'paragraphs' ? segment.parsed.paragraphs : [])) ?? [];
  }

  async sealedUse(name: string): Promise<Span | undefined> {
    return sealedUse(name, await this.segments());
  }

  blank(): OpenModel {
    return new OpenNotebook(this.uri);
  }

  private async segments(): Promise<ResolvedSegment[]> {
    return (await this.session.workspace.place(this.session.lists.documentOf(this))).flat();
  }
}

/** It is checked as `pewter run` checks it. Help with typing treats it as a notebook of one cell. */
export class OpenFile extends OpenModel {
  private source: Source = { name: '', text: '' };
  private checked?: { source: Source; version: number; result: CheckedSource };

  override setTexts(texts: readonly DocumentCell[]): void {
    const [{ source: text }] = texts;
    if (text !== this.source.text || !this.source.name) this.source = { name: this.name, text, cellId: this.uri };
    super.setTexts([{ ...texts[0], name: this.name, source: isLiterate(this.source) ? maskProse(text) : text }]);
    this.texts = texts;
  }

  override requestAt(uri: string, cursor: number): CursorRequest | undefined {
    const { source } = this;
    const isProse =
      isLiterate(source) && !alloyBlocks(source).some(({ start, end }) => start <= cursor && cursor < end);
    return isProse ? undefined : super.requestAt(uri, cursor);
  }

  async diagnostics(): Promise<Map<string, readonly CellDiagnostic[]>> {
    // Most Markdown files are not models.
    if (isLiterate(this.source) && ignoredBlocks(this.source)[0]?.code === 'no-blocks')
      return new Map([[this.uri, []]]);
    const { diagnostics, commands, module } = await this.check();
    const { opens } = module.modules().text;
    const here = ({ severity, code, message, span, fixes = [] }: Diagnostic): CellDiagnostic => {
      const isHere = span.source.cellId === this.uri;
      const open = opens.find(({ path }) => span.source.name.includes(path.text)) ?? opens[0];
      const { start, end } = isHere ? span : (open?.span ?? { start: 0, end: 0 });
      const own = fixes.filter((fix) => fix.span.source.cellId === this.uri);
      return {
        severity,
        code,
        message: isHere ? message : `${placeOf(span)}: ${message}`,
        start,
        end,
        fixes: own.map(({ title, replacement, span: { start, end } }) => ({
          title,
          replacement,
          cellId: this.uri,
          start,
          end,
        })),
      };
    };
    const all = [...diagnostics, ...commands.flatMap(({ errors }) => errors)].map(here);
    return new Map([[this.uri, [...new Map(all.map((each) => [`${each.start} ${each.message}`, each])).values()]]]);
  }

  async uses(): Promise<Use[]> {
    return usesInFile((await this.check()).module);
  }

  paragraphs(): readonly Paragraph[] {
    return parse(this.source).paragraphs;
  }

  async sealedUse(): Promise<undefined> {
    return undefined;
  }

  blank(): OpenModel {
    return new OpenFile(this.uri);
  }

  private async check(): Promise<CheckedSource> {
    const { source, checked } = this;
    const { workspace } = this.session;
    if (checked?.source === source && checked.version === workspace.files.version) return checked.result;
    const result = await workspace.files.settle(() => checkSource(source, workspace.resolverFor(source)));
    this.checked = { source, version: workspace.files.version, result };
    return result;
  }
}
