import { describe, expect, test } from 'vitest';
import { axesOf, layOut, locate, sceneOf, tablesOf } from '../../src/view/index.js';
import { modelText, outline, sceneFor, solve } from './support.js';

const PEOPLE = 'abstract sig P { f: set P } one sig A, B extends P {}';

test.each([
  ['an edge and a loop', `${PEOPLE} run { f = A->B + B->B }`, '', ['A', 'A -> B: f', 'B', 'B -> B: f']],
  ['a symmetric pair as one edge', `${PEOPLE} run { f = A->B + B->A }`, '', ['A', 'A <-> B: f', 'B']],
  [
    'subsets and witnesses as badges',
    `${PEOPLE} sig S in P {} run { no f and S = A and some x: P - S | no x.f }`,
    '',
    ['A (S)', 'B ($x)'],
  ],
  [
    'integers, strings, booleans and enums as attributes',
    'open util/boolean enum E { X, Y } one sig A { n: Int, s: String, b: Bool, e: set E } run { A.n = 3 and A.s = "hi" and A.b = True and A.e = E }',
    '',
    ['A {n: 3} {s: "hi"} {b: True} {e: X, Y}'],
  ],
  [
    'a sequence as a list',
    `${PEOPLE} one sig Q { s: seq P } run { no f and Q.s = 0->B + 1->A + 2->B }`,
    '',
    ['A', 'B', 'Q {s: [B, A, B]}'],
  ],
  [
    'a weight on its edge',
    'abstract sig P { w: P -> Int } one sig A, B extends P {} run { w = A->B->5 }',
    '',
    ['A', 'A -> B: w: 5', 'B'],
  ],
  [
    'middle columns in the label',
    'enum K { x, y } abstract sig P { on: K -> P } one sig A, B extends P {} run { on = A->K->B }',
    '',
    ['A', 'A -> B: on[x] | on[y]', 'B'],
  ],
  [
    "a one signature's relation without it",
    `${PEOPLE} one sig G { e: P -> P } run { no f and G.e = B->A }`,
    '',
    ['A', 'B', 'B -> A: e'],
  ],
  ['an integer witness as a caption', 'one sig A {} run { some n: Int | n = 2 }', '', ['A', 'caption $n: 2']],
  [
    'an order, without its library atom',
    'open util/ordering[T] sig T {} run {} for 2',
    '',
    ['T$0', 'T$0 -> T$1: T order', 'T$1'],
  ],
  ['an enum that nothing refers to as nodes', 'enum E { X, Y } sig S in E {} run { S = Y }', '', ['X', 'Y (S)']],
  [
    'names that objects inherit',
    'one sig constructor { toString: valueOf } one sig valueOf {}',
    '',
    ['constructor', 'constructor -> valueOf: toString', 'valueOf'],
  ],
  ['no hidden signature or its edges', `${PEOPLE} run { f = A->B }`, 'hide B', ['A']],
  ['no hidden relation', `${PEOPLE} run { f = A->B }`, 'hide f', ['A', 'B']],
  [
    'labels from the theme',
    `${PEOPLE} run { f = A->B }`,
    'label A "Ann"; label f likes',
    ['Ann', 'Ann -> B: likes', 'B'],
  ],
  ['a relation as an attribute', `${PEOPLE} run { f = A->P }`, 'attribute f', ['A {f: A, B}', 'B']],
  ['no unconnected atom', `${PEOPLE} run { f = A->A }`, 'hide unconnected P', ['A', 'A -> A: f']],
  ['connected integers as nodes', 'one sig A { n: Int } run { A.n = 3 }', 'node Int', ['3', 'A', 'A -> 3: n']],
])('draws %s', async (_, model, words, expected) => {
  expect(outline(await sceneFor(model, words))).toEqual(expected);
});

test('tells signatures apart by shape and colour, and lists them in the legend', async () => {
  const { nodes, legend } = await sceneFor(
    'sig A { f: B } sig B {} sig C {} run {} for exactly 1 A, exactly 1 B, exactly 1 C',
    'hide C',
  );
  expect([new Set(nodes.map((node) => node.shape)).size, new Set(nodes.map((node) => node.colour)).size]).toEqual([
    2, 2,
  ]);
  expect(legend.map(({ label, shown }) => [label, shown])).toEqual([
    ['A', true],
    ['B', true],
    ['C', false],
    ['A.f', true],
  ]);
});

test('paints a node in the colour that it has', async () => {
  const { nodes } = await sceneFor(modelText('colouring'));
  for (const node of nodes) expect(`colour: ${node.colour}`).toBe(node.attributes[0].text.toLowerCase());
});

test("does not offer a signature's own colour as the key to painted nodes", async () => {
  const isPainted = async (words: string) =>
    (await sceneFor(modelText('colouring'), words)).legend.find(({ label }) => label === 'Region')?.painted;
  expect(await isPainted('')).toBe(true);
  expect(await isPainted('colour Region purple')).toBeUndefined();
});

test('draws a derived relation once the theme shows it', async () => {
  const base = (await solve(`${PEOPLE} run { no f }`)).instance!;
  const instance = { ...base, derived: [{ label: 'g', arity: 2, values: [[['B$0', 'A$0']]] }] };
  const draw = async (theme: object) =>
    outline(sceneOf(instance, theme, await layOut(instance, theme), { state: 0, projection: {} }));
  expect(await draw({})).toEqual(['A', 'B']);
  expect(await draw({ relations: { g: { show: true } } })).toEqual(['A', 'B', 'B -> A: g']);
});

test('locates the nodes and edges of tuples, both ways along a symmetric pair', async () => {
  const scene = await sceneFor(`${PEOPLE} run { f = A->B + B->A + A->A }`);
  const both = scene.edges.find((edge) => edge.heads === 'both')!;
  expect(locate(scene, [['B$0', 'A$0']])).toEqual({ nodes: ['A$0', 'B$0'], edges: [both.id] });
  expect(locate(scene, [['B$0']])).toEqual({ nodes: ['B$0'], edges: [] });
});

describe('a trace', () => {
  const TRACE = `abstract sig P { var f: set P, var n: lone Int } one sig A, B extends P {} var sig S in P {} var sig T {}
    run { f = A->B and n = A->1 and S = A and no T and after always (f = B->A and n = A->2 + B->0 and S = B and one T and T' = T) }`;

  test('marks nothing in its first state, and then what was added, removed and changed', async () => {
    expect(outline(await sceneFor(TRACE))).toEqual(['A (S) {n: 1}', 'A -> B: f', 'B']);
    const second = outline(await sceneFor(TRACE, '', { state: 1 }));
    expect(second).toEqual([
      expect.stringMatching(/^\+T\$\d$/),
      'A (-S) {~n: 2}',
      'A -> B: -f',
      'B (+S) {+n: 0}',
      'B -> A: +f',
    ]);
  });

  test('has the same marks in its tables', async () => {
    const tables = tablesOf((await solve(TRACE)).instance!, {}, { state: 1, projection: {} });
    const [people, f] = ['P', 'P.f'].map((label) => tables.find((table) => table.label === label)!);
    expect(people.columns).toEqual(['P', 'f', 'n', 'in']);
    expect(people.rows.map((row) => row.cells.map((cell) => cell.text))).toEqual([
      ['A', '', '2', ''],
      ['B', 'A', '0', 'S'],
    ]);
    expect(f.rows.map((row) => [row.tuple.join(), row.change])).toEqual([
      ['B$0,A$0', 'added'],
      ['A$0,B$0', 'removed'],
    ]);
  });
});

describe('projection', () => {
  const OLD = `open util/ordering[Time] sig Time {} abstract sig P { f: P -> Time } one sig A, B extends P {}
    run { f = A->B->first + A->A->last } for 2`;

  test.each([
    ['a time column', modelText('locks'), ['Time']],
    ['a state that owns the fields', 'open util/ordering[World] sig X {} sig World { r: X -> X }', ['World']],
    [
      'a state that holds ordered locks',
      'open util/ordering[L] open util/ordering[S] sig L, P {} sig S { h, w: P -> L }',
      ['S'],
    ],
    ['a plain ordered signature', modelText('ordered'), []],
    ['a state machine', modelText('automaton'), []],
    ['ordered keys in a temporal model', 'open util/ordering[Step] sig Step {} sig R { var k: R -> Step }', []],
  ])('by default, of %s', async (_, model, expected) => {
    const axes = axesOf((await solve(model)).instance!, {});
    expect(axes.filter((axis) => axis.projected).map((axis) => axis.sig)).toEqual(expected);
  });

  test('steps through time with changes marked, and can be switched off', async () => {
    expect(outline(await sceneFor(OLD))).toEqual(['A', 'A -> B: f', 'B']);
    expect(outline(await sceneFor(OLD, '', { projection: { Time: 'Time$1' } }))).toEqual([
      'A',
      'A -> A: +f',
      'A -> B: -f',
      'B',
    ]);
    expect(outline(await sceneFor(OLD, 'project none'))).toContain('A -> Time$0: f[B]');
  });

  test('works over two signatures at once', async () => {
    const model = `abstract sig U {} one sig U1, U2 extends U {} abstract sig D {} one sig D1, D2 extends D {}
      abstract sig P { at: U -> D } one sig A, B extends P {} run { at = A->U1->D2 + B->U2->D2 }`;
    const at = async (U: string, D: string) => outline(await sceneFor(model, 'project U D', { projection: { U, D } }));
    expect(await at('U1$0', 'D2$0')).toEqual(['A (at)', 'B']);
    expect(await at('U2$0', 'D2$0')).toEqual(['A', 'B (at)']);
    expect(await at('U2$0', 'gone')).toEqual(['A', 'B']);
  });

  test('shows an event only at its two times', async () => {
    const model = `open util/ordering[Time] sig Time {} one sig P { f: P -> Time } one sig E { pre, post: Time }
      run { no f and E.pre = first and E.post = first.next } for 3`;
    const titles = async (Time: string) =>
      (await sceneFor(model, 'show unconnected P', { projection: { Time } })).nodes.map((node) => node.title);
    expect([await titles('Time$1'), await titles('Time$2')]).toEqual([['P', 'E'], ['P']]);
  });
});
