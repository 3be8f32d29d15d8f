import { pinnedCommand } from '../../../src/instance/pin.js';
import { layOut, type Frame, type Result } from '../../../src/view/index.js';
import type { LayOut, Live, Move, ViewerOptions } from '../api.js';
import { copyText } from '../clipboard.js';
import { button } from '../controls.js';
import { html, messageOf, prose, refill } from '../dom.js';
import { Explorer } from '../explorer/explorer.js';
import type { Selection } from '../selection.js';
import { Evaluator } from './evaluator.js';
import { ExplanationView } from './explanations.js';
import { Heading } from './heading.js';
import { enumerationControls, variationControls, type LiveState } from './live-controls.js';
import { NextActionsPanel } from './next-actions.js';

/** Most searches end sooner, and a Stop that came and went each time would flicker. */
const PATIENCE_MS = 400;
const NEEDS_KERNEL = 'This needs a running kernel.';
const NEEDS_RUN = 'The model has changed: run the cell again first.';

interface ResultHost {
  options(): ViewerOptions;
  save(result: Result): void;
  fail(error: unknown): void;
}

/** A whole result. It owns the shown result, which its parts change through it. */
export class ResultView {
  private readonly banner = html('div', { class: 'pv-banner pv-stale', role: 'status' });
  private readonly heading = new Heading();
  private readonly enumeration = html('div', { class: 'pv-tools', role: 'group', 'aria-label': 'Instances' });
  private readonly walkTools = html('div', { class: 'pv-tools' });
  private readonly pinButton = button(
    {
      class: 'pv-button pv-quiet',
      title: 'Copy a command that has exactly this instance, as %pin gives it',
      'data-focus': 'pin',
    },
    () => void this.copyAsTest(),
    'Copy as test',
  );
  private readonly status = html('div', { class: 'pv-status', role: 'status' });
  private readonly explained = html('div', { class: 'pv-explanations' });
  private readonly evaluator = new Evaluator({
    state: () => this.result.instance?.trace && this.result.shown.state,
    evaluate: async (expression, state = 0) => this.live().evaluate(this.result, expression, state),
    complete: async (expression, cursor) => this.live().complete(this.result, expression, cursor),
    stop: () => this.host.options().live?.stop(),
    select: (selection) => this.explorer?.select(selection),
  });
  private readonly nextActions = new NextActionsPanel({
    list: async (state) => this.live().actions(this.result, state),
    take: (state, action) => void this.move({ kind: 'action', state, action }),
    reveal: (excerpt) => this.host.options().onReveal?.(excerpt),
  });
  readonly element = html(
    'div',
    { class: 'pv-result' },
    this.banner,
    this.heading.element,
    this.nextActions.element,
    this.status,
    this.evaluator.element,
    this.explained,
  );

  private explorer?: Explorer;
  private explanations: ExplanationView[] = [];
  private shownOnce = false;
  private walking = false;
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
    const inputs = [live, stale, connected, result, search, search?.slow, this.walking];
    if (inputs.every((input, index) => input === this.controlInputs[index])) return;
    this.controlInputs = inputs;
    const obstacle = !connected ? NEEDS_KERNEL : stale ? NEEDS_RUN : undefined;
    const state: LiveState = {
      result,
      obstacle,
      busy: search !== undefined,
      slow: search?.slow ?? false,
      move: (move) => void this.move(move),
      prove: live?.prove,
      stop: () => live?.stop(),
      say: (message) => this.say(message),
    };
    const isLive = live !== undefined && result.resume !== undefined;
    const canWalk =
      isLive && !!result.instance?.trace && !!result.transitions?.steps.some((it) => it.actions.length > 0);
    refill(this.enumeration, isLive ? enumerationControls(state) : []);
    refill(this.heading.variations, [...(isLive ? variationControls(state) : []), !!result.instance && this.pinButton]);
    refill(this.walkTools, [canWalk && this.walkButton(obstacle)]);
    this.nextActions.show(canWalk && this.walking && !obstacle ? result : undefined);
    this.evaluator.element.hidden = !isLive || !result.instance;
    this.evaluator.setObstacle(connected ? obstacle : 'The evaluator needs a running kernel.');
    void this.evaluator.follow();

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

  private live(): Live {
    const { live } = this.host.options();
    if (!live) throw new Error(NEEDS_KERNEL);
    return live;
  }

  private async copyAsTest(): Promise<void> {
    const { instance } = this.result;
    const copied = instance && (await copyText(pinnedCommand({ ...this.result, instance })));
    this.say(copied ? 'Copied a command with `expect`. Paste it into a cell.' : 'The browser did not allow copying.');
  }

  private walkButton(obstacle: string | undefined): HTMLElement {
    const toggle = (): void => {
      this.walking = !this.walking;
      this.refreshControls();
    };
    const attributes = {
      title: obstacle ?? 'List the actions that can come next, and take one',
      'aria-pressed': this.walking && !obstacle,
      'aria-disabled': obstacle !== undefined,
      'data-focus': 'actions',
    };
    return button(attributes, toggle, 'Next actions');
  }

  private say(message: string): void {
    refill(this.status, prose(message));
  }

  private showInstance(): void {
    const { instance, theme, shown, command, transitions, failsAt } = this.result;
    if (!instance) {
      this.explorer?.tools.remove();
      this.explorer?.dispose();
      this.explorer = undefined;
      return;
    }
    this.explorer ??= this.addExplorer();
    const name = command && !command.anonymous ? command.label : 'instance';
    this.explorer.show({ instance, theme, transitions, failsAt, frame: shown, name });
  }

  private addExplorer(): Explorer {
    const explorer = new Explorer({
      layOut: this.layOut,
      allStates: this.host.options().allStates,
      setTheme: (theme) => this.change({ ...this.result, theme }),
      setFrame: (frame) => this.setFrame(frame),
      onSelect: (selection) => {
        this.evaluator.release(selection);
        for (const explanation of this.explanations) explanation.markLine(selection);
      },
      say: (message) => this.say(message),
      fail: this.host.fail,
    });
    explorer.bar.append(this.walkTools);
    this.heading.actions.append(explorer.tools);
    this.nextActions.element.before(explorer.element);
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
        highlight: (selection?: Selection, state?: number) => this.highlight(selection, state),
      },
    };
    this.explanations = this.result.explanations.map((explanation) => new ExplanationView(explanation, host));
    refill(
      this.explained,
      this.explanations.map((explanation) => explanation.element),
    );
  }

  private highlight(selection: Selection | undefined, state: number | undefined): void {
    const { instance, shown } = this.result;
    const elsewhere = state !== undefined && state !== shown.state && state < (instance?.trace?.length ?? 0);
    if (elsewhere) this.setFrame({ ...shown, state });
    this.explorer?.select(selection);
  }

  private setFrame({ state, projection }: Frame): void {
    const { opening, ...shown } = this.result.shown;
    const isOpening = opening && state === shown.state;
    this.change({ ...this.result, shown: { ...shown, state, projection, ...(isOpening && { opening }) } });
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
    if (!live || this.search) return;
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
    this.say('');
    const state = stateAfterMove(move, moved.result);
    this.show({ ...moved.result, theme: this.result.theme, shown: { ...moved.result.shown, state } });
    this.host.save(this.result);
  }
}

/** After a fork the reader stays where the traces part, and after an action goes on to the state that it leads to. */
function stateAfterMove(move: Move, { instance, shown }: Result): number {
  const trace = instance?.trace;
  if (!trace || !('state' in move)) return shown.state;
  if (move.kind === 'fork') return Math.min(move.state, trace.length) - 1;
  return move.state + 1 < trace.length ? move.state + 1 : trace.loop;
}

function equal(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}
