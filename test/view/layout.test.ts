import { describe, expect, test } from 'vitest';
import { layOut, moveNode, sceneOf, type Layout, type Point } from '../../src/view/index.js';
import { flatten } from '../../src/view/layout/curves.js';
import { contains } from '../../src/view/layout/shapes.js';
import { diagramScene } from '../../src/view/scene/diagram.js';
import { check, MODELS, modelText, overlaps, sceneFor, solve } from './support.js';
import { randomInstance } from './synthetic.js';

const FIRST = { state: 0, projection: {} };

/** The edges that do not start and end on the outlines of their nodes. */
function looseEdges({ nodes, edges }: Layout): string[] {
  const touches = (id: string, point: Point) => {
    const node = nodes.find((each) => each.id === id)!;
    return contains(node, point, 4) && !contains(node, point, 0);
  };
  return edges
    .filter(({ from, to, points }) => !touches(from, points[0]) || !touches(to, points.at(-1)!))
    .map(({ id }) => id);
}

describe.each(MODELS)('the first instance of %s', (name) => {
  test('has no node or label over another, in any layout', async () => {
    const instance = (await solve(modelText(name))).instance!;
    for (const theme of [
      {},
      { layout: 'force' },
      { direction: 'right' },
      { project: [], layout: 'layered' },
    ] as const) {
      const layout = await layOut(instance, theme);
      expect(layout.nodes.length).toBeGreaterThan(1);
      expect(overlaps(layout)).toEqual([]);
      expect(looseEdges(layout)).toEqual([]);
    }
  });

  test('loses a label or runs through a node on at most 1 edge in 20', async () => {
    const { nodes, edges } = await layOut((await solve(modelText(name))).instance!, {});
    const blocked = edges.filter(({ from, to, points }) =>
      nodes.some((node) => node.id !== from && node.id !== to && flatten(points).some((at) => contains(node, at, 0))),
    );
    const bare = edges.filter((edge) => edge.labelSize && !edge.label);
    expect(Math.max(blocked.length, bare.length)).toBeLessThanOrEqual(edges.length / 20);
  });

  test('has a diagram with no overlap', async () => {
    const scene = await diagramScene(check(modelText(name)).model, {});
    expect(scene.nodes.length).toBeGreaterThan(0);
    expect([...overlaps(scene), ...scene.notes]).toEqual([]);
  });
});

test('random instances have no overlap, and get the same layout each time', async () => {
  for (let seed = 1; seed <= 30; seed++) {
    const make = () => randomInstance(2 + seed, Math.floor(seed * (1 + (seed % 3) / 2)), seed, 2 + (seed % 9));
    const layout = await layOut(make(), {});
    expect([...overlaps(layout), ...looseEdges(layout)]).toEqual([]);
    expect(structuredClone(layout)).toEqual(await layOut(make(), {}));
  }
});

test('the check for overlaps sees one', async () => {
  const layout = await layOut(randomInstance(5, 5), {});
  expect(overlaps(moveNode(layout, layout.nodes[0].id, layout.nodes[1]))).not.toEqual([]);
});

test('a large instance falls back to forces, and a tangled or huge one to the tables', async () => {
  const large = await layOut(randomInstance(150, 400), {});
  expect([large.method, large.nodes.length, overlaps(large)]).toEqual(['force', 150, []]);
  const tangle = randomInstance(10, 200);
  expect(await layOut(tangle, {})).toMatchObject({ method: 'tables', notes: [expect.stringContaining('too dense')] });
  expect((await layOut(tangle, { layout: 'force' })).nodes).toHaveLength(10);
  expect((await layOut(randomInstance(500, 100), {})).notes[0]).toMatch(/500 nodes.*limits are 400/);
});

test('an ordered signature follows its order, in a row or along its own edges', async () => {
  const floors = (await sceneFor(modelText('ordered'))).nodes.filter((node) => node.sig === 'Floor');
  expect(new Set(floors.map((node) => node.y)).size).toBe(1);
  expect(floors.toSorted((a, b) => a.x - b.x).map((node) => node.id)).toEqual([0, 1, 2, 3, 4].map((n) => `Floor$${n}`));
  const { nodes } = await sceneFor(
    'open util/ordering[V] sig V { base: lone V } run { base = prev } for 4',
    'direction down',
  );
  expect(nodes.toSorted((a, b) => a.y - b.y).map((node) => node.id)).toEqual(['V$0', 'V$1', 'V$2', 'V$3']);
});

test('a tree has its root on top and left before right', async () => {
  const files = await sceneFor(modelText('file-system'));
  expect(files.nodes.toSorted((a, b) => a.y - b.y)[0].title).toBe('Root');
  const { nodes, edges } = await sceneFor(modelText('tree'));
  const x = (id: string) => nodes.find((node) => node.id === id)!.x;
  for (const left of edges.filter((edge) => edge.relation === 'Node.left')) {
    const right = edges.find((edge) => edge.relation === 'Node.right' && edge.from === left.from)!;
    expect(x(left.to)).toBeLessThan(x(right.to));
  }
});

test('atoms keep their place and size from state to state', async () => {
  const instance = (await solve(modelText('ring'))).instance!;
  const layout = await layOut(instance, {});
  const boxes = (state: number) =>
    sceneOf(instance, {}, layout, { ...FIRST, state }).nodes.map(({ id, x, y, width, height }) => [
      id,
      x,
      y,
      width,
      height,
    ]);
  expect(boxes(instance.trace!.length - 1)).toEqual(boxes(0));
});

test('a moved node takes its edges along, and leaves the others alone', async () => {
  const layout = await layOut((await solve(modelText('tangle'))).instance!, {});
  const [{ id }] = layout.nodes;
  const moved = moveNode(layout, id, { x: -400, y: 30 });
  expect(moved.nodes[0]).toMatchObject({ x: -400, y: 30 });
  expect([...overlaps(moved), ...looseEdges(moved)]).toEqual([]);
  expect(moved.bounds.x - moved.bounds.width / 2).toBeLessThan(-400);
  const kept = moved.edges.filter((edge) => layout.edges.includes(edge));
  expect(kept).toEqual(layout.edges.filter((edge) => edge.from !== id && edge.to !== id));
  expect(JSON.stringify(moveNode(layout, id, layout.nodes[1]))).not.toContain('null');
});
