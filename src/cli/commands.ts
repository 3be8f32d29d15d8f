// The table of commands. Each is loaded only when it is asked for.
import { EXIT, runCommand, type Command } from './command.js';
import { VERSION } from './package.js';
import { printError, printLine } from './terminal.js';

interface Entry {
  readonly name: string;
  readonly summary: string;
  load(): Promise<Command>;
}

const COMMANDS: readonly Entry[] = [
  {
    name: 'run',
    summary: 'Run the commands of models and notebooks, or of a whole folder',
    load: async () => (await import('./run/command.js')).run,
  },
  {
    name: 'mark',
    summary: "Mark submissions against a teacher's notebook, and write grades and feedback",
    load: async () => (await import('./marking/command.js')).mark,
  },
  {
    name: 'lab',
    summary: 'Open JupyterLab with the kernel and the extension in place',
    load: async () => (await import('./jupyter/lab.js')).lab,
  },
  {
    name: 'publish',
    summary: 'Run notebooks, and write them as web pages that stand alone',
    load: async () => (await import('./publishing/publish.js')).publish,
  },
  {
    name: 'convert',
    summary: 'Convert between .ipynb, .als and literate .md',
    load: async () => (await import('./publishing/convert.js')).convert,
  },
  {
    name: 'install',
    summary: 'Register the kernel and the extension with Jupyter',
    load: async () => (await import('./jupyter/install.js')).install,
  },
  {
    name: 'uninstall',
    summary: 'Remove them again',
    load: async () => (await import('./jupyter/install.js')).uninstall,
  },
  {
    name: 'doctor',
    summary: 'Name what is missing or stale, and how to mend it',
    load: async () => (await import('./jupyter/doctor.js')).doctor,
  },
  {
    name: 'lsp',
    summary: 'Serve the Language Server Protocol (an editor runs this itself)',
    load: async () => (await import('./lsp/command.js')).lsp,
  },
  {
    name: 'kernel',
    summary: 'Serve the Jupyter protocol (Jupyter runs this itself)',
    load: async () => (await import('./jupyter/kernel.js')).kernel,
  },
];

const HELP = `Pewter ${VERSION}: a Jupyter kernel and analyzer for the Alloy 6 modelling language

Usage: pewter COMMAND [ARGUMENT...]

${COMMANDS.map(({ name, summary }) => `  ${name.padEnd(11)}${summary}`).join('\n')}

'pewter COMMAND --help' describes a command, and 'pewter --version' gives the version.`;

export async function main([name, ...args]: string[]): Promise<number> {
  if (name === 'help' && args.length) return main([args[0], '--help']);
  const entry = COMMANDS.find((command) => command.name === name);
  if (entry) return runCommand(name, await entry.load(), args);
  if (name === '--version' || name === '-v') {
    printLine(VERSION);
    return EXIT.ok;
  }
  if (name === '--help' || name === '-h' || name === 'help') {
    printLine(HELP);
    return EXIT.ok;
  }
  printError(name === undefined ? HELP : unknownCommand(name));
  return EXIT.error;
}

function unknownCommand(name: string): string {
  const advice = /\.(als|md|ipynb)(::|$)/i.test(name) ? `Did you mean 'pewter run ${name}'?` : "See 'pewter --help'.";
  return `pewter: there is no command '${name}'. ${advice}`;
}
