// The parts of a scene that the user can point at, reach by keyboard or hear read out: nodes and the cells of grids.
import { keyOf } from '../../../src/view/collections.js';
import { cellId, locate, type Point, type Scene, type SceneNode } from '../../../src/view/index.js';
import { gridCell } from '../../../src/view/layout/geometry.js';
import { atomsOf, selectAtom, type Selection } from '../selection.js';

export interface Item extends Point {
  readonly id: string;
  /** In words, with the edges that leave it, since a screen reader cannot follow a line. */
  readonly spoken: string;
  readonly selection: Selection;
  /** Absent for a cell. */
  readonly node?: SceneNode;
}

function present<T extends { readonly change?: string }>(items: readonly T[]): T[] {
  return items.filter((item) => item.change !== 'removed');
}

export function spokenSummary({ nodes, edges, grids }: Scene): string {
  return `atoms: ${present(nodes).length}, edges: ${present(edges).length}${grids.length > 0 ? `, grids: ${grids.length}` : ''}`;
}

/** In reading order: the nodes, and then the cells of each grid. */
export function itemsOf(scene: Scene): Item[] {
  const titles = new Map(scene.nodes.map((node) => [node.id, node.title]));
  const words = new Map<string, (string | false | undefined)[]>();
  for (const node of scene.nodes) {
    const parts = present([...node.badges, ...node.attributes]).map((part) => part.text);
    words.set(node.id, [
      node.title || node.atom,
      node.change,
      node.faint && 'no part yet',
      placeOf(node, scene),
      ...parts,
    ]);
  }
  for (const { from, to, heads, lines, relation } of present(scene.edges)) {
    const label = lines.map((line) => line.text).join(' ') || relation;
    words.get(from)?.push(`${label} to ${titles.get(to)}`);
    if (heads === 'both') words.get(to)?.push(`${label} to ${titles.get(from)}`);
  }
  const nodes = scene.nodes.map((node): Item => {
    const spoken = words.get(node.id)?.filter(Boolean).join(', ') ?? '';
    return { id: node.id, x: node.x, y: node.y, spoken, selection: selectAtom(node.atom), node };
  });
  const cells = scene.grids.map((grid) =>
    grid.cells
      .filter(({ text }) => text)
      .map((cell): Item => {
        const place = `${grid.title}, row ${grid.rows[cell.row].text}, column ${grid.columns[cell.column].text}`;
        return {
          ...gridCell(grid, grid.grid, cell.row, cell.column),
          id: cellId(grid, cell),
          spoken: [`${place}: ${cell.text}`, cell.change].filter(Boolean).join(', '),
          selection: { tuples: cell.tuples, relation: grid.relation },
        };
      }),
  );
  return [nodes, ...cells].flatMap((items) => items.sort((a, b) => a.y - b.y || a.x - b.x));
}

function placeOf(node: SceneNode, { groups, nodes }: Scene): string | undefined {
  const group = groups.find(({ members }) => members.includes(node.id));
  if (group) return `in ${group.title ?? nodes.find(({ id }) => id === group.header)?.title}`;
  return node.cell;
}

/** The ids of nodes, edges and cells. What is `chosen` stands out, what is `near` stays as it is, and the rest fades. */
interface Highlights {
  readonly chosen: ReadonlySet<string>;
  readonly near: ReadonlySet<string>;
}

export function highlightsOf(scene: Scene, selection: Selection | undefined): Highlights {
  if (!selection) return { chosen: new Set(), near: new Set() };
  const located = locate(scene, selection.tuples);
  const locatedEdges = new Set(located.edges);
  const atoms = selection.around ? atomsOf(selection) : new Set<string>();
  const involves = (tuple: readonly string[]): boolean => tuple.some((atom) => atoms.has(atom));
  const isMeant = (relation?: string): boolean => (selection.relation ?? relation) === relation;
  const chosen = new Set(located.nodes);
  const nearAtoms = new Set<string>();
  for (const edge of scene.edges) {
    const involved = edge.tuples.filter(involves);
    if (!(locatedEdges.has(edge.id) && isMeant(edge.relation)) && involved.length === 0) continue;
    chosen.add(edge.id);
    for (const atom of [edge.from, edge.to, ...involved.flat()]) nearAtoms.add(atom);
  }
  const near = new Set<string>();
  for (const { id, atom, attributes } of scene.nodes) {
    if (nearAtoms.has(id) || nearAtoms.has(atom) || attributes.some(({ tuples }) => tuples.some(involves)))
      near.add(id);
  }
  for (const { header, members } of scene.groups) {
    if (header !== undefined && chosen.has(header)) for (const id of members) near.add(id);
    if (header !== undefined && members.some((id) => chosen.has(id))) near.add(header);
  }
  const keys = new Set(selection.tuples.map(keyOf));
  for (const grid of scene.grids) {
    const shows = (tuple: readonly string[]): boolean =>
      involves(tuple) || (keys.has(keyOf(tuple)) && isMeant(grid.relation));
    for (const cell of present(grid.cells)) if (cell.tuples.some(shows)) chosen.add(cellId(grid, cell));
  }
  return { chosen, near };
}
