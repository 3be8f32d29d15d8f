import { describe, expect, test } from 'vitest';
import type { ExerciseReport } from '../../src/notebook/api.js';
import { isExercise, sealExercise } from '../../src/notebook/queries/seal.js';
import { kernel, lab } from './support.js';

const MODEL = 'sig Node { edge: set Node }';
const EXERCISE = `%%exercise acyclic for 3
pred acyclic { all n: Node | n !in reach[n] }
fun reach[n: Node]: set Node { n.^edge } // é`;

async function mark(answer: string, exercise: string, model = MODEL) {
  const outcome = await lab({ model, answer, exercise }).run('exercise');
  return { ...outcome, report: outcome.reports.find(({ kind }) => kind === 'exercise') as ExerciseReport };
}

describe.each([
  ['open', EXERCISE],
  ['sealed', sealExercise(EXERCISE)],
])('with the reference %s', (_, exercise) => {
  test.each([
    ['pred acyclic { no iden & ^edge }', 'right', 0],
    ['pred acyclic { no iden & edge }', 'too-weak', 1],
    ['pred acyclic { no edge }', 'too-strong', 1],
    ['pred acyclic { some edge }', 'wrong', 2],
    ['fun reach[n: Node]: set Node { none }\npred acyclic {}', 'too-weak', 1],
    ['pred acyclic { all n: Node | n !in reach[n] }', 'error', 0],
    ['pred acyclic[n: Node] {}', 'error', 0],
    ['pred other {}', 'error', 0],
    ['fact { some none }\npred acyclic {}', 'error', 0],
    ['fact { no iden & ^edge }\npred acyclic {}', 'error', 0],
    ['fact { some iden & edge }\npred acyclic { some none }', 'error', 0],
  ])('%j is %s', async (answer, verdict, instances) => {
    const { report, results, error, text } = await mark(answer, exercise);
    expect(report).toMatchObject({ name: 'acyclic', verdict });
    expect(results.filter(({ instance }) => instance)).toHaveLength(instances);
    expect(error).toBeUndefined();
    expect(text).not.toMatch(/\(reference\)|reference_/);
  });
});

test('a sealed reference does not show, even in an error, and is known by the same mark', async () => {
  const sealed = sealExercise(EXERCISE);
  expect(sealed).toMatch(/^%%exercise acyclic for 3\nsealed:/);
  expect(sealed).not.toContain('reach');
  expect([isExercise(sealed), sealExercise(sealed), sealExercise(MODEL)]).toEqual([true, sealed, MODEL]);
  const { error } = await mark('pred acyclic {}', sealed, 'sig Node {}');
  expect(error).toContain('`edge`');
  expect(error).not.toContain('^edge');

  const markOf = async (...args: Parameters<typeof mark>) => (await mark(...args)).report.reference;
  const original = await markOf('pred acyclic {}', EXERCISE);
  expect(await markOf('pred acyclic { no edge }', sealed)).toBe(original);
  expect(await markOf('pred acyclic {}\nfact { no edge }', sealed)).not.toBe(original);
  expect(await markOf('pred acyclic {}', sealed.replace('for 3', 'for 1'))).not.toBe(original);
});

test('no answer is right where its parameter can have no value', async () => {
  const exercise = '%%exercise sink\npred sink[n: Node] { no n.edge }';
  const { report } = await mark('fact { no Node }\npred sink[n: Node] { some n.edge }', exercise);
  expect(report.verdict).toBe('error');
});

test('`this/` in a reference names its own helper, and not one above', async () => {
  const exercise = '%%exercise p\npred p { this/flat }\npred flat { no edge }';
  expect((await mark('pred flat { some edge }\npred p { flat }', exercise)).report.verdict).toBe('wrong');
});

test('a mark says which cell was left out', async () => {
  const { run } = lab({ a: MODEL, b: 'pred acyclic { no iden & ^edge }', c: 'pred acyclic { no', d: EXERCISE });
  expect((await run('d')).reports).toMatchObject([
    { verdict: 'right', message: expect.stringContaining('Left out of the model: cell 3') },
  ]);
});

test('a reference sealed by the first release still opens', async () => {
  const { report } = await mark('pred p { no edge }', '%%exercise p\nsealed:1:YGPDecStcYvhSrriDaRbWekeeJ4AaNQ/IdU=');
  expect(report.verdict).toBe('right');
});

test.each([
  [sealExercise(EXERCISE).slice(0, -8), 'has been altered'],
  ['%%exercise acyclic', 'must declare the reference'],
  ['%%exercise acyclic for\npred acyclic {}', 'takes the name of a predicate'],
  ['%%exercise acyclic\nsig Extra {}\npred acyclic {}', 'only predicates, functions and macros'],
  ['%%exercise acyclic\npred acyclic { some Typo }', 'cell 3:2:21'],
  ['%%exercise acyclic expect 1\npred acyclic { no edge }', 'expects a right answer'],
])('%j is an error', async (exercise, message) => {
  expect((await mark('pred acyclic {}', exercise)).error).toContain(message);
});

test('the instance is a smallest one, and tells nothing more of the reference', async () => {
  const exercise = `${EXERCISE}\nfun secret: set Node { Node }`;
  const { run } = lab({ a: MODEL, b: 'pred acyclic { no iden & edge }', c: sealExercise(exercise), d: '%why' });
  const { instance } = (await run('c')).result;
  expect([instance!.sigs[0].values[0].length, instance!.fields[0].values[0].length]).toEqual([2, 2]);
  expect(JSON.stringify([await run('c'), await run('d')].map(({ saved }) => saved))).not.toMatch(/secret|reach\b/);
});

test('the reference is no part of the model', async () => {
  expect((await kernel().runAll(MODEL, EXERCISE, 'run acyclic')).error).toContain('`acyclic`');
});

describe('%compare', () => {
  const predicates =
    'pred loop[n: Node] { n in n.edge }\npred cycle[m: Node] { m in m.^edge }\npred ring[n: Node] { n in ^edge.n }';

  test('gives a result for each direction, and the instance is then the current one', async () => {
    const { run, runAll } = kernel();
    const { results } = await runAll(MODEL, predicates, '%compare loop cycle for 4');
    expect(results.map(({ satisfiable }) => satisfiable)).toEqual([false, true]);
    expect(results[1].headline).toBe('`cycle` allows this, and `loop` does not');
    expect((await run('some n: Node | cycle[n] and not loop[n]')).value).toBe('true');
    expect((await run('%next')).result.shown.index).toBe(1);
  });

  test('each predicate allows what its own parameters range over', async () => {
    const { run, runAll } = kernel();
    const declarations = 'sig Leaf extends Node {}\npred any[n: Node] {}\npred leaf[n: Leaf] { n in Leaf }';
    const forth = await runAll(MODEL, declarations, '%compare any leaf');
    const back = await run('%compare leaf any');
    const verdicts = [forth, back].map(({ results }) => results.map(({ satisfiable }) => satisfiable));
    expect(verdicts).toEqual([
      [true, false],
      [false, true],
    ]);
  });

  test('says when the two agree', async () => {
    expect((await kernel().runAll(MODEL, predicates, '%compare cycle ring')).text).toContain(
      'agree within these scopes',
    );
  });

  test.each([
    ['%compare loop', 'takes the names of two predicates'],
    ['%compare loop cycel', '`cycle`'],
    ['%compare loop cycle for 3 Nod', 'cell 3:1:27'],
    ['pred all2 {}\n%compare loop all2', 'The parameters differ'],
  ])('%j is refused', async (code, message) => {
    expect((await kernel().runAll(MODEL, predicates, code)).error).toContain(message);
  });
});
