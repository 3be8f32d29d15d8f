import { commandText, scopesText, verdictOf, type Result } from '../../../src/view/index.js';
import { html, prose, refill } from '../dom.js';

/** The verdict in words, the command, the scopes that were used, and the notices. */
export class Heading {
  private readonly title = html('div', { class: 'pv-title', 'aria-live': 'polite' });
  private readonly scopes = html('div', { class: 'pv-scopes' });
  private readonly notices = html('div');
  readonly actions = html('div', { class: 'pv-actions' });
  /** Beside the scopes. */
  readonly variations = html('div', { class: 'pv-variations', role: 'group', 'aria-label': 'Other instances' });
  readonly element = html(
    'div',
    {},
    html(
      'div',
      { class: 'pv-head' },
      this.title,
      this.actions,
      html('div', { class: 'pv-subhead' }, this.scopes, this.variations),
    ),
    this.notices,
  );

  show(result: Result): void {
    const { text, tone } = verdictOf(result);
    const command = !result.command?.anonymous && commandText(result);
    refill(this.title, [
      html('strong', { class: 'pv-verdict', 'data-tone': tone }, ...prose(text)),
      ' ',
      command && html('code', {}, command),
      result.smallest && ' ',
      result.smallest && html('span', { class: 'pv-tag', title: 'It is proved that none is smaller' }, 'smallest'),
    ]);
    // A long line breaks between its parts, where it can.
    const parts = scopesText(result).split(/(?<=;) /);
    refill(
      this.scopes,
      parts.flatMap((part, index) => [index > 0 && ' ', part && html('span', {}, part)]),
    );
    const notices = result.notices.map((notice) => html('p', { class: 'pv-banner' }, ...prose(notice)));
    refill(this.notices, notices);
  }
}
