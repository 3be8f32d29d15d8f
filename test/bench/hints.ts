// How many wrong answers get a hint, and how long that takes. Each repair is marked again as a new answer.
// A line of the file is JSON with the `name` of a predicate, and the texts `model`, `answer` and `reference`.
// Usage: node scripts/run-ts.mjs test/bench/hints.ts ANSWERS.jsonl [FROM] [TO]
import { readFileSync } from 'node:fs';
import type { ExerciseReport } from '../../src/notebook/api.js';
import { readNotebook } from '../../src/notebook/document/ipynb.js';
import { runNotebook } from '../../src/notebook/run.js';
import { sharedEngine } from '../../src/runner/runner.js';
import { notebookText } from '../support/pewter.js';
import { median, printFigure, quantile } from './figures.js';

type Row = Record<'name' | 'model' | 'answer' | 'reference', string>;

const [path, from = '0', to = 'Infinity'] = process.argv.slice(2);
const lines = readFileSync(path, 'utf8').trim().split('\n').slice(Number(from), Number(to));

async function mark({ name, model, reference }: Row, answer: string) {
  const notebook = readNotebook(notebookText([model, answer, `%%exercise ${name} for 3\n${reference}`]), 'a.ipynb');
  const host = { files: { read: () => undefined }, solving: { engine: sharedEngine } };
  const { reports } = await runNotebook(notebook, host, { exercisesOnly: true });
  return reports.find((report): report is ExerciseReport => report.kind === 'exercise')!;
}

const times: number[] = [];
let [repaired, unsound] = [0, 0];
for (const line of lines) {
  const row: Row = JSON.parse(line);
  const before = process.cpuUsage();
  const { verdict, hint } = await mark(row, row.answer);
  const { user, system } = process.cpuUsage(before);
  if (!['too-weak', 'too-strong', 'wrong'].includes(verdict)) continue;
  times.push((user + system) / 1000);
  if (hint?.repair && (await mark(row, hint.repair)).verdict === 'right') repaired++;
  else if (hint) unsound++;
  console.log(
    JSON.stringify({ ms: Math.round(times.at(-1)!), answer: row.answer, repair: hint?.repair, hint: hint?.steps }),
  );
}
console.log(
  `${repaired} of ${times.length} wrong answers get a hint whose repair is right, and ${unsound} one whose is not.`,
);
printFigure('CPU time for the verdict and the hint, median', median(times), 'ms');
printFigure('The same, 95th percentile', quantile(times, 0.95), 'ms');
printFigure('The same, longest', Math.max(...times), 'ms');
