// The small outputs: quiet lines, warnings, code and tables. Their HTML uses only what JupyterLab's sanitizer keeps.
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { renderDiagnostic } from '../../syntax/excerpt.js';
import { element, printable, prose, serialise, type Child, type Element } from '../../view/draw/element.js';
import type { MimeBundle } from '../api.js';

/** Each is legible on a light and on a dark page. */
const STYLES = {
  quiet: 'color: #808080; font-size: 90%',
  warning: 'border-left: 3px solid #d99a00; padding-left: 8px',
  plain: undefined,
};

export type Tone = keyof typeof STYLES;

function bundle(text: string, html: Element): MimeBundle {
  return { 'text/plain': printable(text), 'text/html': serialise(html) };
}

export function lineBundle(text: string, tone: Tone = 'quiet'): MimeBundle {
  return bundle(text, element('div', { class: `pewter-${tone}`, style: STYLES[tone] }, prose(text)));
}

export function warningsBundle(warnings: readonly Diagnostic[]): MimeBundle {
  const text = warnings.map((warning) => renderDiagnostic(warning)).join('\n\n');
  const pre = element('pre', { style: 'margin: 0; white-space: pre-wrap' }, text);
  return bundle(text, element('div', { class: 'pewter-warning', style: STYLES.warning }, pre));
}

export function textBundle(text: string): MimeBundle {
  return { 'text/plain': printable(text) };
}

/** Rows of code and what it means. */
export function tableBundle(rows: readonly (readonly [code: string, meaning: string])[]): MimeBundle {
  const cell = (...children: Child[]): Element => element('td', { style: 'text-align: left' }, children);
  const body = rows.map(([code, meaning]) =>
    element('tr', {}, cell(element('code', {}, code)), cell(...prose(meaning))),
  );
  const text = rows.map(([code, meaning]) => (meaning ? `${code}\n    ${meaning}` : code)).join('\n');
  return bundle(text, element('table', {}, element('tbody', {}, body)));
}
