// Writes at once: solving blocks the event loop, so a buffered line would wait behind the next command.
import { writeSync } from 'node:fs';

const STDOUT = 1;
const STDERR = 2;
/** What a shell reports for a program whose reader has gone. */
const BROKEN_PIPE_STATUS = 141;

/** The text is written as it is: users' text in it must already be `harmless`. */
export function printLine(text = ''): void {
  write(STDOUT, `${text}\n`);
}

export function printError(text: string): void {
  write(STDERR, `${harmless(text)}\n`);
}

/** Replaces the terminal's last line, on standard error. */
export function rewriteStatusLine(text: string): void {
  write(STDERR, `\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
}

/** Writes out the characters with which a name or a string could steer the terminal or reorder a line. */
export function harmless(text: string): string {
  return text.replace(/(?![\t\n])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, escaped);
}

/** As `harmless`, for what must also stay on its line. */
export function oneLine(text: string): string {
  return harmless(text).replace(/[\t\n]/g, escaped);
}

/** In a form that JSON reads back as the same character. */
function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

const STYLES = { strong: 1, faint: 2, code: 34, bad: '1;31', good: '1;32', doubtful: '1;33' };

export function paint(style: keyof typeof STYLES, text: string, colour: boolean): string {
  return colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

export function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (FORCE_COLOR) return FORCE_COLOR !== '0';
  return !NO_COLOR && TERM !== 'dumb' && process.stdout.isTTY === true;
}

function write(descriptor: number, text: string): void {
  if (process.platform === 'win32') {
    // A Windows console needs the stream's conversion from UTF-8.
    const stream = descriptor === STDOUT ? process.stdout : process.stderr;
    if (stream.isTTY) return void stream.write(text);
  }
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      else if (descriptor === STDERR) return;
      else giveUp(code, message);
    }
  }
}

function giveUp(code: string | undefined, message: string): never {
  if (code === 'EPIPE') process.exit(BROKEN_PIPE_STATUS);
  printError(`pewter: cannot write the output (${message}).`);
  process.exit(2);
}
