// `pewter run` where every target is an .als or .md file. It holds no interpreter, and so starts sooner.
import { runCommand } from '../command.js';
import { createRunCommand } from '../run/command.js';
import { runFile } from '../run/file.js';
import { runModelFile } from '../run/model-file.js';
import { parseTarget } from '../run/target.js';

const run = createRunCommand((text, settings) => runFile(runModelFile, parseTarget(text), settings));
void runCommand('run', run, process.argv.slice(3)).then((status) => process.exit(status));
