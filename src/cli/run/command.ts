// `pewter run`: its flags, and the loop over its targets.
import { checkOptions, OptionError } from '../../runner/options.js';
import { hostSharedEngine } from '../../runner/runner.js';
import { EXIT, jobCount, parseArguments, seconds, UsageError, wholeNumber, type Command } from '../command.js';
import { isFolder, readFile } from '../host/files.js';
import { findSolver } from '../host/programs.js';
import { coresFor, engineHostFor, resourcesOfOneSolver } from '../host/resources.js';
import { printLine, wantsColour } from '../terminal.js';
import { runAnyFile } from './any-target.js';
import { runFile } from './file.js';
import { FORMATS, OutputFolder, type Format } from './output.js';
import { graver, type Settings } from './reporter.js';
import { SERIAL, SideBySide, type Schedule } from './schedule.js';
import { markFolder } from './submissions.js';
import { parseTarget, STANDARD_INPUT, withStandardInput } from './target.js';

const OPTIONS = {
  json: { type: 'boolean' },
  instance: { type: 'boolean' },
  output: { type: 'string' },
  format: { type: 'string' },
  timeout: { type: 'string' },
  count: { type: 'string' },
  why: { type: 'boolean' },
  'no-explain': { type: 'boolean' },
  overflow: { type: 'string' },
  recursion: { type: 'string' },
  symmetry: { type: 'string' },
  jobs: { type: 'string' },
  solver: { type: 'string' },
} as const;

type Values = ReturnType<typeof parseArguments<typeof OPTIONS>>['values'];

const HELP = `Usage: pewter run TARGET... [OPTION...]

Runs each command of each target, in order. A target is one of:

  FILE               An .als, .md or .ipynb file, or - for a model on standard input
  FILE::COMMAND      One command of it, by its label or by its index from 0
  FOLDER             Submissions to check: a line for each exercise of each notebook in it.
                     A submission can write no file, and read none outside its own folder.

  --json             Print a JSON object on each line
  --instance         With --json, add the whole result, with its instance, to each command's line
  --output DIR       Write a file for each command and format into this folder
  --format LIST      Any of ${FORMATS.join(', ')}, with commas between them (svg by default)
  --timeout SECONDS  Stop each command after this long (for a folder, 30 by default)
  --count LIMIT      Count the instances too, up to renaming of atoms, as far as LIMIT
  --why              Give the full explanation of each result
  --no-explain       Skip the extra solving behind explanations
  --overflow MODE    'wrap' (the default), or 'forbid' to leave out instances that depend on wrap-around
  --recursion DEPTH  Let a function or predicate call itself this many times (0 by default)
  --symmetry LENGTH  The length of symmetry-breaking constraints (20 by default; 0 for none)
  --jobs N           Solve N commands side by side, print them in order, and use at most N cores
  --solver PROGRAM   Hand hard problems to this DIMACS solver, such as cadical or kissat

Exit status: 0 if each command met its expect or, without one, a run found an instance and a
check found no counterexample; otherwise 1; 2 for any error; 3 for a time-out.`;

export const run: Command = {
  help: HELP,
  async run(args) {
    const { values, positionals } = parseArguments(args, OPTIONS);
    const settings = settingsOf(values);
    if (!positionals.length) throw new UsageError('Name a file to run.');
    const schedule = scheduleOf(jobCount(values.jobs), settings.solver);
    const output = outputOf(values, positionals);
    const readInput = withStandardInput(readFile);
    let status: number = EXIT.ok;
    for (const text of positionals) {
      const target = parseTarget(text);
      const read = target.file === STANDARD_INPUT ? readInput : readFile;
      const own = isFolder(text)
        ? schedule.drain().then(() => markFolder(text, settings))
        : runFile(runAnyFile, target, settings, read, printLine, output?.reporterFor(target.file), schedule);
      status = graver(status, await own);
    }
    status = graver(status, await schedule.finish());
    await output?.finish();
    return status;
  },
};

function scheduleOf(jobs: number | undefined, solver: string | undefined): Schedule {
  const cores = coresFor(jobs);
  if (jobs !== undefined && jobs > 1) return new SideBySide(jobs, cores, solver);
  hostSharedEngine(engineHostFor(resourcesOfOneSolver(cores, solver)));
  return SERIAL;
}

function settingsOf(values: Values): Settings {
  const json = values.json === true;
  if (values.instance && !json) throw new UsageError('--instance goes with --json. The text has the instance already.');
  if (values.why && values['no-explain']) throw new UsageError('--why and --no-explain cannot be used together.');
  return {
    json,
    instance: values.instance,
    colour: !json && wantsColour(),
    progress: !json && process.stderr.isTTY === true && process.env.TERM !== 'dumb',
    explain: !values['no-explain'],
    why: values.why,
    timeoutSeconds: seconds('timeout', values.timeout),
    count: wholeNumber('count', values.count),
    engine: engineOptions(values),
    solver: findSolver(values.solver),
  };
}

function engineOptions({ overflow, recursion, symmetry }: Values): Settings['engine'] {
  const number = (text?: string): unknown => (text !== undefined && /^\d+$/.test(text) ? Number(text) : text);
  try {
    return checkOptions({ overflow, recursion: number(recursion), symmetry: number(symmetry) });
  } catch (error) {
    throw error instanceof OptionError ? new UsageError(`--${error.option} ${error.complaint}`) : error;
  }
}

function outputOf({ output, format }: Values, targets: readonly string[]): OutputFolder | undefined {
  if (output === undefined) {
    if (format !== undefined) throw new UsageError('--format goes with --output DIR.');
    return undefined;
  }
  if (targets.some(isFolder))
    throw new UsageError("--output takes files. For a folder of submissions, see 'pewter mark'.");
  const formats = (format ?? 'svg').split(',').map((word): Format => {
    const known = FORMATS.find((each) => each === word.trim());
    if (!known) throw new UsageError(`--format takes any of ${FORMATS.join(', ')}, not '${word}'.`);
    return known;
  });
  return new OutputFolder(output, new Set(formats));
}
