// Each fixture gives the same instances, warnings and error codes through every entry point.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { createEngine } from '../../src/engine/engine.js';
import { AlloyError, loadModel } from '../../src/index.js';
import { Mismatch } from '../../src/instance/verify.js';
import { failureOf } from '../../src/runner/failure.js';
import { kernel, lab } from '../notebook/support.js';
import { notebookText, pewter, scratchFolder } from '../support/pewter.js';

const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));
const NAMES = readdirSync(FIXTURES).map((name) => (name.endsWith('.als') ? name : `${name}/model.als`));

const jsonLines = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const plain = (value) => JSON.parse(JSON.stringify(value));
const essence = ({ satisfiable, scopes, instance, actions, failsAt }) =>
  plain({ satisfiable, scopes, instance, actions, failsAt });

/** A notebook also says which commands an error holds up. */
function summary(results, codes: string[]) {
  return {
    results: results.map(essence),
    codes: [...new Set(codes)].filter((it) => it !== 'model-does-not-check').sort(),
  };
}

let folder: string;
let lines;

beforeAll(() => {
  folder = scratchFolder();
  cpSync(FIXTURES, folder, { recursive: true });
  for (const name of NAMES) writeFileSync(join(folder, `${name}.ipynb`), notebookText([textOf(name)]));
  const targets = NAMES.flatMap((name) => [name, `${name}.ipynb`]);
  lines = jsonLines(pewter(['run', '--json', '--instance', ...targets], { cwd: folder }).stdout);
});

const textOf = (name: string) => readFileSync(join(FIXTURES, name), 'utf8');
const readerFor = (name: string) => (path: string) => {
  const file = join(FIXTURES, name, '..', path);
  return existsSync(file) ? readFileSync(file) : undefined;
};

function fromCommandLine(file: string) {
  const own = lines.filter((line) => line.file === file);
  return summary(
    own.flatMap(({ result }) => result ?? []),
    own.flatMap(({ error, warning }) => (error ?? warning)?.code ?? []),
  );
}

async function fromKernel(name: string) {
  const { results, reports } = await lab({ cell: textOf(name) }, { files: { read: readerFor(name) } }).run('cell');
  const codes = reports.flatMap(({ diagnostic, outcome }) => [
    ...[diagnostic, outcome?.diagnostic].flatMap((each) => each?.code ?? []),
    ...(outcome?.explanations ?? []).map(({ code }) => code),
  ]);
  return summary(results, codes);
}

async function fromLibrary(name: string) {
  const results = [];
  const codes: string[] = [];
  const refused = (error) => {
    if (!(error instanceof AlloyError)) throw error;
    codes.push(...error.errors.map(({ code }) => code));
  };
  const model = await loadModel(textOf(name), { read: readerFor(name) }).catch(refused);
  codes.push(...(model?.warnings.map(({ code }) => code) ?? []));
  for (const index of model?.commands.keys() ?? []) {
    const outcome = await model.solve(index).catch(refused);
    if (!outcome) continue;
    results.push(outcome.result);
    codes.push(...[...outcome.warnings, ...outcome.explanations].map(({ code }) => code));
    const [first] = model.instances(index);
    expect([model.run(index)?.instance, first?.instance]).toEqual([
      outcome.solution?.instance,
      outcome.solution?.instance,
    ]);
  }
  return summary(results, codes);
}

test.each(NAMES)('%s', async (name) => {
  const expected = fromCommandLine(name);
  expect(expected.results.length + expected.codes.length).toBeGreaterThan(0);
  expect(fromCommandLine(`${name}.ipynb`), 'a notebook on the command line').toEqual(expected);
  expect(await fromKernel(name), 'the kernel').toEqual(expected);
  expect(await fromLibrary(name), 'the library').toEqual(expected);
});

test('the fixtures reach instances, warnings and errors', () => {
  expect(fromCommandLine('wrap-around.als').codes).toContain('wrap-around');
  expect(fromCommandLine('too-many-bindings.als').codes).toEqual(['limit']);
  expect(fromCommandLine('trace.als').results[0]).toMatchObject({
    failsAt: 2,
    actions: [[/unlock/], [/unlock/], ['wait']].map(([it]) => [expect.stringMatching(it)]),
  });
});

test('a count that runs out of time keeps the verdict, in a model and in a notebook', () => {
  const flags = ['--json', '--no-explain', '--count', '1000000', '--timeout', '1'];
  const { stdout } = pewter(['run', 'unmet-expect.als', 'unmet-expect.als.ipynb', ...flags], { cwd: folder });
  const verdict = expect.objectContaining({ satisfiable: true, timeout: true });
  expect(jsonLines(stdout)).toEqual([verdict, verdict]);
});

test.each([{ recursion: -1 }, { symmetry: 1.5 }, { overflow: 'ignore' }])(
  '%o is refused everywhere',
  async (options) => {
    const [[name, value]] = Object.entries(options);
    await expect(loadModel('sig A {}', options)).rejects.toThrow(RangeError);
    expect(pewter(['run', 'conflict.als', `--${name}=${value}`], { cwd: folder }).status).toBe(2);
    expect((await kernel().run(`%set ${name} ${value}`)).ename).toBe('AlloyError');
  },
);

describe('a failure', () => {
  test.each([
    new RangeError('Array buffer allocation failed'),
    new RangeError('Invalid typed array length: 4294967296'),
    new RangeError('Map maximum size exceeded'),
    new Error('Cannot enlarge memory, requested 2147487744 bytes'),
  ])('is put down to memory: %s', (error) => {
    expect(failureOf(error)).toEqual({ kind: 'memory' });
  });

  test('of the evaluator during an explanation is an internal error, and the verdict is kept', async () => {
    const engine = async () => ({
      ...(await createEngine()),
      coreExtractor(_model, command) {
        throw new Mismatch('The instance breaks a fact.', command.span);
      },
    });
    const { result, ename, error } = await kernel({ solving: { engine } }).run('sig A {} fact { no A } run { some A }');
    expect([result.satisfiable, ename]).toEqual([false, 'InternalError']);
    expect(error).toContain('the evaluator rejects');
  });
});
