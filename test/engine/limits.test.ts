import { expect, it } from 'vitest';
import { first } from './support.js';

const times = (count: number, make: (index: number) => string, between = '\n') =>
  Array.from({ length: count }, (_, index) => make(index)).join(between);

const SIG = 'sig A { r: set A }\n';

it.each([
  ['too many steps', 'run { always some A } for 20000 steps', /limit of 10,000 steps/],
  ['too many strings', 'run {} for 3 but exactly 5000000 String', /limit of 100,000 atoms/],
  ['too many columns', `run { some { ${times(25, (i) => `x${i}`, ', ')}: A | some r } }`, /limit of 2\^53/],
  ['a large closure', 'run { ^r = A -> A } for 300', /limit of 16,000,000 gates/],
  ['every pair of wide integers', 'run { all x, y: Int | x < y or y <= x } for 16 Int', /bindings .* limit/],
  ['a deep nest', 'run { some { a: A | no disj b, c, d, e, g: A | a->b + c->d + e->g in r } } for 30', /bindings/],
  [
    'a long chain of calls',
    `${times(5000, (i) => `fun f${i}[a: A]: set A { f${i + 1}[a].r }`)} fun f5000[a: A]: A { a } run { some f0[A] }`,
    /limit on nesting depth/,
  ],
  [
    'calls that double',
    `${times(40, (i) => `pred p${i}[a: A] { p${i + 1}[a.r] and p${i + 1}[r.a] }`)} pred p40[a: A] { some a } run { p0[A] }`,
    /limit of 1,000,000 terms/,
  ],
])('refuses %s by naming the limit', (_, text, message) => {
  expect(() => first(SIG + text)).toThrow(message);
});

it.each([
  ['names that double', `run { let x0 = r | ${times(60, (i) => `let x${i + 1} = x${i}.x${i} + ~x${i} |`)} some x60 }`],
  [
    'one call made twice at each level',
    `${times(60, (i) => `pred p${i} { p${i + 1} and p${i + 1} }`)} pred p60 {} run p0`,
  ],
  [
    'a nest that is large for one binding only',
    'one sig F extends A {} run { all a, b, c: A | a + b + c = F implies all d, e, f: A | d + e + f in A } for exactly 55 A',
  ],
  ['an enum of 3,000 members', `enum E { ${times(3000, (i) => `E${i}`, ', ')} } run {}`],
  ['a thousand siblings', `${times(1000, (i) => `sig S${i} extends A {}`)} run {}`],
])('solves %s', (_, text) => {
  expect(first(SIG + text)).toBeDefined();
});

it.each([
  [0, 1],
  [3, 29],
  [14, 15],
  [20, 28],
])('keeps %i and %i apart among many sets', (i, j) => {
  const names = times(30, (at) => `S${at}`, ', ');
  const overlap = `some S${i} & S${j}`;
  expect(first(`${SIG} sig ${names} extends A {} run { some a: A | a in S${i} and a in S${j} }`)).toBeUndefined();
  expect(first(`${SIG} sig ${names} in A {} run { disj[${names}] and ${overlap} }`)).toBeUndefined();
  expect(first(`${SIG} sig ${names} in A {} run { disj[${names}] and some S${i} and some S${j} }`)).toBeDefined();
});
