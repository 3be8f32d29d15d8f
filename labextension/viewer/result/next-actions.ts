// Walking a model by hand: the actions that can come next in the shown state, and why the others cannot.
import type { NextAction, NextActions } from '../../../src/runner/jobs/actions.js';
import { plural } from '../../../src/util/wording.js';
import { groupBy } from '../../../src/view/collections.js';
import type { Excerpt, Result } from '../../../src/view/index.js';
import { actionLabel, storyOf } from '../../../src/view/trace/story.js';
import { button } from '../controls.js';
import { html, messageOf, prose, refill, setAttributes, type Child } from '../dom.js';

interface NextActionsHost {
  list(state: number): Promise<NextActions>;
  take(state: number, action: string): void;
  reveal(excerpt: Excerpt): void;
}

export class NextActionsPanel {
  readonly element = html('section', { class: 'pv-walk', 'aria-label': 'Next actions', hidden: true });
  private result?: Result;
  /** What the list was asked for. A late answer about another state or trace is dropped. */
  private asked?: { readonly instance: Result['instance']; readonly state: number };
  private showsBlocked = false;

  constructor(private readonly host: NextActionsHost) {}

  /** Undefined closes the panel. */
  show(result: Result | undefined): void {
    this.result = result;
    this.element.hidden = !result;
    if (!result) this.asked = undefined;
    else if (result.instance !== this.asked?.instance || result.shown.state !== this.asked?.state)
      void this.ask(result);
  }

  private async ask({ instance, shown: { state } }: Result): Promise<void> {
    const asked = (this.asked = { instance, state });
    setAttributes(this.element, { 'aria-busy': true });
    if (!this.element.hasChildNodes()) refill(this.element, [html('p', { class: 'pv-muted' }, 'Searching…')]);
    const content = await this.host.list(state).then(
      (answer) => this.contentOf(answer, state),
      (error: unknown) => [html('p', { class: 'pv-error' }, ...prose(messageOf(error)))],
    );
    if (asked !== this.asked) return;
    const hadFocus = this.element.contains(document.activeElement);
    setAttributes(this.element, { 'aria-busy': false });
    refill(this.element, content);
    if (hadFocus && !this.element.contains(document.activeElement)) this.element.querySelector('button')?.focus();
  }

  private contentOf({ actions, leftOut }: NextActions, state: number): Child[] {
    const { instance, ...rest } = this.result ?? {};
    const story = instance && storyOf({ theme: {}, ...rest, instance });
    if (!story) return [];
    const labelOf = (action: NextAction): string => actionLabel(action, story.plan.catalogue);
    const taken = new Set(story.steps[state]?.actions.map(({ text }) => text));
    const offer = (action: NextAction): HTMLElement => {
      const title = taken.has(action.text)
        ? 'This trace takes this action'
        : action.possible
          ? `Fork the trace with ${action.text}`
          : 'It is not known whether this can come next. Click to try it.';
      const attributes = { title, 'aria-current': taken.has(action.text), 'data-focus': action.text };
      // While the list is being replaced, it is about another state.
      const take = (): void => void (this.element.ariaBusy === 'true' || this.host.take(state, action.text));
      return button(attributes, take, labelOf(action), action.possible === null && ' ?');
    };
    const byName = [...groupBy(actions, ({ name }) => name).values()].flat();
    const open = byName.filter(({ possible }) => possible !== false);
    const blocked = byName.filter(({ possible }) => possible === false);
    const reasons = [...groupBy(blocked, ({ name, reason }) => `${name} ${reason}`).values()].map((alike) => {
      const [{ reason = '', excerpt }] = alike;
      const place = excerpt && `${excerpt.source}, line ${excerpt.line}`;
      return html(
        'li',
        {},
        html('strong', {}, alike.map(labelOf).join(', ')),
        html('span', {}, ...prose(reason)),
        excerpt?.cellId === undefined
          ? html('span', { class: 'pv-place' }, place)
          : button({ class: 'pv-place', title: 'Go to the source' }, () => this.host.reveal(excerpt), place),
      );
    });
    const details = html(
      'details',
      { open: this.showsBlocked || open.length === 0 },
      html('summary', {}, `${plural(blocked.length, 'action')} cannot come next`),
      html('ul', { class: 'pv-scroll' }, ...reasons),
    );
    details.addEventListener('toggle', () => open.length > 0 && (this.showsBlocked = details.open));
    const lead = open.length > 0 ? `From state ${state}:` : `No action can come next in state ${state}.`;
    return [
      html('div', { class: 'pv-row' }, html('span', { class: 'pv-muted' }, lead), ...open.map(offer)),
      blocked.length > 0 && details,
      leftOut > 0 && html('p', { class: 'pv-muted' }, `${plural(leftOut, 'more action')} not listed.`),
    ];
  }
}
