import { describe, expect, it } from 'vitest';
import { Evaluator, Interrupted, valueText, type Settings } from '../../src/instance/evaluator.js';
import type { Instance } from '../../src/instance/instance.js';
import { textOf } from '../../src/syntax/source.js';
import { checked, instanceOf, termOf } from './support.js';

const GRAPH = checked(`
  sig N { r: set N, w: lone Int }
  fun reach[n: set N]: set N { n + reach[n.r] }
  pred ends[n: set N] { no n or ends[n.r] }
  fun step[n: set N]: set N { n.r }`);
const CHAIN = instanceOf(GRAPH, { N: 'N$0 N$1 N$2', 'N.r': 'N$0>N$1 N$1>N$2', 'N.w': 'N$0>7 N$1>7' });

const LAMP = checked('sig L {} var sig On in L {} pred later[s: set L] { after some s }');
/** Off, then on and off for ever. */
const BLINK = instanceOf(LAMP, { L: 'L$0', On: ' | L$0 | ' }, 1);

const inChain = (text: string, settings?: Settings, instance: Instance = CHAIN) =>
  valueText(new Evaluator(instance, settings).evaluate(termOf(GRAPH, text, instance)));

describe('the evaluator', () => {
  it.each([
    ['N$0.r', '{N$1}'],
    ['r.r', '{N$0->N$2}'],
    ['~r', '{N$1->N$0, N$2->N$1}'],
    ['^r', '{N$0->N$1, N$0->N$2, N$1->N$2}'],
    ['N$1.*r + 3.*r', '{N$1, N$2, 3}'],
    ['r ++ N$0->N$0', '{N$0->N$0, N$1->N$2}'],
    ['N$1 <: r + r :> N$1 - r & N$0->N', '{N$1->N$2}'],
    ['{ disj a, b: N | no a.r }', '{N$2->N$0, N$2->N$1}'],
    ['step[step[N]]', '{N$2}'],
    ['r in N lone -> lone N and r not in N$0 -> N', 'true'],
    ['r in N -> one N', 'false'],
    ['one a, b: N | a->b in r', 'false'],
    ['some s: set N | #s = 2 and no s.r & s', 'true'],
    ['all s: set N | lone s', 'false'],
    ['pred/totalOrder[N, N$0, r] and not pred/totalOrder[N, N$0, ^r]', 'true'],
    ['disj[N$0, N$1, N$0]', 'false'],
    ['#univ', '3'],
    ['sum n: N | n.w', '-2'],
    ['int[N.w] fun/add 0', '7'],
    ['1 + 2', '{1, 2}'],
    ['0 - 8', '{-8}'],
    ['-7 fun/div 2', '-3'],
    ['-7 fun/rem 2', '-1'],
    ['5 fun/div 0', '-1'],
    ['5 fun/rem 0', '5'],
    ['1 << 5', '2'],
    ['-8 >>> 1', '4'],
    ['7.(fun/next)', '{}'],
  ])('gives %s as %s', (text, value) => expect(inChain(text)).toBe(value));

  it('multiplies exactly at the greatest bit width', () => {
    const exact = BigInt.asIntN(30, 536870911n * 536870909n);
    expect(inChain('536870911 fun/mul 536870909', {}, { ...CHAIN, bitwidth: 30 })).toBe(`${exact}`);
  });

  it.each([
    ['always eventually some On', true],
    ['eventually always some On', false],
    ['no On until some On', true],
    ['some On releases no On', false],
    ["On'' = On and On' != On", true],
    ['before no none', false],
    ['let s = On | no s and after some s', true],
    ['later[On]', true],
    ['all x: L - On | after x in On', true],
    // The second time round, state 1 has a past that it did not have the first time.
    ['eventually (some On and before once some On)', true],
    ['let p = before some On | let q = before before p | eventually (before before q)', true],
    ['always (some On implies before historically no On)', false],
    ['after after (no On since some On)', true],
    ['after after (no On triggered no On)', true],
  ])('finds on a lasso that %s is %s', (text, value) => {
    expect(new Evaluator(BLINK).evaluate(termOf(LAMP, text, BLINK))).toBe(value);
  });

  it('evaluates at any position', () => {
    const evaluator = new Evaluator(BLINK);
    const term = termOf(LAMP, 'before before some On', BLINK);
    expect([0, 1, 2, 3, 4, 101].map((at) => evaluator.evaluate(term, at))).toEqual([
      false,
      false,
      false,
      true,
      false,
      true,
    ]);
    expect(evaluator.future(term, 1).map((at) => evaluator.stateAt(at))).toEqual([1, 2, 1, 2, 1, 2]);
  });

  it('unfolds recursion to the given depth, and refuses it at 0', () => {
    expect(() => inChain('reach[N$0]')).toThrow(/`reach` calls itself/);
    expect([1, 2].map((recursion) => inChain('reach[N$0]', { recursion }))).toEqual(['{N$0, N$1}', '{N$0, N$1, N$2}']);
    expect([2, 3].map((recursion) => inChain('ends[N$0]', { recursion }))).toEqual(['false', 'true']);
  });

  it('tells of wrap-around', () => {
    const seen: string[] = [];
    inChain('#N fun/mul 3 < 2', { onOverflow: ({ term, value }) => seen.push(`${textOf(term.span)} is ${value}`) });
    expect(seen).toEqual(['#N fun/mul 3 is 9']);
  });

  it('tries a witness where there are too many sets, and never guesses', () => {
    const text = 'some s: N -> Int | s = w';
    expect(() => inChain(text)).toThrow(/`s` ranges over too many sets/);
    expect(inChain(`(${text}) or some N`)).toBe('true');
    const witnesses = [{ label: '$show_s', arity: 2, values: CHAIN.fields[1].values }];
    expect(inChain(text, {}, { ...CHAIN, witnesses })).toBe('true');
  });

  it('lists the bindings of declarations', () => {
    const term = termOf(GRAPH, 'all a: N, b: a.r | some b.r', CHAIN);
    if (term.kind !== 'quantified') throw new Error('not a quantifier');
    const evaluator = new Evaluator(CHAIN);
    const rows: string[] = [];
    evaluator.forEachBinding(term.declarations, 0, evaluator.unbound, (bindings) => {
      const b = evaluator.valueOf(term.declarations[1].variables[0], 0, bindings);
      rows.push(`${valueText(b)} ${evaluator.evaluate(term.body, 0, bindings)}`);
    });
    expect(rows).toEqual(['{N$1} true', '{N$2} false']);
  });

  it('can be stopped, and refuses what is too large', () => {
    let polls = 0;
    const endless = 'all a, b, c, d, e, f, g, h: univ | a in univ';
    expect(() => inChain(endless, { shouldStop: () => ++polls > 3 })).toThrow(Interrupted);
    expect(() => inChain('#(Int -> Int)', {}, { ...CHAIN, bitwidth: 14 })).toThrow(/too large/);
    expect(() => inChain('ends[N]', { recursion: 1e9 }, instanceOf(GRAPH, { N: 'N$0', 'N.r': 'N$0>N$0' }))).toThrow(/too deeply/); // prettier-ignore
  });
});
