// `pewter run --output`: a file for each command and format, and one JUnit report.
import { mkdirSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { writeInstanceXml } from '../../instance/xml-writer.js';
import { analyzerSources } from '../../notebook/document/export.js';
import { diagnosticOf } from '../../runner/failure.js';
import { JobFailed } from '../../runner/jobs.js';
import { Runner, sharedEngine } from '../../runner/runner.js';
import { capitalised } from '../../util/wording.js';
import type { Result } from '../../view/index.js';
import { FileError, reasonFor, writeFileAtomically } from '../host/files.js';
import { printError } from '../terminal.js';
import { JUnitReport } from './junit.js';
import type { Answer, Reporter } from './reporter.js';
import { STANDARD_INPUT } from './target.js';

export const FORMATS = ['svg', 'xml', 'json', 'dot', 'cnf', 'junit'] as const;
export type Format = (typeof FORMATS)[number];

/** Gives nothing where there is nothing to write, such as a picture of no instance. */
type Writer = (result: Result, answer: Answer, name: string) => Promise<string | undefined> | string | undefined;

const WRITERS: Record<Exclude<Format, 'junit'>, Writer> = {
  json: (result) => `${JSON.stringify(result, undefined, 1)}\n`,
  xml({ instance }, { task, module }, name) {
    const { kind, label } = task!.command;
    const command = `${capitalised(kind)} ${label}`;
    return instance && writeInstanceXml(instance, { command, ...(module && analyzerSources(module, name)) });
  },
  async cnf(_result, { task }, name) {
    try {
      return new Runner(await sharedEngine()).run('dimacs', { problem: task! });
    } catch (error) {
      if (!(error instanceof JobFailed)) throw error;
      printError(`pewter run: ${name}.cnf was not written. ${diagnosticOf(error.failure, task!.command.span).message}`);
      return undefined;
    }
  },
  async svg(result) {
    const { resultBundle } = await import('../../view/index.js');
    return (await resultBundle(result))['image/svg+xml'] as string | undefined;
  },
  async dot({ instance, theme }) {
    const { instanceDot } = await import('../../view/index.js');
    return instance && instanceDot(instance, theme);
  },
};

const LONGEST_NAME_PART = 80;

export class OutputFolder {
  private readonly junit = new JUnitReport();
  /** By the name in lower case, as some file systems see it: the command that has it. */
  private readonly names = new Map<string, string>();
  private writing = Promise.resolve();

  constructor(
    private readonly folder: string,
    private readonly formats: ReadonlySet<Format>,
  ) {
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      const isFile = (error as NodeJS.ErrnoException).code === 'EEXIST';
      throw new FileError('write', folder, isFile ? 'it is a file, not a folder' : reasonFor(error));
    }
  }

  reporterFor(file: string): Reporter {
    const junit = this.junit.reporterFor(file);
    return {
      ...junit,
      reads: 'explained',
      answer: (answer) => {
        junit.answer(answer);
        const { result, task, index, label } = answer;
        if (!result || !task) return;
        const name = this.nameFor(file, index, task.command.anonymous ? '' : label);
        this.writing = this.writing.then(() => this.write(name, result, answer));
        // `finish` reports it.
        this.writing.catch(() => undefined);
      },
    };
  }

  /** Rejects with the first failure to write. */
  async finish(): Promise<void> {
    await this.writing;
    if (this.formats.has('junit')) writeFileAtomically(join(this.folder, 'junit.xml'), this.junit.text());
  }

  private async write(name: string, result: Result, answer: Answer): Promise<void> {
    for (const format of this.formats) {
      const text = format === 'junit' ? undefined : await WRITERS[format](result, answer, name);
      if (text !== undefined) writeFileAtomically(join(this.folder, `${name}.${format}`), text);
    }
  }

  /** Such as "ring-2-safe". Files of one name in different folders are told apart by a number. */
  private nameFor(file: string, index: number, label: string): string {
    const plain = (text: string): string => text.replace(/[^\p{L}\p{N}_.-]+/gu, '_').slice(0, LONGEST_NAME_PART);
    const stem = file === STANDARD_INPUT ? 'input' : plain(basename(file, extname(file)));
    const command = `${resolve(file)} ${index}`;
    for (let copy = 1; ; copy++) {
      const name = [copy > 1 ? `${stem}.${copy}` : stem, index, ...(label ? [plain(label)] : [])].join('-');
      if ((this.names.get(name.toLowerCase()) ?? command) !== command) continue;
      this.names.set(name.toLowerCase(), command);
      return name;
    }
  }
}
