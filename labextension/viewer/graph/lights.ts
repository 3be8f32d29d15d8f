import { locate, type Scene } from '../../../src/view/index.js';
import { atomsOf, type Selection } from '../selection.js';

/** The ids of nodes and edges. What is `chosen` stands out, what is `near` stays as it is, and the rest fades. */
interface Lights {
  readonly chosen: ReadonlySet<string>;
  readonly near: ReadonlySet<string>;
}

export function lightsOf(scene: Scene, selection: Selection | undefined): Lights {
  if (!selection) return { chosen: new Set(), near: new Set() };
  const located = locate(scene, selection.tuples);
  const locatedEdges = new Set(located.edges);
  const atoms = selection.around ? atomsOf(selection) : new Set<string>();
  const chosen = new Set(located.nodes);
  const near = new Set<string>();
  for (const edge of scene.edges) {
    const meant = locatedEdges.has(edge.id) && (selection.relation ?? edge.relation) === edge.relation;
    const involved = edge.tuples.filter((tuple) => tuple.some((atom) => atoms.has(atom)));
    if (!meant && involved.length === 0) continue;
    chosen.add(edge.id);
    for (const atom of [edge.from, edge.to, ...involved.flat()]) near.add(atom);
  }
  for (const { id, attributes } of scene.nodes) {
    const mentions = attributes.some(({ tuples }) => tuples.some((tuple) => tuple.some((atom) => atoms.has(atom))));
    if (mentions) near.add(id);
  }
  return { chosen, near };
}
