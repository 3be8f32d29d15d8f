// Checks a picture against its instance, with none of the code that chose how to draw it.
import { tuplesAt, type Instance } from '../../src/instance/instance.js';
import { axesOf, layOut, sceneOf, type Scene, type Theme } from '../../src/view/index.js';
import { overlaps } from './support.js';

/** What is wrong in any state: a field's tuple that is not shown, one that is shown but is not there, or an overlap. */
export async function faultsOf(instance: Instance, given: Theme = {}): Promise<string[]> {
  const theme = { ...given, project: [] };
  const layout = await layOut(instance, theme);
  if (layout.method === 'tables' || axesOf(instance, theme).some((axis) => axis.projected)) return [];
  const internal = new Set(
    instance.sigs.filter((sig) => sig.meta || (sig.library && sig.private)).map(({ label }) => label),
  );
  const hidden = new Set(
    instance.sigs.filter(({ label }) => internal.has(label)).flatMap(({ values }) => values.flat(2)),
  );
  const faults: string[] = JSON.stringify(layout).includes('null') ? ['a coordinate is not a number'] : [];
  for (let state = 0; state < (instance.trace?.length ?? 1); state++) {
    const scene = sceneOf(instance, theme, layout, { state, projection: {} }, null);
    faults.push(...overlaps(scene), ...strays(scene));
    for (const field of instance.fields.filter(({ owner, meta }) => !meta && !internal.has(owner))) {
      const actual = tuplesAt(field, state)
        .filter((tuple) => !tuple.some((atom) => hidden.has(atom)))
        .map(String);
      const { drawn, placed } = tuplesShown(scene, field.label, field.name, actual);
      const lacking = actual.filter((tuple) => !drawn.has(tuple) && !placed(tuple));
      const invented = [...drawn].filter((tuple) => !tuplesAt(field, state).map(String).includes(tuple));
      if (lacking.length + invented.length > 0)
        faults.push(`${field.label} in state ${state} lacks ${lacking.join(' ')} and adds ${invented.join(' ')}`);
    }
  }
  return faults;
}

function tuplesShown(scene: Scene, label: string, name: string, actual: string[]) {
  const { nodes, edges, grids, groups, captions, legend } = scene;
  const parts = [
    ...edges,
    ...captions,
    ...nodes.flatMap((node) => node.attributes),
    ...grids.flatMap((grid) => grid.cells.map((cell) => ({ ...cell, relation: grid.relation }))),
  ];
  const tuples = parts.filter(({ relation }) => relation === label).flatMap((part) => part.tuples);
  const entry = legend.find((each) => each.label === label)!;
  const drawn = new Set(tuples.map(String));
  if (entry.reduced) {
    // The legend says that paths stand for arrows, so what they imply must be there, and nothing else.
    const pairs = tuples.map((tuple) => [...tuple]);
    for (const path of pairs) {
      for (const step of tuples.filter((each) => each.at(-2) === path.at(-1))) {
        const longer = [...path.slice(0, -1), step.at(-1)!];
        if (!drawn.has(String(longer))) pairs.push(longer);
        drawn.add(String(longer));
      }
    }
    if (entry.text.includes('reflexive'))
      for (const tuple of actual) if (/(^|,)([^,]+),\2$/.test(tuple)) drawn.add(tuple);
  }
  const atomsIn = (ids: readonly (string | undefined)[]) =>
    nodes.filter(({ id }) => ids.includes(id)).map(({ atom }) => atom);
  const placed = (text: string) => {
    const [a, b] = text.split(',').slice(-2);
    const shortB = b.replace(/\$0$/, '').replace(/.*\//, '');
    if (entry.drawnAs === 'group') {
      return groups.some(({ header, members, title }) => {
        const inside = atomsIn([header, ...members]);
        return inside.includes(b) && (inside.includes(a) || title === name);
      });
    }
    const node = nodes.find(({ atom }) => atom === a);
    return (
      !!node?.cell &&
      (entry.drawnAs === 'grid' ? node.cell.includes(`${name}: ${shortB}`) : node.title.startsWith(shortB))
    );
  };
  return { drawn, placed };
}

/** The nodes that are inside a box or a grid but are not its members, or the reverse. */
function strays({ nodes, groups, grids }: Scene): string[] {
  return [...groups, ...grids].flatMap((region) =>
    nodes
      .filter((node) => {
        const isInside =
          2 * Math.abs(node.x - region.x) < region.width && 2 * Math.abs(node.y - region.y) < region.height;
        return isInside !== (region.members.includes(node.id) || region.header === node.id);
      })
      .map(({ id }) => `${id} is on the wrong side of ${region.id}`),
  );
}
