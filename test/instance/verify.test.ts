import { describe, expect, it } from 'vitest';
import type { Tuple } from '../../src/instance/instance.js';
import { Mismatch, verify } from '../../src/instance/verify.js';
import { textOf } from '../../src/syntax/source.js';
import { checked, instanceOf } from './support.js';

/** The text of the broken constraint. A hint is for the first variable of the command. */
function broken(text: string, values: Record<string, string>, hint?: Tuple[][]): string | undefined {
  const source = checked(text);
  const command = source.commands[0].command!;
  const { formula } = command;
  const hints = new Map(hint && formula.kind === 'quantified' ? [[formula.declarations[0].variables[0], hint]] : []);
  try {
    verify(source.model!, command, instanceOf(source, values), { hints });
    return undefined;
  } catch (error) {
    if (error instanceof Mismatch) return textOf(error.span);
    throw error;
  }
}

type Values = Record<string, string>;

const ordered = (first: string, second: string): Values => ({
  'ordering/Ord': 'o',
  'ordering/Ord.First': `o>${first}`,
  'ordering/Ord.Next': `o>${first}>${second}`,
});

describe('verify', () => {
  // A model, an instance of it, a change that spoils the instance, and the constraint that is then broken.
  it.each<[string, Values, Values, string]>([
    ['sig A {} sig B {}', { A: 'a', B: 'b' }, { B: 'a' }, 'sig B'],
    ['sig A {} sig B extends A {}', { A: 'a', B: 'a' }, { B: 'b' }, 'sig B'],
    ['sig A {} sig B extends A {} sig C extends A {}', { A: 'a b', B: 'a', C: 'b' }, { C: 'a' }, 'sig C'],
    ['abstract sig A {} sig B extends A {}', { A: 'a', B: 'a' }, { B: '' }, 'abstract sig A'],
    ['abstract sig A {} sig S in A {}', { A: 'a' }, { S: 'b' }, 'sig S'],
    ['sig A {} sig B {} sig S = A + B {}', { A: 'a', S: 'a' }, { S: '' }, 'sig S'],
    ['one sig A {}', { A: 'a' }, { A: 'a b' }, 'one sig A'],
    ['sig A {} var sig S in A {}', { A: 'a', S: 'a|' }, { A: 'a|' }, 'sig A'],
    ['var sig A {} var sig B extends A {}', { A: 'a|', B: 'a|' }, { A: 'a|a' }, 'sig A'],
    ['sig A { f: A }', { A: 'a', 'A.f': 'a>a' }, { 'A.f': '' }, 'f: A'],
    ['sig A { f: set A }', { A: 'a' }, { 'A.f': 'a>nowhere' }, 'f: set A'],
    ['sig A { f: set A }', { A: 'a' }, { 'A.f': '1>a' }, 'f: set A'],
    ['sig A { var f: A }', { A: 'a', 'A.f': 'a>a|a>a' }, { 'A.f': 'a>a|' }, 'f: A'],
    ['sig A { f: disj set A }', { A: 'a b', 'A.f': 'a>a b>b' }, { 'A.f': 'a>a b>a' }, 'disj set A'],
    ['sig A { disj f, g: set A }', { A: 'a', 'A.f': 'a>a' }, { 'A.g': 'a>a' }, 'g: set A'],
    ['sig A { f: set A, g = A - f }', { A: 'a', 'A.g': 'a>a' }, { 'A.g': '' }, 'g = A - f'],
    ['sig A { s: seq A }', { A: 'a', 'A.s': 'a>0>a' }, { 'A.s': 'a>1>a' }, 'seq A'],
    ['sig A { f: A one -> A }', { A: 'a', 'A.f': 'a>a>a' }, { 'A.f': '' }, 'A one -> A'],
    ['sig A {} fact { some A\n lone A }', { A: 'a' }, { A: 'a b' }, 'lone A'],
    ['sig A { var f: set A } { no f }', { A: 'a', 'A.f': '|' }, { 'A.f': '|a>a' }, 'no f'],
    ['enum E { X, Y }', { E: 'x y', X: 'x', Y: 'y', ...ordered('x', 'y') }, ordered('y', 'x'), 'enum E'],
    ['sig A {} run { some A }', { A: 'a' }, { A: '' }, 'run'],
    ['sig A {} check { some A }', {}, { A: 'a' }, 'check'],
  ])('holds an instance to %s', (model, sound, change, constraint) => {
    expect(broken(model, sound)).toBeUndefined();
    expect(broken(model, { ...sound, ...change })).toContain(constraint);
  });

  it('uses hints, and does not trust them', () => {
    const model = 'sig A {} run { some r: A -> Int | one r }';
    const values = { A: 'a b' };
    expect(broken(model, values, [[], [['a', '1']]])).toBeUndefined();
    expect(broken(model, values, [[['a', 'b']]])).toContain('run');
    expect(broken('sig A {} run { some s: set A | one s }', values, [[]])).toBeUndefined();
    expect(broken('sig A {} run { some a: A | a in Int }', values, [[['1']]])).toContain('run');
  });

  it('does not take a quantifier that it cannot decide for false', () => {
    expect(broken('sig A {} check { some r: A -> Int | one r }', { A: 'a b' })).toContain('check');
  });
});
