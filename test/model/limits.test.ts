import { expect, it } from 'vitest';
import { codesOf } from './support.js';

const times = (count: number, make: (index: number) => string, between = '\n') =>
  Array.from({ length: count }, (_, index) => make(index)).join(between);

const SIG = 'sig A { r: set A }\n';

it.each([
  [
    'macros that double',
    'expansion-too-large',
    `let m0[x] = x + x ${times(18, (i) => `let m${i + 1}[x] = m${i}[m${i}[x]]`)} run { some m18[A] }`,
  ],
  [
    'arguments that double',
    'expansion-too-large',
    `let m[x] = x + x run { some ${'m['.repeat(40)}A${']'.repeat(40)} }`,
  ],
  [
    'deep macros',
    'expansion-too-deep',
    `let m0 = r ${times(10, (i) => `let m${i + 1} = ${'~'.repeat(300)}m${i}`)} run { some m10 }`,
  ],
  ['a macro that uses itself twice', 'macro-too-deep', 'let m = m + m run { some m }'],
  ['a long let', 'expansion-too-deep', `run { let ${times(5000, (i) => `x${i} = A`, ', ')} | some A }`],
  ['many arguments', 'expansion-too-deep', `run { some r[${times(5000, () => 'r', ', ')}] }`],
  ['a deep hierarchy', 'chain-too-long', `${times(300, (i) => `sig S${i} extends S${i + 1} {}`)} sig S300 {}`],
  [
    'a deep hierarchy, parents first',
    'chain-too-long',
    `sig S0 {} ${times(5000, (i) => `sig S${i + 1} extends S${i} {}`)}`,
  ],
  ['many columns', 'too-many-columns', `let m[x] = x -> x run { some ${'m['.repeat(9)}A${']'.repeat(9)} }`],
])(
  'refuses %s by naming the limit',
  (_, code, text) => {
    expect(codesOf(SIG + text)).toEqual([code]);
  },
  60_000,
);

it('refuses modules that double', () => {
  const files = Object.fromEntries(
    Array.from({ length: 30 }, (_, i) => [
      `m${i}.als`,
      `module m${i}[T] ${i < 29 ? `open m${i + 1}[T] as a open m${i + 1}[this/S] as b` : ''} sig S {}`,
    ]),
  );
  expect(codesOf('open m0[A] sig A {}', files)).toEqual(['too-many-modules']);
}, 60_000);

it.each([
  ['the deepest expression', `run { some ${'~'.repeat(490)}r }`],
  ['the deepest quantifiers', `run { ${times(240, (i) => `all a${i}: ${i ? `a${i - 1}.r` : 'A'} |`, ' ')} some a239 }`],
  ['a long chain of calls', `${times(3000, (i) => `pred p${i} { p${i + 1} }`)} pred p3000 {} run p0`],
  ['a long chain of overloaded fields', `sig B { r: set B } run { some A${'.r'.repeat(200)} }`],
  [
    'one field name in 500 signatures, under a closure',
    `${times(500, (i) => `sig S${i} { n: set S${i} }`)} ${times(20, (i) => `fact { no s: S${i} | s in s.^n }`)}`,
  ],
  [
    'a wide product',
    `enum E { ${times(30, (i) => `X${i}`, ', ')} } let e = ${times(30, (i) => `X${i}`, ' + ')} run { some e -> e -> e -> e -> e }`,
  ],
])(
  'accepts %s',
  (_, text) => {
    expect(codesOf(SIG + text)).toEqual([]);
  },
  60_000,
);
