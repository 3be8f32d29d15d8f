import type { Instance } from '../../../src/instance/instance.js';
import { decodeText } from '../../../src/syntax/decode.js';
import {
  COLOURS,
  entryOf,
  mergeThemes,
  readAnalyzerTheme,
  SHAPES,
  themeTargets,
  themeWords,
  type Axis,
  type Colour,
  type LegendEntry,
  type SigStyle,
  type Theme,
} from '../../../src/view/index.js';
import { copyText } from '../clipboard.js';
import { button, checkbox, dropdown } from '../controls.js';
import { html, messageOf, refill, type Child } from '../dom.js';
import { swatch } from './legend.js';
import { projecting } from './steppers.js';

const SIG_HEADINGS = ['Signature', 'Show', 'Label', 'Colour', 'Shape', 'As attribute', 'Hide unconnected', 'Project'];
const RELATION_HEADINGS = ['Relation', 'Show', 'Label', 'Colour', '', 'As attribute', '', ''];
const LAYOUT_CHOICES = [
  ['', 'automatic'],
  ['layered', 'in layers'],
  ['force', 'by forces'],
  ['tables', 'tables only'],
] as const;
const DIRECTION_CHOICES = [
  ['', 'automatic'],
  ['down', 'downwards'],
  ['right', 'to the right'],
] as const;

interface Styled {
  readonly instance: Instance;
  readonly theme: Theme;
  /** How each signature and relation is drawn, defaults included. */
  readonly legend: readonly LegendEntry[];
  readonly axes: readonly Axis[];
}

interface ThemeEvents {
  setTheme(theme: Theme): void;
  say(message: string): void;
}

export class ThemePanel {
  private readonly grid = html('div', { class: 'pv-scroll' });
  private readonly footer = html('div', { class: 'pv-row' });
  private readonly picker = html('input', { type: 'file', accept: '.thm', hidden: true });
  readonly element = html(
    'section',
    { class: 'pv-theme', 'aria-label': 'Theme', hidden: true },
    this.grid,
    this.footer,
    this.picker,
  );
  private instance?: Instance;
  private theme: Theme = {};
  /** The theme that typing a label made. Redrawing for it would take the field from under the user's hands. */
  private typed?: Theme;

  constructor(private readonly events: ThemeEvents) {
    this.picker.addEventListener('change', () => void this.load());
  }

  show({ instance, theme, legend, axes }: Styled): void {
    const current = instance === this.instance && theme === this.typed;
    this.instance = instance;
    if (current) return;
    this.theme = theme;
    const rowsOf = (target: LegendEntry['target']): HTMLElement[] =>
      legend.filter((entry) => entry.target === target).map((entry) => this.row(entry, axes));
    const group = (headings: readonly string[], rows: readonly HTMLElement[]): Child => {
      const head = html('tr', {}, ...headings.map((text) => html(text ? 'th' : 'td', { scope: 'col' }, text)));
      return rows.length > 0 && html('tbody', {}, head, ...rows);
    };
    const projected = axes.filter((axis) => axis.projected).map((axis) => this.projectedRow(axis, axes));
    const sigs = group(SIG_HEADINGS, [...projected, ...rowsOf('sigs')]);
    refill(this.grid, [html('table', {}, sigs, group(RELATION_HEADINGS, rowsOf('relations')))]);
    refill(this.footer, this.generalControls());
  }

  private restyle(change: Theme): Theme {
    this.theme = mergeThemes(this.theme, change);
    this.events.setTheme(this.theme);
    return this.theme;
  }

  private row(entry: LegendEntry, axes: readonly Axis[]): HTMLElement {
    const { target, label, drawnAs } = entry;
    const style: SigStyle = entryOf(this.theme[target], label) ?? {};
    const set = (change: SigStyle): Theme => this.restyle({ [target]: { [label]: change } });
    const hasNodes = target === 'sigs' && drawnAs !== 'badge';
    const axis = target === 'sigs' ? axes.find(({ sig }) => sig === label) : undefined;

    const name = html('input', {
      class: 'pv-field',
      value: style.label,
      placeholder: style.label === undefined ? entry.text : label,
      'aria-label': `Label of ${label}`,
      'data-focus': `Label of ${label}`,
      spellcheck: 'false',
    });
    name.addEventListener('change', () => (this.typed = set({ label: name.value.trim() || undefined })));

    const colours = [...new Set<Colour>([...COLOURS, entry.colour])].map((colour) => [colour, colour] as const);
    const shapes = SHAPES.map((shape) => [shape, shape] as const);
    const cells: Child[] = [
      checkbox(`Show ${label}`, entry.shown, (show) => set({ show })),
      name,
      dropdown(`Colour of ${label}`, colours, entry.colour, (colour) => set({ colour })),
      hasNodes && dropdown(`Shape of ${label}`, shapes, entry.shape ?? 'box', (shape) => set({ shape })),
      drawnAs !== 'badge' &&
        checkbox(`${label} as attribute`, drawnAs === 'attribute', (attribute) => set({ attribute })),
      hasNodes &&
        checkbox(`Hide unconnected ${label}`, entry.hideUnconnected ?? false, (hideUnconnected) =>
          set({ hideUnconnected }),
        ),
      axis && this.projectBox(axis, axes),
    ];
    return html('tr', {}, html('th', { scope: 'row' }, swatch(entry), label), ...cells.map((c) => html('td', {}, c)));
  }

  /** A projected signature is not drawn, so it has no style. */
  private projectedRow(axis: Axis, axes: readonly Axis[]): HTMLElement {
    return html(
      'tr',
      {},
      html('th', { scope: 'row' }, axis.sig),
      html('td', { colspan: SIG_HEADINGS.length - 2, class: 'pv-muted' }, 'one atom at a time'),
      html('td', {}, this.projectBox(axis, axes)),
    );
  }

  private projectBox({ sig, projected }: Axis, axes: readonly Axis[]): HTMLElement {
    return checkbox(`Project over ${sig}`, projected, (on) => this.restyle({ project: projecting(axes, sig, on) }));
  }

  private generalControls(): Child[] {
    const { layout = '', direction = '' } = this.theme;
    const action = (text: string, press: () => void): Child => button({ 'data-focus': text }, press, text);
    const layouts = dropdown('Layout', LAYOUT_CHOICES, layout, (value) => this.restyle({ layout: value || undefined }));
    const directions = dropdown('Direction', DIRECTION_CHOICES, direction, (value) =>
      this.restyle({ direction: value || undefined }),
    );
    return [
      html('label', {}, 'Layout', layouts),
      html('label', {}, 'Direction', directions),
      html('span', { class: 'pv-spacer' }),
      action('Load .thm', () => this.picker.click()),
      action('Copy as %theme', () => void this.copy()),
      action('Reset theme', () => this.events.setTheme({})),
    ];
  }

  private async copy(): Promise<void> {
    const lines = ['reset', ...themeWords(this.theme)].map((words) => `%theme ${words}`);
    const copied = await copyText(lines.join('\n'));
    this.events.say(copied ? 'Copied. In a cell, it styles the results below.' : 'The browser did not allow copying.');
  }

  private async load(): Promise<void> {
    const file = this.picker.files?.[0];
    if (!file || !this.instance) return;
    try {
      const text = decodeText(new Uint8Array(await file.arrayBuffer()));
      this.events.setTheme(await readAnalyzerTheme(text, themeTargets(this.instance)));
      this.events.say(`Loaded ${file.name}.`);
    } catch (error) {
      this.events.say(`${file.name} was not loaded: ${messageOf(error)}`);
    }
    // Or the same file, once mended, could not be chosen again.
    this.picker.value = '';
  }
}
