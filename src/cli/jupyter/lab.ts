import { spawn, type ChildProcess } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { delimiter, dirname, join, relative, resolve, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { applicationDir, thisSystem } from '../../../kernel/paths.js';
import { CommandError, EXIT, parseArguments, wholeNumber, type Command } from '../command.js';
import { isWithin, writeFileAtomically } from '../host/files.js';
import { builtPath } from '../package.js';
import { printLine } from '../terminal.js';
import { CAP_HELP, CAP_OPTIONS, readCaps } from './caps.js';
import { findJupyterLab, setUpJupyterLab } from './python.js';
import { register, zeromqFault } from './registration.js';

const LOOPBACK = '127.0.0.1';
const USUAL_PORT = 8888;

/** Overrides a configuration that switches the token off. On the command line, other users could read the token. */
const TOKEN_CONFIG = 'import os\nc.IdentityProvider.token = os.environ["JUPYTER_TOKEN"]\n';

export const lab: Command = {
  help: `Usage: pewter lab [NOTEBOOK | FOLDER] [OPTION...]

Opens JupyterLab with the kernel and the extension in place. It listens on ${LOOPBACK} alone and asks for a token.
Where JupyterLab 4 is not on PATH, it is set up once in a private Python environment.

  --port PORT        Listen on this port (by default ${USUAL_PORT}, or any free one)
  --no-browser       Print the address without opening it
${CAP_HELP}

Exit status 4 means that JupyterLab could not be had.`,

  async run(args) {
    const options = { ...CAP_OPTIONS, port: { type: 'string' }, 'no-browser': { type: 'boolean' } } as const;
    const { values, positionals } = parseArguments(args, options, 1);
    const caps = readCaps(values);
    const wantedPort = wholeNumber('port', values.port, 1, 65_535);
    const { root, page } = startingPoint(positionals[0] ?? '.');
    const fault = await zeromqFault();
    if (fault) throw new CommandError(fault, EXIT.noJupyter);
    const system = thisSystem();
    const { program } = findJupyterLab(system) ?? setUpJupyterLab(system);

    // A folder for this copy of Pewter, searched first, so that the user's own Jupyter folders stay as they are.
    const copy = createHash('sha256')
      .update(JSON.stringify([builtPath('.'), caps]))
      .digest('hex');
    const folder = join(applicationDir(system, 'pewter'), 'lab', copy.slice(0, 12));
    register(folder, caps);
    for (const app of ['server', 'lab']) writeFileAtomically(join(folder, `jupyter_${app}_config.py`), TOKEN_CONFIG);

    const port = await choosePort(wantedPort);
    const token = process.env.JUPYTER_TOKEN || randomBytes(24).toString('hex');
    const first = (variable: string): string => [folder, process.env[variable]].filter(Boolean).join(delimiter);
    const flags = [
      `--ServerApp.ip=${LOOPBACK}`,
      `--ServerApp.port=${port}`,
      '--ServerApp.port_retries=0',
      '--ServerApp.base_url=/',
      `--ServerApp.root_dir=${root}`,
      `--LabApp.default_url=${page}`,
      '--ServerApp.log_level=WARN',
      '--LabApp.log_level=WARN',
      '-y',
      ...(values['no-browser'] ? ['--no-browser'] : []),
      ...(process.getuid?.() === 0 ? ['--allow-root'] : []),
    ];
    const env = {
      ...process.env,
      JUPYTER_TOKEN: token,
      JUPYTER_PATH: first('JUPYTER_PATH'),
      JUPYTER_CONFIG_PATH: first('JUPYTER_CONFIG_PATH'),
    };
    const server = spawn(program, flags, { env, stdio: ['ignore', 'inherit', 'inherit'] });
    return attend(server, port, `http://${LOOPBACK}:${port}${page}?token=${encodeURIComponent(token)}`);
  },
};

/** The server's root is the working folder, unless what is to be opened lies outside it. */
function startingPoint(target: string): { root: string; page: string } {
  const path = resolve(target);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new CommandError(`There is no file or folder ${target}.`);
  if (stats.isDirectory()) return { root: path, page: '/lab' };
  const root = isWithin(process.cwd(), path) ? process.cwd() : dirname(path);
  return { root, page: `/lab/tree/${relative(root, path).split(sep).map(encodeURIComponent).join('/')}` };
}

async function choosePort(wanted: number | undefined): Promise<number> {
  const port = wanted ? await tryPort(wanted) : ((await tryPort(USUAL_PORT)) ?? (await tryPort(0)));
  if (!port) throw new CommandError(`Cannot listen on port ${wanted ?? USUAL_PORT}. Choose another with --port.`);
  return port;
}

function tryPort(port: number): Promise<number | undefined> {
  return new Promise((settle) => {
    const probe = createServer().on('error', () => settle(undefined));
    probe.listen(port, LOOPBACK, () => {
      const { port: bound } = probe.address() as AddressInfo;
      probe.close(() => settle(bound));
    });
  });
}

/** Prints the address once the server answers, and stays until it has ended. */
async function attend(server: ChildProcess, port: number, address: string): Promise<number> {
  let running = true;
  let stopped = false;
  const ended = new Promise((settle) => server.on('exit', settle).on('error', settle)).finally(() => (running = false));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      stopped = true;
      server.kill('SIGTERM');
    });
  }
  const answers = (): Promise<boolean> => fetch(`http://${LOOPBACK}:${port}/api`).then(Boolean, () => false);
  while (running && !(await answers())) await sleep(200);
  const started = running;
  if (started) printLine(`JupyterLab is running. Press Ctrl-C to stop it.\n\n  ${address}\n`);
  const status = await ended;
  if (stopped || (started && status === 0)) return EXIT.ok;
  if (started) throw new CommandError('JupyterLab ended with an error.');
  throw new CommandError('JupyterLab did not start. Its own message is above.', EXIT.noJupyter);
}
