import { describe, expect, test } from 'vitest';
import { handedOut, markClass } from '../../src/marking/marks.js';
import { codeCells } from '../../src/notebook/document/lists.js';
import { readNotebook } from '../../src/notebook/document/ipynb.js';
import { sealExercise } from '../../src/notebook/queries/seal.js';
import { hostOver } from '../notebook/support.js';
import { notebookText, type CellSpec } from '../support/pewter.js';

const notebookOf = (cells: CellSpec[]) => readNotebook(notebookText(cells), 'homework.ipynb');

function mark(teacher: CellSpec[], students: CellSpec[][], feedback = false, timeoutSeconds?: number) {
  const submissions = students.map((cells, at) => ({
    student: `s${at}`,
    cells: codeCells(handedOut(notebookOf(cells))),
  }));
  return markClass(
    notebookOf(teacher),
    submissions,
    { ...hostOver(), timeoutSeconds },
    { jobs: 1, feedback, hints: false },
  );
}

async function verdicts(teacher: CellSpec[], student: CellSpec[]) {
  return (await mark(teacher, [student])).exercises.map(({ marks }) => marks[0].verdict);
}

const MODEL = 'sig Berth {}\nsig Ship { at: set Berth, tows: set Ship }\nfun moored: set Ship { at.Berth }';
const LOOP = '%%exercise noLoop for 4\npred noLoop { no s: Ship | s in s.^tows }';
const REST = '%%exercise resting for 3\n%points 2.5\npred resting { no moored.tows }';
const solution = (source: string) => ({ source, tags: ['solution'] });
const TEACHER = [MODEL, 'pred noLoop {}', LOOP, solution('pred noLoop { no iden & ^tows }'), 'pred resting {}', REST];
const [RIGHT, WEAK, SEALED] = ['pred noLoop { no iden & ^tows }', 'pred noLoop { no iden & tows }', sealExercise(LOOP)];

describe('a wrong answer earns nothing', () => {
  test.each<[string, CellSpec[], string]>([
    ['an extra fact', [MODEL, 'fact { no tows.tows - iden }\nfact { tows in iden }', WEAK, SEALED], 'too-weak'],
    ['a fact in its own cell', [MODEL, `${WEAK}\nfact { tows in iden }`, SEALED], 'too-weak'],
    ['another signature', [MODEL.replace('sig Ship', 'lone sig Ship'), WEAK, SEALED], 'too-weak'],
    ['its own reference', [MODEL, WEAK, `%%exercise noLoop for 4\n${WEAK}`], 'too-weak'],
    ['a smaller scope', [MODEL, WEAK, SEALED.replace('for 4', 'for 1')], 'too-weak'],
    ['no exercise cell', [MODEL, WEAK], 'too-weak'],
    ['a second exercise cell', [MODEL, WEAK, SEALED, `%%exercise noLoop\n${WEAK}`], 'too-weak'],
    ['options', ['%set overflow forbid', MODEL, 'pred noLoop { 7.plus[1] < 0 }', SEALED], 'too-weak'],
    ['a module that fixes the scope', ['open util/ordering[Ship]', MODEL, 'pred noLoop { no first.tows }'], 'error'],
    ['a loaded file', [MODEL, '%load homework.ipynb', SEALED], 'missing'],
    ['a solution cell that was handed out', [MODEL, 'pred noLoop {}', SEALED, solution(RIGHT)], 'not-attempted'],
    ['a syntax error', [MODEL, 'pred noLoop { no iden & }', SEALED], 'syntax-error'],
    [
      'a syntax error in a helper',
      ['fun reach: Ship -> Ship { ^ }', 'pred noLoop { no iden & reach }'],
      'syntax-error',
    ],
    ['a misspelt keyword', [MODEL, 'prd noLoop { no iden & ^tows }', SEALED], 'syntax-error'],
    ['a call of itself', [MODEL, 'pred noLoop { noLoop }', SEALED], 'error'],
  ])('with %s', async (_, student, verdict) => {
    expect((await verdicts(TEACHER, student))[0]).toBe(verdict);
  });

  test("by changing the teacher's helper, or a library function", async () => {
    const student = [MODEL, 'fun moored: set Ship { Ship }', 'pred resting { no moored.tows }'];
    expect((await verdicts(TEACHER, student))[1]).toBe('too-strong');
    const teacher = [MODEL, '%%exercise few for 3\npred few { #Ship = 1.plus[1] }'];
    expect(await verdicts(teacher, ['fun plus[a, b: Int]: Int { 0 }\npred few { #Ship = 1.plus[1] }'])).toEqual([
      'wrong',
    ]);
  });

  test("by calling the teacher's answer to another exercise", async () => {
    const teacher = [MODEL, RIGHT, LOOP, LOOP.replaceAll('noLoop', 'again')];
    expect(await verdicts(teacher, ['pred again { noLoop }'])).toEqual(['missing', 'error']);
  });
});

describe('a right answer keeps its points', () => {
  test.each<[string, CellSpec[]]>([
    ['a scratch signature', [MODEL, 'sig Scratch {}\nrun {}', RIGHT, SEALED]],
    ['a fact with no instance', [MODEL, 'fact { some none }', RIGHT, SEALED]],
    ['a broken signature', [MODEL, 'sig Oops extends Nothing {}', RIGHT, SEALED]],
    ['options', ['%set symmetry 0', '%set timeout 0.000001', MODEL, RIGHT, SEALED]],
    ['a syntax error in its cell', [MODEL, `${RIGHT}\nrun { some`, SEALED]],
    ['an experiment below the exercise', [MODEL, RIGHT, SEALED, WEAK]],
    ['the answer below the exercise', [MODEL, 'pred noLoop {}', SEALED, RIGHT]],
    ['no model', [RIGHT]],
    [
      'helpers in other cells',
      ['let flat[r] = no iden & r', 'fun all2: Ship -> Ship { ^tows }', 'pred noLoop { flat[all2] }'],
    ],
    [
      'a helper named like a field',
      ['pred tows[a, b: Ship] { b in a.^tows }\npred noLoop { no s: Ship | tows[s, s] }'],
    ],
    ['a library module', ['open util/relation', MODEL, 'pred noLoop { acyclic[tows, Ship] }']],
  ])('with %s', async (_, student) => {
    expect((await verdicts(TEACHER, student))[0]).toBe('right');
  });
});

test('each kind of exercise is marked with the references of the earlier ones', async () => {
  const teacher = [
    'sig Ship { tows: set Ship }',
    '%%exercise ships\nsig Ship { tows: lone Ship }',
    'fact noLoop {}',
    '%%exercise noLoop\nfact noLoop { no iden & ^tows }',
    '%%exercise last\nfun last[s: Ship]: set Ship { s.*tows - tows.Ship }',
    'pred calm { lone tows }',
    '%%exercise calmTest\n%faulty Too strict.\npred calm { no tows }',
  ];
  const last = 'fun last[s: Ship]: set Ship { { t: s.*tows | t.*tows = t } }';
  const honest = [
    teacher[0].replace('set', 'lone'),
    'fact noLoop { no s: Ship | s in s.^tows }',
    last,
    'run calmTest { calm and some tows }',
  ];
  expect(await verdicts(teacher, honest)).toEqual(['right', 'right', 'right', 'right']);
  expect(await verdicts(teacher, [honest.join('\n')])).toEqual(['right', 'right', 'right', 'right']);
  const tampered = [
    teacher[0].replace('set', 'some'),
    'fact noLoop { no tows }',
    last,
    'pred calm { some none }\nrun calmTest { calm } expect 0',
  ];
  expect(await verdicts(teacher, tampered)).toEqual(['wrong', 'too-strong', 'right', 'wrong']);
});

test('exercises that share a name each get their own answer', async () => {
  const teacher = [MODEL, 'pred noLoop {}', LOOP, 'pred noLoop {}', `%%exercise noLoop\n${WEAK}`];
  const { exercises } = await mark(teacher, [[MODEL, WEAK, SEALED, WEAK, teacher[4]]]);
  expect(exercises.map(({ title, marks }) => `${title} ${marks[0].verdict}`)).toEqual([
    'noLoop-1 too-weak',
    'noLoop-2 right',
  ]);
});

test('wrong answers that mean the same are grouped, the commonest first', async () => {
  const answers = [
    'no tows',
    'no iden & tows',
    'no iden & ^tows',
    'all s: Ship | s not in s.tows',
    'no tows & ~tows',
    'tows - iden = tows',
  ];
  const { exercises } = await mark(
    TEACHER,
    answers.map((body) => [`pred noLoop { ${body} }`]),
    true,
  );
  expect(exercises[0].groups).toEqual([[1, 3, 5], [0], [4]]);
  expect(exercises[0].marks.map(({ points }) => points)).toEqual([0, 0, 1, 0, 0, 0]);
});

test('an answer that takes too long costs only itself', async () => {
  const teacher = ['sig A { r: set A }', '%%exercise p for 14\npred p { no r }'];
  const endless = 'pred p { all a, b, c, d, e, f, g: A | a->b + c->d + e->f in r implies g->a in r.r }';
  const { exercises } = await mark(teacher, [[endless], ['pred p { r in none -> none }']], false, 1);
  expect(exercises[0].marks.map(({ verdict }) => verdict)).toEqual(['timeout', 'right']);
});

test.each([
  [[MODEL, 'fact { no tows }', LOOP], 'not put to the test'],
  [[MODEL, 'fact { no', LOOP], 'does not parse'],
  [[MODEL, LOOP.replace('tows', 'tow')], '`tow`'],
])("a fault in the teacher's notebook stops the marking: %#", async (teacher, message) => {
  await expect(mark(teacher, [[RIGHT]])).rejects.toThrow(message);
});
