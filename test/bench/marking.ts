// Marks a made-up class of ten exercises with the built command, feedback pages included.
// No two submissions are alike: each has its own variable names, so the solver's answer to one does not serve another.
// Usage: node scripts/run-ts.mjs test/bench/marking.ts [SUBMISSIONS]
import { deepStrictEqual } from 'node:assert';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { sealExercise } from '../../src/notebook/queries/seal.js';
import { mustRun, notebookText, writeFiles } from '../support/pewter.js';
import { printFigure, timed } from './figures.js';

const MODEL = 'sig Berth {}\nsig Ship { at: set Berth, tows: set Ship }\nsig Tug extends Ship {}';
const LIGHTS = 'var sig Lit in Berth {}';

/** The reference, a right answer and two wrong ones. The last two are temporal. */
const EXERCISES = [
  ['at.~at in iden', 'all X: Berth | lone at.X', 'all X: Ship | lone X.at', 'all X: Berth | one at.X'],
  ['no iden & ^tows', 'no X: Ship | X in X.^tows', 'no X: Ship | X in X.tows', 'no X: Ship | X in X.*tows'],
  ['no at.Berth.tows', 'all X: Ship | some X.at => no X.tows', 'all X: Ship | some X.at and no X.tows', 'all X: Tug | some X.at => no X.tows'],
  ['tows.Ship in Tug', 'all X: Ship - Tug | no X.tows', 'all X: Tug | some X.tows', 'all X: Ship | X.tows in Tug'],
  ['Berth in Ship.at', 'all X: Berth | some at.X', 'some X: Ship | Berth in X.at', 'all X: Ship | some X.at'],
  ['tows.~tows in iden', 'all X: Ship | lone tows.X', 'all X: Ship | lone X.tows', 'all X: Ship | one tows.X'],
  ['Ship in Tug.*tows', 'all X: Ship | some Tug & *tows.X', 'all X: Ship | some Tug & ^tows.X', 'all X: Tug | Ship in X.*tows'],
  ['no Tug & Tug.tows', 'all X: Tug | no X.tows & Tug', 'all X: Tug | X.tows not in Tug', 'all X: Tug | X not in X.tows'],
  ["always Lit in Lit'", 'always all X: Lit | after X in Lit', 'all X: Lit | always X in Lit', 'always all X: Berth | after X in Lit'],
  ['always all b: Lit | eventually b not in Lit', 'all X: Berth | always eventually X not in Lit', 'all X: Lit | eventually X not in Lit', 'always all X: Lit | after X not in Lit'],
]; // prettier-ignore

const size = Number(process.argv[2] ?? 300);
/** 70% are right. */
const choiceOf = (student: number, exercise: number) =>
  [1, 1, 2, 1, 1, 3, 1, 1, 2, 1][(student * 7 + exercise * 3 + Math.floor(student / 10)) % 10];

function notebook(answerOf: (exercise: number) => string, seal: (cell: string) => string): string {
  const cells = EXERCISES.flatMap(([reference], at) => [
    ...(at === 8 ? [LIGHTS] : []),
    `pred p${at} { ${answerOf(at)} }`,
    seal(`%%exercise p${at} for ${at < 8 ? '4' : '3 but 5 steps'}\npred p${at} { ${reference} }`),
  ]);
  return notebookText([MODEL, ...cells]);
}

const cwd = mkdtempSync(join(tmpdir(), 'pewter-marking-'));
try {
  const students = Array.from({ length: size }, (_, student) => student);
  writeFiles(cwd, { 'teacher.ipynb': notebook(() => '', String) });
  for (const student of students) {
    const text = notebook((at) => EXERCISES[at][choiceOf(student, at)].replaceAll('X', `x${student}`), sealExercise);
    writeFiles(cwd, { [`class/${String(student).padStart(5, '0')}.ipynb`]: text });
  }
  const command = [resolve('dist/pewter.js'), 'mark', 'teacher.ipynb', 'class', '--output', 'marks'];
  const [, ms] = await timed(() => mustRun(process.execPath, command, { cwd }));
  const totals = readFileSync(join(cwd, 'marks/grades.csv'), 'utf8').trim().split('\n').slice(1);
  deepStrictEqual(
    totals.map((row) => Number(row.split(',').at(-1))),
    students.map((student) => EXERCISES.filter((_, at) => choiceOf(student, at) === 1).length),
  );
  printFigure(
    `${size} submissions of ${EXERCISES.length} exercises on ${availableParallelism()} cores`,
    ms / 1000,
    's',
  );
} finally {
  rmSync(cwd, { recursive: true });
}
