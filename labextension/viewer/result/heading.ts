import { commandText, scopesText, verdictOf, type Result } from '../../../src/view/index.js';
import { html, prose, refill } from '../dom.js';

/** The verdict in words, the command, the scopes that were used, and the notices. */
export class Heading {
  private readonly title = html('div', { class: 'pv-title', 'aria-live': 'polite' });
  private readonly scopes = html('div', { class: 'pv-scopes' });
  private readonly notices = html('div');
  readonly actions = html('div', { class: 'pv-actions' });
  readonly element = html(
    'div',
    {},
    html('div', { class: 'pv-head' }, this.title, this.scopes, this.actions),
    this.notices,
  );

  show(result: Result): void {
    const { text, tone } = verdictOf(result);
    const command = !result.command?.anonymous && commandText(result);
    refill(this.title, [
      html('strong', { class: 'pv-verdict', 'data-tone': tone }, ...prose(text)),
      ' ',
      command && html('code', {}, command),
    ]);
    this.scopes.textContent = scopesText(result);
    const notices = result.notices.map((notice) => html('p', { class: 'pv-banner' }, ...prose(notice)));
    refill(this.notices, notices);
  }
}
