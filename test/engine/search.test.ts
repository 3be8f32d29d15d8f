import { describe, expect, it } from 'vitest';
import { Stopped } from '../../src/engine/contract.js';
import { engine, first, instancesOf, load, valuesOf } from './support.js';

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

describe('instances', () => {
  it('come once each, up to renaming', () => {
    // The numbers of unlabelled digraphs with loops on 0 to 3 nodes.
    expect(instancesOf(engine.search(...load('sig N { e: set N } run {} for 3')))).toHaveLength(1 + 2 + 10 + 104);
  });

  it('are counted as far as a limit', () => {
    const problem = load('sig N { e: set N } run {} for 2');
    expect([13, 12].map((limit) => engine.count(...problem, limit))).toEqual([13, null]);
  });

  it('start with one that has something to show', () => {
    const instance = first('sig Town { road: set Town } run {}');
    expect(instance.fields[0].values[0].some(([from, to]) => from !== to)).toBe(true);
  });

  it('number the atoms of an ordered signature in its order', () => {
    const instance = first('open util/ordering[A] sig A {} one sig Z extends A {} run { Z = first.next } for 4');
    expect(instance.sigs.find(({ label }) => label === 'A').order).toEqual(['A$0', 'Z$0', 'A$1', 'A$2']);
  });

  it('name witnesses after their predicate or command, and only for the branch taken', () => {
    const instance = first(`sig A, B {} pred p { some a: A | a = a }
      run go { no B and p and ((some b: B | b = b) or (some c: A | c = c)) }`);
    expect(instance.witnesses.map(({ label }) => label)).toEqual(['$p_a', '$go_c']);
  });

  it.each([
    ['sig N { e: lone N } run {} for 3', {}, 2],
    ['sig A {} sig B {} run {} for 2', {}, 1],
    ['sig A { f: lone A } run {} for 2', { smallest: true }, 1],
  ])('come in the same order after an interruption: %s', (text, options, given) => {
    const problem = load(text);
    let stop = false;
    const search = engine.search(...problem, options, { shouldStop: () => stop });
    const before = Array.from({ length: given }, () => search.next());
    stop = true;
    expect(() => search.next()).toThrow(Stopped);
    stop = false;
    expect([...before, ...instancesOf(search)]).toEqual(instancesOf(engine.search(...problem, options)));
  });
});

describe('traces', () => {
  const LAMPS = 'sig Lamp {} var sig Lit in Lamp {} run {} for 2 but 3 steps';

  it('vary in the static relations for a new configuration', () => {
    const search = engine.search(...load(LAMPS));
    const from = search.next();
    const all = [from, ...instancesOf(search, { kind: 'config', from })];
    expect(all.map((it) => it.sigs[0].values[0].length).sort()).toEqual([0, 1, 2]);
  });

  it('keep the configuration for a new first state', () => {
    const search = engine.search(...load(LAMPS));
    const from = search.next();
    const all = [from, ...instancesOf(search, { kind: 'init', from })];
    expect(all.map((it) => valuesOf(it, 'Lamp'))).toEqual(Array(3).fill(['Lamp$0 Lamp$1']));
    expect(all.map((it) => it.sigs[1].values[0].length).sort()).toEqual([0, 1, 2]);
  });

  it('vary from a configuration that only a short symmetry-breaking constraint let through', () => {
    const problem = load('sig N { e: set N } var lone sig On {} run {} for exactly 3 N, 1 On, 1 steps');
    const search = engine.search(...problem, { symmetry: 1 });
    const start = search.next();
    const configurations = [start, ...instancesOf(search, { kind: 'config', from: start })];
    const others = configurations.map((from) => instancesOf(search, { kind: 'init', from }).length);
    expect(others).toEqual(Array(104).fill(1));
  });

  it('keep the states before a fork, even past the end of the trace', () => {
    const search = engine.search(...load('var lone sig On {} run { some On } for 1 but 4 steps'));
    const from = search.next();
    const forks = instancesOf(search, { kind: 'fork', from, state: 2 });
    expect(from.trace.length).toBe(1);
    expect(forks.map((it) => valuesOf(it, 'On'))).toEqual([['On$0', 'On$0', '']]);
  });

  it('say which lengths an unbounded search has covered', () => {
    let length = 0;
    const control = { onProgress: (progress) => (length = progress.length ?? 0), shouldStop: () => length > 12 };
    const problem = load('var lone sig On {} run { always no On and eventually some On } for 1 but 1.. steps');
    expect(thrownBy(() => engine.search(...problem, {}, control).next()).covered).toEqual({ from: 1, to: 12 });
  });

  it('end an unbounded search where the constraints conflict at every length', () => {
    expect(first('var lone sig On {} run { no On and always some On } for 1 but 1.. steps')).toBeUndefined();
  });
});

describe('options', () => {
  it.each([
    ['plus[7, 1] = -8', true, false],
    ['plus[7, 1] != -8 or 1 = 1', true, true],
    ['plus[7, 1] = plus[7, 1]', true, false],
    ['let n = plus[7, 1] | n in n', true, false],
    ['all i: Int | plus[i, 1] != i', true, true],
    ['all i: 6 + 7 | plus[i, 1] != i', true, false],
    ['all i: Int | plus[i, 1] > i', false, false],
    ['some { i: 1 + 2 | div[i, 0] = -1 }', true, false],
  ])('forbidding overflow only removes instances: %s', (formula, wrapping, forbidding) => {
    const verdicts = ['wrap', 'forbid'].map((overflow) => first(`run { ${formula} }`, { overflow }) !== undefined);
    expect(verdicts).toEqual([wrapping, forbidding]);
  });

  it('unroll recursion to the depth asked for', () => {
    const text = `sig N { to: lone N } pred ends[n: N] { no n.to or ends[n.to] }
      run { some n: N | some n.to.to and ends[n] }`;
    expect([1, 2].map((recursion) => first(text, { recursion }) !== undefined)).toEqual([false, true]);
  });
});

describe('refusals', () => {
  it.each([
    ['sig A, B {} run {} for 2 A', /no scope to `B`/],
    ['sig A {} run {} for 3 but 4 steps', /nothing here changes/],
    ['sig A {} run {} for 3 but 30 Int', /limit of 16 on the bit width/],
    ['sig A {} run {} for 200000', /limit of 100,000 atoms/],
    ['sig A { f: A -> A -> A -> A } run {} for 5000', /`A.f` .* limit/],
    ['sig A { f: A -> A } run {} for 200', /`A.f` can hold 8,000,000 tuples/],
    ['sig A {} run { all group: set A | some group }', /`group` ranges over sets/],
    ['pred p { p } run p', /`p` calls itself/],
  ])('%s', (text, message) => {
    const { diagnostic } = thrownBy(() => first(text));
    expect(diagnostic.message).toMatch(message);
    expect(diagnostic.span.source.text).toBe(text);
  });
});
