import { expect, it } from 'vitest';
import { explainOutcome } from '../../src/explain/index.js';
import { makeResult, resultHtml, storeExplanation } from '../../src/view/index.js';
import { outcomeOf } from './support.js';

it('reaches the fallback HTML, with the source as text and the near miss drawn', async () => {
  const outcome = outcomeOf('sig A { f: A } fact { no a: A | a in a.^f /* <b> */ } run { some A }')!;
  const explanations = explainOutcome(outcome, 'short').map(storeExplanation);
  const html = await resultHtml(makeResult({ outcome: 'none', command: outcome.command, explanations }));
  expect(html).toContain('cannot all hold within these scopes');
  expect(html).toContain('&lt;b&gt;');
  expect(html.slice(html.indexOf('A near miss'))).toMatch(/<img|<svg/);
});
