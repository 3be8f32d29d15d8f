import { expect, it } from 'vitest';
import { MAX_ERRORS } from '../../src/syntax/mistakes/diagnose.js';
import { MAX_SOURCE_LENGTH, parse } from '../../src/syntax/parser.js';
import { textOf } from '../../src/syntax/source.js';
import { MAX_DEPTH } from '../../src/syntax/tree.js';
import { childrenOf, deeperThan } from '../../src/syntax/walk.js';
import { codesOf, exprOf } from './support.js';

const MANY = 200_000;

it.each(['(', '{', 'a[', 'not ', '~', '#', 'all a: A | ', 'a => a else ', 'a -> ', 'a ; ', 'a.', 'a - '])(
  'refuses a deep nest of %j by the name of the limit',
  (step) => expect(codesOf(`fact { ${step.repeat(MANY)} a }`)).toEqual(['nesting-limit']),
);

it.each(["'", '[a]'])('refuses a long run of %j', (step) => {
  expect(codesOf(`fact { a${step.repeat(MANY)} }`)).toEqual(['nesting-limit']);
});

it('accepts nesting just below the limit', () => {
  const depth = MAX_DEPTH - 2;
  expect(codesOf(`fact { ${'{'.repeat(depth)} a ${'}'.repeat(depth)} }`)).toEqual([]);
});

it.each(['and', 'or', '+', '&', '++'])('balances a long chain of %s, keeping its order', (op) => {
  const names = Array.from({ length: 20_000 }, (_, index) => `a${index}`);
  const expr = exprOf(names.join(` ${op} `));
  const leaves = (node: typeof expr): string[] =>
    node.kind === 'name' ? [textOf(node.span)] : childrenOf(node).flatMap(leaves);
  expect(deeperThan(expr, 16)).toBeUndefined();
  expect(leaves(expr)).toEqual(names);
});

it('refuses a text that is too long', () => {
  expect(codesOf(' '.repeat(MAX_SOURCE_LENGTH + 1))).toEqual(['size-limit']);
});

it('stops reporting after many errors, and says so at the last', () => {
  const { diagnostics } = parse({ name: 'a.als', text: 'sig A\n'.repeat(1000) });
  expect(diagnostics).toHaveLength(MAX_ERRORS);
  expect(diagnostics.filter(({ message }) => message.includes('are not shown'))).toEqual([diagnostics.at(-1)]);
});
