import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pewter, ROOT, scratchFolder } from '../support/pewter.js';

const page = readFileSync(join(ROOT, 'docs/command-line.md'), 'utf8');
const files = [...page.matchAll(/as `(\S+)`:\n\n```alloy\n(.*?)```/gs)].map(([, name, text]) => [name, text]);
const examples = [...page.matchAll(/^\$ pewter (.*)\n((?:(?![$`]).*\n)*)/gm)].map(([, args, output]) => [args, output]);

test.each(examples)('the manual shows what `pewter %s` prints', (args, output) => {
  const { stdout } = pewter(args.split(' '), {
    cwd: scratchFolder(Object.fromEntries(files)),
    env: { FORCE_COLOR: '0' },
  });
  expect(stdout.trimEnd()).toBe(output.trimEnd());
});
