// `pewter run` in full: models, notebooks and folders.
import { isFolder } from '../host/files.js';
import { createRunCommand } from './command.js';
import { runFile, type Runner } from './file.js';
import { modelRunner } from './model-file.js';
import { runNotebookFile } from './notebook-file.js';
import { runWithNotebooks } from './notebook-modules.js';
import { markFolder } from './submissions.js';
import { isNotebook, parseTarget } from './target.js';

const runModelFile = modelRunner(runWithNotebooks);

export const runAnyFile: Runner = (target, ...rest) =>
  (isNotebook(target.file) ? runNotebookFile : runModelFile)(target, ...rest);

export const run = createRunCommand((text, settings) =>
  isFolder(text) ? markFolder(text, settings) : runFile(runAnyFile, parseTarget(text), settings),
);
