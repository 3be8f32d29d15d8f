// `pewter run --output`: a file for each command and format, and one JUnit report.
import { mkdirSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { writeInstanceXml } from '../../instance/xml-writer.js';
import type { Task } from '../../runner/jobs.js';
import { capitalised } from '../../util/wording.js';
import type { Result } from '../../view/index.js';
import { FileError, reasonFor, writeFileAtomically } from '../host/files.js';
import { JUnitReport } from './junit.js';
import type { Reporter } from './reporter.js';
import { STANDARD_INPUT } from './target.js';

export const FORMATS = ['svg', 'xml', 'json', 'dot', 'junit'] as const;
export type Format = (typeof FORMATS)[number];

/** Gives nothing where there is nothing to write, such as a picture of no instance. */
type Writer = (result: Result, task: Task) => Promise<string | undefined> | string | undefined;

const WRITERS: Record<Exclude<Format, 'junit'>, Writer> = {
  json: (result) => `${JSON.stringify(result, undefined, 1)}\n`,
  xml: ({ instance }, task) => instance && writeInstanceXml(instance, xmlOptions(task)),
  async svg(result) {
    const { resultBundle } = await import('../../view/index.js');
    return (await resultBundle(result))['image/svg+xml'] as string | undefined;
  },
  dot: () => undefined,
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
        this.writing = this.writing.then(() => this.write(name, result, task));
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

  private async write(name: string, result: Result, task: Task): Promise<void> {
    for (const format of this.formats) {
      const text = format === 'junit' ? undefined : await WRITERS[format](result, task);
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

/** The Analyzer's evaluator needs the model's text, under absolute names. A notebook's cells are no such file. */
function xmlOptions({ model, command }: Task): Parameters<typeof writeInstanceXml>[1] {
  const heading = { command: `${capitalised(command.kind)} ${command.label}` };
  const root = command.span.source;
  if (root.cellId !== undefined) return heading;
  const used = new Set([root, ...[...model.sigs, ...model.facts].map(({ span }) => span.source)]);
  const sources = [...used].filter(({ library }) => !library);
  return {
    ...heading,
    filename: resolve(root.name),
    sources: sources.map(({ name, text }) => ({ filename: resolve(name), content: text })),
  };
}
