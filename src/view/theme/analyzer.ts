// The Alloy Analyzer's .thm files. A theme read from one draws the nodes and edges that the Analyzer would.
import type { Element } from '../../instance/xml.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { listed } from '../../util/wording.js';
import {
  BUILT_IN_SIGS,
  isComputed,
  isExpression,
  mergeThemes,
  ORDER_FUNCTIONS,
  orderLabel,
  ThemeError,
  type Colour,
  type RelationStyle,
  type Shape,
  type SigStyle,
  type Theme,
  type ThemeTargets,
} from './theme.js';

type Attributes = Readonly<Record<string, string | undefined>>;

export interface ImportedTheme {
  readonly theme: Theme;
  /** What was not imported, in sentences. Code stands in backticks. */
  readonly omissions: readonly string[];
}

/** The settings that have no counterpart, by their attribute. */
const UNSUPPORTED = new Map([
  ['nodetheme', 'palettes'],
  ['edgetheme', 'palettes'],
  ['fontsize', 'the font size'],
  ['style', 'line styles'],
  ['weight', 'edge weights'],
  ['merge', 'the merging of arrows'],
  ['samerank', 'ranks'],
  ['hidePrivate', 'the showing of private names'],
  ['hideMeta', 'the showing of meta names'],
  ['useOriginalAtomNames', 'the original names of atoms'],
]);

const COLOURS = new Map<string, Colour>([
  ['red', 'red'],
  ['green', 'green'],
  ['blue', 'blue'],
  ['yellow', 'yellow'],
  ['gray', 'gray'],
  ['white', '#ffffff'],
  ['black', '#333333'],
]);

/** Its two dozen shapes, by a word of their names, and the nearest of ours. */
const SHAPES: readonly (readonly [RegExp, Shape])[] = [
  [/ellipse|circle|egg/, 'ellipse'],
  [/box|square/, 'box'],
  [/house|triangle/, 'house'],
  [/trapez/, 'trapezoid'],
  [/parallelogram/, 'parallelogram'],
  [/hexagon/, 'hexagon'],
  [/octagon/, 'octagon'],
  [/diamond/, 'diamond'],
];

const SAME_SHAPE = /^\s*(box|ellipse|house|trapezoid|parallelogram|hexagon|octagon|diamond)\s*$/i;

/** Throws a ThemeError. As in the Analyzer, what the file says of names that the model lacks has no effect. */
export async function readAnalyzerTheme(xml: string, targets: ThemeTargets): Promise<ImportedTheme> {
  const view = await viewOf(xml);
  const missing = new Set<string>();
  const sigsNamed = (type: Element, among: readonly string[]): string[] => {
    const name = nameOf(type);
    if (!among.includes(name) && !isMachinery(name)) missing.add(name);
    return among.includes(name) ? [name] : [];
  };
  const project = named(view, 'projection').flatMap((each) =>
    named(each, 'type').flatMap((type) => sigsNamed(type, targets.sigs)),
  );
  const relationsFor = (element: Element, types: readonly string[]): string[] => {
    const labels = relationsNamed(nameOf(element), types, targets, project);
    if (labels === undefined && !types.some(isMachinery)) missing.add(nameOf(element));
    return labels ?? [];
  };

  const sigs = new Map<string, Attributes>();
  const sets = new Map<string, Attributes>();
  const edges = new Map<string, Attributes>();
  const note = (settings: typeof sigs, labels: readonly string[], { attributes }: Element): void => {
    for (const label of labels) settings.set(label, { ...settings.get(label), ...attributes });
  };
  // The Analyzer also lists what has no settings.
  const saying = (name: string): Element[] =>
    named(view, name).filter(({ attributes }) => Object.keys(attributes).length > 0);
  for (const node of saying('node')) {
    for (const type of named(node, 'type'))
      note(sigs, sigsNamed(type, [...targets.sigs, ...BUILT_IN_SIGS, 'univ']), node);
    for (const set of named(node, 'set')) {
      const name = nameOf(set);
      note(sets, targets.sigs.includes(name) ? [name] : relationsFor(set, [plainName(set.attributes.type)]), node);
    }
  }
  for (const edge of saying('edge')) {
    for (const relation of named(edge, 'relation'))
      note(edges, relationsFor(relation, named(relation, 'type').map(nameOf)), edge);
  }
  const defaults = (name: string): Attributes =>
    Object.assign({}, ...named(view, name).map(({ attributes }) => attributes));
  const hideSkolem = flag(view.attributes, 'hideSkolem');
  const theme = themeOf(
    { sigs, sets, edges, node: defaults('defaultnode'), edge: defaults('defaultedge'), project, hideSkolem },
    targets,
  );

  const elements = [view, ...view.children];
  const unsupported = new Set(
    elements.flatMap(({ attributes }) => Object.keys(attributes).flatMap((key) => UNSUPPORTED.get(key) ?? [])),
  );
  if (flag(sigs.get('Int') ?? {}, 'hideunconnected') === false) unsupported.add('the showing of unconnected integers');
  const shapes = new Set(
    elements.flatMap(({ attributes: { shape } }) =>
      shape && shapeOf(shape) && !SAME_SHAPE.test(shape) ? [shape] : [],
    ),
  );
  const quoted = (names: Iterable<string>): string => listed([...names].map((name) => `\`${name}\``));
  const omissions = [
    unsupported.size > 0 && `Not imported: ${listed([...unsupported])}.`,
    shapes.size > 0 && `Drawn as the nearest shape that Pewter has: ${quoted(shapes)}.`,
    missing.size > 0 && `Not in this model, and so ignored: ${quoted(missing)}.`,
  ];
  return { theme, omissions: omissions.filter((each) => typeof each === 'string') };
}

/** What a file says, by Pewter's labels. */
interface Settings {
  readonly sigs: ReadonlyMap<string, Attributes>;
  readonly sets: ReadonlyMap<string, Attributes>;
  readonly edges: ReadonlyMap<string, Attributes>;
  readonly node: Attributes;
  readonly edge: Attributes;
  readonly project: readonly string[];
  readonly hideSkolem?: boolean;
}

/** A theme has no defaults of its own, so those of the file are written out for each name that they apply to. */
function themeOf(settings: Settings, targets: ThemeTargets): Theme {
  const { sigs, sets, edges, project, hideSkolem } = settings;
  const { label: _label, ...base } = { ...settings.node, ...sigs.get('univ') };
  const isSubset = (label: string): boolean => targets.subsets?.includes(label) ?? sets.has(label);
  const sigStyles = [...targets.sigs, ...BUILT_IN_SIGS].map((label): [string, SigStyle] => {
    if (isSubset(label)) return [label, setStyle(sets.get(label) ?? {}, base)];
    const isTop = !targets.extensions?.includes(label);
    const { hideunconnected: _own, ...builtIn } = base;
    return [label, sigStyle({ ...(isTop && (BUILT_IN_SIGS.includes(label) ? builtIn : base)), ...sigs.get(label) })];
  });

  // A set inherits from its declared type, which an instance does not record for a function. It matters only where
  // the file treats an extension differently.
  const differs = targets.extensions?.some((label) => sigs.get(label)?.visible ?? sigs.get(label)?.hideunconnected);
  const inheritedBy = (lineage: readonly string[] = []): Attributes => {
    const nearest = (key: string): string | undefined =>
      lineage.map((label) => sigs.get(label)?.[key]).find(Boolean) ?? base[key];
    const isOwn = differs && targets.sigs.includes(lineage[0]);
    return isOwn ? { visible: nearest('visible') ?? 'yes', hideunconnected: nearest('hideunconnected') ?? 'no' } : {};
  };
  const orders = (targets.ordered ?? []).flatMap((sig) => ORDER_FUNCTIONS.map((name) => orderLabel(sig, name)));
  const all = new Set([
    ...targets.relations.filter((label) => !isExpression(label) && !isOrderFunction(label)),
    ...orders,
    ...edges.keys(),
    ...sets.keys(),
  ]);
  const relationStyles = [...all]
    .filter((label) => !targets.sigs.includes(label))
    .map((label): [string, RelationStyle] => {
      const isSkolem = isComputed(label) || label.startsWith('$');
      if (isSkolem && hideSkolem) return [label, {}];
      const columns = remaining(label, targets, project);
      const arity = orders.includes(label) ? 2 - Number(/(first|last)$/.test(label)) : columns?.length;
      const isSet = sets.has(label) || (arity === 1 && !edges.has(label));
      // Without its arity, it is not known which defaults apply to a relation that the file does not name.
      const isEdge = edges.has(label) || (arity ?? 0) > 1;
      const own = isSet
        ? setStyle({ ...(isComputed(label) && columns && inheritedBy(columns[0])), ...sets.get(label) }, base)
        : edgeStyle({ ...(isEdge && settings.edge), label: undefined, ...edges.get(label) });
      // A function must be told to show, and nothing else must be, or private fields would appear.
      return [label, { ...own, show: own.show ?? ((isComputed(label) && !orders.includes(label)) || undefined) }];
    });
  return mergeThemes(
    { defaults: 'analyzer', project, witnesses: hideSkolem ? false : undefined },
    { sigs: Object.fromEntries(sigStyles), relations: Object.fromEntries(relationStyles) },
  );
}

/** The Analyzer's own signatures, and those of util/ordering, which Pewter never draws. */
function isMachinery(name: string): boolean {
  return name === 'seq/Int' || name.endsWith('/Ord');
}

/** An instance that the Analyzer saved has these among its functions. Pewter takes them from the order itself. */
function isOrderFunction(label: string): boolean {
  return ORDER_FUNCTIONS.some((name) => label.endsWith(`/${name}`));
}

async function viewOf(text: string): Promise<Element> {
  const { parseXml } = await import('../../instance/xml.js');
  let root: Element;
  try {
    root = parseXml({ name: 'theme', text });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new ThemeError(error.message, error.diagnostic.span.start, error.diagnostic.span.end);
  }
  const [view] = named(root, 'view');
  if (root.name === 'alloy' && view) return view;
  const message = 'This is not a theme of the Alloy Analyzer, which is an <alloy> element with a <view> in it.';
  throw new ThemeError(message, root.span.start, root.span.end);
}

function named(parent: Element, name: string): Element[] {
  return parent.children.filter((child) => child.name === name);
}

function nameOf({ attributes }: Element): string {
  return plainName(attributes.name);
}

function plainName(name = ''): string {
  return name.trim().replace(/(?<=^\$?)this\//, '');
}

function remaining(
  label: string,
  { columns }: ThemeTargets,
  project: readonly string[],
): (readonly string[])[] | undefined {
  return columns?.get(label)?.filter((column) => !column.some((sig) => project.includes(sig)));
}

/**
 * A file tells relations of one name apart by the types of the columns that are not projected, and it may have
 * settings for other projections too. Functions and witnesses start with `$`. Undefined where nothing has the name.
 */
function relationsNamed(
  name: string,
  types: readonly string[],
  targets: ThemeTargets,
  project: readonly string[],
): string[] | undefined {
  const isCalled = (label: string, own: string): boolean => !isExpression(label) && label.replace(/.*[./]/, '') === own;
  const fits = (label: string): boolean => {
    const columns = remaining(label, targets, project);
    if (!columns)
      return (
        isComputed(label) || label.startsWith(`${types[0]}.`) || project.some((sig) => label.startsWith(`${sig}.`))
      );
    return (
      columns.length === types.length &&
      columns.every((column, at) => types[at] === 'univ' || column.includes(types[at]))
    );
  };
  if (!name.startsWith('$')) {
    const fields = targets.relations.filter((label) => !isComputed(label) && isCalled(label, name));
    const fitting = fields.filter(fits);
    const own = fitting.filter((label) => label.startsWith(`${types[0]}.`));
    return fields.length === 0 ? undefined : own.length > 0 ? own : fitting;
  }
  const own = name.slice(1).replace(/.*\//, '');
  const order = ORDER_FUNCTIONS.find((each) => each === own);
  const functions = targets.relations.filter(
    (label) => isComputed(label) && isCalled(label, own) && !isOrderFunction(label),
  );
  const orders = order && targets.ordered?.includes(types[0]) ? [orderLabel(types[0], order)] : [];
  // Witnesses come and go with commands, so any other name is taken for one.
  return functions.length > 0 || order ? [...functions.filter(fits), ...orders] : [name];
}

function flag(attributes: Attributes, name: string): boolean | undefined {
  const value = attributes[name]?.trim().toLowerCase();
  return value === 'yes' || value === 'no' ? value === 'yes' : undefined;
}

function colourOf({ color = '' }: Attributes): Colour | undefined {
  return COLOURS.get(color.trim().toLowerCase());
}

function shapeOf(name = ''): Shape | undefined {
  return SHAPES.find(([pattern]) => pattern.test(name.toLowerCase()))?.[1];
}

function sigStyle(node: Attributes): SigStyle {
  return {
    show: flag(node, 'visible'),
    label: node.label,
    colour: colourOf(node),
    shape: shapeOf(node.shape),
    hideUnconnected: flag(node, 'hideunconnected'),
    numbered: flag(node, 'numberatoms'),
  };
}

/** There, `visible` speaks of a set's members, and `showlabel` of its badge. */
function setStyle(node: Attributes, base: Attributes): RelationStyle {
  const isLabelled = (flag(node, 'showlabel') ?? flag(base, 'showlabel') ?? true) && node.label !== '';
  return {
    show: isLabelled ? undefined : false,
    label: node.label || undefined,
    colour: colourOf(node),
    shape: shapeOf(node.shape),
    members: flag(node, 'visible'),
    hideUnconnected: flag(node, 'hideunconnected'),
    inAttributes: (node.label !== '' && (flag(node, 'showinattr') ?? flag(base, 'showinattr'))) || undefined,
  };
}

/** There, `visible` speaks of the arrows alone, so a relation may be arrows, an attribute, both or neither. */
function edgeStyle(edge: Attributes): RelationStyle {
  const [arrows, attribute] = [flag(edge, 'visible') ?? true, flag(edge, 'attribute') ?? false];
  const direction = flag(edge, 'constraint') === false ? 'any' : flag(edge, 'layout') ? 'up' : undefined;
  return {
    show: arrows || attribute ? undefined : false,
    attribute: attribute || undefined,
    arrows: (attribute && arrows) || undefined,
    label: edge.label,
    colour: colourOf(edge),
    direction: arrows ? direction : undefined,
  };
}
