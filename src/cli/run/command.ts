import type { EngineOptions } from '../../engine/options.js';
import { EXIT, parseArguments, seconds, UsageError, wholeNumber, type Command } from '../command.js';
import { wantsColour } from '../terminal.js';
import { graver, type Settings } from './reporter.js';

const OPTIONS = {
  json: { type: 'boolean' },
  timeout: { type: 'string' },
  count: { type: 'string' },
  'no-explain': { type: 'boolean' },
  overflow: { type: 'string' },
  recursion: { type: 'string' },
  symmetry: { type: 'string' },
} as const;

type Values = ReturnType<typeof parseArguments<typeof OPTIONS>>['values'];

const HELP = `Usage: pewter run TARGET... [OPTION...]

Runs each command of each target, in order. A target is one of:

  FILE               An .als, .md or .ipynb file
  FILE::COMMAND      One command of it, by its label or by its index from 0
  FOLDER             Submissions to mark: a line for each exercise of each notebook in it.
                     A submission can write no file, and read none outside its own folder.

  --json             Print a JSON object on each line
  --timeout SECONDS  Stop each command after this long (for a folder, 30 by default)
  --count LIMIT      Count the instances too, up to renaming of atoms, as far as LIMIT
  --no-explain       Skip the extra solving behind explanations
  --overflow MODE    'wrap' (the default), or 'forbid' to leave out instances that rest on wrap-around
  --recursion DEPTH  Let a function or predicate call itself this many times (0 by default)
  --symmetry LENGTH  The length of symmetry-breaking constraints (20 by default; 0 for none)

Exit status: 0 where each command met its expect or, lacking one, a run found an instance and a
check found no counterexample; otherwise 1; 2 for any error; 3 for a time-out.`;

/** `runTarget` gives a target's exit status. It is passed in so that a bundle can leave out the interpreter. */
export function createRunCommand(runTarget: (text: string, settings: Settings) => Promise<number>): Command {
  return {
    help: HELP,
    async run(args) {
      const { values, positionals } = parseArguments(args, OPTIONS);
      const settings = settingsOf(values);
      if (!positionals.length) throw new UsageError('Name a file to run.');
      let status: number = EXIT.ok;
      for (const text of positionals) status = graver(status, await runTarget(text, settings));
      return status;
    },
  };
}

function settingsOf(values: Values): Settings {
  const json = values.json === true;
  return {
    json,
    colour: !json && wantsColour(),
    progress: !json && process.stderr.isTTY === true && process.env.TERM !== 'dumb',
    explain: !values['no-explain'],
    timeoutSeconds: seconds('timeout', values.timeout),
    count: wholeNumber('count', values.count),
    // JSON shows no instance, so none is worth steering towards a fuller one.
    engine: { ...engineOptions(values), lively: !json },
  };
}

function engineOptions(values: Values): Partial<EngineOptions> {
  const { overflow } = values;
  if (overflow !== undefined && overflow !== 'wrap' && overflow !== 'forbid') {
    throw new UsageError(`--overflow takes 'wrap' or 'forbid', not '${overflow}'.`);
  }
  const recursion = wholeNumber('recursion', values.recursion, 0, 100);
  const symmetry = wholeNumber('symmetry', values.symmetry, 0, 10_000);
  return Object.fromEntries(Object.entries({ overflow, recursion, symmetry }).filter(([, set]) => set !== undefined));
}
