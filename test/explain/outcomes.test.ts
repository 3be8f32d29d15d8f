// To add a case, write "=== CODES: title" and a model in fixtures/outcomes.txt, then run vitest with --update last.
// CODES is "silent" where nothing is to be said. With "%why" in the title, the explanation is the full one.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { explainOutcome } from '../../src/explain/index.js';
import { explanationText, storeExplanation } from '../../src/view/index.js';
import { outcomeOf } from './support.js';

/** Keeps the search for larger bounds short. */
const budget = { attempt: 300_000, search: 150_000, total: Infinity };

const cases = readFileSync(new URL('fixtures/outcomes.txt', import.meta.url), 'utf8')
  .split(/^=== /m)
  .slice(1)
  .map((entry) => {
    const [title, ...lines] = entry.split('\n');
    const outcome = outcomeOf(lines.join('\n'), { smallest: true, recursion: 2 });
    return {
      title,
      explanations: outcome && explainOutcome({ ...outcome, budget }, title.includes('%why') ? 'full' : 'short'),
    };
  });

it.each(cases)('$title', ({ title, explanations }) => {
  expect(explanations!.map(({ code }) => code).join(' ') || 'silent').toBe(title.split(':')[0]);
});

it('words each explanation as recorded', async () => {
  const rendered = cases.map(({ title, explanations = [] }) =>
    [`=== ${title}`, ...explanations.map((each) => explanationText(storeExplanation(each))), ''].join('\n'),
  );
  // How far the budget reaches depends on the engine's encodings.
  const text = rendered
    .join('\n')
    .replace(/(as far as they were tried: ).*?\.( It is not known[^.]*\.)?(?= [A-Z])/g, '$1….');
  await expect(text).toMatchFileSnapshot('fixtures/outcomes.rendered.txt');
});
