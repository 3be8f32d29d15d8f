// What the layout gives. All of it is plain data, so it can cross to and from a worker.
import type { Shape } from '../theme/theme.js';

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
