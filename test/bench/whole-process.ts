// `pewter run` on a small model, from start to exit, beside the Analyzer's own `exec` command.
// Usage: node scripts/run-ts.mjs test/bench/whole-process.ts [MODEL.als]
import { readFileSync } from 'node:fs';
import { JAR } from '../reference/reference.js';
import { mustRun, PEWTER, scratchFolder } from '../support/pewter.js';
import setUpScratch from '../support/setup.js';
import { median, printFigure, smallModel, timed } from './figures.js';

const ROUNDS = 11;
process.on('exit', setUpScratch());
const cwd = scratchFolder({ 'model.als': process.argv[2] ? readFileSync(process.argv[2]) : smallModel() });

const programs: [string, string, string[]][] = [
  ['The Analyzer, exec', 'java', ['-jar', JAR, 'exec', '--force', 'model.als']],
  ['pewter run', process.execPath, [PEWTER, 'run', 'model.als']],
  ['pewter run --json', process.execPath, [PEWTER, 'run', 'model.als', '--json']],
  ['Node.js alone', process.execPath, ['--eval', '0']],
];
const times = programs.map((): number[] => []);
for (let round = 0; round < ROUNDS; round++) {
  for (const [i, [, program, args]] of programs.entries()) {
    times[i].push((await timed(() => mustRun(program, args, { cwd })))[1]);
  }
}
for (const [i, [name]] of programs.entries()) printFigure(`${name} (median of ${ROUNDS})`, median(times[i]), 'ms');
printFigure('Speed-up of pewter run', median(times[0]) / median(times[1]), 'times');
