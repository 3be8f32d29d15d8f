import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { notebookText, pewter, ROOT, scratchFolder } from '../support/pewter.js';
import { markdown, verdictsOf } from './support.js';

const LESSON = notebookText([
  markdown('# Lesson\nAbout it.'),
  'sig A {}',
  'run { some A }',
  'check { lone A }',
  'run { no univ }',
]);

test("the manual's commands work, and keep the verdicts in every format", () => {
  const cwd = scratchFolder({ 'lesson.ipynb': LESSON, 'course/1.ipynb': LESSON, 'course/2.ipynb': LESSON });
  const commands = readFileSync(join(ROOT, 'docs/publishing.md'), 'utf8').match(/^pewter .*/gm)!;
  for (const command of commands) {
    const args = command.match(/"[^"]*"|\S+/g)!.map((word) => word.replaceAll('"', ''));
    expect(pewter(args.slice(1), { cwd }), command).toMatchObject({ status: 0, stderr: '' });
  }
  expect(existsSync(join(cwd, 'student/lesson.ipynb'))).toBe(true);
  expect(verdictsOf(['lesson.als', 'lesson.md', 'copy.ipynb'], cwd)).toEqual(
    [1, 2, 3].flatMap(() => [true, true, false]),
  );
}, 120_000);

test('a site has an index, and its links lead to pages', () => {
  const first = notebookText([markdown('# One\n[on](10%20b.ipynb#A-Part) [up](README.md) [off](other.ipynb)')]);
  const cwd = scratchFolder({ 'c/2.ipynb': first, 'c/10 b.ipynb': LESSON, 'c/README.md': '# The course' });
  const { status, stderr } = pewter(['publish', 'c', '-o', 'site'], { cwd });
  const read = (name: string) => readFileSync(join(cwd, 'site', name), 'utf8');
  expect(status).toBe(0);
  expect(stderr).toContain('other.ipynb leads to no page');
  expect(read('index.html')).toMatch(/The course[^]*"2.html">One[^]*"10%20b.html">Lesson<\/a><p>About it/);
  expect(read('2.html')).toMatch(
    /"10%20b.html#a-part">on<\/a> <a href="index.html">up[^]*rel="next" href="10%20b.html"/,
  );
});

test('a failed expect stops publishing with its place, and nothing is written', () => {
  const cwd = scratchFolder({
    'a.ipynb': LESSON,
    'b.ipynb': notebookText(['sig A {}\nrun {}\n%save m.als', 'run {} expect 0']),
  });
  const { status, stderr } = pewter(['publish', 'a.ipynb', 'b.ipynb', '-o', 'site'], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/b\.ipynb[^]*cell 2/);
  expect(readdirSync(cwd)).toEqual(['a.ipynb', 'b.ipynb']);
});

test.each([
  ['convert a.als -o ./a.als', 'is an input'],
  ['convert a.als -o link.als', 'is an input'],
  ['convert a.als -o lib.als', 'is an input'],
  ['convert two.ipynb -o mine.als', 'mine-1.als, and that name is taken'],
  ['publish student/two.ipynb -o two.html --student', 'is an input'],
  ['convert a.als -o a.txt', 'should end in'],
  ['convert gone.als -o b.als', 'no file gone.als'],
  ['convert broken.ipynb -o b.als', 'cut short'],
  ['publish broken.ipynb -o b.html', 'cut short'],
  ['publish a.als two.ipynb -o b.html', 'must name a folder'],
  ['publish two.ipynb student/two.ipynb -o site', 'would both become two.html'],
])('`pewter %s` is refused, and changes nothing', (command, message) => {
  const two = notebookText(['run {}', 'sig A {}\nrun {}']);
  const files = {
    'a.als': "open lib\npred p[s': univ] {}",
    'lib.als': 'sig L {}',
    'mine-1.als': '// Mine.',
    'two.ipynb': two,
    'student/two.ipynb': two,
    'broken.ipynb': '{"cells": [',
  };
  const cwd = scratchFolder(files);
  symlinkSync('a.als', join(cwd, 'link.als'));
  const before = readdirSync(cwd, { recursive: true });
  const { status, stderr } = pewter(command.split(' '), { cwd });
  expect(stderr).toContain(message);
  expect(status).toBe(2);
  expect(readdirSync(cwd, { recursive: true })).toEqual(before);
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(cwd, name), 'utf8')).toBe(text);
});
