import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Stopped } from '../../src/engine/contract.js';
import { checkSource } from '../../src/model/check.js';
import { judge } from '../random/exactness.js';
import { generateHigherOrderModel } from '../random/higher-order.js';
import { engine, first, instancesOf, load } from './support.js';

const GRAPH = `sig V { adj: set V } sig Colour {} fact { adj = ~adj and no adj & iden }
  pred colourable { some c: V -> one Colour | all a: V, b: a.adj | a.c != b.c }`;

describe('quantifiers over sets', () => {
  it('give exactly the instances that brute force finds, in both overflow modes', () => {
    let inhabited = 0;
    for (let seed = 0; seed < 60; seed++) {
      const { text, canOverflow } = generateHigherOrderModel(seed);
      const judgement = judge(engine, text, { budget: 1500, instances: 120, canOverflow }, [
        {},
        { overflow: 'forbid' },
      ]);
      if (judgement.kind === 'fault') expect.fail(`${judgement.what}, with ${judgement.detail}\nin\n${text}`);
      if (judgement.kind === 'exact' && judgement.instances > 0) inhabited++;
    }
    expect(inhabited).toBeGreaterThan(20);
  });

  it('have the same verdict where each constraint has a selector, as in explanations', () => {
    for (let seed = 100; seed < 125; seed++) {
      const { text } = generateHigherOrderModel(seed);
      const cores = engine.coreExtractor(...load(text), { kind: 'formulas' });
      expect(cores.solve(cores.constraints).kind === 'instance', text).toBe(first(text) !== undefined);
      cores.close();
    }
  });

  const text = readFileSync(new URL('fixtures/theorems.als', import.meta.url), 'utf8');
  const { model, commands } = checkSource({ name: 'theorems.als', text });

  it.each(commands)('decide $label', ({ command }) => {
    expect(engine.search(model, command).next() !== undefined).toBe(command.expect);
  });

  it('are counted like any other formula', () => {
    // The numbers of bipartite graphs on 0 to 5 unlabelled vertices, out of 53 graphs.
    const problem = load(`${GRAPH} run { not colourable } for 5 V, exactly 2 Colour`);
    expect(engine.count(...problem, 100)).toBe(53 - (1 + 1 + 2 + 3 + 7 + 13));
  });

  it('exclude an instance in which some set overflows, where that is forbidden', () => {
    const model = 'sig A {} run { all s: set A | #s < 0 or #s >= 0 } for 3 but 2 Int';
    expect(['wrap', 'forbid'].map((overflow) => engine.count(...load(model), 9, { overflow }))).toEqual([4, 2]);
  });

  it('say where the evaluator could not try every set', () => {
    const checked = (atoms) =>
      engine
        .search(
          ...load(`sig A { r: set A } run { some t: set A | all s: some A | some s.r & t } for exactly ${atoms} A`),
        )
        .find();
    expect([checked(5).solverChecked, checked(20).solverChecked]).toEqual([undefined, ['s']]);
  });

  it('go on in the same order after an interruption', () => {
    const problem = load(`${GRAPH} run { not colourable } for 4 V, exactly 2 Colour`);
    let polls = 0;
    const search = engine.search(...problem, {}, { shouldStop: () => ++polls === 12 });
    expect(() => search.next()).toThrow(Stopped);
    expect(instancesOf(search)).toEqual(instancesOf(engine.search(...problem)));
  });

  it.each([
    ['run { some s: set A | some s }', []],
    ['check { all s: set A | s in A }', []],
    ['run { no A or some s: set A | some s }', ['may refuse']],
    ['run { all s, t: set A | s in A and t in A }', ['would refuse']],
  ])('warn once where the Analyzer cannot solve them: %s', (command, phrases) => {
    const { warnings } = engine.search(...load(`sig A {} ${command}`));
    expect(warnings.map(({ message }) => message)).toEqual(phrases.map((phrase) => expect.stringContaining(phrase)));
  });

  it('are solved around `always`, where their domain does not change', () => {
    const model = 'sig A {} var sig S in A {} run { some A and all s: some A | always some s & S } for 2 but 2 steps';
    expect(engine.count(...load(model), 9)).toBe(2);
  });

  it('are refused by name around a formula about the whole trace', () => {
    expect(() => first('var sig A {} run { all group: set A | eventually no group & A }')).toThrow(/^`group` ranges/);
  });
});
