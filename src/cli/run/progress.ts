// A line on the terminal that says how a long command is getting on. After Ctrl-C it still says what was covered.
import type { Progress } from '../../engine/contract.js';
import { counted } from '../../util/wording.js';
import { oneLine, rewriteStatusLine } from '../terminal.js';

const FIRST_MS = 1000;
const EVERY_MS = 200;

export class ProgressLine {
  private readonly start = performance.now();
  private due = this.start + FIRST_MS;
  private shown = false;

  constructor(
    private readonly label: string,
    private readonly kind: 'run' | 'check',
  ) {}

  update({ phase, clauses, covered, settled }: Progress): void {
    const now = performance.now();
    if (now < this.due) return;
    this.due = now + EVERY_MS;
    this.shown = true;
    const facts = [
      `${Math.floor((now - this.start) / 1000)} s`,
      covered && `no trace of ${covered.from} to ${covered.to} states`,
      settled && `no ${this.kind === 'check' ? 'counterexample' : 'instance'} up to ${counted(settled.atoms, 'atom')}`,
      phase,
      clauses > 0 && `${clauses} clauses`,
    ];
    rewriteStatusLine(`${oneLine(this.label)}: ${facts.filter(Boolean).join(', ')}`);
  }

  clear(): void {
    if (this.shown) rewriteStatusLine('');
    this.shown = false;
  }
}
