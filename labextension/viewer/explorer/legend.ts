import { drawSwatch, entryOf, type LegendEntry, type Theme } from '../../../src/view/index.js';
import { button } from '../controls.js';
import { html, realise, refill } from '../dom.js';

export function swatch(entry: LegendEntry): Element {
  return html('span', { class: 'pv-swatch' }, realise(drawSwatch(entry, 'auto')));
}

/** A switch for all that is drawn, and for all that the theme hides. The rest is in the theme panel. */
export class Legend {
  readonly element = html('div', { class: 'pv-legend', role: 'group', 'aria-label': 'Legend' });
  /** Hiding a signature leaves its relations undrawn. They keep their switches, or the row would shift at each press. */
  private readonly listed = new Set<string>();

  constructor(private readonly restyle: (change: Theme) => void) {}

  /** For another instance. */
  forget(): void {
    this.listed.clear();
  }

  show(entries: readonly LegendEntry[], theme: Theme): void {
    for (const entry of entries) {
      const hiddenByTheme = entryOf(theme[entry.target], entry.label)?.show === false;
      // A witness that is written out needs no key.
      const needsKey = entry.used && (entry.kind !== 'witness' || entry.drawnAs === 'edge');
      if (entry.shown ? needsKey : hiddenByTheme) this.listed.add(keyOf(entry));
    }
    const switches = entries.filter((entry) => this.listed.has(keyOf(entry))).map((entry) => this.switchFor(entry));
    refill(this.element, switches);
  }

  private switchFor(entry: LegendEntry): HTMLElement {
    const { target, label, text, shown } = entry;
    const attributes = {
      class: 'pv-button pv-quiet pv-key',
      role: 'switch',
      'aria-checked': shown,
      'data-focus': keyOf(entry),
      title: `${shown ? 'Hide' : 'Show'} ${label}`,
    };
    return button(attributes, () => this.restyle({ [target]: { [label]: { show: !shown } } }), swatch(entry), text);
  }
}

function keyOf({ target, label }: LegendEntry): string {
  return `${target} ${label}`;
}
