import type { Instance } from '../../../src/instance/instance.js';
import { decodeText } from '../../../src/syntax/decode.js';
import {
  allows,
  AUTOMATIC,
  COLOURS,
  entryOf,
  HEADINGS,
  mergeThemes,
  readAnalyzerTheme,
  SHAPES,
  themeTargets,
  themeWords,
  type Automatic,
  type Axis,
  type Colour,
  type LegendEntry,
  type RelationStyle,
  type SigStyle,
  type Theme,
} from '../../../src/view/index.js';
import { copyText } from '../clipboard.js';
import { button, checkbox, dropdown } from '../controls.js';
import { html, messageOf, refill, type Attributes, type Child } from '../dom.js';
import { swatch } from './legend.js';
import { projecting } from './steppers.js';

const SIG_HEADINGS = [
  'Signature',
  'Show',
  'Label',
  'Emoji',
  'Colour',
  'Shape',
  'Draw as',
  'Hide unconnected',
  'Project',
];
const RELATION_HEADINGS = ['Relation', 'Show', 'Label', 'Emoji', 'Colour', 'Direction', 'Draw as', 'Reduce', ''];
const HEADING_CHOICES = [['', 'auto'], ...HEADINGS.map((heading) => [heading, heading] as const)] as const;
const AUTOMATIC_TEXTS: Record<Automatic, string> = {
  grids: 'Grids',
  groups: 'Boxes',
  shapes: 'Trees and lists',
  reduction: 'Reduce orders',
  fading: 'Fade unused',
};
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

type Style = SigStyle & RelationStyle;

/** One way to draw a signature or a relation, and the style that asks for it. */
type Form = readonly [text: string, style: Style];

const FORM_TEXTS: Record<LegendEntry['drawnAs'], string> = {
  node: 'nodes',
  edge: 'arrows',
  badge: 'badges',
  attribute: 'text',
  grid: 'grid',
  group: 'boxes',
};
const RELATION_FORMS: readonly Form[] = [
  ['arrows', { attribute: false }],
  ['text', { attribute: true }],
  ['both', { attribute: true, arrows: true }],
  ['grid', { grid: true }],
  ['boxes', { group: true }],
];
const SET_FORMS: readonly Form[] = [
  ['badges', { group: false }],
  ['box', { group: true }],
  ['hide atoms', { members: false }],
];
/** More would make too long a list of pairs. */
const MOST_FIELDS_OFFERED = 5;

/** Each of its binary fields can name its atoms, and any two can place them on a grid. */
function sigForms({ label }: LegendEntry, legend: readonly LegendEntry[], instance?: Instance): Form[] {
  const fields = (instance?.fields ?? [])
    .filter(
      (field) =>
        field.owner === label && field.columns.length === 2 && legend.some((entry) => entry.label === field.label),
    )
    .slice(0, MOST_FIELDS_OFFERED);
  const pairs = fields.flatMap((row) => fields.filter((column) => column !== row).map((column) => [row, column]));
  return [
    ['nodes', { attribute: false, gridBy: [] }],
    ['text', { attribute: true }],
    ...fields.map((field): Form => [`named by ${field.name}`, { labelBy: field.label }]),
    ...pairs.map(([row, column]): Form => [`grid ${row.name} × ${column.name}`, { gridBy: [row.label, column.label] }]),
  ];
}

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
  private readonly choices = html('div', { class: 'pv-row', role: 'group', 'aria-label': 'Chosen automatically' });
  private readonly footer = html('div', { class: 'pv-row' });
  private readonly picker = html('input', { type: 'file', accept: '.thm', hidden: true });
  readonly element = html(
    'section',
    { class: 'pv-theme', 'aria-label': 'Theme', hidden: true },
    this.grid,
    this.choices,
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
      legend.filter((entry) => entry.target === target).map((entry) => this.row(entry, legend, axes));
    const group = (headings: readonly string[], rows: readonly HTMLElement[]): Child => {
      const head = html(
        'tr',
        {},
        ...headings.map((text) => html(text ? 'th' : 'td', { scope: 'col', style: 'white-space:normal' }, text)),
      );
      return rows.length > 0 && html('tbody', {}, head, ...rows);
    };
    const projected = axes.filter((axis) => axis.projected).map((axis) => this.projectedRow(axis, axes));
    const sigs = group(SIG_HEADINGS, [...projected, ...rowsOf('sigs')]);
    refill(this.grid, [html('table', {}, sigs, group(RELATION_HEADINGS, rowsOf('relations')))]);
    refill(this.choices, [
      html('span', { class: 'pv-muted' }, 'Automatic:'),
      ...AUTOMATIC.map((choice) => this.choiceBox(choice)),
    ]);
    refill(this.footer, this.generalControls());
  }

  private restyle(change: Theme): Theme {
    this.theme = mergeThemes(this.theme, change);
    this.events.setTheme(this.theme);
    return this.theme;
  }

  private row(entry: LegendEntry, legend: readonly LegendEntry[], axes: readonly Axis[]): HTMLElement {
    const { target, label, drawnAs, kind } = entry;
    const style: Style = entryOf(this.theme[target], label) ?? {};
    const set = (change: Style): Theme => this.restyle({ [target]: { [label]: change } });
    const hasNodes = kind === undefined;
    const isSet = !hasNodes && (kind === 'subset' || drawnAs === 'badge');
    const axis = target === 'sigs' ? axes.find(({ sig }) => sig === label) : undefined;
    const textField = (key: 'label' | 'emoji', name: string, attributes: Attributes): HTMLElement => {
      const field = html('input', {
        class: 'pv-field',
        value: style[key],
        'aria-label': name,
        'data-focus': name,
        spellcheck: 'false',
        ...attributes,
      });
      field.addEventListener('change', () => (this.typed = set({ [key]: field.value.trim() || undefined })));
      return field;
    };

    const colours = [...new Set<Colour>([...COLOURS, entry.colour])].map((colour) => [colour, colour] as const);
    const shapes = [['', 'auto'], ...SHAPES.map((shape) => [shape, shape] as const)] as const;
    const forms = hasNodes ? sigForms(entry, legend, this.instance) : isSet ? SET_FORMS : RELATION_FORMS;
    const isChosen = ([, wanted]: Form): boolean =>
      Object.entries(wanted).every(([key, value]) => String(style[key as keyof Style]) === String(value));
    const cleared = Object.fromEntries(forms.flatMap(([, each]) => Object.keys(each)).map((key) => [key, undefined]));
    const formChoices = [
      ['', `auto (${FORM_TEXTS[drawnAs]})`],
      ...forms.map(([text]) => [text, text] as const),
    ] as const;
    const cells: Child[] = [
      checkbox(`Show ${label}`, entry.shown, (show) => set({ show })),
      textField('label', `Label of ${label}`, {
        placeholder: style.label === undefined && !entry.reduced ? entry.text : label,
        style: 'width:6.5em',
      }),
      (hasNodes || isSet || drawnAs === 'grid') && textField('emoji', `Emoji of ${label}`, { style: 'width:3em' }),
      dropdown(`Colour of ${label}`, colours, entry.colour, (colour) => set({ colour })),
      hasNodes || isSet
        ? dropdown(`Shape of ${label}`, shapes, style.shape ?? entry.shape ?? '', (shape) =>
            set({ shape: shape || undefined }),
          )
        : dropdown(`Direction of ${label}`, HEADING_CHOICES, style.direction ?? '', (direction) =>
            set({ direction: direction || undefined }),
          ),
      dropdown(`Draw ${label} as`, formChoices, forms.findLast(isChosen)?.[0] ?? '', (text) =>
        set({ ...cleared, ...forms.find(([each]) => each === text)?.[1] }),
      ),
      hasNodes
        ? checkbox(`Hide unconnected ${label}`, entry.hideUnconnected ?? false, (hideUnconnected) =>
            set({ hideUnconnected }),
          )
        : drawnAs === 'edge' &&
          kind !== 'order' &&
          checkbox(`Reduce ${label}`, style.reduce ?? !!entry.reduced, (reduce) => set({ reduce })),
      axis && this.projectBox(axis, axes),
    ];
    return html('tr', {}, html('th', { scope: 'row' }, swatch(entry), label), ...cells.map((c) => html('td', {}, c)));
  }

  private choiceBox(choice: Automatic): HTMLElement {
    const text = AUTOMATIC_TEXTS[choice];
    const box = checkbox(text, allows(this.theme, choice), (on) => this.restyle({ automatic: { [choice]: on } }));
    return html('label', {}, box, text);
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
      this.theme.positions && action('Reset positions', () => this.restyle({ positions: undefined })),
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
      const { theme, omissions } = await readAnalyzerTheme(text, themeTargets(this.instance));
      this.events.setTheme(theme);
      this.events.say([`Loaded ${file.name}.`, ...omissions].join(' ').replaceAll('`', ''));
    } catch (error) {
      this.events.say(`${file.name} was not loaded: ${messageOf(error)}`);
    }
    // Or the same file, once corrected, could not be chosen again.
    this.picker.value = '';
  }
}
