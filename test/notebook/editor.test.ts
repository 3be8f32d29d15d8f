import { describe, expect, test } from 'vitest';
import { kernel, lab } from './support.js';

const MODEL = `open util/ordering[Node] as ord
/** A place in the graph. */
sig Node {
  edge: set Node -- where it leads
}
pred near[a, b: Node] { b in a.edge }
assert noLoop { no edge & iden }
run show { some start: Node | some start.edge }`;

/** The cursor stands at the "‸". */
const request = (marked: string) => ({ code: marked.replace('‸', ''), cursor: marked.indexOf('‸') });

async function ready() {
  const { interpreter, run } = kernel();
  await run(MODEL);
  return interpreter;
}

describe('completion', () => {
  test.each([
    ['fact { some No‸', 'Node'],
    ['fact { all item: Node | some it‸', 'item'],
    ['fact { all n: Node | some n.‸', 'edge'],
    ['sig Fresh {}\nfact { some Fr‸ }', 'Fresh'],
    ['check ‸', 'noLoop'],
    ['run ne‸', 'near'],
    ['ord/fi‸', 'ord/first'],
    ['open util/bo‸', 'util/boolean'],
    ['even‸', 'eventually'],
    ['nod‸', 'Node'],
    ['Node$‸', 'Node$0'],
    ['$sh‸', '$show_start'],
    ['%co‸', '%count'],
    ['%%m‸', '%%module'],
    ['%set overflow f‸', 'forbid'],
    ['%next fo‸', 'fork'],
    ['%theme hide ed‸', 'edge'],
    ['%type ed‸', 'edge'],
    ['%forget or‸', 'ord'],
  ])('%j offers %s first', async (marked, first) => {
    expect((await (await ready()).complete(request(marked))).matches[0]?.text).toBe(first);
  });

  test('gives the type, and the range to replace', async () => {
    expect(await (await ready()).complete(request('/* 🙂 */ Node.ed‸ + Node'))).toEqual({
      start: 14,
      end: 16,
      matches: [{ text: 'edge', type: 'field', signature: 'Node -> Node' }],
    });
  });

  test('after a dot, offers only what can be joined or called', async () => {
    const { matches } = await (await ready()).complete(request('sig Tag { size: Int }\nfact { all n: Node | some n.‸'));
    const offered = matches.map(({ text }) => text);
    expect(offered).toEqual(expect.arrayContaining(['edge', 'near', 'next', 'nexts']));
    for (const name of ['size', 'Node', 'plus', 'first']) expect(offered).not.toContain(name);
  });

  test('offers nothing in a comment, and survives a cursor out of range', async () => {
    const interpreter = await ready();
    expect((await interpreter.complete(request('// No‸'))).matches).toEqual([]);
    expect(await interpreter.complete({ code: 'No', cursor: 99 })).toMatchObject({ start: 0, end: 2 });
  });

  test('in a document, offers only what the cell sees', async () => {
    const { interpreter } = lab({ a: 'sig Above {}', b: 'some A', c: 'sig Absent {}' });
    const { matches } = await interpreter.complete({ code: 'some A', cursor: 6 });
    expect(matches.map(({ text }) => text)).toEqual(['Above']);
  });
});

test.each([
  ['No‸de', ['sig Node {', 'A place in the graph.', 'cell 1, line 3']],
  ['Node.edge‸', ['Node -> Node', 'where it leads']],
  ['fact { all n: Node | some ‸n.edge }', ['n: Node']],
  ['near[Node, ‸', ['pred near[a, b: Node]']],
  ['some ord/nex‸ts[Node]', ['fun nexts', 'From util/ordering', 'The elements after']],
  ['unt‸il', ['F until G']],
  ['%ne‸xt', ['Another instance']],
])('inspecting %j', async (marked, pieces) => {
  const bundle = await (await ready()).inspect(request(marked));
  for (const piece of pieces) expect(bundle?.['text/plain']).toContain(piece);
});

test('inspecting an unknown name finds nothing', async () => {
  expect(await (await ready()).inspect(request('constructor‸'))).toBeUndefined();
});

test.each([
  ['', 'complete'],
  ['sig A {}', 'complete'],
  ['A + B', 'complete'],
  ['%next', 'complete'],
  ['sig A {', 'incomplete'],
  ['sig A', 'incomplete'],
  ['A +', 'incomplete'],
  ['all a: A |', 'incomplete'],
  ['/* a note', 'incomplete'],
  ['%%module m\nsig A {}', 'incomplete'],
  ['%%module m\nsig A {}\n', 'complete'],
  ['sig A\n', 'invalid'],
  ['sig A {]', 'invalid'],
  ['fact { + }', 'invalid'],
])('%j is %s', (code, status) => {
  expect(kernel().interpreter.isComplete(code).status).toBe(status);
});
