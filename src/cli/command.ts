// What a `pewter` command is, and how one is run.
import { parseArgs, type ParseArgsConfig } from 'node:util';
import { FileError } from './host/files.js';
import { printError, printLine } from './terminal.js';

export interface Command {
  /** All that `--help` prints. */
  readonly help: string;
  /** Gives the exit status. */
  run(args: string[]): Promise<number> | number;
}

export const EXIT = { ok: 0, unmet: 1, error: 2, timeout: 3, noJupyter: 4 } as const;

/** Ends the command with its message, which says what to do. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly status: number = EXIT.error,
  ) {
    super(message);
  }
}

/** The command line itself is wrong. */
export class UsageError extends CommandError {}

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<O extends Options> = ReturnType<typeof parseArgs<{ options: O; allowPositionals: true }>>;

export function parseArguments<const O extends Options>(args: string[], options: O, most = Infinity): Parsed<O> {
  let parsed: Parsed<O>;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(`${(error as Error).message.split(/\.\s/)[0].replace(/\.$/, '')}.`);
  }
  if (parsed.positionals.length > most) throw new UsageError(`Unexpected argument '${parsed.positionals[most]}'.`);
  return parsed;
}

export function wholeNumber(flag: string, text: string | undefined, least = 0, most = 2 ** 31 - 1): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new UsageError(`--${flag} takes a whole number from ${least} to ${most}, not '${text}'.`);
}

const MOST_JOBS = 256;

export function jobCount(text: string | undefined): number | undefined {
  return wholeNumber('jobs', text, 1, MOST_JOBS);
}

/** Timers hold at most 2^31 milliseconds. */
const MAX_SECONDS = 2_000_000;

export function seconds(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^(\d+\.?\d*|\.\d+)$/.test(text) && Number(text) > 0) return Math.min(Number(text), MAX_SECONDS);
  throw new UsageError(`--${flag} takes a number of seconds above 0, not '${text}'.`);
}

export async function runCommand(name: string, command: Command, args: string[]): Promise<number> {
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (flags.includes('--help') || flags.includes('-h')) {
    printLine(command.help);
    return EXIT.ok;
  }
  try {
    return await command.run(args);
  } catch (error) {
    if (error instanceof CommandError || error instanceof FileError) {
      const advice = error instanceof UsageError ? `\nSee 'pewter ${name} --help'.` : '';
      printError(`pewter ${name}: ${error.message}${advice}`);
      return error instanceof CommandError ? error.status : EXIT.error;
    }
    printError(`pewter ${name}: internal error. Please report it.\n${(error as Error)?.stack ?? error}`);
    return EXIT.error;
  }
}
