import { commandText, scopesText, verdictOf, type Result } from '../../../src/view/index.js';
import { html, prose, type Child } from '../dom.js';

/** The verdict in words, the command, and the scopes that were used. */
export function heading(result: Result): Child[] {
  const { text, tone } = verdictOf(result);
  const command = commandText(result);
  const scopes = scopesText(result);
  return [
    html('strong', { class: 'pv-verdict', 'data-tone': tone }, ...prose(text)),
    command && html('code', { class: 'pv-command' }, command),
    scopes && html('span', { class: 'pv-scopes' }, scopes),
  ];
}
