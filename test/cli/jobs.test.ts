// `pewter run --jobs` must give all that a serial run gives, in the same order.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ENDLESS_COMMAND, ENDLESS_MODEL } from '../support/kernel-process.js';
import { notebookText, pewter, scratchFolder } from '../support/pewter.js';

const FILES = {
  'slow.als': `${ENDLESS_MODEL}\nslow: run apart for 3 but 8 Pigeon, 7 Hole\nquick: run apart for 2 expect 1`,
  'mixed.als': `sig A { var f: set A }
fact { all s: set A | s in A or some s }
check { always no f }
run { some A and no A }
run {} for 2 but 20 Int
run { some A }`,
  'broken.als': 'sig A { f: Missing }',
  'lesson.ipynb': notebookText([{ type: 'markdown', source: '# A lesson' }, 'sig B {}\nrun { some B }', '#B', 'oops']),
  'writer.ipynb': notebookText(['sig C {}\nrun { some C }', '%save written.als']),
};
const TARGETS = 'slow.als missing.als mixed.als broken.als lesson.ipynb mixed.als::9 writer.ipynb written.als'.split(
  ' ',
);

function everythingFrom(flags: string[]) {
  const cwd = scratchFolder(FILES);
  const ran = pewter(['run', ...TARGETS, ...flags, '--output', 'out', '--format', 'svg,xml,json,junit'], { cwd });
  const read = (name: string) => readFileSync(join(cwd, 'out', name), 'utf8').replace(/ time="[\d.]+"/g, '');
  return { ...ran, files: Object.fromEntries(readdirSync(join(cwd, 'out')).map((name) => [name, read(name)])) };
}

test.each([[[]], [['--json', '--count', '3']]])('the output with %j is that of a serial run', (flags) => {
  const serial = everythingFrom(flags);
  expect(serial.status).toBe(2);
  expect(Object.keys(serial.files)).toEqual(expect.arrayContaining(['junit.xml', 'written-0.svg']));
  expect(everythingFrom([...flags, '--jobs', '3'])).toEqual(serial);
});

test('a time-out keeps its place and its status, and the report has the time of each command', () => {
  const cwd = scratchFolder({ 'a.als': `${ENDLESS_MODEL}\n${ENDLESS_COMMAND}\n${ENDLESS_COMMAND}` });
  const flags = '--json --jobs 2 --timeout 0.4 --output . --format junit'.split(' ');
  const { status, stdout } = pewter(['run', 'a.als', ...flags], { cwd });
  const lines = stdout.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([0, 1].map((index) => ({ index, timeout: true })));
  expect(status).toBe(3);
  const times = [...readFileSync(join(cwd, 'junit.xml'), 'utf8').matchAll(/<testcase .* time="(.*?)"/g)];
  expect(times.map(([, seconds]) => Number(seconds) >= 0.4)).toEqual([true, true]);
});

test.each(['0', '1.5', 'all'])('--jobs %s is refused', (value) => {
  expect(pewter(['run', 'a.als', '--jobs', value])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--jobs takes a whole number'),
  });
});
