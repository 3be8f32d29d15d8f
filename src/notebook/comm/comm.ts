// The kernel's end of the comm with the extension. See protocol.ts.
import { isObject, type JsonObject } from '../../util/json.js';
import type { Cell } from '../document/cell.js';
import { NOTEBOOK, type ResolvedSegment } from '../document/context.js';
import { asFailure } from '../document/failure.js';
import { analyseCell } from '../editor/analysis.js';
import { declarationAt } from '../editor/inspect.js';
import { errorBasisOf, valueBasisAt } from '../execute/basis.js';
import type { CellAnalysis, Comm, KernelMessage, MoveOffer, Requests, ValueBasis } from '../protocol.js';
import { recallDepth } from '../queries/deepening.js';
import type { Session } from '../results/session.js';
import { documentIn, isIndex, resultIn } from './messages.js';
import { answerRequest, positionOf, Stale } from './requests.js';

/** A long analysis gives way this often, so that a cell that is run, or a newer document, does not wait for it. */
const SLICE_MS = 8;
const GATHER_MS = 100;
const READ_FILES_EVERY_MS = 2000;

export class KernelComm implements Comm {
  private version: number | undefined;
  /** Counts the analyses begun; only the last one goes on. */
  private analyses = 0;
  private readonly latest = new WeakMap<Cell, CellAnalysis>();
  private readonly values = new WeakMap<Cell, ValueBasis | undefined>();
  private unsentOffer: MoveOffer | undefined;
  private filesRead = -Infinity;
  private pending: ReturnType<typeof setTimeout> | undefined;
  private isClosed = false;

  constructor(
    private readonly session: Session,
    private readonly post: (message: KernelMessage) => void,
    private readonly onClose: () => void,
  ) {}

  async receive(message: unknown): Promise<void> {
    if (!isObject(message) || this.isClosed) return;
    const { type, id } = message;
    if (type === 'stop') this.session.solver.interrupt();
    else if (type === 'document') await this.takeDocument(message);
    else if (type === 'showing') this.takeShowing(message);
    else if (typeof id === 'number') await this.reply(id, message);
  }

  close(): void {
    this.isClosed = true;
    this.analyses++;
    clearTimeout(this.pending);
    this.session.lists.dropDocument(this);
    this.onClose();
  }

  /** Sends the diagnostics and fingerprints of the document as it is now; in a long one, of the edited cells first. */
  async analyse(): Promise<void> {
    const { version, session } = this;
    if (version === undefined) return;
    const mine = ++this.analyses;
    const cells = session.lists.documentOf(this);
    if (performance.now() - this.filesRead > READ_FILES_EVERY_MS) {
      this.filesRead = performance.now();
      await session.workspace.files.refresh();
    }
    const resolved = await session.workspace.place(cells).catch((): ResolvedSegment[][] => []);
    const segments = resolved.flat();
    const isEdited = (index: number): boolean => !this.latest.has(cells[index]);
    const edited = [...resolved.keys()].filter(isEdited);
    const order = [...edited, ...[...resolved.keys()].filter((index) => !isEdited(index))];
    const send = (partial: boolean): void => {
      const entries = resolved.map((_, index) => [cells[index].id, this.latest.get(cells[index])]);
      const offer = this.unsentOffer;
      this.unsentOffer = undefined;
      const values = Object.fromEntries(
        cells.map((cell) => [cell.id, this.values.get(cell)]).filter(([, value]) => value),
      );
      this.send({
        type: 'analysis',
        version,
        cells: Object.fromEntries(entries),
        values,
        offer,
        ...(partial && { partial }),
      });
    };
    let since = performance.now();
    let owesEdited = edited.length > 0;
    for (const [done, index] of order.entries()) {
      if (performance.now() - since > SLICE_MS) {
        if (owesEdited && done >= edited.length) send(true);
        owesEdited &&= done < edited.length;
        await new Promise((resolve) => setTimeout(resolve));
        since = performance.now();
      }
      const analysis = mine === this.analyses && (await analyseCell(session, resolved[index], segments));
      if (!analysis || mine !== this.analyses) return;
      const sites = resolved[index].map((each) => ({ session, resolved: each, segments, inDocument: true }));
      const value = sites.map(valueBasisAt).findLast(Boolean);
      this.values.set(cells[index], value);
      this.latest.set(cells[index], { ...analysis, error: errorBasisOf(analysis, sites, value) });
    }
    if (mine === this.analyses) send(false);
  }

  /** For a change of the instance or state that a result shows, on which only the values of expressions depend. */
  private analyseSoon(): void {
    const hasValue = ({ segments }: Cell): boolean => segments.some(({ kind }) => kind === 'expression');
    if (this.pending !== undefined || !this.session.lists.documentOf(this).some(hasValue)) return;
    this.pending = setTimeout(() => {
      this.pending = undefined;
      void this.analyse();
    }, GATHER_MS);
  }

  offer(offer: MoveOffer): void {
    this.unsentOffer = offer;
    void this.analyse();
  }

  private send(message: KernelMessage): void {
    if (!this.isClosed) this.post(message);
  }

  private async takeDocument(message: JsonObject): Promise<void> {
    const document = documentIn(message);
    if (!document || typeof message.version !== 'number') return;
    const { lists, shown } = this.session;
    this.version = message.version;
    const before = lists.documentOf(this);
    lists.setDocument(this, document);
    // The extension sends an unchanged document when a file is saved.
    if (lists.documentOf(this).every((cell, at) => cell === before[at])) this.filesRead = -Infinity;
    shown.keepOnly(lists.ids());
    await this.analyse();
  }

  private takeShowing(message: JsonObject): void {
    const result = resultIn(message);
    if (!result) return;
    recallDepth(this.session.workspace, result.cellId, result.resume.fingerprint);
    const position = positionOf(this.session, result, isIndex(message.state) ? message.state : undefined);
    const stepped = this.session.shown.get(result.cellId, result.resume)?.stepped ?? false;
    this.session.shown.set(result.cellId, result.resume, position, stepped);
    this.analyseSoon();
  }

  private async reply(id: number, message: JsonObject): Promise<void> {
    try {
      this.send({ type: 'reply', id, value: await this.answer(message) });
    } catch (error) {
      const failure = asFailure(error, { source: NOTEBOOK, start: 0, end: 0 });
      const code = error instanceof Stale ? 'stale' : failure.name === 'Interrupted' ? 'stopped' : 'failed';
      this.send({
        type: 'reply',
        id,
        error: { code, message: error instanceof Stale ? error.message : failure.message },
      });
    }
  }

  private answer(message: JsonObject): Promise<Requests[keyof Requests]['value']> {
    const { type, cellId, offset } = message;
    if (type === 'declaration' && typeof cellId === 'string' && typeof offset === 'number') {
      return declarationAt(this.session, cellId, offset);
    }
    return this.session.solver.inTurn(() => answerRequest(this.session, message));
  }
}
