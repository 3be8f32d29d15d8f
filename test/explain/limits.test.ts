import { expect, it } from 'vitest';
import { Stopped } from '../../src/engine/contract.js';
import { explainOutcome, type SolvedCommand } from '../../src/explain/index.js';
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
  const unsure: typeof engine = {
    ...engine,
    coreExtractor(...args) {
      const board = engine.coreExtractor(...args);
      const solve = board.solve.bind(board);
      return Object.assign(board, { solve: (on: never) => (++calls === 2 ? { kind: 'unknown' } : solve(on)) });
    },
  };
  expect(explainOutcome({ ...outcome, engine: unsure }, 'short')[0].summary).toContain('may not be minimal');
});

it('stops when asked, wherever it is', () => {
  const outcome = outcomeOf('sig A { f: A } fact { no a: A | a in a.^f } run { some A }')!;
  let polls = 0;
  explainOutcome(outcome, 'full', { shouldStop: () => ++polls < 0 });
  expect(polls).toBeGreaterThan(10);
  for (let allowed = 0; allowed < polls; allowed++) {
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
  expect(explanations.map(({ code }) => code)).toEqual(['literal-too-large']);
});
