// Asks a reader for a prediction, and afterwards sets it beside what happened. JupyterLab and published pages share it.
import type { PredictionKind } from '../../src/notebook/lesson.js';
import { judgePrediction, REMARKS, VERDICTS, type Actual, type Prediction } from '../../src/notebook/prediction.js';
import { html, refill } from '../viewer/dom.js';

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
    const verdict = prediction ? judgePrediction(this.kind, prediction, actual) : undefined;
    this.element.dataset.state = prediction === undefined ? 'open' : (verdict ?? 'made');
    if (prediction === undefined) return refill(this.element, this.question());
    const remark = verdict && ` ${REMARKS[verdict]}`;
    const said = prediction
      ? ['You predicted: ', html('strong', {}, prediction), '.', remark]
      : ['You made no prediction.'];
    refill(this.element, [html('span', { role: 'status' }, ...said), this.button('Hide again', undefined, 'pw-quiet')]);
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
