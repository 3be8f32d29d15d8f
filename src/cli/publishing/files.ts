// The files of `pewter publish` and `pewter convert`. Neither ever writes over a file that it has read.
import { statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { formatOf, type Format, type Input } from '../../publish/convert/convert.js';
import { Obstacle, type Read } from '../../publish/input.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { renderDiagnostic } from '../../syntax/excerpt.js';
import { CommandError, EXIT, UsageError } from '../command.js';
import { readFile, writeFiles, type OutputFile } from '../host/files.js';

export class Inputs {
  private readonly identities = new Set<string | undefined>();

  open(path: string): Input {
    const format = formatFor(path);
    const bytes = this.read(path);
    if (!bytes) throw new CommandError(`There is no file ${path}.`);
    const read: Read = (other) => this.read(resolve(dirname(path), other), other);
    read.identify = (other) => identityOf(resolve(dirname(path), other)) ?? other;
    return { name: path, format, bytes, read };
  }

  /** Under any name or link. */
  has(path: string): boolean {
    const identity = identityOf(path);
    return identity !== undefined && this.identities.has(identity);
  }

  /** Writes all of the files, or none. */
  write(files: readonly OutputFile[]): void {
    const input = files.find(({ path }) => this.has(path));
    if (input) throw new CommandError(`${input.path} is an input, and is never replaced. Choose another output.`);
    writeFiles(files);
  }

  private read(path: string, shown = path): Uint8Array | undefined {
    this.identities.add(identityOf(path));
    return readFile(path, shown);
  }
}

export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

export function formatFor(path: string): Format {
  const format = formatOf(basename(path));
  if (!format) throw new UsageError(`${path} should end in .ipynb, .als or .md.`);
  return format;
}

/** Turns a fault of the user's file into the command's last word. */
export async function orStop<T>(input: Input, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof Obstacle || error instanceof Refusal)) throw error;
    const cause = error instanceof Refusal ? renderDiagnostic(error.diagnostic) : error.message;
    throw new CommandError(`nothing was written, because of ${input.name}.\n\n${cause}`, statusOf(error));
  }
}

function statusOf(error: Obstacle | Refusal): number {
  return EXIT[error instanceof Obstacle ? error.kind : 'error'];
}
