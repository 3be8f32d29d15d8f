// Canonical labelling by individualisation and refinement, as in McKay and Piperno, "Practical graph isomorphism, II".
// Colours are refined by hashing: a collision only makes the search longer, since leaves are compared in full.

/** The rows of a table have one length, and hold vertices from 0. Each vertex is in some row. */
type Table = readonly (readonly number[])[];

/** A vertex's colour is the number of vertices with smaller colours, so distinct colours are a labelling. */
type Colours = number[];

interface Leaf {
  readonly colours: Colours;
  readonly path: readonly number[];
}

/** The tables, spelt under a labelling that does not depend on how the vertices were numbered. */
export function leastLabelling(size: number, tables: readonly Table[]): string {
  return new Labeller(size, tables).run(new Array<number>(size).fill(0))[0];
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b) + 0x27d4eb2f;
}

function cellSizes(colours: Colours): Int32Array {
  const sizes = new Int32Array(colours.length);
  for (const colour of colours) sizes[colour]++;
  return sizes;
}

class Labeller {
  private readonly vertices: number[];
  private readonly leaves = new Map<string, Leaf>();
  private readonly automorphisms: number[][] = [];
  /** For each vertex, the rows that it is in; and every row as text. Only a symmetric instance needs them. */
  private index: { rowsOf: [number, readonly number[]][][]; rows: Set<string> } | undefined;

  constructor(
    size: number,
    private readonly tables: readonly Table[],
  ) {
    this.vertices = Array.from({ length: size }, (_, vertex) => vertex);
  }

  /** The least form, and its leaf. */
  run(colours: Colours): [string, Leaf] {
    this.search(colours, []);
    return [...this.leaves].reduce((least, entry) => (entry[0] < least[0] ? entry : least));
  }

  /** Returns the depth at which the search goes on: an automorphism shows that the rest of a subtree is a copy. */
  private search(start: Colours, path: readonly number[]): number {
    let colours = this.refine(start);
    let cell = this.firstCell(colours);
    while (cell && cell.every((vertex, i, all) => i === 0 || this.areTwins(all[0], vertex))) {
      // Any order of twins is as good as any other.
      const colour = colours[cell[0]];
      cell.forEach((vertex, i) => (colours[vertex] = colour + i));
      colours = this.refine(colours);
      cell = this.firstCell(colours);
    }
    if (!cell) return this.reachLeaf({ colours, path });
    const parts = this.independentParts(colours);
    if (parts.length > 1) return this.reachLeaf({ colours: this.labelApart(parts, colours), path });
    const explored: number[] = [];
    for (const vertex of cell) {
      if (this.isCopy(vertex, explored, colours)) continue;
      explored.push(vertex);
      const split = colours.map((colour, other) =>
        colour === colours[vertex] && other !== vertex ? colour + 1 : colour,
      );
      const depth = this.search(split, [...path, vertex]);
      if (depth < path.length) return depth;
    }
    return path.length;
  }

  /** The vertices that share a colour, in groups that no row joins. */
  private independentParts(colours: Colours): number[][] {
    const { rowsOf } = (this.index ??= this.buildIndex());
    const sizes = cellSizes(colours);
    const unplaced = new Set(this.vertices.filter((vertex) => sizes[colours[vertex]] > 1));
    const parts: number[][] = [];
    for (const start of unplaced) {
      const part = [start];
      unplaced.delete(start);
      for (const vertex of part) {
        for (const [, row] of rowsOf[vertex]) part.push(...row.filter((other) => unplaced.delete(other)));
      }
      parts.push(part);
    }
    return parts;
  }

  /** Labels each part by itself and sorts the parts, where a search would try every order of them. */
  private labelApart(parts: readonly (readonly number[])[], colours: Colours): Colours {
    const labelled = parts.map((part) => {
      const members = new Set(part);
      const tables = this.tables.map((table) => table.filter((row) => row.some((vertex) => members.has(vertex))));
      const vertices = [...new Set(tables.flat(2))].sort((a, b) => colours[a] - colours[b]);
      const inherited = vertices.map((vertex) => colours[vertex]);
      const renumbered = tables.map((table) => table.map((row) => row.map((vertex) => vertices.indexOf(vertex))));
      const start = inherited.map((colour) => inherited.indexOf(colour));
      const [form, leaf] = new Labeller(vertices.length, renumbered).run(start);
      const rankOf = (vertex: number): number => leaf.colours[vertices.indexOf(vertex)];
      return { key: `${inherited};${form}`, order: [...part].sort((a, b) => rankOf(a) - rankOf(b)) };
    });
    labelled.sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
    const used = new Int32Array(colours.length);
    const labels = [...colours];
    for (const { order } of labelled) for (const vertex of order) labels[vertex] += used[colours[vertex]]++;
    return labels;
  }

  private reachLeaf(leaf: Leaf): number {
    const spellRow = (row: readonly number[]): string => row.map((vertex) => leaf.colours[vertex]).join();
    const form = this.tables.map((table) => table.map(spellRow).sort().join(' ')).join(';');
    const earlier = this.leaves.get(form);
    if (!earlier) {
      this.leaves.set(form, leaf);
      return leaf.path.length;
    }
    const vertexOf: number[] = [];
    earlier.colours.forEach((colour, vertex) => (vertexOf[colour] = vertex));
    const image = leaf.colours.map((colour) => vertexOf[colour]);
    this.automorphisms.push(image);
    return leaf.path.findIndex((vertex, depth) => vertex !== earlier.path[depth]);
  }

  /** Whether automorphisms that keep these colours take the vertex to one already explored. */
  private isCopy(vertex: number, explored: readonly number[], colours: Colours): boolean {
    if (explored.length === 0) return false;
    const usable = this.automorphisms.filter((image) => image.every((to, from) => colours[to] === colours[from]));
    const orbit = new Set([vertex]);
    for (const member of orbit) for (const image of usable) orbit.add(image[member]);
    return explored.some((other) => orbit.has(other) || this.areTwins(other, vertex));
  }

  /** Whether swapping the two changes no table. */
  private areTwins(a: number, b: number): boolean {
    const { rowsOf, rows } = (this.index ??= this.buildIndex());
    const swap = (vertex: number): number => (vertex === a ? b : vertex === b ? a : vertex);
    return (
      rowsOf[a].length === rowsOf[b].length && rowsOf[a].every(([table, row]) => rows.has(`${table}:${row.map(swap)}`))
    );
  }

  private buildIndex(): NonNullable<Labeller['index']> {
    const rowsOf = this.vertices.map((): [number, readonly number[]][] => []);
    const rows = new Set<string>();
    this.tables.forEach((table, index) => {
      for (const row of table) {
        rows.add(`${index}:${row}`);
        for (const vertex of row) rowsOf[vertex].push([index, row]);
      }
    });
    return { rowsOf, rows };
  }

  /** The vertices of the least colour that several share. */
  private firstCell(colours: Colours): number[] | undefined {
    const shared = cellSizes(colours).findIndex((size) => size > 1);
    return shared < 0 ? undefined : this.vertices.filter((vertex) => colours[vertex] === shared);
  }

  /** Splits colours by the rows that their vertices are in, until none splits. */
  private refine(start: Colours): Colours {
    for (let colours = start; ;) {
      const hashes = this.hashes(colours);
      const order = [...this.vertices].sort((a, b) => colours[a] - colours[b] || hashes[a] - hashes[b]);
      const next = [...colours];
      let changed = false;
      for (let rank = 1; rank < order.length; rank++) {
        const vertex = order[rank];
        const previous = order[rank - 1];
        const alike = colours[vertex] === colours[previous] && hashes[vertex] === hashes[previous];
        next[vertex] = alike ? next[previous] : rank;
        changed ||= next[vertex] !== colours[vertex];
      }
      if (!changed) return next;
      colours = next;
    }
  }

  private hashes(colours: Colours): Int32Array {
    const hashes = new Int32Array(colours.length);
    this.tables.forEach((table, index) => {
      for (const row of table) {
        let hash = mix(1, index);
        // The first column that holds the same vertex tells a loop from an edge.
        for (const vertex of row) hash = mix(mix(hash, colours[vertex]), row.indexOf(vertex));
        for (let column = 0; column < row.length; column++) hashes[row[column]] += mix(hash, column);
      }
    });
    return hashes;
  }
}
