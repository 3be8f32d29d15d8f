import { existsSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { searchedDataDirs, thisSystem, userDataDir, type System } from '../../../kernel/paths.js';
import { EXIT, parseArguments, type Command } from '../command.js';
import { builtPath, VERSION } from '../package.js';
import { harmless, printLine } from '../terminal.js';
import { activePrefix, findJupyterLab, pipPython } from './python.js';
import { BUILT_EXTENSION, foldersIn, readJson, zeromqFault, type FoundSpec } from './registration.js';

interface Finding {
  readonly text: string;
  /** Present where something is wrong. */
  readonly mend?: string;
}

export const doctor: Command = {
  help: `Usage: pewter doctor

Checks Node.js, the solver, JupyterLab, the kernel and the extension, and says how to fix what is
missing or out of date. It changes nothing. The exit status is 1 where it found a problem.`,

  async run(args) {
    parseArguments(args, {}, 0);
    const system = thisSystem();
    const dataDirs = searchedDataDirs(system, activePrefix(system));
    const checks: Record<string, () => Finding | Promise<Finding>> = {
      Pewter: () => ({ text: `${VERSION} in ${builtPath('..')}${pipPython(system) ? ', installed by pip' : ''}` }),
      'Node.js': () => ({ text: `${process.versions.node} at ${process.execPath}` }),
      Solver: checkSolver,
      zeromq: checkZeromq,
      JupyterLab: () => checkLab(system),
      Kernel: () => checkKernel(system, dataDirs),
      Extension: () => checkExtension(system, dataDirs),
    };
    let status: number = EXIT.ok;
    for (const [name, check] of Object.entries(checks)) {
      const { text, mend } = await check();
      printLine(harmless(`${(mend ? 'PROBLEM' : 'ok').padEnd(9)}${name.padEnd(12)}${text}`));
      if (!mend) continue;
      printLine(harmless(`${' '.repeat(21)}${mend}`));
      status = EXIT.unmet;
    }
    return status;
  },
};

async function checkSolver(): Promise<Finding> {
  const mend = "Install Pewter again, or in a clone run 'npm run build'.";
  try {
    const [{ checkSource }, { Runner, sharedEngine }, { DEFAULT_OPTIONS }] = await Promise.all([
      import('../../model/check.js'),
      import('../../runner/runner.js'),
      import('../../engine/options.js'),
    ]);
    const { model, commands } = checkSource({ name: 'doctor', text: 'sig A { r: set A } run { some r - iden }' });
    const problem = { model: model!, command: commands[0].command!, options: DEFAULT_OPTIONS };
    const { instance } = new Runner(await sharedEngine()).run('solve', { problem });
    return instance ? { text: 'solves a small model' } : { text: 'gives a wrong verdict', mend };
  } catch (error) {
    return { text: `does not start: ${(error as Error).message}`, mend };
  }
}

async function checkZeromq(): Promise<Finding> {
  const fault = await zeromqFault();
  return fault ? { text: 'is needed by the kernel', mend: fault } : { text: 'loads' };
}

function checkLab(system: System): Finding {
  const lab = findJupyterLab(system);
  if (lab) return { text: `${lab.version} at ${lab.program}` };
  return { text: 'version 4 is not on PATH', mend: "Run 'pewter lab', which sets it up, or 'pip install jupyterlab'." };
}

function checkKernel(system: System, dataDirs: readonly string[]): Finding {
  const specIn = (dataDir: string): string => join(foldersIn(dataDir).kernel, 'kernel.json');
  const dataDir = dataDirs.find((dir) => existsSync(specIn(dir)));
  if (!dataDir) return notInstalled();
  const file = specIn(dataDir);
  const stale = (why: string): Finding => ({ text: `${file} ${why}`, mend: installAdvice(system, dataDir) });
  const spec = readJson<FoundSpec>(file);
  if (!Array.isArray(spec?.argv)) return stale('is damaged');
  const [node, script] = spec.argv.map(String);
  const version = spec.metadata?.pewter?.version;
  if (!version) return stale('belongs to another Alloy kernel');
  if (spec.metadata?.pewter?.installer === 'pip') {
    // This kernelspec names no path: it starts the copy in the environment that it lies in.
    if (pipPython(system) && version === VERSION) return { text: file };
    const mend = `Check it with that environment's own 'pewter doctor', or remove it with 'pip uninstall pewter-kernel'.`;
    return { text: `${file} starts another copy of Pewter, which pip installed`, mend };
  }
  const solver = spec.argv.includes('--solver') ? [String(spec.argv[spec.argv.indexOf('--solver') + 1])] : [];
  const missing = [node, script, ...solver.filter((path) => isAbsolute(path))].find((path) => !existsSync(path));
  if (missing) return stale(`names ${missing}, which is gone`);
  if (script !== builtPath('pewter.js')) return stale(`starts another copy of Pewter, ${script}`);
  return version === VERSION ? { text: file } : stale(`was written by version ${version}`);
}

function checkExtension(system: System, dataDirs: readonly string[]): Finding {
  const built = extensionEntry(BUILT_EXTENSION);
  if (!built) return { text: 'is not in this build', mend: "Run 'npm run build', then 'pewter install'." };
  const dataDir = dataDirs.find((dir) => existsSync(foldersIn(dir).extension));
  if (!dataDir) return notInstalled();
  const folder = foldersIn(dataDir).extension;
  const installed = extensionEntry(folder);
  if (installed === built) return { text: folder };
  return { text: `${folder} is ${installed ? 'from another build' : 'damaged'}`, mend: installAdvice(system, dataDir) };
}

/** The file that JupyterLab loads. Its name holds a digest of the build. */
function extensionEntry(folder: string): string | undefined {
  const manifest = readJson<{ jupyterlab?: { _build?: { load?: unknown } } }>(join(folder, 'package.json'));
  const entry = manifest?.jupyterlab?._build?.load;
  return typeof entry === 'string' && existsSync(join(folder, entry)) ? entry : undefined;
}

function notInstalled(): Finding {
  return { text: 'is not registered with Jupyter', mend: "Run 'pewter install'. 'pewter lab' works without it." };
}

/** The stale copy must be replaced where it is, since it hides any in a folder that is searched later. */
function installAdvice(system: System, dataDir: string): string {
  if (dataDir === userDataDir(system)) return "Run 'pewter install'.";
  const prefix = /^(.*)[\\/]share[\\/]jupyter$/.exec(dataDir)?.[1];
  return prefix
    ? `Run 'pewter install --prefix "${prefix}"'.`
    : `Run 'pewter install' with JUPYTER_DATA_DIR=${dataDir}.`;
}
