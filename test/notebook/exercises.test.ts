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
    ['fun reach[n: Node]: set Node { none }\npred acyclic { all n: Node | n !in reach[n] }', 'too-weak', 1],
    ['pred acyclic {}', 'too-weak', 0],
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
  ['%%exercise acyclic\n%points many\npred acyclic {}', '`%points` takes a number'],
  ['%%exercise acyclic\n%pionts 2\npred acyclic {}', 'cannot have `%pionts`'],
  ['%%exercise acyclic\npred acyclic {}\n%wrong No.\npred other {}', 'of the same kind'],
  ['%%exercise acyclic\npred acyclic {}\n%wrong No.\npred acyclic { some Typo }', 'cell 3:4:21'],
  ['%%exercise acyclic\n%faulty Nothing follows.', 'declarations that have the fault'],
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

describe('feedback', () => {
  test.each([
    ['pred acyclic {\n  // later\n}', 'not-attempted', 'Not attempted yet. Write your answer in cell 2.'],
    ['pred acyclic { no iden & }', 'syntax-error', 'does not parse (cell 2, line 1)'],
    ['pred acyclic {\n  no egde }', 'error', 'has an error (cell 2, line 2)'],
    ['pred other {}', 'missing', 'Declare `pred acyclic`'],
    ['pred acyclic { edge in edge.*edge }', 'too-weak', 'always true'],
    ['pred acyclic { some edge - edge.*edge }', 'too-strong', 'always false'],
  ])('%j is %s', async (answer, status, words) => {
    const { report, text } = await mark(answer, EXERCISE);
    expect(report.status).toBe(status);
    expect(text).toContain(words);
  });

  test("each fault comes with a walk through the student's formula", async () => {
    const exercise = '%%exercise sink\npred sink[n: Node] { no n.edge }';
    const { results } = await mark('pred sink[m: Node] { no edge.m }', exercise);
    expect(results.map(({ explanations }) => explanations[0].summary)).toEqual([
      expect.stringMatching(/^Why `sink\[Node\$\d\]` is true here/),
      expect.stringMatching(/^Why `sink\[Node\$\d\]` is false here/),
    ]);
    for (const { explanations } of results) expect(explanations[0].steps[0].text).toContain('edge.m');
  });

  test('a hint is given in steps, and the repair only where the reference is open', async () => {
    const answer = '// mine\npred acyclic { no n: Node | n in n.edge }';
    const { report, text } = await mark(answer, EXERCISE);
    expect(report.hint!.repair).toBe('// mine\npred acyclic { no n: Node | n in n.^edge }');
    expect(text).not.toContain('Look at');
    const { run } = lab({ a: MODEL, b: answer, c: sealExercise(EXERCISE), d: '%hint', e: '%hint 2' });
    const outcomes = [await run('c'), await run('d'), await run('e')];
    expect(JSON.stringify(outcomes.map(({ saved }) => saved))).not.toContain('^edge');
    expect((outcomes[0].reports[0] as ExerciseReport).hint!.repair).toBeUndefined();
    expect(outcomes[1].text).toContain('Look at `edge` (line 2, column 36)');
    expect(outcomes.slice(1).map((each) => each.text.includes('how many steps'))).toEqual([false, true]);
  });

  test("the teacher's hint is for any answer that means the same as the known one", async () => {
    const exercise = sealExercise(`${EXERCISE}\n%wrong A cycle can be longer.\npred acyclic { no iden & edge }`);
    expect((await mark('pred acyclic { no n: Node | n in n.edge }', exercise)).text).toContain(
      'A cycle can be longer.',
    );
    expect((await mark('pred acyclic { no edge & ~edge }', exercise)).text).not.toContain('longer');
  });
});

test.each([
  ['pred light { 7.plus[1] > 0 }', 'too-strong'],
  ['pred light { #Barge.load < 20 }', 'wrong'],
  ['pred light { #univ > 0 }', 'wrong'],
  ['pred light { no b: Barge | #b.load > 2 }', 'right'],
  ['fun light: Int { 7.plus[1] }', 'wrong'],
  ['fun light: Int { #Barge.load }', 'right'],
])('where overflow is forbidden, %j is %s', async (answer, verdict) => {
  const reference = answer.startsWith('fun')
    ? 'fun light: Int { #univ.load }'
    : 'pred light { all b: Barge | #b.load <= 2 }';
  const model = '%set overflow forbid\nsig Crate {}\nsig Barge { load: set Crate }';
  const { run } = kernel({}, { explain: false });
  for (const cell of [model, answer]) await run(cell);
  expect((await run(`%%exercise light for 4\n${reference}`)).reports).toMatchObject([{ verdict }]);
});

describe('a function', () => {
  const exercise = '%%exercise below\nfun below[n: Node]: set Node { n.^edge }';
  test.each([
    ['fun below[m: Node]: set Node { m.edge.*edge }', 'right', 'Right'],
    ['fun below[m: Node]: set Node { m.*edge }', 'too-weak', 'It should not contain `Node$0`'],
    ['fun below[m: Node]: set Node { m.edge }', 'too-strong', 'It should contain'],
    ['fun below[m: Node]: set Node { none }', 'not-attempted', 'Not attempted'],
    ['fun below[m: Node]: Node -> Node { edge }', 'error', 'should have the type `Node`'],
    ['pred below[m: Node] { some m }', 'error', 'with `fun`'],
  ])('%j is %s', async (answer, status, words) => {
    const { report, text } = await mark(answer, exercise);
    expect([report.status, text]).toEqual([status, expect.stringContaining(words)]);
    if (status.startsWith('too')) expect(report.hint!.repair).toContain('m.^edge');
  });
});

test.each([
  ['fact tree { all n: Node | lone edge.n }', 'right'],
  ['fact tree { all n: Node | lone n.edge }', 'wrong'],
  ['fact tree { no edge }', 'too-strong'],
  ['fact tree {}', 'not-attempted'],
  ['fact { all n: Node | lone edge.n }', 'missing'],
])('the fact %j is %s', async (answer, status) => {
  const { report } = await mark(answer, '%%exercise tree\nfact tree { edge.~edge in iden }');
  expect(report.status).toBe(status);
  if (status === 'wrong') expect(report.hint!.repair).toMatch(/^fact tree/);
});

describe('declarations', () => {
  const exercise = `%%exercise fleet for 3
abstract sig Ship { at: lone Berth }
sig Tug extends Ship { var tows: set Ferry }
some sig Ferry extends Ship {}
fact { all b: Berth | lone at.b }`;
  const right =
    'abstract sig Ship { at: disj lone Berth }\nsig Tug extends Ship { var tows: set Ferry }\nsome sig Ferry extends Ship {}';
  test.each([
    [right, 'right', 'Right'],
    [
      'sig Ship { at: set Berth, var tows: set Ship } { lone at }\nsig Tug, Ferry in Ship {}\n' +
        'fact { Tug = Ship - Ferry and some Ferry and at.~at in iden and always tows in Tug -> Ferry }',
      'right',
      'Right',
    ],
    [right.replace('abstract ', ''), 'too-weak', 'your declaration of `Ship`'],
    [right.replace('some sig', 'sig'), 'too-weak', 'your declaration of `Ferry`'],
    [right.replace('disj ', ''), 'too-weak', 'further constraint'],
    [right.replace('set Ferry', 'set Ship'), 'too-weak', '`Tug.tows`'],
    [right.replace('lone', 'one'), 'too-strong', 'Your declaration of `Ship.at` rules this out'],
    [right.replace('var ', ''), 'too-strong', '`Tug.tows` rules this out'],
    [`${right}\nfact { no at }`, 'too-strong', 'Why your fact is false'],
    [right.replace('Tug extends Ship', 'Tug'), 'wrong', 'Too strong'],
    [right.replace('var tows: set Ferry', ''), 'wrong', 'The field `tows` is missing'],
    [right.replace('set Ferry', 'set Ferry, crew: Int'), 'wrong', 'does not ask for the field `crew`'],
    [right.replace('set Ferry', 'set Fery'), 'error', 'cell 2, line 2'],
    ['// Declare the ships here.', 'missing', '`sig Ship`'],
  ])('%j is %s', async (answer, status, words) => {
    const { report, text } = await mark(answer, exercise, 'sig Berth {}');
    expect([report.status, text + report.hint?.steps[0]]).toEqual([status, expect.stringContaining(words)]);
  });
});

describe('tests', () => {
  const model = `${MODEL}\npred acyclic { no iden & ^edge }`;
  const exercise = `%%exercise loopTest for 3
%faulty It misses long cycles
pred acyclic { no iden & edge }
%faulty It rejects every edge
pred acyclic { no edge }`;
  const [long, edge] = [
    'check loopTest1 { some edge & ~edge implies not acyclic }',
    'run loopTest2 { acyclic and some edge }',
  ];
  test.each([
    [`${long}\n${edge}\nrun scratch { some none }`, 'right', 'catch 2 of 2'],
    [edge, 'too-weak', 'No test catches this fault: It misses long cycles.'],
    [`${long}\n${edge}\nrun loopTest3 { acyclic } expect 0`, 'too-strong', '`loopTest3` fails on the right model'],
    ['run loopTest { some none }', 'wrong', 'catch 0 of 2'],
    ['run loopTest {}', 'not-attempted', 'Not attempted'],
    ['run other {}', 'missing', 'begin with `loopTest`'],
  ])('%j is %s', async (answer, status, words) => {
    const { report, text } = await mark(answer, sealExercise(exercise), model);
    expect([report.status, text]).toEqual([status, expect.stringContaining(words)]);
  });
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
