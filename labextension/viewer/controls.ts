import { html, svg, type Attributes, type Child } from './dom.js';

/** Strokes on a grid of 16. */
const ICONS = {
  left: 'M10 3.5 5.5 8l4.5 4.5',
  right: 'M6 3.5 10.5 8 6 12.5',
  plus: 'M8 3.5v9M3.5 8h9',
  minus: 'M3.5 8h9',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  expand: 'M9.5 2.5h4v4M13.5 2.5 9.5 6.5M6.5 13.5h-4v-4M2.5 13.5l4-4',
  close: 'M4 4l8 8M12 4l-8 8',
  download: 'M8 2.5v8M4.5 7 8 10.5 11.5 7M3 13.5h10',
  theme: 'M2 4.5h7M12 4.5h2M10.5 2.5v4M2 11.5h2M7 11.5h7M5.5 9.5v4',
  copy: 'M5.5 5.5h8v8h-8zM10.5 3.5v-1h-8v8h1',
  columns: 'M2 3.5h12v9H2zM8 3.5v9',
  grid: 'M2 3.5h12v9H2zM6 3.5v9M10 3.5v9M2 8h12',
  stop: 'M4.5 4.5h7v7h-7z',
} as const;

export function icon(name: keyof typeof ICONS): SVGSVGElement {
  return svg('svg', { class: 'pv-icon', viewBox: '0 0 16 16', 'aria-hidden': true }, svg('path', { d: ICONS[name] }));
}

/** A button that is unavailable is marked `aria-disabled`, not `disabled`, so that it keeps the keyboard's focus. */
export function button(attributes: Attributes, onPress: () => void, ...content: Child[]): HTMLButtonElement {
  const element = html('button', { type: 'button', class: 'pv-button', ...attributes }, ...content);
  element.addEventListener('click', () => {
    if (element.getAttribute('aria-disabled') !== 'true') onPress();
  });
  return element;
}

export function iconButton(
  name: keyof typeof ICONS,
  label: string,
  onPress: () => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  const named = { class: 'pv-button pv-quiet pv-square', 'aria-label': label, title: label, 'data-focus': label };
  return button({ ...named, ...attributes }, onPress, icon(name));
}

export function checkbox(label: string, checked: boolean, onChange: (checked: boolean) => void): HTMLInputElement {
  const element = html('input', { type: 'checkbox', checked, 'aria-label': label, 'data-focus': label });
  element.addEventListener('change', () => onChange(element.checked));
  return element;
}

export function dropdown<Value extends string>(
  label: string,
  choices: readonly (readonly [value: Value, text: string])[],
  chosen: string,
  onChange: (value: Value) => void,
): HTMLSelectElement {
  const element = html('select', { class: 'pv-field', 'aria-label': label, 'data-focus': label });
  for (const [value, text] of choices) element.append(html('option', { value, selected: value === chosen }, text));
  element.addEventListener('change', () => onChange(choices[element.selectedIndex][0]));
  return element;
}

/** Where an arrow, Home or End key leads in a list, if it is one of those. */
export function stepByKey(key: string, index: number, length: number): number | undefined {
  if (key === 'ArrowRight' || key === 'ArrowDown') return Math.min(index + 1, length - 1);
  if (key === 'ArrowLeft' || key === 'ArrowUp') return Math.max(index - 1, 0);
  if (key === 'Home') return 0;
  return key === 'End' ? length - 1 : undefined;
}
