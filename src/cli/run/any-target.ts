import type { FileRunner } from './file.js';
import { runModelFile } from './model-file.js';
import { isNotebook } from './target.js';

export const runAnyFile: FileRunner = async (target, ...rest) =>
  (isNotebook(target.file) ? (await import('./notebook-file.js')).runNotebookFile : runModelFile)(target, ...rest);
