// `pewter run` where every target is an .als or .md file. It holds no interpreter, and so starts sooner.
// A model that opens a notebook is handed to a thread that has one.
import { runCommand } from '../command.js';
import { createRunCommand } from '../run/command.js';
import { runFile } from '../run/file.js';
import { modelRunner } from '../run/model-file.js';
import { parseTarget } from '../run/target.js';
import { runInThread } from '../run/thread.js';

const runModelFile = modelRunner((target, _bytes, _read, settings, reporter) =>
  runInThread({ target, settings }, reporter),
);
const run = createRunCommand((text, settings) => runFile(runModelFile, parseTarget(text), settings));
void runCommand('run', run, process.argv.slice(3)).then((status) => process.exit(status));
