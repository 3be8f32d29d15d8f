import { expect, it } from 'vitest';
import { Stopped, type CoreExtractor } from '../../src/engine/contract.js';
import { explainOutcome, type SolvedCommand } from '../../src/explain/index.js';
import type { Instance } from '../../src/instance/instance.js';
import { Mismatch } from '../../src/instance/verify.js';
import { checkSource } from '../../src/model/check.js';
import { engine, outcomeOf } from './support.js';

/** Twenty pigeons in nineteen holes, with no symmetry to break: known to have no instance, and far too hard to prove. */
function pigeons(): SolvedCommand {
  const text = `sig Hole {}
    sig Pigeon { hole: Hole }
    run { all h: Hole | lone hole.h } for exactly 20 Pigeon, 19 Hole`;
  const { model, commands } = checkSource({ name: 'pigeons.als', text });
  const command = commands[0].command!;
  return { engine, model: model!, command, options: { symmetry: 0 }, scopes: engine.search(model!, command).scopes };
}

function withExtractors(change: (extractor: CoreExtractor) => void): typeof engine {
  return {
    ...engine,
    coreExtractor(...args) {
      const extractor = engine.coreExtractor(...args);
      change(extractor);
      return extractor;
    },
  };
}

it('gives up on a hard conflict after the same work each time, and says so', () => {
  const polls = [0, 0];
  const [first, second] = polls.map((_, run) =>
    explainOutcome(pigeons(), 'short', { shouldStop: () => ++polls[run] < 0 }),
  );
  expect(first).toMatchObject([{ code: 'conflict-unknown', summary: expect.stringContaining('%why') }]);
  expect(second[0].summary).toBe(first[0].summary);
  expect(polls[1]).toBe(polls[0]);
});

it('says when a conflict may not be minimal', () => {
  const outcome = outcomeOf('sig Cat {} fact { some Cat } run { no Cat }')!;
  let calls = 0;
  const unsure = withExtractors((extractor) => {
    const solve = extractor.solve.bind(extractor);
    extractor.solve = (on) => {
      if (++calls === 2) throw new Stopped();
      return solve(on);
    };
  });
  expect(explainOutcome({ ...outcome, engine: unsure }, 'short')[0].summary).toContain('may not be minimal');
});

it('stops when asked, wherever it is', () => {
  const outcome = outcomeOf('sig A { f: A } fact { no a: A | a in a.^f } run { some A }')!;
  let polls = 0;
  const budget = { attempt: 30_000, search: 3_000, total: 100_000 };
  Object.assign(outcome, { budget });
  explainOutcome(outcome, 'full', { shouldStop: () => ++polls < 0 });
  expect(polls).toBeGreaterThan(10);
  for (let allowed = 0; allowed < polls; allowed += Math.ceil(polls / 30)) {
    let left = allowed;
    expect(() => explainOutcome(outcome, 'full', { shouldStop: () => left-- <= 0 })).toThrow(Stopped);
  }
  let left = 500;
  expect(() => explainOutcome(pigeons(), 'full', { shouldStop: () => left-- <= 0 })).toThrow(Stopped);
});

it('leaves out what it cannot work out, and keeps the rest', () => {
  const fail = (): never => {
    throw new Error('out of memory');
  };
  const outcome = outcomeOf('check { 9 = 9 }')!;
  const explanations = explainOutcome({ ...outcome, engine: { ...engine, search: fail, coreExtractor: fail } }, 'full');
  expect(explanations.map(({ code }) => code)).toEqual(['literal-too-large', 'conflict-unknown']);
});

it('says that a bound was not tried, where the budget ran out first', () => {
  const outcome = outcomeOf('one sig Till { coins: Int } run { Till.coins > 7 }')!;
  const stop = (): never => {
    throw new Stopped();
  };
  const [{ summary }] = explainOutcome({ ...outcome, engine: { ...engine, search: stop } }, 'short');
  expect(summary).toContain('It is not known whether wider integers would change the result.');
});

it('throws a mismatch that a search finds', () => {
  const search = (): never => {
    throw new Mismatch('The instance breaks a fact.', outcome.command.span);
  };
  const outcome = outcomeOf('sig A {} check { all a: A | a in A }')!;
  expect(() => explainOutcome({ ...outcome, engine: { ...engine, search } }, 'short')).toThrow(Mismatch);
});

it('throws for a near miss that breaks more than its caption says', () => {
  const outcome = outcomeOf('sig A { f: A } fact { no a: A | a in a.^f } run { some A }')!;
  const emptied = (instance: Instance) => ({
    ...instance,
    fields: instance.fields.map((it) => ({ ...it, values: [[]] })),
  });
  const faulty = withExtractors((extractor) => {
    const smallest = extractor.smallest.bind(extractor);
    extractor.smallest = (on) => ({ hints: new Map(), instance: emptied(smallest(on)!.instance) });
  });
  expect(() => explainOutcome({ ...outcome, engine: faulty }, 'short')).toThrow('breaks the declaration of A.f');
});

it('says how far it raised the bounds that do not help', () => {
  const [{ summary }] = explainOutcome(outcomeOf('sig A {} fact { #A = 1 } run { #A = 2 }')!, 'short');
  expect(summary).toContain('as far as they were tried: up to `35 A` and `8 Int`.');
});
