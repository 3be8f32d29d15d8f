import { describe, expect, it } from 'vitest';
import { canonicalForm } from '../../src/instance/canonical.js';
import type { Instance, Tuple } from '../../src/instance/instance.js';
import { Random } from '../random/random.js';

type Edges = number[][];

const upTo = (count: number) => [...Array(count).keys()];
const atom = (number: number) => `N$${number}`;

function instanceOf(size: number, values: Tuple[][], trace?: Instance['trace']): Instance {
  const sigs = [{ label: 'N', values: [upTo(size).map((number) => [atom(number)])] }];
  const fields = [{ label: 'N.r', name: 'r', owner: 'N', columns: [], values }];
  return { bitwidth: 4, maxSeq: 0, strings: [], sigs, fields, witnesses: [], trace };
}

const tuplesOf = (edges: Edges) => edges.map((edge) => edge.map(atom));
const graph = (size: number, edges: Edges) => canonicalForm(instanceOf(size, [tuplesOf(edges)]));
const trace = (loop: number, ...states: Edges[]) =>
  canonicalForm(instanceOf(2, states.map(tuplesOf), { length: states.length, loop }));
const pairs = (size: number) => upTo(size).flatMap((a) => upTo(size).map((b) => [a, b]));
const where = (size: number, test: (a: number, b: number) => boolean) => pairs(size).filter(([a, b]) => test(a, b));
const undirected = (edges: Edges) => edges.flatMap(([a, b]) => [[a, b], [b, a]]); // prettier-ignore
const subsets = (edges: Edges) => upTo(2 ** edges.length).map((bits) => edges.filter((_, bit) => (bits >> bit) & 1));

function cycles(...lengths: number[]): Edges {
  let start = 0;
  return lengths.flatMap((length) => {
    const first = (start += length) - length;
    return undirected(upTo(length).map((i) => [first + i, first + ((i + 1) % length)]));
  });
}

function torus(steps: number[][]): Edges {
  const isStep = (x: number, y: number) => steps.some(([dx, dy]) => (x & 3) === dx && (y & 3) === dy);
  return where(16, (a, b) => isStep(a - b, (a >> 2) - (b >> 2)));
}

const ROOK = torus([1, 2, 3].flatMap((step) => [[step, 0], [0, step]])); // prettier-ignore
const SHRIKHANDE = torus([1, 3].flatMap((step) => [[step, 0], [0, step], [step, step]])); // prettier-ignore

describe('canonical forms', () => {
  it.each([
    ['binary relations on 3 atoms', 104, () => subsets(pairs(3)).map((edges) => graph(3, edges))],
    ['ternary relations on 2 atoms', 136, () => subsets(pairs(2).flatMap((pair) => [[0, ...pair], [1, ...pair]])).map((edges) => graph(2, edges))], // prettier-ignore
    ['digraphs on 4 atoms', 218, () => subsets(where(4, (a, b) => a !== b)).map((edges) => graph(4, edges))],
    ['graphs on 5 atoms', 34, () => subsets(where(5, (a, b) => a < b)).map((edges) => graph(5, undirected(edges)))],
  ])('tell apart the %s: there are %i', (_, count, forms) => {
    expect(new Set(forms()).size).toBe(count);
  });

  it.each<[string, number, Edges]>([
    ['no edges', 60, []],
    ['a clique', 30, where(30, (a, b) => a !== b)],
    ['a matching', 40, where(40, (a, b) => (a ^ b) === 1)],
    ['many cycles', 48, cycles(3, 3, 3, 3, 4, 4, 4, 6, 6, 6, 6)],
    ['a hypercube', 32, where(32, (a, b) => [1, 2, 4, 8, 16].includes(a ^ b))],
    ['a binary tree', 63, where(63, (a, b) => b > 0 && a === (b - 1) >> 1)],
    ['two strongly regular graphs', 32, [...ROOK, ...SHRIKHANDE.map((edge) => edge.map((end) => end + 16))]],
  ])('do not depend on the names in %s', (_, size, edges) => {
    const random = new Random(size);
    const forms = upTo(6).map(() => {
      const names = random.shuffled(upTo(size));
      const renamed = random.shuffled(edges).map((edge) => edge.map((end) => names[end]));
      return canonicalForm({ ...instanceOf(0, [tuplesOf(renamed)]), sigs: instanceOf(size, []).sigs });
    });
    expect(new Set(forms).size).toBe(1);
  });

  it('tell apart what refinement alone cannot', () => {
    expect(graph(6, cycles(6))).not.toBe(graph(6, cycles(3, 3)));
    expect(graph(16, ROOK)).not.toBe(graph(16, SHRIKHANDE));
  });

  it('keep the names of integers and strings, and ignore witnesses', () => {
    const holding = (value: string) => instanceOf(2, [[[atom(0), value]]]);
    expect(new Set(['1', '-1', '"1"', '"a"'].map((value) => canonicalForm(holding(value)))).size).toBe(4);
    const witnesses = [{ label: '$x', arity: 1, values: [[[atom(1)]]] }];
    expect(canonicalForm({ ...holding('1'), witnesses })).toBe(canonicalForm(holding('1')));
  });

  it('rename all the states of a trace alike', () => {
    const [a, b] = [[[0, 0]], [[1, 1]]];
    expect(trace(2, a, [], b)).toBe(trace(2, b, [], a));
    expect(trace(2, a, [], b)).not.toBe(trace(2, a, [], a));
  });

  it('are equal for lassos of one infinite trace', () => {
    const [a, b] = [[[0, 0]], [[0, 1]]];
    expect(trace(0, a, b, a, b)).toBe(trace(0, a, b));
    expect(trace(1, a, b, a)).toBe(trace(0, a, b));
    expect(trace(1, a, a, a)).toBe(trace(0, a));
    expect(trace(1, a, b)).not.toBe(trace(0, a, b));
    expect(trace(0, a, b, a)).not.toBe(trace(0, a, b));
  });
});
