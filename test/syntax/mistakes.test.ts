// To add a case, write "=== code: title" and a model in fixtures/mistakes.txt, then run vitest with --update.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { renderDiagnostic } from '../../src/syntax/excerpt.js';
import { applyFix, codesOf, parseText } from './support.js';

const cases = readFileSync(new URL('fixtures/mistakes.txt', import.meta.url), 'utf8')
  .split(/^=== /m)
  .slice(1)
  .map((entry) => {
    const [title, ...lines] = entry.split('\n');
    return { title, code: title.split(':')[0], text: lines.join('\n') };
  });

it.each(cases)('$title', ({ title, code, text }) => {
  expect(codesOf(text)).toEqual([code]);
  // A fix leaves no error, but for the other uses of a reserved word.
  const left = (parseText(text).diagnostics[0].fixes ?? []).flatMap((fix) => codesOf(applyFix(fix)));
  expect(left).toEqual(title.includes('later uses') ? [code] : []);
});

it('words each mistake as recorded', async () => {
  const rendered = cases.map(
    ({ title, text }) => `=== ${title}\n${renderDiagnostic(parseText(text).diagnostics[0])}\n`,
  );
  await expect(rendered.join('\n')).toMatchFileSnapshot('fixtures/mistakes.rendered.txt');
});
