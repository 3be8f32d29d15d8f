// Asks a reader for a prediction, and afterwards sets it beside what happened. JupyterLab and published pages share it.
import type { PredictionKind } from '../../src/notebook/lesson.js';
import { html, refill } from '../viewer/dom.js';

/** What the reader chose or typed. Empty for one who only asked to see the result. */
export type Prediction = string;

/** What the cell gave: its last verdict, or else its value. */
export type Actual = boolean | string | undefined;

const VERDICTS = {
  run: ['There is an instance', 'There is no instance'],
  check: ['There is a counterexample', 'There is no counterexample'],
} as const;

export class PredictionPanel {
  readonly element = html('div', { class: 'pw-prediction', role: 'group', 'aria-label': 'Your prediction' });
  private shown?: string;

  /** `commit` is called with undefined where the reader wants to predict again. */
  constructor(
    readonly kind: PredictionKind,
    private readonly commit: (prediction: Prediction | undefined) => void,
  ) {
    // JupyterLab would take typed letters for its own shortcuts.
    this.element.dataset.lmSuppressShortcuts = 'true';
  }

  update(prediction: Prediction | undefined, actual: Actual): void {
    const state = JSON.stringify([prediction, prediction === undefined || actual]);
    if (state === this.shown) return;
    this.shown = state;
    const verdict = prediction ? this.judge(prediction, actual) : undefined;
    this.element.dataset.state = prediction === undefined ? 'open' : (verdict ?? 'made');
    if (prediction === undefined) return refill(this.element, this.question());
    const remark = verdict && (verdict === 'right' ? ' That is right.' : ' The result is different.');
    const said = prediction
      ? ['You predicted: ', html('strong', {}, prediction), '.', remark]
      : ['You made no prediction.'];
    refill(this.element, [html('span', { role: 'status' }, ...said), this.button('Hide again', undefined, 'pw-quiet')]);
  }

  /** Free text that differs from the value may still mean the same, so it is never called wrong. */
  private judge(prediction: Prediction, actual: Actual): 'right' | 'wrong' | undefined {
    const plain = (text: string): string => text.replace(/[\s{}]/g, '');
    if (this.kind === 'text')
      return typeof actual === 'string' && plain(actual) === plain(prediction) ? 'right' : undefined;
    if (typeof actual !== 'boolean') return undefined;
    return prediction === VERDICTS[this.kind][actual ? 0 : 1] ? 'right' : 'wrong';
  }

  private question(): HTMLElement[] {
    const lead = html('strong', {}, 'Your prediction:');
    const skip = this.button('Just show me', '', 'pw-quiet');
    if (this.kind !== 'text') return [lead, ...VERDICTS[this.kind].map((text) => this.button(text, text)), skip];
    const field = html('input', { type: 'text', 'aria-label': 'Your prediction', maxlength: 200 });
    const submit = (): void => (field.value.trim() ? this.commit(field.value.trim()) : field.focus());
    field.addEventListener('keydown', ({ key }) => key === 'Enter' && submit());
    const show = html('button', { type: 'button', 'data-focus': 'commit' }, 'Show the result');
    show.addEventListener('click', submit);
    return [lead, field, show, skip];
  }

  private button(label: string, prediction: Prediction | undefined, className?: string): HTMLElement {
    const button = html('button', { type: 'button', class: className, 'data-focus': 'commit' }, label);
    button.addEventListener('click', () => this.commit(prediction));
    return button;
  }
}
