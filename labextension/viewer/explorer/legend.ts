import { drawSwatch, type LegendEntry, type Theme } from '../../../src/view/index.js';
import { button } from '../controls.js';
import { html, realise } from '../dom.js';

export function swatch(entry: LegendEntry): Element {
  return html('span', { class: 'pv-swatch' }, realise(drawSwatch(entry, 'auto')));
}

/** A switch for all that is drawn, and for all that the theme hides. The rest is in the theme panel. */
export function legendSwitches(
  entries: readonly LegendEntry[],
  theme: Theme,
  restyle: (change: Theme) => void,
): HTMLElement[] {
  const hiddenByTheme = ({ target, label }: LegendEntry): boolean => theme[target]?.[label]?.show === false;
  return entries
    .filter((entry) => (entry.shown ? entry.used : hiddenByTheme(entry)))
    .map((entry) => {
      const { target, label, text, shown } = entry;
      const attributes = {
        class: 'pv-button pv-quiet pv-key',
        role: 'switch',
        'aria-checked': shown,
        'data-focus': `${target} ${label}`,
        title: `${shown ? 'Hide' : 'Show'} ${label}`,
      };
      return button(attributes, () => restyle({ [target]: { [label]: { show: !shown } } }), swatch(entry), text);
    });
}
