import { runCommand } from '../command.js';
import { run } from '../run/command.js';

void runCommand('run', run, process.argv.slice(3)).then((status) => process.exit(status));
