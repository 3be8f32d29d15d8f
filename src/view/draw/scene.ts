import { FONT_FAMILY } from '../scene/measure.js';
import type { Scene, SceneEdge } from '../scene/scene.js';
import { drawEdge } from './edge.js';
import { element, type Element } from './element.js';
import { drawNode } from './node.js';
import { drawGridRegion, drawGroup } from './regions.js';
import type { Scheme } from './palette.js';

/** `g.pw-scene`, holding `g.pw-regions`, `g.pw-edges` and then `g.pw-nodes`, in the scene's own coordinates. It needs no CSS or `defs`. */
export function drawScene(scene: Scene, scheme: Scheme): Element {
  // Ghosts and bare lines go underneath, so that they cross no label.
  const depth = ({ change, label }: SceneEdge): number => (label ? 2 : 0) + (change === 'removed' ? 0 : 1);
  const edges = scene.edges.toSorted((a, b) => depth(a) - depth(b));
  return element(
    'g',
    { class: 'pw-scene', 'font-family': FONT_FAMILY },
    drawRegions(scene, scheme),
    element(
      'g',
      { class: 'pw-edges' },
      edges.map((edge) => drawEdge(edge, scheme)),
    ),
    element(
      'g',
      { class: 'pw-nodes' },
      scene.nodes.map((node) => drawNode(node, scheme)),
    ),
  );
}

function drawRegions({ groups, grids }: Scene, scheme: Scheme): Element {
  const drawings = [
    ...groups.map((group) => drawGroup(group, scheme)),
    ...grids.map((grid) => drawGridRegion(grid, scheme)),
  ];
  return element('g', { class: 'pw-regions' }, drawings);
}
