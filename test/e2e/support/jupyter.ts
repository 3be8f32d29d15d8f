// A real Jupyter server on loopback, with the built kernel and extension, and none of the user's own settings.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { delimiter, join } from 'node:path';
import { mustRun, PEWTER, scratchFolder, until, type FileTree } from '../../support/pewter.js';
import { captureOutput, freePorts, hasEnded, stopProcess } from '../../support/processes.js';
import { PYTHON_BIN, pythonProgram } from './python.js';

/** Environment variables that give Jupyter empty folders of its own. */
export function emptyJupyter() {
  const home = scratchFolder();
  return {
    PATH: `${PYTHON_BIN}${delimiter}${process.env.PATH}`,
    JUPYTER_DATA_DIR: join(home, 'data'),
    JUPYTER_CONFIG_DIR: join(home, 'config'),
    JUPYTER_RUNTIME_DIR: join(home, 'runtime'),
    JUPYTERLAB_SETTINGS_DIR: join(home, 'settings'),
    JUPYTERLAB_WORKSPACES_DIR: join(home, 'workspaces'),
  };
}

/** The same, after `pewter install`. */
export function jupyterWithPewter(installFlags: string[] = []) {
  const env = emptyJupyter();
  mustRun(process.execPath, [PEWTER, 'install', ...installFlags], { env });
  return env;
}

export interface JupyterOptions {
  app?: 'lab' | 'notebook' | 'server';
  /** Put in the server's root folder. */
  files?: FileTree;
  /** For `pewter install`. */
  installFlags?: string[];
  /** For the server. */
  flags?: string[];
}

export type JupyterServer = Awaited<ReturnType<typeof startJupyter>>;

export async function startJupyter({ app = 'lab', files, installFlags, flags = [] }: JupyterOptions = {}) {
  const root = scratchFolder(files);
  const token = randomUUID();
  const env = jupyterWithPewter(installFlags);
  const [port] = await freePorts(1);
  const args = [
    '--no-browser',
    '--allow-root',
    '--ServerApp.ip=127.0.0.1',
    `--ServerApp.port=${port}`,
    '--ServerApp.port_retries=0',
    // Nothing may be asked of the network.
    '--LabApp.news_url=',
    '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate',
    '--LabApp.extension_manager=readonly',
    '--LabApp.expose_app_in_browser=True',
    '--JupyterNotebookApp.expose_app_in_browser=True',
    ...flags,
  ];
  const server = spawn(pythonProgram(`jupyter-${app}`), args, {
    cwd: root,
    env: { ...process.env, ...env, JUPYTER_TOKEN: token },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const log = captureOutput(server);
  const baseUrl = `http://127.0.0.1:${port}/`;
  const url = (path: string) => `${baseUrl}${path}${path.includes('?') ? '&' : '?'}token=${token}`;
  const stop = () => stopProcess(server);
  try {
    const answers = () => fetch(url('api/status')).then(Boolean, () => false);
    await until('the Jupyter server', () => hasEnded(server) || answers(), 240);
    if (hasEnded(server)) throw new Error(`The Jupyter server ended:\n${log()}`);
  } catch (error) {
    await stop();
    throw error;
  }
  return { baseUrl, token, root, env, process: server, url, log, stop };
}
