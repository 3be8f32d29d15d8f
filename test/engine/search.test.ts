import { describe, expect, it } from 'vitest';
import { Stopped } from '../../src/engine/contract.js';
import { canonicalForm } from '../../src/instance/canonical.js';
import { checkSource } from '../../src/model/check.js';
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
    const problem =
      load(`open util/ordering[B] sig B {} var sig A in B {} fact { no A and always A' = { b: B | b in A iff not b.prevs in A } }
      run { eventually A = B } for 6 B, 1.. steps`);
    expect(thrownBy(() => engine.search(...problem, {}, control).next()).covered).toEqual({ from: 1, to: 12 });
  });

  it('end an unbounded search where the constraints conflict at every length', () => {
    expect(first('var lone sig On {} run { no On and always some On } for 1 but 1.. steps')).toBeUndefined();
  });
});

describe('an instance that another search found', () => {
  const forms = (instances) => instances.map(canonicalForm).sort();
  const saved = (instance) => JSON.parse(JSON.stringify(instance));
  const MODELS = [
    'sig N { var e: lone N } sig M extends N {} run { some e } for 2 but 2 steps',
    'open util/ordering[T] sig T {} sig U extends T {} var lone sig On in T {} run {} for 2 but 2 steps',
    'var sig A {} var sig B extends A {} enum E { X, Y } one sig S { e: E } run { some B } for 2 but 2 steps',
    'sig A {} one sig B extends A { var s: lone String, n: 0 + 1 } run { B.s in "a" } for 2 but 2 steps',
  ];

  it('comes first under another seed', () => {
    const firsts = [0, 1, 2, 3].map((seed) => canonicalForm(first('sig N { e: set N } run {} for 4', { seed })));
    expect(new Set(firsts).size).toBe(4);
  });

  it.each(MODELS)('is never given again: %s', (text) => {
    const all = instancesOf(engine.search(...load(text)));
    const old = instancesOf(engine.search(...load(text), { seed: 5, symmetry: 0 })).slice(0, 3);
    const search = engine.search(...load(text));
    for (const instance of old) search.exclude(saved(instance));
    expect(forms([...old, ...instancesOf(search)])).toEqual(forms(all));
  });

  it.each(MODELS)('is varied like any other, and keeps its names: %s', (text) => {
    const problem = load(text);
    const statics = (it) => [...it.sigs, ...it.fields].filter(({ variable }) => !variable);
    const start = (it) => [...it.sigs, ...it.fields].map(({ values }) => values[0]);
    const configuration = (it) => canonicalForm({ sigs: statics(it), fields: [] });
    const all = instancesOf(engine.search(...problem));
    const foreign = instancesOf(engine.search(...problem, { symmetry: 0, seed: 3, without: ['fixedOrder'] }));
    for (const from of [foreign[0], foreign[foreign.length >> 1], foreign.at(-1)].map(saved)) {
      const traces = instancesOf(engine.search(...problem), { kind: 'trace', from });
      expect(forms([from, ...traces])).toEqual(forms(all.filter((it) => configuration(it) === configuration(from))));
      for (const trace of traces) expect(statics(trace)).toEqual(statics(from));
      for (const fork of instancesOf(engine.search(...problem), { kind: 'fork', from, state: 1 }))
        expect(start(fork)).toEqual(start(from));
    }
  });

  it('is refused where it does not fit the scope', () => {
    const from = first('var sig A {} run { #A = 3 } for 3');
    expect(() => engine.search(...load('var sig A {} run {} for 2')).next({ kind: 'init', from })).toThrow(
      /did not come/,
    );
  });
});

describe('the end of a search', () => {
  it('tells "no other" from "none that was not shown"', () => {
    const search = engine.search(...load('var lone sig S {} run { no S } for 1 but 2 steps'));
    const [from] = instancesOf(search);
    const ends = [{ kind: 'fork', state: 1 }, { kind: 'trace' }, { kind: 'init' }, { kind: 'config' }];
    expect(ends.map((end) => search.find({ ...end, from }).alreadyShown)).toEqual([true, true, false, false]);
  });

  const TOWNS = `abstract sig Town { road: set Town } one sig A, B, C, D extends Town {}
    fact { road = A->B + B->C + A->D } pred reachable[t: Town] { t in A.^road } run reachable`;

  it('comes only after every value of a parameter', () => {
    const search = engine.search(...load(TOWNS));
    const answers = [search.find(), search.find(), search.find()];
    expect(answers.map(({ instance }) => valuesOf(instance, '$reachable_t')[0]).sort()).toEqual(['B$0', 'C$0', 'D$0']);
    expect(answers.map(({ otherWitnesses }) => otherWitnesses)).toEqual([undefined, true, true]);
    expect(search.find()).toEqual({ kind: 'none', alreadyShown: true });
    expect([engine.count(...load(TOWNS), 9), instancesOf(engine.search(...load(TOWNS))).length]).toEqual([1, 1]);
  });

  it('comes after one set of each size, where the atoms are alike', () => {
    const search = engine.search(...load('sig A {} var sig B in A {} run { some s: set A | no B } for exactly 5 A'));
    const from = search.next();
    const others = instancesOf(search, { kind: 'witness', from });
    expect([from, ...others].map(({ witnesses }) => witnesses[0].values[0].length).sort()).toEqual([0, 1, 2, 3, 4, 5]);
    for (const other of others) expect({ ...other, witnesses: [] }).toEqual({ ...from, witnesses: [] });
  });
});

describe('an action', () => {
  const { model, commands } = checkSource({
    name: 'test.als',
    text: `sig P {} var sig In in P {}
      pred enter[p: P] { p !in In and In' = In + p } pred idle { In' = In }
      run { no In and always (idle or some p: P | enter[p]) } for exactly 3 P, 2 steps
      run { enter[P] }`,
  });
  const call = commands[1].command.formula;
  const enter = (name) => ({ ...call, args: [{ ...call.args[0], kind: 'atom', name }] });

  it('is taken with the atoms given, even past the bound on steps', () => {
    const search = engine.search(model, commands[0].command);
    let from = search.next();
    ['P$2', 'P$0', 'P$1'].forEach((name, state) => {
      from = search.next({ kind: 'action', from, state, formula: enter(name) });
    });
    expect(valuesOf(from, 'In')).toEqual(['', 'P$2', 'P$0 P$2', 'P$0 P$1 P$2']);
    expect(search.next({ kind: 'action', from, state: 1, formula: enter('P$2') })).toBeUndefined();
    expect(search.possible({ from, state: 1 }, ['P$0', 'P$1', 'P$2'].map(enter))).toEqual([true, true, false]);
    expect(() => search.possible({ from, state: 1 }, [enter('P$7')])).toThrow(/does not have P\$7/);
  });
});

describe('a counterexample', () => {
  const sizes = (instance) => [...instance.sigs, ...instance.fields].map(({ values }) => values.flat().length);
  const CYCLE = 'sig N { e: set N } sig M extends N {} sig Other { n: N } check { no iden & e implies no iden & ^e }';

  it('has nothing that plays no part, and no needless subtype', () => {
    const found = engine.search(...load(`${CYCLE} for 6`)).find();
    expect([sizes(found.instance), found.smallest]).toEqual([[2, 0, 0, 2, 0], true]);
  });

  it('is shrunk to a minimum on request, and kept if it is one', () => {
    const search = engine.search(...load(`${CYCLE} for 6`), { seed: 1 });
    const start = search.find();
    const shrunk = search.find({ kind: 'smallest', from: start.instance });
    expect([start.smallest, shrunk.smallest, sizes(shrunk.instance)]).toEqual([undefined, true, [2, 0, 0, 2, 0]]);
    expect(search.find({ kind: 'smallest', from: shrunk.instance }).instance).toBe(shrunk.instance);
  });

  it('is not called smallest where the budget did not prove it', () => {
    const text = 'sig Hole {} sig Pigeon { home: disj Hole } check { #Pigeon < 12 } for 12 but 6 Int';
    expect(engine.search(...load(text), { symmetry: 0 }).find().smallest).toBeUndefined();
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
    ['pred p { p } run p', /`p` calls itself/],
  ])('%s', (text, message) => {
    const { diagnostic } = thrownBy(() => first(text));
    expect(diagnostic.message).toMatch(message);
    expect(diagnostic.span.source.text).toBe(text);
  });
});
