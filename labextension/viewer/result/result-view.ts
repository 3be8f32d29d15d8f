import { layOut, type Frame, type Result } from '../../../src/view/index.js';
import type { LayOut, Move, ViewerOptions } from '../api.js';
import { button } from '../controls.js';
import { html, messageOf, prose, refill } from '../dom.js';
import { Explorer } from '../explorer/explorer.js';
import type { Selection } from '../selection.js';
import { Evaluator } from './evaluator.js';
import { ExplanationView } from './explanations.js';
import { Heading } from './heading.js';
import { enumerationControls, traceControls, type LiveState } from './live-controls.js';

/** Most searches end sooner, and a Stop that came and went each time would flicker. */
const PATIENCE_MS = 400;
const NEEDS_KERNEL = 'This needs a running kernel.';
const NEEDS_RUN = 'The model has changed: run the cell again first.';

interface ResultHost {
  options(): ViewerOptions;
  save(result: Result): void;
  fail(error: unknown): void;
}

/** A whole result. It owns the result on show, which its parts change through it. */
export class ResultView {
  private readonly banner = html('div', { class: 'pv-banner pv-stale', role: 'status' });
  private readonly heading = new Heading();
  private readonly enumeration = html('div', { class: 'pv-tools', role: 'group', 'aria-label': 'Instances' });
  private readonly variations = html('div', { class: 'pv-variations', role: 'group', 'aria-label': 'Other traces' });
  private readonly status = html('div', { class: 'pv-status', role: 'status' });
  private readonly explained = html('div', { class: 'pv-explanations' });
  private readonly evaluator = new Evaluator({
    state: () => this.result.instance?.trace && this.result.shown.state,
    evaluate: async (expression) => {
      const answer = await this.host.options().live?.evaluate(this.result, expression, this.result.shown.state);
      return answer ?? { error: NEEDS_KERNEL };
    },
    stop: () => this.host.options().live?.stop(),
    light: (selection, state) => this.light(selection, state),
  });
  readonly element = html(
    'div',
    { class: 'pv-result' },
    this.banner,
    this.heading.element,
    this.status,
    this.evaluator.element,
    this.explained,
  );

  private explorer?: Explorer;
  private explanations: ExplanationView[] = [];
  private shownOnce = false;
  private search?: { slow: boolean };
  private controlInputs: readonly unknown[] = [];
  private disposed = false;

  constructor(
    private result: Result,
    private readonly host: ResultHost,
  ) {
    this.heading.actions.append(this.enumeration);
  }

  /** What has not changed is left alone, so an explanation that arrives late does not disturb the picture. */
  show(incoming: Result): void {
    const before = this.shownOnce ? this.result : undefined;
    const sameInstance = before !== undefined && equal(before.instance, incoming.instance);
    this.shownOnce = true;
    this.result = sameInstance && before.instance ? { ...incoming, instance: before.instance } : incoming;
    this.heading.show(incoming);
    if (!sameInstance) {
      this.evaluator.clear();
      this.say('');
    }
    this.showInstance();
    if (!sameInstance || !equal(before.explanations, incoming.explanations)) this.showExplanations();
    this.refreshControls();
  }

  /** For a change in the kernel's presence, the staleness or the search. */
  refreshControls(): void {
    const { live, stale = false, connected = true } = this.host.options();
    const { result, search } = this;
    // A host reports at each keystroke, and a button that is replaced in the middle of a click loses the click.
    const inputs = [live, stale, connected, result, search, search?.slow];
    if (inputs.every((input, index) => input === this.controlInputs[index])) return;
    this.controlInputs = inputs;
    const obstacle = !connected ? NEEDS_KERNEL : stale ? NEEDS_RUN : undefined;
    const state: LiveState = {
      result,
      obstacle,
      busy: search !== undefined,
      slow: search?.slow ?? false,
      move: (move) => void this.move(move),
      stop: () => live?.stop(),
      say: (message) => this.say(message),
    };
    const steps = live !== undefined && result.resume !== undefined && result.instance !== undefined;
    refill(this.enumeration, steps ? enumerationControls(state) : []);
    refill(this.variations, steps && result.instance?.trace ? traceControls(state) : []);
    this.evaluator.element.hidden = !steps;
    this.evaluator.setObstacle(connected ? obstacle : 'The evaluator needs a running kernel.');

    this.element.classList.toggle('pv-is-stale', stale);
    const rerun = { 'data-focus': 'run', 'aria-disabled': !connected, title: connected ? undefined : NEEDS_KERNEL };
    const staleness = [
      html('span', {}, html('strong', {}, 'Stale: '), 'the model has changed since this result.'),
      live && button(rerun, () => live.runAgain(), 'Run again'),
    ];
    refill(this.banner, stale ? staleness : []);
  }

  dispose(): void {
    this.disposed = true;
    this.explorer?.dispose();
    for (const explanation of this.explanations) explanation.dispose();
  }

  private readonly layOut: LayOut = (instance, theme) => (this.host.options().layout ?? layOut)(instance, theme);

  private say(message: string): void {
    refill(this.status, prose(message));
  }

  private showInstance(): void {
    const { instance, theme, shown, command } = this.result;
    if (!instance) {
      this.explorer?.tools.remove();
      this.explorer?.dispose();
      this.explorer = undefined;
      return;
    }
    this.explorer ??= this.addExplorer();
    const name = command && !command.anonymous ? command.label : 'instance';
    this.explorer.show({ instance, theme, frame: shown, name });
  }

  private addExplorer(): Explorer {
    const explorer = new Explorer({
      layOut: this.layOut,
      allStates: this.host.options().allStates,
      setTheme: (theme) => this.change({ ...this.result, theme }),
      setFrame: (frame) => this.setFrame(frame),
      onSelect: (selection) => this.explanations.forEach((explanation) => explanation.markStep(selection)),
      say: (message) => this.say(message),
      fail: this.host.fail,
    });
    explorer.bar.append(this.variations);
    this.heading.actions.append(explorer.tools);
    this.status.before(explorer.element);
    return explorer;
  }

  private showExplanations(): void {
    for (const explanation of this.explanations) explanation.dispose();
    const host = {
      layOut: this.layOut,
      say: (message: string) => this.say(message),
      fail: this.host.fail,
      theme: this.result.theme,
      reveal: this.host.options().onReveal,
      stage: this.explorer && {
        hover: (selection?: Selection) => this.explorer?.hover(selection),
        light: (selection?: Selection, state?: number) => this.light(selection, state),
      },
    };
    this.explanations = this.result.explanations.map((explanation) => new ExplanationView(explanation, host));
    refill(
      this.explained,
      this.explanations.map((explanation) => explanation.element),
    );
  }

  private light(selection: Selection | undefined, state: number | undefined): void {
    const { instance, shown } = this.result;
    const elsewhere = state !== undefined && state !== shown.state && state < (instance?.trace?.length ?? 0);
    if (elsewhere) this.setFrame({ ...shown, state });
    this.explorer?.select(selection);
  }

  private setFrame({ state, projection }: Frame): void {
    this.change({ ...this.result, shown: { ...this.result.shown, state, projection } });
  }

  private change(result: Result): void {
    this.result = result;
    this.say('');
    this.showInstance();
    this.refreshControls();
    this.host.save(result);
  }

  private async move(move: Move): Promise<void> {
    const { live } = this.host.options();
    if (!live) return;
    const search: { slow: boolean } = (this.search = { slow: false });
    const timer = setTimeout(() => {
      search.slow = true;
      this.say('Searching…');
      this.refreshControls();
    }, PATIENCE_MS);
    this.refreshControls();
    const before = this.result;
    const moved = await live.move(before, move).catch((error: unknown) => ({ message: messageOf(error) }));
    clearTimeout(timer);
    this.search = undefined;
    if (this.disposed) return;
    const replaced = this.result.instance !== before.instance;
    if (replaced || 'message' in moved) {
      this.say('message' in moved ? moved.message : '');
      return this.refreshControls();
    }
    // After a fork the reader stays at the state where the traces part.
    const forked = move.kind === 'fork' && before.shown.state < (moved.result.instance?.trace?.length ?? 0);
    const shown = forked ? { ...moved.result.shown, state: before.shown.state } : moved.result.shown;
    this.say('');
    this.show({ ...moved.result, theme: this.result.theme, shown });
    this.host.save(this.result);
  }
}

function equal(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}
