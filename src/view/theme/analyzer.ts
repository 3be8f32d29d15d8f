// The Alloy Analyzer's .thm files. What they say of palettes, fonts, line styles and edge weights has no counterpart here.
import type { Element } from '../../instance/xml.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { BUILT_IN_SIGS } from '../plan/looks.js';
import {
  mergeThemes,
  ThemeError,
  type Colour,
  type RelationStyle,
  type Shape,
  type SigStyle,
  type Theme,
  type ThemeTargets,
} from './theme.js';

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

/** Throws a ThemeError. As in the Analyzer, what the file says of names that the model lacks is ignored. */
export async function readAnalyzerTheme(xml: string, targets: ThemeTargets): Promise<Theme> {
  const view = await viewOf(xml);
  const sigs = [...targets.sigs, ...BUILT_IN_SIGS];
  const projected = named(view, 'projection').flatMap((projection) => named(projection, 'type'));
  let theme: Theme = { project: projected.map(nameOf).filter((name) => targets.sigs.includes(name)) };
  const restyle = (part: keyof ThemeTargets, labels: readonly string[], style: SigStyle): void => {
    theme = mergeThemes(theme, { [part]: Object.fromEntries(labels.map((label) => [label, style])) });
  };
  for (const node of named(view, 'node')) {
    restyle(
      'sigs',
      named(node, 'type')
        .map(nameOf)
        .filter((name) => sigs.includes(name)),
      sigStyle(node),
    );
    for (const set of named(node, 'set')) {
      const isSubset = sigs.includes(nameOf(set));
      restyle(
        isSubset ? 'sigs' : 'relations',
        isSubset ? [nameOf(set)] : relationsNamed(set, [], targets),
        setStyle(node),
      );
    }
  }
  for (const edge of named(view, 'edge')) {
    for (const relation of named(edge, 'relation')) {
      restyle('relations', relationsNamed(relation, named(relation, 'type').map(nameOf), targets), edgeStyle(edge));
    }
  }
  // Only a function needs to be told to show.
  const fields = Object.entries(theme.relations ?? {}).filter(([label, { show }]) => show && label.includes('.'));
  restyle(
    'relations',
    fields.map(([label]) => label),
    { show: undefined },
  );
  return theme;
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
  return (attributes.name ?? '').trim().replace(/(?<=^\$?)this\//, '');
}

/** A field is named without its owner, which is its first column unless that is projected away. Functions start with `$`. */
function relationsNamed(relation: Element, columns: readonly string[], targets: ThemeTargets): string[] {
  const name = nameOf(relation);
  if (name.startsWith('$')) return [targets.relations.includes(name.slice(1)) ? name.slice(1) : name];
  const owned = `${columns[0] ?? relation.attributes.type}.${name}`;
  return targets.relations.includes(owned) ? [owned] : targets.relations.filter((label) => label.endsWith(`.${name}`));
}

function flag({ attributes }: Element, name: string): boolean | undefined {
  const value = attributes[name]?.trim().toLowerCase();
  return value === 'yes' || value === 'no' ? value === 'yes' : undefined;
}

function colourOf({ attributes }: Element): Colour | undefined {
  return COLOURS.get(attributes.color?.trim().toLowerCase() ?? '');
}

function sigStyle(node: Element): SigStyle {
  const shape = SHAPES.find(([pattern]) => pattern.test(node.attributes.shape?.toLowerCase() ?? ''))?.[1];
  const { label } = node.attributes;
  return {
    show: flag(node, 'visible'),
    label,
    colour: colourOf(node),
    shape,
    hideUnconnected: flag(node, 'hideunconnected'),
  };
}

/** A set with no label still colours its members, so its badge goes only where it has no colour to give. */
function setStyle(node: Element): RelationStyle {
  const { label } = node.attributes;
  const colour = colourOf(node);
  return { show: !!colour || (flag(node, 'showlabel') !== false && label !== ''), label: label || undefined, colour };
}

/** There, `visible` speaks of the arcs alone, and functions are drawn unless it says no. */
function edgeStyle(edge: Element): RelationStyle {
  const attribute = flag(edge, 'attribute') || undefined;
  const colour = colourOf(edge);
  return { show: attribute ?? flag(edge, 'visible') ?? true, attribute, label: edge.attributes.label, colour };
}
