import { describe, expect, test } from 'vitest';
import { ExplainContext } from '../../src/explain/context.js';
import { explainInduction } from '../../src/explain/induction/index.js';
import { Evaluator } from '../../src/instance/evaluator.js';
import { first, load, valuesOf } from '../engine/support.js';
import { outcomeOf } from '../explain/support.js';
import { generateMachine } from './machines.js';

const LOCK = `sig Process {}
var sig Critical in Process {}
one sig Lock { var holder: lone Process }
pred enter[p: Process] { no holder and Lock.holder' = p and Critical' = Critical + p }
pred leave[p: Process] { p in Critical and no holder' and Critical' = Critical - p }
pred init { no Critical and no holder }
pred step { some p: Process | enter[p] or leave[p] }
`;
const BEHAVIOUR = `${LOCK}fact { init and always step }\n`;
const COUNTER = `open util/ordering[Bit] sig Bit {} var sig Set in Bit {}
fact { no Set and always Set' = { b: Bit | b in Set iff not b.prevs in Set } }\n`;

function explain(text, options = {}) {
  const faults = [];
  const outcome = { ...outcomeOf(text, options), onFault: (error) => faults.push(error) };
  const explanations = outcome.instance ? [] : explainInduction(new ExplainContext(outcome, 'full', {}));
  expect(faults).toEqual([]);
  return explanations;
}
const codesOf = (text, options?) => explain(text, options).map(({ code }) => code);
const lemmasOf = (explanations) =>
  explanations.find(({ code }) => code === 'lemmas')?.steps.map(({ text }) => text.slice(1, -1));

describe('whether an invariant is inductive', () => {
  test.each([
    ['always Critical in Lock.holder', ['inductive']],
    ['always lone Critical', ['not-inductive', 'lemmas']],
    ['(always lone Critical) and always Critical in Lock.holder', ['inductive']],
    ['all p: Process | always (p in Critical implies Lock.holder = p)', ['inductive']],
    ['always (no Critical implies no holder or once some Critical)', ['inductive']],
    ['always (lone Critical or historically no Critical)', ['not-inductive', 'lemmas']],
    ['always eventually no Critical', []],
    ["always lone Critical'", []],
    ['all p: Critical | always p in Critical', []],
  ])('%s', (claim, codes) => expect(codesOf(`${BEHAVIOUR}check { ${claim} }`)).toEqual(codes));

  test('the premises of the assertion count as facts', () => {
    const [{ code, summary }] = explain(`${LOCK}check { init and always step implies always Critical in Lock.holder }`);
    expect([code, summary]).toEqual(['inductive', expect.stringContaining('Under the premises')]);
  });

  test('a formula that may overflow is not judged where overflow is forbidden', () => {
    expect(codesOf(`${BEHAVIOUR}check { always #Critical < 2 }`)).toContain('not-inductive');
    expect(codesOf(`${BEHAVIOUR}check { always #Critical < 2 }`, { overflow: 'forbid' })).toEqual([]);
  });
});

describe('the step that breaks it', () => {
  test('is a small step of the model, from a state that cannot be reached', () => {
    const [{ summary, example, steps }] = explain(`${BEHAVIOUR}check { always lone Critical } for 5`);
    expect(summary).toContain('that state cannot be reached');
    expect(valuesOf(example.instance, 'Critical').map((atoms) => atoms.split(' ').length)).toEqual([1, 2]);
    expect(steps[0].text).toMatch(/^The step is `enter\[Process\$\d\]`/);
    expect(valuesOf(example.instance, 'Process')).toEqual(['Process$0 Process$1']);
    expect(new Evaluator(example.instance).evaluate(load(`${LOCK}run { step }`)[1].formula, 0)).toBe(true);
  });

  test.each([
    ['past the bound', `${COUNTER}check { always Set != Bit } for 4 but 5 steps`, '`%prove` checks longer traces'],
    [
      'into a dead end',
      `one sig A {} var sig Bad, Worse in A {}
      fact { no Bad + Worse and always ((some Bad implies some Worse') and (some Worse implies some Bad' - Bad')) }
      check { always no Bad } for 1.. steps`,
      'no trace takes that step',
    ],
  ])('is not called unreachable where it is only %s', (_, text, words) => {
    const explanations = explain(text);
    expect(JSON.stringify(explanations.map(({ summary, example }) => [summary, example?.caption]))).not.toContain(
      'reached',
    );
    expect(explanations.map(({ summary }) => summary)).toEqual([expect.stringContaining(words)]);
  });
});

describe('lemmas', () => {
  test.each([
    [BEHAVIOUR, 'lone Critical', ['all p: Process | p in Critical implies Lock.holder = p']],
    [
      `sig T {} var sig Ready, Inside in T {}
      fact { no Ready + Inside and always ((no Ready and one Ready' and Inside' = Inside) or (Ready' = Ready and Inside' = Inside + Ready) or no (Ready + Inside)') }`,
      'lone Inside',
      ['lone Ready', 'Inside in Ready'],
    ],
    [
      `sig Node { next: one Node } var sig Token, Lost in Node {}
      fact { one Token and no Lost and always (Token' = Token.next and Lost' = (no Token implies Node else Lost)) }`,
      'no Lost',
      ['some Token'],
    ],
    [
      `open util/ordering[Step] as order sig Step {} var sig Done, Skipped in Step {}
      fact { no Done + Skipped and always (some s: Step | s.prev in Done and Done' = Done + s and Skipped' = Skipped + (s.prevs - Done)) }`,
      'no Skipped',
      [expect.stringContaining('order/lt[')],
    ],
  ])('are Alloy text that makes the invariant inductive: %#', (model, invariant, expected) => {
    const lemmas = lemmasOf(explain(`${model}\ncheck { always ${invariant} } for 4`));
    expect(lemmas).toEqual(expected);
    expect(codesOf(`${model}\ncheck { always (${invariant} and (${lemmas.join(') and (')})) } for 4`)).toEqual([
      'inductive',
    ]);
  });

  test('hold in generated machines, by the lasso search', () => {
    let offered = 0;
    for (let seed = 1; seed <= 15; seed++) {
      const { text } = generateMachine(seed, true);
      for (const invariant of ['no P & Q', 'P in Q', 'lone Q'].filter(() => / P in /.test(text))) {
        const lemmas = lemmasOf(explain(`${text}check { always ${invariant} } for 3 but 4 steps`));
        if (!lemmas) continue;
        offered++;
        const all = `always (${invariant} and (${lemmas.join(') and (')}))`;
        expect(first(`${text}check { ${all} } for 3 but 8 steps`, { without: ['proofs'] }), text).toBeUndefined();
      }
    }
    expect(offered).toBeGreaterThan(0);
  });
});
