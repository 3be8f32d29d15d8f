import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { pewter } from '../support/pewter.js';

it('gives each benchmark command its expected verdict', async () => {
  const files = readdirSync('test/bench/models').map((name) => `test/bench/models/${name}`);
  const { stdout } = await pewter(['run', ...files, '--json', '--no-explain']);
  const answers = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .filter((line) => !line.warning);
  expect(answers.length).toBeGreaterThan(files.length);
  for (const answer of answers) expect(answer).toMatchObject({ satisfiable: answer.expect ?? 'an expect' });
});
