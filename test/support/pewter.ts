// The built command line, and scratch folders to run it in.
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const PEWTER = join(ROOT, 'dist', 'pewter.js');

export type FileTree = Record<string, string | Uint8Array>;

/** Its name has a space and an accent, as users' folders do. The test run's set-up removes it. */
export function scratchFolder(files: FileTree = {}): string {
  const folder = realpathSync(mkdtempSync(join(process.env.PEWTER_TEST_SCRATCH ?? tmpdir(), 'pewter é ')));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: FileTree): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** `env` is added to this process's environment. */
export function runProgram(program: string, args: string[], options: SpawnSyncOptions = {}) {
  const env = { ...process.env, ...options.env };
  const ran = spawnSync(program, args, { timeout: 600_000, maxBuffer: 2 ** 28, ...options, env, encoding: 'utf8' });
  if (ran.error) throw ran.error;
  return { status: ran.status, stdout: ran.stdout, stderr: ran.stderr };
}

/** Throws, with the program's output, unless it succeeds. */
export function mustRun(program: string, args: string[], options: SpawnSyncOptions = {}): string {
  const { status, stdout, stderr } = runProgram(program, args, options);
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} ended with status ${status}:\n${stdout}${stderr}`);
  return stdout;
}

export function pewter(args: string[], options: SpawnSyncOptions = {}) {
  return runProgram(process.execPath, [PEWTER, ...args], options);
}

export type CellSpec = string | { source: string; type?: 'code' | 'markdown'; tags?: string[] };

/** The text of an .ipynb file. Its cells have the ids c0, c1 and so on. */
export function notebookText(cells: CellSpec[]): string {
  return JSON.stringify({
    nbformat: 4,
    nbformat_minor: 5,
    metadata: { kernelspec: { name: 'alloy', display_name: 'Alloy (Pewter)', language: 'alloy' } },
    cells: cells.map((cell, i) => {
      const { source, type = 'code', tags } = typeof cell === 'string' ? ({ source: cell } as never) : cell;
      const code = type === 'code' && { outputs: [], execution_count: null };
      return { id: `c${i}`, cell_type: type, source, metadata: tags ? { tags } : {}, ...code };
    }),
  });
}

/** Polls until `probe` gives something truthy. */
export async function until<T>(what: string, probe: () => T | Promise<T>, seconds = 60): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline;) {
    const value = await probe();
    if (value) return value;
    await new Promise((wake) => setTimeout(wake, 25));
  }
  throw new Error(`Gave up waiting for ${what}`);
}
