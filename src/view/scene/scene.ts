// What is drawn, and where. All of it is plain data, so it can cross to and from a worker.
import type { Atom, Tuple } from '../../instance/instance.js';
import type { Colour, Shape } from '../theme/theme.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are its centre. */
export interface Box extends Point, Size {}

export interface Route {
  /** Cubic Bézier segments: a start, then three points for each. It ends at the tip of the arrow. */
  readonly points: readonly Point[];
  /** Absent where the legend alone names the edge. */
  readonly label?: Box;
}

/** The places of all that any state or projection step shows, so that atoms keep their place from one to the next. */
export interface Layout {
  /** With `tables` nothing is placed: the theme asks for no graph, or the instance is too large for one. */
  readonly method: 'layered' | 'force' | 'tables';
  readonly bounds: Box;
  readonly nodes: readonly PlacedNode[];
  readonly edges: readonly PlacedEdge[];
  /** What was left out, and why, in sentences. */
  readonly notes: readonly string[];
  readonly regions: readonly Region[];
  /** Tells the layouts of different graphs apart. Dragging leaves it as it is. */
  readonly digest: string;
  /** The ids of the nodes that were dragged. */
  readonly moved: readonly string[];
}

/** A box around nodes, or a grid. */
export interface Region extends Box {
  readonly id: string;
  readonly members: readonly string[];
  /** The node that is the heading of a box. */
  readonly header?: string;
  readonly grid?: GridShape;
}

export interface GridShape {
  readonly rows: number;
  readonly columns: number;
  readonly cell: Size;
  /** The room around the cells, for the title and the headings. */
  readonly left: number;
  readonly top: number;
  readonly right: number;
}

export interface PlacedNode extends Box {
  /** Its atom, unless that moves between boxes or cells and so has a node in each. */
  readonly id: string;
  readonly shape: Shape;
  /** The width that its text may take. */
  readonly inner: number;
}

export interface PlacedEdge extends Route {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  /** The room that its label needs, whether or not it found any. */
  readonly labelSize?: Size;
}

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

/** A signature that can be projected over. */
export interface Axis {
  readonly sig: string;
  /** In the signature's order, where it has one. */
  readonly atoms: readonly Atom[];
  /** It serves as time in the older style. */
  readonly time: boolean;
  /** The theme, or the default, projects over it. */
  readonly projected: boolean;
}
