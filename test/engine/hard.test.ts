import { describe, expect, it } from 'vitest';
import { Stopped } from '../../src/engine/contract.js';
import { makeResult } from '../../src/view/result/make.js';
import { verdictOf } from '../../src/view/output/verdict.js';
import { engine, first, load, valuesOf } from './support.js';

/** More pigeons than holes, with the symmetry hidden from the engine, so that the full scope takes hours. */
const PIGEONS = `sig Hole {} sig Pigeon { hole: Hole }
  check { #Pigeon > #Hole implies some disj p, q: Pigeon | p.hole = q.hole } for 15 but 5 Int`;

function stoppedAfter(polls, text, options) {
  const progress = [];
  const control = { shouldStop: () => --polls < 0, onProgress: (news) => progress.push(news) };
  const search = engine.search(...load(text), options, control);
  try {
    return { instance: search.next(), progress };
  } catch (error) {
    return { error, progress };
  } finally {
    search.close();
  }
}

function all(text, options) {
  const search = engine.search(...load(text), { lively: false, ...options });
  const instances = [];
  for (let instance; (instance = search.next());) instances.push(instance);
  search.close();
  return instances;
}

describe('the encoding for hard problems keeps every instance', () => {
  it.each([
    // The 64 triples of -2 to 1, less the 20 that never rise.
    [
      'of three numbers that are compared',
      44,
      'one sig S { a, b, c: Int } run { S.a < S.b or S.b < S.c or S.a < S.c } for 2 Int',
    ],
    // No number and 0 have the same sum, and are different sets.
    [
      'of numbers that may be missing',
      2,
      'one sig S { a, b: lone Int } run { S.a != S.b and not S.a < S.b and not S.b < S.a } for 2 Int',
    ],
    [
      'of a term that is read in two states',
      1,
      `abstract sig B { g: set B } one sig X, Y extends B {} fact { g = X->X } sig A { var f: one B }
       run { all a: A | some a.f.g and after always no a.f.g } for exactly 1 A, 2 steps`,
    ],
    [
      'of a cycle among atoms that are not there yet',
      0,
      "var sig A { var r: set A } run { no A and some ^(r') & iden } for 2 but 2 steps",
    ],
  ])('%s', (_, count, text) => {
    expect(all(text, { patience: Infinity })).toHaveLength(count);
    for (const without of [['smallerScopes'], ['smallerScopes', 'caseSplitting', 'goalWitnesses']])
      expect(all(text, { patience: 0, without })).toHaveLength(count);
  });
});

describe('a long check', () => {
  it('settles smaller scopes meanwhile, and a stop says how far it got', () => {
    const { error, progress } = stoppedAfter(20_000, PIGEONS, { symmetry: 0, patience: 100 });
    expect(error).toBeInstanceOf(Stopped);
    expect(error.settled.sigs).toEqual(['Hole', 'Pigeon']);
    expect(error.settled.atoms).toBeGreaterThan(3);
    expect(progress.at(-1).settled).toEqual(error.settled);

    const [, command] = load(PIGEONS);
    const result = makeResult({ outcome: 'timeout', command, settled: { ...error.settled, atoms: 5 } });
    expect(verdictOf(result).text).toBe(
      'Timed out with no verdict: there is no counterexample with up to 5 atoms in each of Hole and Pigeon',
    );
  });

  it('says nothing of smaller scopes where every scope is exact', () => {
    const exact = PIGEONS.replace('15 but', 'exactly 14 Hole, exactly 15 Pigeon,');
    const { error } = stoppedAfter(10_000, exact, { symmetry: 0, patience: 100 });
    expect(error).toBeInstanceOf(Stopped);
    expect(error.settled).toBeUndefined();
  });

  it('takes a counterexample from the smallest scope that has one', () => {
    const text = 'sig A { r: set A } fact { some A implies #A > 2 } check { no A } for 7';
    const instance = first(text, { patience: 0, lively: false });
    expect(valuesOf(instance, 'A')).toEqual(['A$0 A$1 A$2']);
  });
});

describe('a slow command with `expect 1`', () => {
  it('still gives each instance once, after one that was found without symmetry breaking', () => {
    const text = 'sig A { r: set A } run { no r & iden and r = ~r and some r } for exactly 4 A expect 1';
    const sizes = all(text, { patience: 1 }).map(({ fields }) => fields[0].values[0].length);
    expect(sizes.sort((a, b) => a - b)).toEqual([2, 4, 4, 6, 6, 6, 8, 8, 10, 12]);
  });

  it('still has no instance where the expectation is wrong', () => {
    expect(all('sig A { r: one A } run { r = ~r and no r & iden } for exactly 5 A expect 1', { patience: 1 })).toEqual(
      [],
    );
  });
});

describe('a hard problem whose cases would multiply', () => {
  it('is encoded without them', () => {
    const text = `sig A { f: B } sig B { r: set B }
      run { all a, b, c, d, e: A | some a.f.r & b.f.r & c.f.r & d.f.r & e.f.r } for exactly 2 A, exactly 12 B`;
    const search = engine.search(...load(text), { patience: 0, lively: false });
    expect(search.next()).toBeDefined();
    expect(search.statistics.clauses).toBeLessThan(100_000);
    search.close();
    const [, exported] = /^p cnf \d+ (\d+)\n/.exec(engine.dimacs(...load(text)));
    expect(Number(exported)).toBeLessThan(100_000);
  });
});

describe('facts that are data', () => {
  const chain = (last) =>
    `abstract sig N { succ: lone N }
     ${Array.from({ length: 200 }, (_, i) => `one sig N${i} extends N {} { ${i < 199 ? `succ = N${i + 1}` : last} }`).join('\n')}
     check { no n: N | n in n.^succ }`;

  it.each([
    ['no succ', false],
    ['succ = N7', true],
  ])('need no variables for their tuples, with `%s` at the end', (last, hasCycle) => {
    const search = engine.search(...load(chain(last)), { lively: false });
    expect(search.next() !== undefined).toBe(hasCycle);
    expect(search.statistics.variables).toBeLessThan(1000);
    search.close();
  });

  it('can still contradict each other', () => {
    const sigs = 'abstract sig N { r: set N } one sig A, B extends N {}';
    expect(first(`${sigs} fact { A.r = A and B in A.r } run {}`)).toBeUndefined();
    expect(valuesOf(first(`${sigs} fact { N.r = A and no B.r } run {}`), 'N.r')).toEqual(['A$0->A$0']);
  });
});
