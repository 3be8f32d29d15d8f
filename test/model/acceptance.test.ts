import { expect, it } from 'vitest';
import { check, sections } from './support.js';

const cases = sections('accepted.txt').flatMap(({ title, text }) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => ({ line, model: `${title === '(none)' ? '' : title}\n${line.slice(2)}` })),
);

it.each(cases)('agrees with the Analyzer: $line', ({ line, model }) => {
  const { model: checked, diagnostics } = check(model);
  expect(checked ? '+' : '-', diagnostics[0]?.message).toBe(line[0]);
});
