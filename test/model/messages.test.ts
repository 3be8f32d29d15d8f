import { expect, it } from 'vitest';
import { renderDiagnostic } from '../../src/syntax/excerpt.js';
import { applyFix } from '../syntax/support.js';
import { check, codesOf, sections } from './support.js';

const cases = sections('messages.txt').map((entry) => ({ ...entry, code: entry.title.split(':')[0] }));

it.each(cases)('$title', ({ title, code, text }) => {
  const { diagnostics } = check(text);
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  expect((errors.length > 0 ? errors : diagnostics).map((diagnostic) => diagnostic.code)).toEqual([code]);
  for (const fix of diagnostics[0].fixes ?? []) {
    const left = check(applyFix(fix)).diagnostics.filter((after) => after.severity === 'error' || after.code === code);
    expect(
      left.map(({ message }) => message),
      `${title}: ${fix.title}`,
    ).toEqual([]);
  }
});

it('words each message as recorded', async () => {
  const rendered = cases.map(({ title, text }) => `=== ${title}\n${renderDiagnostic(check(text).diagnostics[0])}\n`);
  await expect(rendered.join('\n')).toMatchFileSnapshot('fixtures/messages.rendered.txt');
});

it.each([
  'sig A { v: set Int } fact { A.v = 1 + 2 and 1 in 1 + 2 and sum[1 + 2] = 3 }',
  'sig A { digit: 1 + 2 + 3 } fact { some Int - 0 }',
  "sig A { var r: set A } pred same[s: set A] { s' = s } fact { all a: A | a.r' = a.r and same[A.r] }",
  'sig A, B {} pred p[a: A] {} fact { A in A + B and p[A + B] }',
  'sig A { r: set A } fact { r != none -> none and all a: A | a.*r in A }',
  'sig A {} pred p { no A } pred q { p } run p { q }',
  'sig A {} fact { some { a: A | some A } }',
])('keeps quiet about %s', (text) => {
  expect(codesOf(text)).toEqual([]);
});

it('reports independent errors, and none that follows from another', () => {
  const text = `sig A { f: set Missing, g: set A }
    pred p[a: Absent] { some a.f and some a.g and some A.A }
    fact { p[A] and some A.f.g }
    run { some g + A }`;
  expect(codesOf(text)).toEqual(['unknown-name', 'unknown-name', 'join-of-sets', 'arity-mismatch']);
});

it('blames the uses of a misspelt name where the declared one is used too', () => {
  const [error] = check('sig N { edge: set N } fact { some edge and some N.egde and lone N.egde }').diagnostics;
  expect(error.message).toBe('The name `egde` cannot be found.\nDid you mean `edge`?');
});

it.each([
  'sig label {} sig Box { label: one label } fact { some Crate }',
  'sig Lid {} sig Box { Lid: one Lid } fact { all b: Box | some b.Lid and some b.weight }',
  'sig A { id: Int } sig B { id: Int } fact { some A.weight }',
  'sig A {} fact { all a: A | some a: A | a in b }',
])('leaves the error at the use where a repeated name may be meant: %s', (text) => {
  expect(check(text).diagnostics.find(({ code }) => code === 'unknown-name')?.message).toMatch(
    /^The name `\w+` cannot/,
  );
});

it('says nothing of the names that a paragraph with a syntax error, or a missing module, would declare', () => {
  expect(codesOf('sig A { f: set }\nfact { some A.f }')).toHaveLength(1);
  expect(codesOf('open absent\nfact { some Thing }')).toEqual(['module-not-found']);
  expect(check('open unparsed\nfact { some U.f }').diagnostics.map(({ span }) => span.source.name)).toEqual([
    'unparsed.als',
  ]);
});

it('reports what a resolver throws at the open', () => {
  const files = {
    get 'locked.als'(): string {
      throw new Error('Permission denied.');
    },
  };
  expect(check('open locked', files).diagnostics).toMatchObject([
    { code: 'module-unreadable', message: expect.stringContaining('denied') },
  ]);
});

it.each([
  ['sig A {} run {} for 1..3 A run {}', 'scope-range'],
  ['sig A {} pred p[x = A] {} run p run {}', 'defined-parameter'],
  ['sig A {} pred p { some a, b: disj A | a = b } run p run {}', 'misplaced-disj'],
])('refuses only the command that reaches the fault in %s', (text, code) => {
  const [first, second] = check(text).commands;
  expect([first.command, first.errors.map((error) => error.code)]).toEqual([undefined, [code]]);
  expect(second.command).toBeDefined();
});
