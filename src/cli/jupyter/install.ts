import { resolve } from 'node:path';
import { removeFolder } from '../../../kernel/install.js';
import { prefixDataDir, thisSystem, userDataDir } from '../../../kernel/paths.js';
import { CommandError, EXIT, parseArguments, UsageError, type Command } from '../command.js';
import { reasonFor } from '../host/files.js';
import { oneLine, printError, printLine } from '../terminal.js';
import { CAP_HELP, CAP_OPTIONS, readCaps } from './caps.js';
import { activePrefix } from './python.js';
import { foldersIn, isAnotherKernel, register, zeromqFault } from './registration.js';

const PLACE_OPTIONS = {
  user: { type: 'boolean' },
  'sys-prefix': { type: 'boolean' },
  prefix: { type: 'string' },
} as const;

const PLACE_HELP = `  --user             For this user: JUPYTER_DATA_DIR, or Jupyter's usual folder (the default)
  --sys-prefix       For the active Python environment
  --prefix PATH      In PATH/share/jupyter, such as /usr/local for every user`;

export const install: Command = {
  help: `Usage: pewter install [--user | --sys-prefix | --prefix PATH] [OPTION...]

Registers the kernel "Alloy (Pewter)" and the JupyterLab extension with Jupyter.

${PLACE_HELP}
${CAP_HELP}`,

  async run(args) {
    const { values } = parseArguments(args, { ...PLACE_OPTIONS, ...CAP_OPTIONS }, 0);
    const caps = readCaps(values);
    const dataDir = chosenDataDir(values);
    const fault = await zeromqFault();
    if (fault) throw new CommandError(fault);
    const foreign = isAnotherKernel(foldersIn(dataDir).kernel);
    const { kernel, extension } = register(dataDir, caps);
    printLine(oneLine(`Installed the kernel in ${kernel}${foreign ? ', in place of another Alloy kernel' : ''}`));
    if (extension) printLine(oneLine(`Installed the JupyterLab extension in ${extension}`));
    else printError("This build has no JupyterLab extension. Run 'npm run build', then install again.");
    printLine('If JupyterLab is open, reload its page.');
    return EXIT.ok;
  },
};

export const uninstall: Command = {
  help: `Usage: pewter uninstall [--user | --sys-prefix | --prefix PATH]

Removes the kernel and the JupyterLab extension from where 'pewter install' put them.

${PLACE_HELP}`,

  run(args) {
    const dataDir = chosenDataDir(parseArguments(args, PLACE_OPTIONS, 0).values);
    try {
      const { kernel, extension } = foldersIn(dataDir);
      const foreign = isAnotherKernel(kernel);
      if (foreign) printLine(oneLine(`Left ${kernel}, which belongs to another Alloy kernel`));
      const removed = (foreign ? [extension] : [kernel, extension]).filter(removeFolder);
      for (const folder of removed) printLine(oneLine(`Removed ${folder}`));
      if (!removed.length) printLine(oneLine(`Pewter is not installed in ${dataDir}`));
    } catch (error) {
      throw new CommandError(`Cannot remove Pewter from ${dataDir}: ${reasonFor(error)}.`);
    }
    return EXIT.ok;
  },
};

function chosenDataDir(values: { user?: boolean; 'sys-prefix'?: boolean; prefix?: string }): string {
  const { user, 'sys-prefix': sysPrefix, prefix } = values;
  if ([user, sysPrefix, prefix].filter((given) => given !== undefined).length > 1) {
    throw new UsageError('Give only one of --user, --sys-prefix and --prefix.');
  }
  if (prefix === '') throw new UsageError('--prefix needs a folder.');
  const system = thisSystem();
  const root = sysPrefix ? activePrefix(system) : prefix;
  if (sysPrefix && !root) throw new CommandError('No Python environment is active. Name one with --prefix PATH.');
  return resolve(root ? prefixDataDir(system, root) : userDataDir(system));
}
