import type { Evaluated } from '../api.js';
import { button, icon, iconButton } from '../controls.js';
import { html, messageOf, prose, refill, setAttributes } from '../dom.js';
import type { Selection } from '../selection.js';

const ENTRIES_KEPT = 20;
const PATIENCE_MS = 400;

interface EvaluatorHost {
  /** The state on show, where there is a trace. */
  state(): number | undefined;
  evaluate(expression: string): Promise<Evaluated>;
  stop(): void;
  light(selection: Selection | undefined, state: number | undefined): void;
}

/** A line in which to evaluate expressions in the instance on show. */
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
  readonly element = html(
    'div',
    { class: 'pv-evaluator' },
    this.log,
    html('div', { class: 'pv-prompt' }, icon('right'), this.input, this.stopButton, this.clearButton),
  );
  private readonly history: string[] = [];
  /** The place in the history; at its end stands the draft. */
  private recalled = 0;
  private draft = '';
  private pending = false;
  /** Counts the clearings, so that a late answer about an earlier instance is dropped. */
  private generation = 0;

  constructor(private readonly host: EvaluatorHost) {
    this.input.addEventListener('keydown', (event) => {
      if (event.isComposing) return;
      if (event.key === 'Enter') void this.submit();
      else if (event.key === 'ArrowUp') this.recall(-1);
      else if (event.key === 'ArrowDown') this.recall(1);
      else if (event.key === 'Escape') host.light(undefined, undefined);
      else return;
      event.preventDefault();
    });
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
    this.generation++;
    refill(this.log, []);
    this.clearButton.hidden = true;
  }

  private clearAndFocus(): void {
    this.clear();
    this.host.light(undefined, undefined);
    this.input.focus();
  }

  private recall(step: number): void {
    if (this.recalled === this.history.length) this.draft = this.input.value;
    this.recalled = Math.max(0, Math.min(this.history.length, this.recalled + step));
    this.input.value = this.history[this.recalled] ?? this.draft;
  }

  private async submit(): Promise<void> {
    const expression = this.input.value.trim();
    if (!expression || this.pending || this.input.readOnly) return;
    if (this.history.at(-1) !== expression) this.history.push(expression);
    this.recalled = this.history.length;
    this.input.value = '';

    const { generation } = this;
    const state = this.host.state();
    this.pending = true;
    const timer = setTimeout(() => (this.stopButton.hidden = false), PATIENCE_MS);
    const answer = await this.host.evaluate(expression).catch((error: unknown) => ({ error: messageOf(error) }));
    clearTimeout(timer);
    this.pending = false;
    this.stopButton.hidden = true;
    if (generation === this.generation) this.record(expression, state, answer);
  }

  private record(expression: string, state: number | undefined, answer: Evaluated): void {
    const selection = 'error' in answer || !answer.tuples?.length ? undefined : { tuples: answer.tuples };
    const light = (): void => this.host.light(selection, state);
    const entry = html(
      'div',
      { class: 'pv-entry' },
      button({ class: 'pv-asked', title: 'Show this value in the picture' }, light, expression),
      'error' in answer
        ? html('span', { class: 'pv-value pv-error' }, ...prose(answer.error))
        : html('span', { class: 'pv-value' }, answer.text),
      state !== undefined && 'text' in answer && html('span', { class: 'pv-muted' }, `in state ${state}`),
    );
    this.log.append(entry);
    if (this.log.childElementCount > ENTRIES_KEPT) this.log.firstElementChild?.remove();
    this.log.scrollTop = entry.offsetTop;
    this.clearButton.hidden = false;
    if (state === this.host.state()) light();
  }
}
