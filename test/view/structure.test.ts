// Grids, boxes and conventional shapes. The models fix their instances, and their names say nothing of their structure.
import { describe, expect, test } from 'vitest';
import * as view from '../../src/view/index.js';
import { faultsOf } from './faithful.js';
import { outline, sceneFor, solve } from './support.js';

const FIRST = { state: 0, projection: {} };
const atoms = (sig: string, names: string, fields = '') =>
  `abstract sig ${sig} { ${fields} } one sig ${names} extends ${sig} {}`;
const places = ({ nodes }: view.Scene) => Object.fromEntries(nodes.map((node) => [node.title, node]));
const only = (start: string, scene: view.Scene) => outline(scene).filter((line) => line.startsWith(start));

describe('a grid', () => {
  const GAME = `enum V { X, O } one sig G { var b: Int -> Int -> V }
    run { G.b = 0->0->X + 2->1->X and after always G.b = 0->0->O + 1->1->X }`;
  const PIECES = `${atoms('P', 'A, B, C, D', 'u, v: Int')} run { u = A->0 + B->1 + C->2 + D->3 and v = A->1 + B->3 + C->0 + D->2 }`;

  test('shows A -> B -> C, with the cells that changed', async () => {
    expect(outline(await sceneFor(GAME))).toEqual(['grid b 3×3: 0,0 X | 2,1 X']);
    expect(outline(await sceneFor(GAME, '', { state: 1 }))).toEqual(['grid b 3×3: 0,0 ~O | 1,1 +X | 2,1 -X']);
    expect(outline(await sceneFor(GAME, 'grid b off'))).toEqual(['G {b: 0→0→X, 2→1→X}']);
  });

  test('has the values in its cells, whichever column they are in', async () => {
    const model = `enum V { R, W } sig D {} sig U { p: V -> D } run { p = U->V->D } for exactly 1 U, exactly 2 D`;
    expect(outline(await sceneFor(model))).toEqual(['grid p 1×2: U$0,D$0 R, W | U$0,D$1 R, W']);
  });

  test('places atoms by two fields, unless the theme says otherwise', async () => {
    const scene = await sceneFor(PIECES);
    expect(only('grid', scene)).toEqual([
      'grid P: u ↓, v → 4×4: A at u: 0, v: 1 | B at u: 1, v: 3 | C at u: 2, v: 0 | D at u: 3, v: 2',
    ]);
    const { A, B, C } = places(scene);
    expect([A.y < B.y, B.y < C.y, C.x < A.x, A.x < B.x]).toEqual([true, true, true, true]);
    for (const words of ['grid P off', 'automatic grids off'])
      expect(outline(await sceneFor(PIECES, words))).toContain('A {u: 0} {v: 1}');
    expect(only('grid', await sceneFor(PIECES, 'grid P by v u'))[0]).toContain('A at v: 1, u: 0');
  });

  test('keeps two atoms that come into one cell apart', async () => {
    const model = `${atoms('P', 'A, B', 'var u, v: Int')} run { always v = P->0 and u = A->0 + B->1 and after always u = P->1 }`;
    const instance = (await solve(model)).instance!;
    const theme = view.applyThemeWords({}, 'grid P by u v', view.themeTargets(instance));
    expect(await faultsOf(instance, theme)).toEqual([]);
    expect(only('grid', await sceneFor(model, 'grid P by u v', { state: 1 }))[0]).toContain(
      'A at u: 1, v: 0 | B at u: 1, v: 0',
    );
  });

  test.each([
    [
      'ordered indices',
      'open util/ordering[I] sig I {} one sig S {} one sig Q { t: I -> I -> S } run { Q.t = first->last->S } for 2',
      'grid t 2×2: I$0,I$1 S',
    ],
    [
      'the enums of each step',
      'open util/ordering[Z] enum R { R1, R2 } enum C { C1 } enum M { X } sig Z { t: R -> C -> M } run { t = first->R2->C1->X } for 2',
      'grid t 2×1: R2,C1 X',
    ],
  ])('is drawn over %s', async (_, model, expected) => {
    expect(outline(await sceneFor(model))).toEqual([expected]);
  });

  test('is drawn for a binary relation on request', async () => {
    const model = `${atoms('P', 'A, B', 'f: set P')} run { f = A->B + B->B }`;
    expect(outline(await sceneFor(model, 'grid f'))).toEqual(['grid f 2×2: A,B ● | B,B ●']);
  });
});

describe('boxes', () => {
  const MOVES = `${atoms('K', 'L, R', 'var h: set T')} ${atoms('T', 'A, B')} run { h = L->T and after always h = L->A + R->B }`;

  test('hold the atoms that move between them', async () => {
    expect(only('box', await sceneFor(MOVES))).toEqual(['box L: A, B', 'box R: ']);
    expect(only('box', await sceneFor(MOVES, '', { state: 1 }))).toEqual(['box L: A, -B', 'box R: +B']);
    for (const words of ['group h off', 'automatic groups off'])
      expect(only('box', await sceneFor(MOVES, words))).toEqual([]);
  });

  test('are shared by atoms of several kinds', async () => {
    const model = `enum K { L, R } one sig P { var a: K } one sig B { var b: K } run { P.a + B.b = L and after always P.a + B.b = R }`;
    expect(only('box', await sceneFor(model, '', { state: 1 }))).toEqual(['box L: -P, -B', 'box R: +P, +B']);
  });

  test('stand for the sets that divide a signature at each step of an order', async () => {
    const model = `open util/ordering[Z] ${atoms('T', 'A, B')} sig Z { p, q: set T } run { p = first->T + last->A and q = last->B } for 2`;
    expect(only('box', await sceneFor(model, '', { projection: { Z: 'Z$1' } }))).toEqual(['box p: A, -B', 'box q: +B']);
  });

  test('go by the field whose groups another relation puts in line', async () => {
    const model = `sig K, M {} ${atoms('E', 'A, B, C, D', 'm: M, k: K, o: set E')}
      run { k.~k = ((A + B)->(A + B) + (C + D)->(C + D)) and A.m = C.m and B.m = D.m and A.m != B.m and o = A->B + D->C } for 2`;
    const scene = await sceneFor(model);
    expect(only('box', scene).map((line) => line.replace(/\d/, ''))).toEqual(
      expect.arrayContaining(['box K$: A, B', 'box K$: C, D']),
    );
    const { A, B, C, D } = places(scene);
    expect([A.x === B.x, A.y < B.y, D.y < C.y, A.attributes[0].relation]).toEqual([true, true, true, 'E.m']);
  });

  test('are drawn for a set, and for the classes of an equivalence', async () => {
    const model = `${atoms('P', 'A, B, C, D', 'e: set P')} sig S in P {} run { S = A + D and e = (P - D)->(P - D) + D->D }`;
    expect(only('box', await sceneFor(model))).toEqual(['box e: A, B, C', 'box e: D']);
    expect(only('box', await sceneFor(model, 'group S'))).toEqual(['box S: A, D']);
  });

  test('keep a dragged member inside, and follow their heading', async () => {
    const instance = (await solve(MOVES)).instance!;
    const layout = await view.layOut(instance, {});
    const [box] = layout.regions;
    const moved = view.moveNode(view.moveNode(layout, 'A$0', { x: 900, y: 900 }), 'L$0', { x: -500, y: 0 });
    const [member, after] = [moved.nodes.find(({ id }) => id === 'A$0')!, moved.regions[0]];
    expect([after.x, after.width]).toEqual([-500, box.width]);
    expect(Math.abs(member.x - after.x) < after.width / 2 && Math.abs(member.y - after.y) < after.height / 2).toBe(
      true,
    );

    const positions = view.positionsOf(moved);
    const again = (await view.layOut(instance, { positions })).nodes;
    again.forEach(({ x, y }, index) =>
      expect(Math.hypot(x - moved.nodes[index].x, y - moved.nodes[index].y)).toBeLessThan(2),
    );
    expect((await view.layOut(instance, { positions, automatic: { groups: false } })).moved).toEqual([]);
  });
});

describe('shapes', () => {
  const graph = (fields: string, facts: string) => `${atoms('P', 'A, B, C, D', fields)} run { ${facts} }`;

  test('a binary tree hangs down, with an only child on its own side', async () => {
    const { A, B, C, D } = places(await sceneFor(graph('f, g: lone P', 'f = C->B and g = D->C + B->A')));
    expect([D.y < C.y, C.y < B.y, B.y < A.y, D.x < C.x, B.x < C.x, B.x < A.x]).not.toContain(false);
  });

  test('the theme can swap the sides of a binary tree', async () => {
    const { A, B, C } = places(
      await sceneFor(graph('f, g: lone P', 'f = A->B and g = A->C'), 'direction f right; direction g left'),
    );
    expect([C.x < A.x, A.x < B.x, A.y < B.y, B.y === C.y]).not.toContain(false);
  });

  test('a tree of arrows to its root has the root on top', async () => {
    const { A, B, C, D } = places(await sceneFor(graph('f: lone P', 'f = A->D + B->D + C->A')));
    expect([D.y < A.y, A.y === B.y, A.y < C.y]).not.toContain(false);
  });

  test('children that a sequence lists are in its order', async () => {
    const { A, B, C, D } = places(await sceneFor(graph('f: seq P', 'f = A->(0->D + 1->B + 2->C)')));
    expect([A.y < D.y, D.x < B.x, B.x < C.x]).not.toContain(false);
  });

  test('a list runs in a row from its head', async () => {
    const { nodes } = await sceneFor(graph('f, g: lone P', 'f = C->A + A->D + D->B and g = ~f'));
    expect(nodes.toSorted((a, b) => a.x - b.x).map(({ title, y }) => [title, y])).toEqual(
      [...'CADB'].map((title) => [title, nodes[0].y]),
    );
  });

  test('a symmetric relation keeps its ends level', async () => {
    const { A, B, C } = places(await sceneFor(graph('s, f: set P', 's = A->B + B->A and f = (A + B)->(C + D)')));
    expect([A.y === B.y, A.y < C.y]).toEqual([true, true]);
  });

  test('a transitive relation is reduced, and the legend says so', async () => {
    const model = graph('f: set P', 'f = ^(A->B + B->C + C->D)');
    const scene = await sceneFor(model);
    expect(outline(scene).filter((line) => line.includes('->'))).toEqual(['A -> B: f', 'B -> C: f', 'C -> D: f']);
    expect(scene.legend.at(-1)!.text).toBe('f (transitive; implied arrows omitted)');
    expect((await sceneFor(model, 'reduce f off')).edges).toHaveLength(6);
    expect((await sceneFor(graph('f: set P', 'f = ^(A->B + B->C + C->D) - A->D'), 'reduce f')).edges).toHaveLength(5);
  });

  test('an arrow that a reduction brings back is not marked as new', async () => {
    const model = graph('var f: set P', 'f = ^(A->B + B->C + C->D) and after always f = A->C');
    expect(outline(await sceneFor(model, '', { state: 1 }))).toContain('A -> C: f');
  });

  test('each relation points the way that the theme asks', async () => {
    const model = graph('f, g, h: set P', 'f = A->B and g = B->C and h = C->D');
    const { A, B, C, D } = places(await sceneFor(model, 'direction f left; direction g up; direction h level'));
    expect([B.x < A.x - A.width, C.y < B.y - B.height, Math.abs(C.y - D.y) < 0.01]).not.toContain(false);
  });
});

test('a note says why the structure that a theme asks for is not drawn', async () => {
  const model = `${atoms('P', 'A, B', 'f: set P')} run { f = P->P - A->A }`;
  const notes = async (words: string) => (await sceneFor(model, words)).notes.join();
  expect(await notes('group f')).toMatch(/^`f` is not drawn as boxes/);
  expect(await notes('reduce f')).toMatch(/^`f` is not reduced/);
  expect(await notes('grid P by f f')).toMatch(/^`P` is not drawn on a grid/);
  expect(await notes('grid f')).toBe('');
});

test('messages are faint until they play a part', async () => {
  const model = `one sig N { var k: Int } ${atoms('M', 'A, B', 'o: N')} var sig S in M {}
    run { no S and N.k = 0 and after always (S = B and N.k = 1) }`;
  const faint = async (state: number, words = '') =>
    (await sceneFor(model, words, { state })).nodes.filter((node) => node.faint).map(({ title }) => title);
  expect([await faint(0), await faint(1), await faint(0, 'automatic fading off')]).toEqual([['A', 'B'], ['A'], []]);
});

test('what changes is text where its arrows would hide a fixed network', async () => {
  const model = `${atoms('P', 'A, B, C, D', 'n: P, var k: set P')} run { n = A->B + B->C + C->D + D->A and no k and after always k = A->C }`;
  expect(outline(await sceneFor(model, '', { state: 1 }))).toContain('A {+k: C}');
});

test('atoms take labels from a field, and emoji', async () => {
  const model = `${atoms('P', 'A, B', 'k: Int, f: set P')} run { k = A->3 + B->4 and f = A->B }`;
  expect(outline(await sceneFor(model, 'label P by k'))).toEqual(['3', '3 -> 4: f', '4']);
  expect(outline(await sceneFor(model, 'emoji A 🐺; attribute f; emoji B 🐐; label B ""; hide k'))).toEqual([
    '🐐',
    '🐺 A {f: 🐐}',
  ]);
});

test('DOT has the nodes, boxes and grids, and keeps text as text', async () => {
  const model = `enum V { X } one sig G { b: Int -> Int -> String, s: String } ${atoms('P', 'A, B', 'f: set P')}
    run { G.b = 0->1->"<b>" and G.s = "a\\"];" and f = A->B }`;
  const instance = (await solve(model)).instance!;
  const dot = await view.instanceDot(instance);
  expect(dot).toMatch(/"A\$0" -> "B\$0" \[label="f"/);
  expect(dot).toContain('<td>&quot;&lt;b&gt;&quot;</td>');
  expect(dot).toContain('label="G\\ns: \\"a\\"];\\""');
  expect(view.sceneOf(instance, {}, await view.layOut(instance, {}), FIRST).grids).toHaveLength(1);
});
