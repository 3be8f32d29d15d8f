// How each signature's atoms are drawn: the theme's choice, or else one made from the declarations.
import type { Atom, InstanceSig } from '../../instance/instance.js';
import { keyOf } from '../collections.js';
import {
  BUILT_IN_SIGS,
  COLOURS,
  entryOf,
  SHAPES,
  type Colour,
  type Shape,
  type SigStyle,
  type Theme,
} from '../theme/theme.js';
import type { Axis } from './axes.js';
import { atomsOf, isInternal, type Catalogue } from './catalogue.js';
import type { Relation, Sliced } from './relations.js';

export interface Look {
  readonly shown: boolean;
  /** Its atoms are written as text, and are not nodes. */
  readonly value: boolean;
  readonly colour: Colour;
  readonly colourChosen: boolean;
  readonly shape: Shape;
  readonly hideUnconnected: boolean;
  /** It is private or internal, so no set brings it into the picture. */
  readonly secret?: boolean;
  readonly emoji?: string;
  /** In place of the atom's own name. */
  readonly name?: string;
  /** The label of the relation whose value is its title. */
  readonly labelBy?: string;
}

/** A diamond holds little text, and gray is for what is in the background. */
const DEFAULT_SHAPES = SHAPES.filter((shape) => shape !== 'diamond');
const DEFAULT_COLOURS = COLOURS.filter((colour) => colour !== 'gray');

/** The atoms of such a signature paint the nodes that have them. */
const COLOUR_SIG = /colou?rs?$/i;
const COLOUR_WORDS = new Map<string, Colour>([
  ...COLOURS.map((colour) => [colour, colour] as const),
  ['amber', 'orange'],
  ['grey', 'gray'],
  ['black', '#333333'],
  ['white', '#ffffff'],
]);
const CROWD = { edges: 16, edgesPerAtom: 3 };

/** Shapes and colours depend on declarations and not on tuples, so that a signature looks the same in each instance. */
export function looksOf(
  catalogue: Catalogue,
  theme: Theme,
  axes: readonly Axis[],
  relations: readonly Relation[],
): Map<string, Look> {
  const looks = new Map<string, Look>();
  const analyzer = theme.defaults === 'analyzer';
  let colours = 0;
  let shapes = 0;
  for (const sig of catalogue.instance.sigs.filter((each) => !each.subsetOf)) {
    const lineage = catalogue.lineage(sig.label);
    const chosen = <K extends keyof SigStyle>(key: K): SigStyle[K] => catalogue.inherited(sig.label, key);
    const parent = looks.get(sig.parent ?? '');
    const projected = axes.some((axis) => axis.sig === lineage.at(-1)?.label);
    const valueByDefault = !analyzer && (parent?.value ?? isValueLike(sig, catalogue, relations));
    // One that is a value only in a crowded instance keeps its colour for the others.
    const neverNode = valueByDefault && lineage.some((each) => each.order || each.abstract || each.library);
    const isNode = !projected && !isInternal(sig) && !neverNode;
    const takesColour = isNode && hasOwnColour(sig, catalogue);
    const colour = takesColour ? DEFAULT_COLOURS[colours++ % DEFAULT_COLOURS.length] : parent?.colour;
    const shape = isNode && !parent ? DEFAULT_SHAPES[shapes++ % DEFAULT_SHAPES.length] : parent?.shape;
    const secret = isInternal(sig) || (analyzer && !!sig.private);
    looks.set(sig.label, {
      shown: secret ? (entryOf(theme.sigs, sig.label)?.show ?? false) : (chosen('show') ?? true),
      secret: secret && !entryOf(theme.sigs, sig.label)?.show,
      value: projected || (chosen('attribute') ?? valueByDefault),
      colour: chosen('colour') ?? colour ?? 'gray',
      colourChosen: chosen('colour') !== undefined,
      shape: chosen('shape') ?? shape ?? 'box',
      hideUnconnected: chosen('hideUnconnected') ?? (!analyzer && (!!sig.library || isContainer(sig, relations))),
      emoji: chosen('emoji'),
      labelBy: chosen('labelBy'),
    });
  }
  for (const label of BUILT_IN_SIGS) {
    const style = entryOf(theme.sigs, label) ?? {};
    looks.set(label, {
      shown: style.show ?? true,
      value: style.attribute ?? !analyzer,
      colour: style.colour ?? 'gray',
      colourChosen: true,
      shape: style.shape ?? 'ellipse',
      hideUnconnected: true,
    });
  }
  return looks;
}

/** The colour that a value such as `Red` stands for. */
export function namesColour(atom: Atom, catalogue: Catalogue): Colour | undefined {
  const named = COLOUR_WORDS.get(catalogue.atomName(atom).toLowerCase());
  const root = catalogue.lineage(catalogue.sigOf(atom)).at(-1);
  if (named || !root || !COLOUR_SIG.test(root.label)) return named;
  // Only bare atoms are numbered through the palette: `Pink` must not come out green.
  return catalogue.sigOf(atom) === root.label ? COLOURS[atomsOf(root).indexOf(atom)] : 'gray';
}

/** Named individuals share the colour of their kind, and a signature with no atoms of its own needs none. */
function hasOwnColour(sig: InstanceSig, catalogue: Catalogue): boolean {
  if (sig.parent && sig.multiplicity === 'one') return false;
  const extensions = catalogue.extensions(sig.label);
  return !sig.abstract || extensions.length === 0 || extensions.some((each) => each.multiplicity === 'one');
}

/** Enums, booleans and their like, and ordered tokens such as keys: others point at them, and they point at nothing. */
function isValueLike(sig: InstanceSig, catalogue: Catalogue, relations: readonly Relation[]): boolean {
  const holds = (column: readonly string[]): boolean => catalogue.roots(column).includes(sig.label);
  const fields = relations.filter((relation) => relation.columns.length > 1);
  if (fields.some((field) => holds(field.columns[0]))) return false;
  const references = fields.filter((field) => field.columns.some(holds));
  if (sig.library) return true;
  const isTarget = ({ rest }: Sliced): boolean =>
    rest.length === 2 && holds([catalogue.homes.get(rest[1])?.label ?? '']);
  if (
    COLOUR_SIG.test(sig.label) &&
    relations.some(({ kind, shown, rows }) => kind !== 'order' && shown && rows.flat().some(isTarget))
  )
    return true;
  const extensions = catalogue.extensions(sig.label);
  const named = sig.abstract && extensions.length > 0 && extensions.every((each) => each.multiplicity === 'one');
  if (named) return references.length > 0;
  return references.length > 1 && (!!sig.order || isCrowded(sig, references));
}

/** So many edges would end at its atoms that they would hide the rest of the picture. */
function isCrowded(sig: InstanceSig, references: readonly Relation[]): boolean {
  const edges = references.flatMap(({ label, rows }) => rows.flat().map((row) => keyOf([label, ...row.rest])));
  return new Set(edges).size > Math.max(CROWD.edges, CROWD.edgesPerAtom * atomsOf(sig).length);
}

/** A `one` signature that holds relations among other atoms, which are drawn without it. */
function isContainer(sig: InstanceSig, relations: readonly Relation[]): boolean {
  return (
    sig.multiplicity === 'one' && relations.some(({ columns }) => columns.length > 2 && columns[0][0] === sig.label)
  );
}
