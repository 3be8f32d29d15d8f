import { serialise } from '../../view/draw/element.js';

/** Safe as text and within a quoted attribute. */
export function escape(text: string): string {
  return serialise(text);
}

/** JSON that cannot end the script element that holds it. */
export function jsonScript(className: string, value: unknown): string {
  const json = JSON.stringify(value).replaceAll('<', '\\u003c');
  return `<script type="application/json" class="${className}">${json}</script>`;
}

export function folded(summary: string, content: string, className = ''): string {
  return `<details class="fold ${className}"><summary>${summary}</summary>${content}</details>`;
}
