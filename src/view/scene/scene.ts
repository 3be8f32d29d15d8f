// What is drawn, and where.
import type { Atom, Tuple } from '../../instance/instance.js';
import type { Box, GridShape, Layout, PlacedEdge, PlacedNode, Region } from '../layout/placed.js';
import type { Colour, Shape } from '../theme/theme.js';

export type * from '../layout/placed.js';

/** Since the state or projection step before. What is `removed` is no longer there, and is drawn as a ghost. */
export type Change = 'added' | 'removed';

/** One frame of an instance. */
export interface Scene {
  readonly method: Layout['method'];
  /** The same for every frame of a layout. */
  readonly bounds: Box;
  readonly nodes: readonly SceneNode[];
  readonly edges: readonly SceneEdge[];
  readonly groups: readonly SceneGroup[];
  readonly grids: readonly SceneGrid[];
  readonly legend: readonly LegendEntry[];
  /** What belongs to no node, such as `turn: Red` where the owner is projected away. */
  readonly captions: readonly Attribute[];
  readonly notes: Layout['notes'];
}

export interface SceneGroup extends Region {
  /** Absent where a node is its heading. */
  readonly title?: string;
  readonly colour: Colour;
}

export interface SceneGrid extends Region {
  readonly grid: GridShape;
  readonly title: string;
  /** The label of the relation whose tuples are in the cells. */
  readonly relation?: string;
  readonly rows: readonly GridHeading[];
  readonly columns: readonly GridHeading[];
  /** Those with something in them, now or in the frame before. */
  readonly cells: readonly SceneCell[];
  /** A thicker line follows each run of this many rows and columns, as in a sudoku. */
  readonly band?: number;
}

export interface GridHeading {
  readonly atom: Atom;
  readonly text: string;
}

export interface SceneCell {
  readonly row: number;
  readonly column: number;
  /** Empty where a node is in the cell. */
  readonly text: string;
  readonly tuples: readonly Tuple[];
  readonly colour?: Colour;
  readonly change?: Change | 'changed';
}

export interface SceneNode extends PlacedNode {
  readonly atom: Atom;
  /** It is the heading of a box, and has no outline of its own. */
  readonly heading?: boolean;
  /** Its colour comes from an attribute or a set, and not from its signature. */
  readonly painted?: boolean;
  /** Where it is on a grid, in words: `row: 2, col: 0`. */
  readonly cell?: string;
  /** It has played no part yet. */
  readonly faint?: boolean;
  /** Its title is a value, which differs from that in the frame before. */
  readonly retitled?: boolean;
  /** The label of its most specific signature. */
  readonly sig: string;
  readonly title: string;
  readonly colour: Colour;
  readonly badges: readonly Badge[];
  readonly attributes: readonly Attribute[];
  readonly change?: Change;
}

export interface Badge {
  readonly kind: 'subset' | 'witness';
  /** The label of the signature or relation. */
  readonly relation: string;
  readonly text: string;
  readonly colour: Colour;
  readonly change?: Change;
}

export interface Attribute {
  readonly relation: string;
  /** Such as `age: 3`. */
  readonly text: string;
  /** The instance's own tuples, with their projected columns. */
  readonly tuples: readonly Tuple[];
  readonly change?: Change | 'changed';
}

export interface SceneEdge extends PlacedEdge {
  readonly relation: string;
  /** The lines of its label. One edge stands for all the tuples of a relation that have the same two ends. */
  readonly lines: readonly { readonly text: string; readonly change?: Change }[];
  /** The instance's own tuples, with their projected columns. */
  readonly tuples: readonly Tuple[];
  readonly colour: Colour;
  /** `order` joins the neighbours in an ordered signature; `extends` and `in` are for diagrams. */
  readonly kind: 'field' | 'witness' | 'derived' | 'order' | 'extends' | 'in';
  /** A symmetric pair is one edge with two heads. */
  readonly heads: 'forward' | 'both';
  readonly faint?: boolean;
  readonly change?: Change;
}

/** Hidden signatures and relations have entries too, so that they can be switched on. */
export interface LegendEntry {
  /** Which part of the theme styles it. */
  readonly target: 'sigs' | 'relations';
  readonly label: string;
  readonly text: string;
  readonly drawnAs: 'node' | 'edge' | 'badge' | 'attribute' | 'grid' | 'group';
  /** Only the transitive reduction is drawn, which `text` says too. */
  readonly reduced?: boolean;
  /** The label of the signature that a `one` signature extends. */
  readonly kindOf?: string;
  /** Absent for a signature that is not a subset. */
  readonly kind?: SceneEdge['kind'] | 'subset';
  readonly shown: boolean;
  /** Some frame draws it. */
  readonly used: boolean;
  readonly colour: Colour;
  /** In this frame all of its nodes take their colours from attributes or badges, so its own would be a false key. */
  readonly painted?: boolean;
  readonly shape?: Shape;
  readonly hideUnconnected?: boolean;
}
