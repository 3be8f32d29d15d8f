// The course's notebooks, and how to run one afresh.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createEngine } from '../../src/engine/engine.js';
import { readNotebook, type Notebook } from '../../src/notebook/document/ipynb.js';
import type { Host } from '../../src/notebook/host.js';
import { runNotebook, type RunOptions } from '../../src/notebook/run.js';

/** From the project's root, where npm runs its scripts. */
export const COURSE = 'notebooks';

export const NOTEBOOKS = readdirSync(COURSE)
  .filter((name) => name.endsWith('.ipynb'))
  .sort();

const engine = createEngine();

const host: Host = {
  files: {
    read: (path) => (existsSync(join(COURSE, path)) ? readFileSync(join(COURSE, path)) : undefined),
    write(path) {
      throw new Error(`A course notebook must leave no file behind, and this one writes ${path}.`);
    },
  },
  solving: { engine: () => engine },
};

export function savedNotebook(name: string): Notebook {
  return readNotebook(readFileSync(join(COURSE, name)), name);
}

export function runAfresh(notebook: Notebook, options?: RunOptions) {
  return runNotebook(notebook, host, options);
}
