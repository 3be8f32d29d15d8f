import fc from 'fast-check';
import { expect, it } from 'vitest';
import { themeChange } from '../../labextension/results/theme-change.js';
import { mergeThemes, type Theme } from '../../src/view/theme/theme.js';

const optional = { requiredKeys: [], noNullPrototype: true };
const style = fc.record({ show: fc.boolean(), label: fc.constantFrom('x', 'y') }, optional);
const styles = fc.dictionary(fc.constantFrom('A', 'B', 'constructor'), style, { noNullPrototype: true });
const theme = fc
  .record({ sigs: styles, relations: styles, project: fc.subarray(['A', 'B']) }, optional)
  .map((parts) => mergeThemes({}, parts as Theme));

it('turns one theme into the other', () => {
  const merges = (before: Theme, after: Theme) =>
    void expect(mergeThemes(before, themeChange(before, after) ?? {})).toEqual(after);
  fc.assert(fc.property(theme, theme, merges), { seed: 1 });
});

it('leaves out what stayed, so that a later %theme still reaches it', () => {
  const before: Theme = { sigs: { A: { colour: 'red' } }, project: ['Time'] };
  expect(themeChange(before, structuredClone(before))).toBeUndefined();
  expect(themeChange(before, mergeThemes(before, { sigs: { A: { shape: 'box' } } }))).toEqual({
    sigs: { A: { shape: 'box' } },
  });
});
