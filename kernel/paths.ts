// Where Jupyter keeps kernelspecs and extensions, following jupyter_core.
import { homedir } from 'node:os';
import { posix, win32, type PlatformPath } from 'node:path';

export interface System {
  readonly platform: NodeJS.Platform;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly home: string;
}

export function thisSystem(): System {
  return { platform: process.platform, env: process.env, home: homedir() };
}

export function pathsOf({ platform }: System): PlatformPath {
  return platform === 'win32' ? win32 : posix;
}

export function userDataDir(system: System): string {
  const { platform, env, home } = system;
  const { join } = pathsOf(system);
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  if (isOn(env.JUPYTER_PLATFORM_DIRS)) return applicationDir(system, platform === 'darwin' ? 'Jupyter' : 'jupyter');
  if (platform === 'darwin') return join(home, 'Library', 'Jupyter');
  if (platform !== 'win32') return applicationDir(system, 'jupyter');
  return env.APPDATA ? join(env.APPDATA, 'jupyter') : join(env.JUPYTER_CONFIG_DIR || join(home, '.jupyter'), 'data');
}

export function prefixDataDir(system: System, prefix: string): string {
  return pathsOf(system).join(prefix, 'share', 'jupyter');
}

/** The folders that Jupyter searches, first to last. `prefix` is that of the Python that runs it. */
export function searchedDataDirs(system: System, prefix?: string): string[] {
  const { platform, env } = system;
  const { delimiter, join } = pathsOf(system);
  const windows = env.PROGRAMDATA ? [join(env.PROGRAMDATA, 'jupyter')] : [];
  const machine = platform === 'win32' ? windows : ['/usr/local/share/jupyter', '/usr/share/jupyter'];
  const environment = prefix ? [prefixDataDir(system, prefix)].filter((dir) => !machine.includes(dir)) : [];
  const extra = env.JUPYTER_PATH?.split(delimiter).filter(Boolean) ?? [];
  return [...new Set([...extra, ...environment, userDataDir(system), ...machine])];
}

/** The system's usual folder for one user's data of one application. */
export function applicationDir(system: System, name: string): string {
  const { platform, env, home } = system;
  const { join } = pathsOf(system);
  if (platform === 'win32') return join(env.LOCALAPPDATA || join(home, 'AppData', 'Local'), name);
  if (platform === 'darwin') return join(home, 'Library', 'Application Support', name);
  return join(env.XDG_DATA_HOME || join(home, '.local', 'share'), name);
}

function isOn(variable: string | undefined): boolean {
  return variable !== undefined && !['no', 'n', 'false', 'off', '0', '0.0'].includes(variable.toLowerCase());
}
