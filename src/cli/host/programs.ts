// Finds the programs that Pewter starts.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { pathsOf, thisSystem, type System } from '../../../kernel/paths.js';
import { CommandError, UsageError } from '../command.js';

/** Where a program of this name may be, in the order of PATH. The working folder is never searched. */
export function candidatesOnPath(system: System, name: string): string[] {
  const { delimiter, isAbsolute, join } = pathsOf(system);
  const folders = (system.env.PATH ?? system.env.Path ?? '').split(delimiter).map((dir) => dir.replace(/^"|"$/g, ''));
  const file = system.platform === 'win32' && !/\.exe$/i.test(name) ? `${name}.exe` : name;
  return folders.filter(isAbsolute).map((dir) => join(dir, file));
}

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The full path for the value of `--solver`, which is a path or a name on PATH. */
export function findSolver(given: string | undefined): string | undefined {
  if (given === undefined) return undefined;
  if (given === '') throw new UsageError('--solver needs a program.');
  const isName = basename(given) === given;
  const found = (isName ? candidatesOnPath(thisSystem(), given) : [resolve(given)]).find(isProgram);
  if (found) return found;
  const missing = isName ? 'is not on PATH' : 'does not exist';
  const advice = /\s/.test(given) ? ' To give it options, name a script that adds them.' : '';
  if (!existsSync(given)) throw new CommandError(`The solver '${given}' ${missing}.${advice}`);
  if (!isProgram(given)) throw new CommandError(`The solver '${given}' is not an executable file.`);
  throw new CommandError(`The solver '${given}' ${missing}. For the one in this folder, write './${given}'.`);
}
