import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ENDLESS_COMMAND, ENDLESS_MODEL } from '../support/kernel-process.js';
import { notebookText, pewter, PEWTER, scratchFolder, type FileTree } from '../support/pewter.js';
import { captureOutput, stopProcess } from '../support/processes.js';

const ENDLESS = `${ENDLESS_MODEL}\nquick: run {}\n${ENDLESS_COMMAND}\nlater: run {}`;

function runJson(files: FileTree | string, args: string[], env = {}) {
  const cwd = typeof files === 'string' ? files : scratchFolder(files);
  const { status, stdout, stderr } = pewter(['run', ...args, '--json'], { cwd, env });
  expect(stderr).toBe('');
  const all = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  return { status, lines: all.filter((line) => !line.warning), warnings: all.flatMap((line) => line.warning ?? []) };
}

const runText = (files: FileTree, args: string[], env = {}) =>
  pewter(['run', ...args], { cwd: scratchFolder(files), env: { FORCE_COLOR: '', ...env } });

describe.each([
  ['a.als', (text: string) => text],
  ['a.MD', (text: string) => `\`\`\`alloy\n${text}\n\`\`\`\n`],
  ['a.IPYNB', (text: string) => notebookText([text])],
])('%s', (file, wrap) => {
  const run = (text: string, ...args: string[]) =>
    runJson({ [file]: wrap(text) }, args[0]?.startsWith(file) ? args : [file, ...args]);

  test('gives a line for each command', () => {
    expect(run('var sig A {}\nshow: run { no A; some A }\nsafe: check { A in A }')).toMatchObject({
      status: 0,
      lines: [
        { file, index: 0, label: 'show', kind: 'run', satisfiable: true, states: 2 },
        { file, index: 1, label: 'safe', kind: 'check', satisfiable: false },
      ],
    });
  });

  test.each([
    ['run { some A and no A }', 1],
    ['check { no A }', 1],
    ['check { no A } expect 1', 0],
    ['run { some A } expect 0', 1],
    ['run { some B }', 2],
  ])('%s ends with status %i', (command, status) => {
    expect(run(`sig A {}\n${command}`).status).toBe(status);
  });

  test('a command is chosen by label or by index', () => {
    const targets = ['b', 0, 'c', 2].map((only) => `${file}::${only}`);
    const { status, lines } = run('sig A {}\na: run {}\nb: run {}', ...targets);
    expect([status, ...lines.map((line) => line.index ?? line.error.message)]).toEqual([
      2,
      1,
      0,
      expect.stringContaining('no command labelled `c`'),
      expect.stringContaining('no command 2'),
    ]);
  });

  test('--count counts up to renaming, and gives null past its limit', () => {
    const { lines } = run('sig A {}\nrun {} for 2\nrun {} for 3\nrun { some A and no A }', '--count', '3');
    expect(lines.map(({ count }) => count)).toEqual([3, null, 0]);
  });

  test('--timeout is for each command', () => {
    expect(run(ENDLESS, '--timeout', '3')).toMatchObject({
      status: 3,
      lines: [{ satisfiable: true }, { label: 'endless', timeout: true }, { satisfiable: true }],
    });
  });

  test("the engine's options are passed on", () => {
    const wraps = 'run { plus[7, 1] < 0 }';
    expect([run(wraps).status, run(wraps, '--overflow', 'forbid', '--symmetry', '0').status]).toEqual([0, 1]);
    const recurs = 'sig A {}\npred p[s: set A] { no s or some a: s | p[s - a] }\nrun { one A and p[A] }';
    expect([run(recurs).status, run(recurs, '--recursion', '2').status]).toEqual([2, 0]);
  });
});

describe('models', () => {
  test('one that is refused has its place, and the next target still runs', () => {
    const files = { 'bad.als': 'sig A {}\n/* 😀 */ fact { some Aa }', 'good.als': 'sig A {}' };
    expect(runJson(files, ['bad.als', 'none.als', 'good.als'])).toMatchObject({
      status: 2,
      lines: [
        { file: 'bad.als', error: { line: 2, column: 21, message: expect.stringContaining('`Aa`') } },
        { file: 'none.als', error: { message: 'There is no such file.' } },
        { file: 'good.als', index: 0, kind: 'run', satisfiable: true },
      ],
    });
  });

  test('modules are found beside the file, and a fault names its own', () => {
    const files = {
      'm/main.als': 'open lib/one1\nrun { no L }',
      'm/lib/one1.als': 'module lib/one1\nopen lib/two\nfact { one L }',
      'm/lib/two.md': '```alloy\nmodule lib/two\nsig L {}\n```',
      'm/broken.als': 'open lib/bad',
      'm/lib/bad.als': '\n\nsig {',
      'm/cycle.als': 'open cycle',
    };
    const { lines } = runJson(files, ['m/main.als::0', './m/broken.als', './m/cycle.als']);
    expect(lines[0].satisfiable).toBe(false);
    expect(lines[1].error).toMatchObject({ source: join('m/lib/bad.als'), line: 3 });
    expect(lines.at(-1)).toMatchObject({ file: './m/cycle.als', error: { line: 1 } });
  });

  test('a model opens a notebook, directly or through a module, alone or beside other kinds of target', () => {
    const cwd = scratchFolder({
      'm/main.als': 'open lib/book\nrun { no L }\nsome1: run { some L }',
      'm/via.als': 'open main\nopen lib/book\nrun { no L } expect 0',
      'm/lib/book.ipynb': notebookText(['open base', 'sig L {}', 'sig L extends B {}', 'fact { one L }']),
      'm/lib/base.als': 'sig B {}',
      'm/broken.als': 'open lib/bad',
      'm/lib/bad.ipynb': notebookText(['sig A {}', 'fact { no A']),
    });
    const verdicts = (...args: string[]) => {
      const { status, lines } = runJson(cwd, args);
      return [status, ...lines.map(({ file, satisfiable }) => [file, satisfiable])];
    };
    expect(verdicts('m/main.als', './m/via.als')).toEqual([
      1,
      ['m/main.als', false],
      ['m/main.als', true],
      ['./m/via.als', false],
    ]);
    expect(verdicts('m/lib/book.ipynb', 'm/main.als::some1')).toEqual([0, ['m/main.als', true]]);
    expect(runJson(cwd, ['m/broken.als'])).toMatchObject({
      status: 2,
      lines: [{ file: 'm/broken.als', error: { source: expect.stringContaining('bad.ipynb') } }],
    });
  });

  test('each line is written as soon as it is known', async () => {
    const child = spawn(process.execPath, [PEWTER, 'run', 'a.als', '--json'], {
      cwd: scratchFolder({ 'a.als': ENDLESS }),
    });
    const [line] = await once(child.stdout, 'data');
    await stopProcess(child);
    expect([JSON.parse(line).label, child.signalCode]).toEqual(['quick', 'SIGTERM']);
  });

  test('a reader that leaves ends the run quietly', async () => {
    const cwd = scratchFolder({ 'a.als': 'run {}\n'.repeat(2000) });
    const child = spawn(process.execPath, [PEWTER, 'run', 'a.als'], { cwd });
    const output = captureOutput(child);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await once(child, 'close')).toEqual([141, null]);
    expect(output()).not.toMatch(/EPIPE|Error/);
  });

  test.each([
    ['200,000 nested brackets', `run { some ${'('.repeat(200_000)}univ${')'.repeat(200_000)} }`, /nest/i],
    ['5000 atoms in five columns', 'sig A { f: A -> A -> A -> A }\nrun {} for 5000', /limit/],
    ['30 Int', 'sig A { n: Int }\nrun {} for 30 Int', /limit|at most/],
    ['a chain of 100,000 operators', `sig A {}\nrun { some A${'.iden'.repeat(100_000)} }`, /limit|at most|deep/],
  ])('%s are refused by name, under a 1 GB heap', (_, text, message) => {
    const files = { 'a.als': text, 'a.ipynb': notebookText([text]) };
    for (const file of Object.keys(files)) {
      const { status, lines } = runJson(files, [file], { NODE_OPTIONS: '--max-old-space-size=1024' });
      expect([status, lines[0].error.message]).toEqual([2, expect.stringMatching(message)]);
    }
  });
});

describe('in a terminal', () => {
  test('the scopes leave out a signature whose atoms are all declared', () => {
    const model = 'abstract sig Island {} one sig North, South extends Island {} sig Boat {} run {} for 5';
    expect(runText({ 'a.als': model }, ['a.als']).stdout).toContain('Scopes: up to 5 Boat.');
  });

  test('a verdict comes with its scopes and instance, and an error with its excerpt', () => {
    const { stdout } = runText({ 'a.als': 'sig A {}\nshow: run { one A }', 'b.als': 'fact { some B }' }, [
      'a.als',
      'b.als',
    ]);
    expect(stdout).toMatch(/a\.als::show\n.*Instance found.*\nScopes: .*3 A.*\n.*A = \{A\$0\}/);
    expect(stdout).toMatch(/--> b\.als:1:13\n1 \| fact \{ some B \}\n {2}\| {13}\^/);
    expect(stdout).not.toContain('\x1b');
  });

  test('a notebook shows its prose, cells and outputs, and a cell that is meant to fail may', () => {
    const cells = [
      { type: 'markdown' as const, source: '# Title' },
      'sig A {}\nrun { one A }',
      '#A',
      { source: 'run { some B }', tags: ['raises-exception'] },
      { type: 'markdown' as const, source: 'The end.' },
    ];
    const { status, stdout } = runText({ 'a.ipynb': notebookText(cells) }, ['a.ipynb']);
    expect(stdout).toMatch(
      /^# Title\n\n\[1\] \| sig A \{\}\n.*Instance found.*\[2\] \| #A\n\n1\n.*error.*The end\.\n\n$/s,
    );
    expect([status, stdout.includes('\x1b')]).toEqual([0, false]);
  });

  test.runIf(process.platform !== 'win32')('names, strings and prose cannot steer it', () => {
    const steer = '\x1b]0;title\x07\x9b2J\u202e';
    const model = `one sig A { s: String } { s = "${steer}" }\nrun {}`;
    const files = {
      [`class/${steer}.als`]: model,
      [`class/bad${steer}.als`]: `sig ${steer} {}`,
      'class/a.ipynb': notebookText([{ type: 'markdown', source: steer }, model, `%load ${steer}`, 'A.s']),
    };
    const targets = [...Object.keys(files), 'class', `none${steer}`, `class/a.ipynb::${steer}`];
    for (const args of [targets, [...targets, '--json'], [`--${steer}`]]) {
      const { stdout, stderr } = runText(files, args, { FORCE_COLOR: '1' });
      expect(stdout + stderr).toContain('title');
      // eslint-disable-next-line no-control-regex
      expect(stdout + stderr).not.toMatch(/\x1b(?!\[[\d;]*m)|[\x07\x9b\u202e]/);
    }
  });
});

describe('a folder of submissions', () => {
  const submission = (answer: string, ...more: string[]) =>
    notebookText([
      'sig N { link: lone N }',
      ...more,
      `pred acyclic { ${answer} }`,
      '%%exercise acyclic for 3\npred acyclic { no iden & ^link }',
    ]);
  const RIGHT = 'all n: N | n not in n.^link';

  test('gives a line for each exercise, and a broken or endless one does not stop the rest', () => {
    const endless = `${ENDLESS_MODEL}\npred answer { apart }`;
    const files = {
      'class/a/w.ipynb': '{"cells": [',
      'class/b/w.ipynb': notebookText([endless, '%%exercise answer for 20 Pigeon, 19 Hole\npred answer { some none }']),
      'class/c/w.ipynb': submission('no iden & link'),
      'class/d/w.ipynb': submission('no link'),
      'class/e/w.ipynb': submission('no lnk'),
      'class/f/w.ipynb': submission(RIGHT, 'run { eventually some none } for 1.. steps'),
      'class/f/.ipynb_checkpoints/w.ipynb': submission('no link'),
      'class/g.als': 'sig A {}\nsafe: check { no A }',
    };
    const { status, lines } = runJson(files, ['class', '--timeout', '4']);
    const marks = lines.map(({ file, verdict, label, error }) =>
      [file[6], verdict ?? label ?? (error && 'refused')].join(' '),
    );
    expect(marks.filter((mark) => mark !== 'e refused')).toEqual([
      'a refused',
      'b timeout',
      'c too-weak',
      'd too-strong',
      'e error',
      'f right',
      'g safe',
    ]);
    expect(status).toBe(2);
  });

  test('run alone, a notebook with a wrong answer fails only where the exercise has an expect', () => {
    const wrong = submission('no link');
    const files = { 'a.ipynb': wrong, 'b.ipynb': wrong.replace('for 3', 'for 3 expect 1') };
    expect(Object.keys(files).map((file) => runJson(files, [file]).status)).toEqual([0, 1]);
  });

  test('in columns, with a reference that shows who changed the exercise', () => {
    const files = {
      'class/a.ipynb': submission(RIGHT),
      'class/b.ipynb': submission('no ^link & iden'),
      'class/c.ipynb': submission(RIGHT, 'fact { some N }'),
    };
    const { status, stdout } = runText(files, ['class']);
    const [a, b, c] = stdout.split('\n').map((line) => line.split('\t'));
    expect([status, a.slice(0, 3), c[2]]).toEqual([0, [join('class/a.ipynb'), 'acyclic', 'right'], 'right']);
    expect([a[3] === b[3], a[3] === c[3]]).toEqual([true, false]);
  });

  test.runIf(process.platform !== 'win32')('a submission writes nothing, and reads only its own folder', () => {
    const cwd = scratchFolder({
      'secret.als': 'sig Confidential {',
      'class/a/own.ipynb': notebookText(['open lib', 'run { some L }', '%save written.als']),
      'class/a/lib.als': 'sig L {}',
      'class/b/link.ipynb': notebookText(['open link']),
      'class/b/up.ipynb': notebookText(['%load ../../secret.als']),
      'class/b/up.als': 'module x/y/up\nopen secret',
    });
    symlinkSync(join(cwd, 'secret.als'), join(cwd, 'class/b/link.als'));
    const { lines } = runJson(cwd, ['class']);
    const about = (file: string) => JSON.stringify(lines.filter((line) => line.file === `class/${file}`));
    expect(about('a/own.ipynb')).toMatch(/"satisfiable":true.*"error"/);
    expect(existsSync(join(cwd, 'class/a/written.als'))).toBe(false);
    for (const file of ['link.als', 'link.ipynb', 'up.ipynb', 'up.als'])
      expect(about(`b/${file}`)).toContain('outside');
    expect(JSON.stringify(lines)).not.toContain('Confidential');
  });
});
