// Themes that need the kernel: expressions, the functions of opened modules, and .thm files.
import { expect, test } from 'vitest';
import { isStale } from '../../src/notebook/staleness.js';
import { layOut, readResult, sceneOf, type Result } from '../../src/view/index.js';
import { hostOver, kernel, lab } from '../notebook/support.js';
import { outline } from './support.js';

const MODEL = 'abstract sig P { f: set P } one sig A, B, C extends P {} fact { f = A->B + B->C }';

/** From the saved JSON alone. */
async function sceneOfSaved(saved: Result, state = 0) {
  const { instance, theme } = (readResult(JSON.parse(JSON.stringify(saved))) as { result: Result }).result;
  return sceneOf(instance!, theme, await layOut(instance!, theme), { state, projection: {} }, null);
}

const drawn = async (words: string) => sceneOfSaved((await kernel().runAll(MODEL, `%theme ${words}`, 'run {}')).result);

test.each([
  ['hide (P - f.P)', ['A', 'A -> B: f', 'B']],
  ['hide (A <: f)', ['A', 'B', 'B -> C: f', 'C']],
  ['hide f; show (f.f); show (P.f & f.P)', ['A', 'A -> C: f.f', 'B (P.f & f.P)', 'C']],
  ['hide f; label B$0 "middle"; emoji (A.^f) ⭐; hide A$7', ['A', '⭐ C', '⭐ middle']],
  ['hide f; label P by ({ p: P, n: Int | n = #p.^f })', ['0', '1', '2']],
  ['hide f; group (A + C); label (A + C) "ends"; show (#f)', ['A', 'B', 'C', 'box ends: A, C', 'caption #f: 2']],
])('%s', async (words, expected) => {
  expect(outline(await drawn(words))).toEqual(expected);
});

test('an expression gives its atoms a colour and a shape, and its tuples a colour', async () => {
  const { nodes, edges } = await drawn('colour (B.f) red; shape (B.f) diamond; colour (f :> B) green');
  expect(nodes.map(({ colour, shape }) => `${colour} ${shape}`)).toEqual(['blue box', 'blue box', 'red diamond']);
  expect(edges.map(({ colour }) => colour)).toEqual(['green', 'blue']);
});

test.each([
  ['hide (P.g)', /`g`/],
  ['hide (some P)', /needs a set or a relation/],
])('refuses %s', async (words, message) => {
  expect((await kernel().runAll(MODEL, `%theme ${words}`)).error).toMatch(message);
});

test('draws a function of an opened module', async () => {
  const module = '%%module geo\none sig Town {}\nfun hubs: set Town { Town }';
  const { result } = await kernel().runAll(module, 'open geo', '%theme show hubs', 'run {}');
  expect(outline(await sceneOfSaved(result))).toEqual(['Town (hubs)']);
});

test('a function over past states lengthens the trace until it repeats, and Next does not repeat that trace', async () => {
  const model = 'some var sig Lamp {} fun fresh: set Lamp { { l: Lamp | not before l in Lamp } }';
  const command = "run { always Lamp' = Lamp } for 1 but 1 steps";
  const { runAll, run } = kernel();
  expect((await runAll(model, command)).result.instance).not.toHaveProperty('derived');
  const { result } = await runAll('%theme show fresh', command);
  expect(result.instance!.trace).toEqual({ length: 2, loop: 1 });
  expect([outline(await sceneOfSaved(result)), outline(await sceneOfSaved(result, 1))]).toEqual([
    ['Lamp$0 (fresh)'],
    ['Lamp$0'],
  ]);
  expect((await run('%next')).result?.instance).toBeUndefined();
});

test('a result is stale once a function that its theme’s expression calls has changed', async () => {
  const notebook = lab({ a: MODEL, b: 'fun g[p: P]: set P { p.f }', c: '%theme colour (g[A]) red', d: 'run {}' });
  const { result } = await notebook.run('d');
  expect(isStale(result, (await notebook.show()).d)).toBe(false);
  expect(isStale(result, (await notebook.edit({ b: 'fun g[p: P]: set P { p.^f }' })).d)).toBe(true);
});

test('a .thm file draws the functions that show its events, and says what was not imported', async () => {
  const thm = `<alloy><view fontsize="20"><node visible="no"><type name="Act"/></node>
    <node visible="yes" showlabel="no"><set name="$now" type="Act"/></node>
    <edge visible="no"><relation name="$next"><type name="Act"/><type name="Act"/></relation></edge></view></alloy>`;
  const model = `one sig Door {} var sig Open in Door {} enum Act { Push, Pull }
    fun acts: Act -> Door { Push->(Open' - Open) + Pull->(Open - Open') } fun now: set Act { acts.Door }`;
  const { runAll } = kernel(hostOver({ 'door.thm': thm }));
  expect((await runAll(model, '%theme door.thm')).text).toContain('Not imported: the font size.');
  const { result } = await runAll("run { no Open and always Open' != Open }");
  const arrows = async (state: number) =>
    outline(await sceneOfSaved(result, state)).filter((line) => line.includes('->'));
  expect([await arrows(0), await arrows(1)]).toEqual([['Push -> Door: acts'], ['Pull -> Door: acts']]);
});
