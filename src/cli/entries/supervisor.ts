// The process that runs a solver program once, and cleans up after it: see src/cli/host/solver-program.ts.
import { spawn, type ChildProcess } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dimacsText, type ProgramOutput } from '../../engine/sat/external.js';
import { reasonFor } from '../host/files.js';
import type { ProgramJob } from '../host/solver-program.js';

/** An answer may have this many characters, and this many more for each variable. */
const ANSWER_SIZE = { base: 1 << 20, perVariable: 32 };
const hasGroups = process.platform !== 'win32';

let folder: string | undefined;
let program: ChildProcess | undefined;

process.on('exit', () => {
  endProgram();
  if (folder) rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
});
for (const event of ['disconnect', 'SIGINT', 'SIGTERM', 'SIGHUP']) process.on(event, () => process.exit());
process.once('message', async (job: ProgramJob) => process.send!(await run(job), undefined, {}, () => undefined));

/** With its whole group, since the program may be a script that has started the real solver. */
function endProgram(): void {
  try {
    if (program?.pid) process.kill(hasGroups ? -program.pid : program.pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
  program = undefined;
}

async function run({ path, problem }: ProgramJob): Promise<ProgramOutput> {
  let file: string;
  try {
    folder = mkdtempSync(join(tmpdir(), 'pewter-'));
    file = join(folder, 'problem.cnf');
    await writeFile(file, dimacsText(problem));
  } catch (error) {
    return { fault: `could not be given its problem in ${tmpdir()}: ${reasonFor(error)}`, lines: [] };
  }
  try {
    // The file is both the argument and the standard input, since solvers differ in which they read.
    const input = openSync(file, 'r');
    program = spawn(path, [file], { stdio: [input, 'pipe', 'pipe'], detached: hasGroups, windowsHide: true });
    closeSync(input);
    return await outputOf(program, ANSWER_SIZE.base + ANSWER_SIZE.perVariable * problem.variables);
  } catch (error) {
    const isGone = (error as NodeJS.ErrnoException).code === 'ENOENT';
    return {
      fault: `could not be started: ${isGone ? 'it or its interpreter is missing' : reasonFor(error)}`,
      lines: [],
    };
  }
}

function outputOf(child: ChildProcess, mostCharacters: number): Promise<ProgramOutput> {
  return new Promise((resolve, reject) => {
    const lines: string[] = [];
    let [kept, partial, printed, complaint] = [0, '', '', ''];
    const take = (line: string): void => {
      if (/^[sv](\s|$)/.test(line)) kept += lines[lines.push(line) - 1].length;
      else if (!/^(c(\s|$)|\s*$)/.test(line)) printed = line;
    };
    child.on('error', reject);
    child.stdout!.setEncoding('utf8').on('data', (text: string) => {
      const [first, ...others] = text.split('\n');
      const pieces = [partial + first, ...others];
      partial = pieces.pop()!;
      pieces.forEach(take);
      if (kept + partial.length <= mostCharacters) return;
      child.stdout!.destroy();
      resolve({ fault: 'printed far more than an answer needs', lines: [] });
    });
    child.stderr!.setEncoding('utf8').on('data', (text: string) => (complaint = (complaint + text).slice(-4096)));
    // What it left running would keep the pipes open.
    child.on('exit', endProgram);
    child.on('close', (status, signal) => {
      take(partial);
      const remark = complaint.trim().split('\n').pop()?.trim() || printed.trim();
      resolve(
        status === null ? { fault: `was ended by the signal ${signal}`, lines, remark } : { status, lines, remark },
      );
    });
  });
}
