// Mock solver programs, and small SAT problems.
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, scratchFolder } from '../support/pewter.js';

const CADICAL = pathToFileURL(join(ROOT, 'node_modules/cadical-wasm/dist/cadical.js')).href;

/** The body of a mock that answers correctly. */
export const HONEST = `
const c = await (await import(${JSON.stringify(CADICAL)})).default();
const [header, ...clauses] = fs.readFileSync(process.argv[2], 'utf8').trim().split('\\n');
const [, , variables, count] = header.split(' ');
if (Number(count) !== clauses.length) throw new Error('wrong header');
const solver = c._ccadical_init();
c._ccadical_declare_more_variables(solver, Number(variables));
for (const word of clauses.join(' ').split(' ')) c._ccadical_add(solver, Number(word));
process.exitCode = c._ccadical_solve(solver);
console.log('c a comment\\ns ' + (process.exitCode === 10 ? 'SATISFIABLE' : 'UNSATISFIABLE'));
if (process.exitCode === 10) {
  const values = Array.from({ length: variables }, (_, at) => (c._ccadical_val(solver, at + 1) > 0 ? at + 1 : -at - 1));
  console.log('v ' + values.join('\\nv ') + ' 0');
}`;

/** The body of a mock that ignores polite signals, and has a child that never ends either. */
export const ENDLESS = `
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
note((await import('node:child_process')).spawn('sleep', ['600']).pid);
setInterval(() => {}, 1000);`;

/** A Node script with this body. `env` gives Pewter a temporary folder of its own. */
export function mockSolver(body: string) {
  const folder = scratchFolder({
    'my solver.mjs': `#!/usr/bin/env node
import fs from 'node:fs';
const note = (pid) => fs.appendFileSync(new URL('pids', import.meta.url), pid + '\\n');
note(process.pid);
${body}`,
  });
  const [path, temporary, pidFile] = ['my solver.mjs', 'tmp', 'pids'].map((name) => join(folder, name));
  chmodSync(path, 0o755);
  mkdirSync(temporary);
  const pids = () => (existsSync(pidFile) ? readFileSync(pidFile, 'utf8').trim().split('\n').map(Number) : []);
  const hasLeftNothing = () => !pids().some(isRunning) && readdirSync(temporary).length === 0;
  return { path, env: { TMPDIR: temporary }, pids, hasLeftNothing };
}

/** An orphan that has ended stays a zombie in a container whose first process reaps none. */
function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** The literals of the clauses that put each pigeon into a hole of its own. */
export function pigeonhole(pigeons: number, holes: number): number[] {
  const range = (length: number) => [...Array(length).keys()];
  const sits = (pigeon: number, hole: number) => pigeon * holes + hole + 1;
  return range(pigeons).flatMap((pigeon) => [
    ...range(holes).map((hole) => sits(pigeon, hole)),
    0,
    ...range(pigeon).flatMap((other) => range(holes).flatMap((hole) => [-sits(pigeon, hole), -sits(other, hole), 0])),
  ]);
}
