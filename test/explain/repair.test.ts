import { expect, test } from 'vitest';
import type { ExerciseReport } from '../../src/notebook/api.js';
import { lab } from '../notebook/support.js';

const STATIC = 'sig Berth {}\nsig Ship { at: set Berth, tows: set Ship }\nsig Tug extends Ship {}';
const TEMPORAL = 'sig Berth {}\nvar sig Lit in Berth {}';

async function hintFor(answer: string, reference: string) {
  const model = reference.includes('Lit') ? TEMPORAL : STATIC;
  const exercise = `%%exercise p for 3${model === TEMPORAL ? ' but 4 steps' : ''}\npred p { ${reference} }`;
  const { reports } = await lab({ model, answer: `pred p { ${answer} }`, exercise }).run('exercise');
  return (reports[0] as ExerciseReport).hint;
}

test.each([
  ['some s: Ship | some s.at', 'Ship in at.Berth', 'all s: Ship | some s.at', 'different quantifier'],
  ['all a, b: Ship | no a.at & b.at', 'at.~at in iden', 'all disj a, b: Ship | no a.at & b.at', 'the same atom'],
  ['all s: Ship | lone s.tows', 'tows.~tows in iden', 'all s: Ship | lone s.~tows', 'wrong direction'],
  ['some b: Berth | all s: Ship | b in s.at', 'Ship in at.Berth', 'all s: Ship | some b: Berth | b in s.at', 'order'],
  ['lone Tug.at', 'all t: Tug | #t.at < 2', 'all x: Tug | lone x.at', 'each element'],
  ['some tows && some Tug', 'no Tug => no tows', 'some tows implies some Tug', 'logical operator'],
  ['#tows > 2', '#tows >= 2', '#tows >= 2', 'comparison'],
  ['Tug != Ship', 'Ship in Tug', 'Tug = Ship', 'negation'],
  [
    'no Tug.tows\n  some Tug /* why not */',
    'no Tug.tows and one Tug',
    'no Tug.tows\n  one Tug /* why not */',
    'multiplicity',
  ],
  ['eventually no Lit', 'always eventually Lit = none', 'always (eventually no Lit)', 'temporal operator is missing'],
])('%j is repaired with one edit', async (answer, reference, repaired, advice) => {
  const hint = await hintFor(answer, reference);
  const bare = (text = '') => text.replace(/[()]/g, '');
  expect(bare(hint?.repair)).toBe(bare(`pred p { ${repaired} }`));
  expect(hint?.steps).toEqual([expect.stringContaining('One small change'), expect.stringContaining(advice)]);
});

test('two mistakes get two places', async () => {
  const hint = await hintFor('some s: Ship | s !in s.tows', 'no iden & ^tows');
  expect(hint?.repair).toBe('pred p { all s: Ship | s !in s.^tows }');
  expect(hint?.steps[0]).toMatch(/^Two small changes.*column 10.*`tows`/);
});

test('an answer about something else is not replaced by the reference', async () => {
  expect(await hintFor('some Berth', 'all s: Ship | s.tows.tows in s.tows + Tug')).toBeUndefined();
});
