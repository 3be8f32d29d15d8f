import { describe, expect, it } from 'vitest';
import { explainFormula, explainOutcome } from '../../src/explain/index.js';
import { termsUnder, unwrapped } from '../../src/explain/terms.js';
import type { Formula } from '../../src/model/terms.js';
import { outcomeOf } from './support.js';

/** Explains the body of a predicate in the one instance that the facts allow. */
function explain(declarations: string, formula: string, state = 0) {
  const { model, instance } = outcomeOf(
    `${declarations}\nfact Asked { asked or not asked }\npred asked { ${formula} }\nrun {}`,
    { smallest: true },
  )!;
  const [call] = termsUnder([model.facts.find(({ name }) => name === 'Asked')!.formula]).filter(
    (term) => term.kind === 'call',
  );
  return explainFormula({ formula: unwrapped(call.callee.body as Formula), instance: instance!, state });
}

// Red holds in states 0 and 1, Amber in 2, and Green from 3 on.
const LIGHTS = `enum Colour { Red, Amber, Green }
one sig Light { var is: Colour }
pred red { Light.is = Red }
pred amber { Light.is = Amber }
pred green { Light.is = Green }
fact { red ; red ; amber ; always green }`;

describe('a temporal formula names the state that decides it', () => {
  it.each([
    ['always red', 0, 'is false: its body is false in state 2'],
    ['always green', 3, 'is true: its body is true in every state from state 3 on'],
    ['eventually green', 1, 'is true: its body is true in state 3'],
    ['after green', 3, 'is true: the next state is state 3'],
    ['before red', 0, 'is false: nothing comes before state 0'],
    ['before red', 3, 'is false: the state before is state 2'],
    ['once red', 3, 'is true: its body is true in state 1'],
    ['always before not green', 3, 'is false: its body is false in state 3 (second visit)'],
    ['historically red', 1, 'is true: its body is true in every state up to state 1'],
    ['red until amber', 0, 'is true in state 2, and'],
    ['red until green', 0, 'is false in state 2, and'],
    ['red releases green', 0, 'is false in state 0'],
    ['green since amber', 3, 'is true in state 2, and'],
    ['green since red', 3, 'is false in state 2, and'],
    ['red triggered not green', 2, 'is true in state 1, and'],
  ])('%s in state %i', (formula, state, reason) => {
    expect(explain(LIGHTS, formula, state).steps[0].text).toContain(reason);
  });
});

it('gives the state to show', () => {
  const { summary, steps } = explain(LIGHTS, 'always Light.is != Green', 1);
  expect(summary).toBe('Why `always Light.is != Green` is false in state 1:');
  expect(steps.map(({ state }) => state)).toEqual([3, 3]);
});

it('tells of wrap-around', () => {
  expect(explain('', 'plus[7, 2] > 0').steps.at(-1)!.text).toContain('9 did not fit 4-bit integers (-8 to 7)');
});

it('lights the witness, and the edges of the cycle but no other', () => {
  const outcome = outcomeOf(`abstract sig Node { link: set Node }
    one sig A, B, C extends Node {}
    fact { link = A->B + B->A + B->C }
    check { no n: Node - B | n in n.^link }`)!;
  const [{ steps }] = explainOutcome(outcome, 'short');
  expect(steps.map(({ tuples }) => tuples!.map((tuple) => tuple.join('->')))).toEqual([
    ['A$0'],
    ['A$0', 'A$0->B$0', 'B$0->A$0'],
  ]);
});

it('says so where a later visit to the state gives another answer', () => {
  const { summary, steps } = explain(LIGHTS, 'before amber', 3);
  expect(summary).toBe('Why `before amber` is true in state 3 (first visit):');
  expect(steps.map(({ text }) => text).join()).toContain('In state 3 (second visit) it is false');
});
