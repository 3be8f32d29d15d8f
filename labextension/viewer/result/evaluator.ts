import type { Completions, Evaluated } from '../api.js';
import { button, icon, iconButton } from '../controls.js';
import { html, messageOf, prose, refill, setAttributes } from '../dom.js';
import type { Selection } from '../selection.js';

const ENTRIES_KEPT = 20;
const PATIENCE_MS = 400;
const MATCHES_SHOWN = 40;

interface EvaluatorHost {
  /** The shown state, where there is a trace. */
  state(): number | undefined;
  evaluate(expression: string, state: number | undefined): Promise<Evaluated>;
  complete(expression: string, cursor: number): Promise<Completions>;
  stop(): void;
  select(selection: Selection | undefined): void;
}

interface Entry {
  readonly expression: string;
  readonly element: HTMLElement;
  /** By state. */
  readonly answers: Map<number | undefined, Evaluated>;
}

/** A line in which to evaluate expressions in the shown instance. Their values follow the shown state. */
export class Evaluator {
  private readonly log = html('div', { class: 'pv-log', role: 'log', 'aria-label': 'Values' });
  private readonly input = html('input', {
    type: 'text',
    'aria-label': 'Evaluate an expression',
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: 'false',
    enterkeyhint: 'go',
  });
  private readonly stopButton = button({ hidden: true }, () => this.host.stop(), icon('stop'), 'Stop');
  private readonly clearButton = iconButton('close', 'Clear values', () => this.clearAndFocus(), { hidden: true });
  private readonly matches = html('div', { class: 'pv-matches', role: 'status' });
  readonly element = html(
    'div',
    { class: 'pv-evaluator' },
    this.log,
    html('div', { class: 'pv-prompt' }, icon('right'), this.input, this.stopButton, this.clearButton),
    this.matches,
  );
  private entries: Entry[] = [];
  /** The entry whose value is highlighted. */
  private highlighted?: Entry;
  private selection?: Selection;
  /** The text that Tab could take no further, so that another Tab moves the focus. */
  private completed?: string;
  private readonly history: string[] = [];
  /** The place in the history; the draft is at its end. */
  private recalled = 0;
  private draft = '';
  private pending = false;

  constructor(private readonly host: EvaluatorHost) {
    this.input.addEventListener('keydown', (event) => {
      if (event.isComposing) return;
      if (event.key === 'Enter') this.submit();
      else if (event.key === 'ArrowUp') this.recall(-1);
      else if (event.key === 'ArrowDown') this.recall(1);
      else if (event.key === 'Escape') this.highlight(undefined);
      else if (event.key === 'Tab' && !event.shiftKey && this.canComplete()) void this.complete();
      else return;
      event.preventDefault();
    });
    this.input.addEventListener('input', () => refill(this.matches, []));
  }

  setObstacle(obstacle: string | undefined): void {
    setAttributes(this.input, {
      placeholder: obstacle ?? 'Evaluate an expression',
      readonly: obstacle !== undefined,
      'aria-disabled': obstacle !== undefined,
    });
  }

  /** The values go, since they were another instance's. The history stays. */
  clear(): void {
    this.entries = [];
    this.highlighted = undefined;
    refill(this.log, []);
    this.clearButton.hidden = true;
  }

  /** Brings the values into line with the shown state. One expression is evaluated at a time, the latest first. */
  async follow(): Promise<void> {
    const state = this.host.state();
    for (const entry of this.entries) this.render(entry, state);
    const entry = this.entries.findLast(({ answers }) => !answers.has(state));
    if (!entry || this.pending || this.input.readOnly) return;

    this.pending = true;
    const timer = setTimeout(() => (this.stopButton.hidden = false), PATIENCE_MS);
    const answer = await this.host
      .evaluate(entry.expression, state)
      .catch((error: unknown) => ({ error: messageOf(error) }));
    clearTimeout(timer);
    this.pending = false;
    this.stopButton.hidden = true;
    entry.answers.set(state, answer);
    return this.follow();
  }

  /** The user has selected something else, which stepping must not replace. */
  release(selection: Selection | undefined): void {
    if (selection !== this.selection) this.highlighted = undefined;
  }

  private clearAndFocus(): void {
    this.clear();
    this.highlight(undefined);
    this.input.focus();
  }

  private recall(step: number): void {
    if (this.recalled === this.history.length) this.draft = this.input.value;
    this.recalled = Math.max(0, Math.min(this.history.length, this.recalled + step));
    this.input.value = this.history[this.recalled] ?? this.draft;
  }

  private submit(): void {
    const expression = this.input.value.trim();
    if (!expression || this.input.readOnly) return;
    if (this.history.at(-1) !== expression) this.history.push(expression);
    this.recalled = this.history.length;
    this.input.value = '';
    refill(this.matches, []);

    const entry: Entry = { expression, element: html('div', { class: 'pv-entry', hidden: true }), answers: new Map() };
    this.entries.push(entry);
    if (this.entries.length > ENTRIES_KEPT) this.entries.shift()?.element.remove();
    this.log.append(entry.element);
    this.highlighted = entry;
    void this.follow();
  }

  /** Until the value in this state arrives, the entry keeps the one that it has, which says its own state. */
  private render(entry: Entry, state: number | undefined): void {
    const { expression, element, answers } = entry;
    const answer = answers.get(state);
    if (!answer || element.dataset.state === String(state)) return;
    element.dataset.state = String(state);
    const attributes = { class: 'pv-asked', title: 'Show this value in the picture', 'data-focus': 'expression' };
    refill(element, [
      button(attributes, () => this.highlight(entry), expression),
      'error' in answer
        ? html('span', { class: 'pv-value pv-error' }, ...prose(answer.error))
        : html('span', { class: 'pv-value' }, answer.text),
      state !== undefined && 'text' in answer && html('span', { class: 'pv-muted' }, `in state ${state}`),
    ]);
    if (element.hidden) {
      element.hidden = this.clearButton.hidden = false;
      this.log.scrollTop = element.offsetTop;
    }
    if (entry === this.highlighted) this.highlight(entry);
  }

  private highlight(entry: Entry | undefined): void {
    const answer = entry?.answers.get(this.host.state());
    this.highlighted = entry;
    this.selection = answer && 'text' in answer && answer.tuples?.length ? { tuples: answer.tuples } : undefined;
    this.host.select(this.selection);
  }

  private canComplete(): boolean {
    const { value, selectionStart, readOnly } = this.input;
    return !readOnly && value !== this.completed && /[\p{L}\p{N}_$./]$/u.test(value.slice(0, selectionStart ?? 0));
  }

  /** Extends the name as far as its matches agree, and lists them where there are several. */
  private async complete(): Promise<void> {
    const { input } = this;
    const { value } = input;
    this.completed = value;
    const found = await this.host.complete(value, input.selectionStart ?? value.length).catch(() => undefined);
    if (!found || input.value !== value) return;
    const { matches, start, end } = found;
    const shared = matches.length > 0 ? matches.reduce(commonStart) : '';
    if (shared.length >= end - start) input.setRangeText(shared, start, end, 'end');
    this.completed = input.value;
    const offer = (match: string): HTMLElement => {
      const choose = (): void => {
        input.value = value;
        input.setRangeText(match, start, end, 'end');
        input.focus();
        refill(this.matches, []);
      };
      return button({ class: 'pv-button pv-quiet' }, choose, match);
    };
    refill(this.matches, matches.length > 1 ? matches.slice(0, MATCHES_SHOWN).map(offer) : []);
  }
}

function commonStart(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length);
}
