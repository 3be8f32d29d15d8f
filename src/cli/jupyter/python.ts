// Finds JupyterLab, or sets it up in a Python environment of Pewter's own.
import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { applicationDir, pathsOf, type System } from '../../../kernel/paths.js';
import { CommandError, EXIT } from '../command.js';
import { candidatesOnPath, isProgram } from '../host/programs.js';
import { printError } from '../terminal.js';

const LAB_MAJOR = 4;
const LAB_REQUIREMENT = `jupyterlab>=${LAB_MAJOR}.3,<${LAB_MAJOR + 1}`;
const OLDEST_PYTHON = [3, 9];
const PROBE_TIMEOUT_MS = 60_000;

export interface JupyterLab {
  readonly program: string;
  readonly version: string;
}

export function privateEnvironment(system: System): string {
  return pathsOf(system).join(applicationDir(system, 'pewter'), 'python');
}

/** The path of a program in a Python environment. */
export function programIn(system: System, environment: string, name: string): string {
  const { join } = pathsOf(system);
  return system.platform === 'win32' ? join(environment, 'Scripts', `${name}.exe`) : join(environment, 'bin', name);
}

/** The Python whose pip installed this copy of Pewter. Its launcher names it. */
export function pipPython({ env }: System): string | undefined {
  return env.PEWTER_PYTHON || undefined;
}

/** The user's own JupyterLab where it is of the right version, or else the private one. */
export function findJupyterLab(system: System): JupyterLab | undefined {
  const python = pipPython(system);
  const programs = [
    ...(python ? candidatesOnPath({ ...system, env: { PATH: dirname(python) } }, 'jupyter-lab') : []),
    ...candidatesOnPath(system, 'jupyter-lab'),
    programIn(system, privateEnvironment(system), 'jupyter-lab'),
  ];
  for (const program of programs.filter(isProgram)) {
    const version = outputOf(program, ['--version']);
    if (version && parseInt(version) === LAB_MAJOR) return { program, version };
  }
  return undefined;
}

export function setUpJupyterLab(system: System): JupyterLab {
  const environment = privateEnvironment(system);
  const give = (reason: string): CommandError =>
    new CommandError(`JupyterLab ${LAB_MAJOR} was not found, and could not be set up: ${reason}`, EXIT.noJupyter);
  const python = findPython(system);
  if (!python) throw give(`it needs Python ${OLDEST_PYTHON.join('.')} or later on PATH. Install that, and try again.`);

  printError(`JupyterLab ${LAB_MAJOR} was not found. Setting it up, once, in a private Python environment:`);
  printError(`  ${environment}\nThis takes a minute or two.`);
  const step = (program: string, args: string[], reason: string): void => {
    if (spawnSync(program, args, { stdio: ['ignore', 2, 2] }).status === 0) return;
    rmSync(environment, { recursive: true, force: true });
    throw give(reason);
  };
  try {
    mkdirSync(dirname(environment), { recursive: true });
  } catch {
    throw give(`${dirname(environment)} cannot be made.`);
  }
  const noVenv = `${python} could not make an environment. On Debian and Ubuntu, install python3-venv.`;
  step(python, ['-I', '-m', 'venv', '--clear', environment], noVenv);
  const install = ['-I', '-m', 'pip', 'install', '--disable-pip-version-check', LAB_REQUIREMENT];
  step(programIn(system, environment, 'python'), install, 'pip could not install it. Check the network connection.');
  const lab = findJupyterLab(system);
  if (!lab) throw give(`the one in ${environment} does not start.`);
  return lab;
}

/** `sys.prefix` of the environment that pip installed Pewter in, or of the active one, or of the first Python on PATH. */
export function activePrefix(system: System): string | undefined {
  const active = system.env.VIRTUAL_ENV || system.env.CONDA_PREFIX;
  if (active && !pipPython(system)) return active;
  const python = pipPython(system) ?? findPython(system);
  return python && outputOf(python, ['-I', '-X', 'utf8', '-c', 'import sys; print(sys.prefix)']);
}

function findPython(system: System): string | undefined {
  const names = system.platform === 'win32' ? ['python', 'py', 'python3'] : ['python3', 'python'];
  const probe = ['-I', '-c', `import sys; print(sys.version_info >= (${OLDEST_PYTHON.join(', ')}))`];
  const programs = names.flatMap((name) => candidatesOnPath(system, name)).filter(isProgram);
  return programs.find((program) => outputOf(program, probe) === 'True');
}

function outputOf(program: string, args: string[]): string | undefined {
  const { status, stdout } = spawnSync(program, args, { encoding: 'utf8', timeout: PROBE_TIMEOUT_MS });
  return status === 0 ? stdout.trim() : undefined;
}
