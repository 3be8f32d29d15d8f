import { describe, expect, it } from 'vitest';
import { parse } from '../../src/syntax/parser.js';
import { kernel } from '../notebook/support.js';
import { converted } from '../publish/support.js';
import { applyFix, sourceOf } from '../syntax/support.js';
import { check, codesOf } from './support.js';

// Each is in older Alloy, and then as `pewter convert` writes it.
const OLDER = [
  [
    'sig Step { after: lone Step } pred before[a, b: Step] { b in a.^after } run before',
    'sig Step { after_: lone Step } pred before_[a, b: Step] { b in a.^after_ } run before_',
  ],
  [
    'sig S {} pred p(before, after: S) { before != after and some after } run p for 2',
    'sig S {} pred p(before_, after_: S) { before_ != after_ and some after_ } run p for 2',
  ],
  [
    'sig Plan { steps: set Plan, var: Int } fact { all p: Plan | p.var = #p.steps }',
    'sig Plan { steps_: set Plan, var_: Int } fact { all p: Plan | p.var_ = #p.steps_ }',
  ],
  [
    'sig P { var steps: set P } run { eventually some steps } for 3 but 4 steps',
    'sig P { var steps_: set P } run { eventually some steps_ } for 3 but 4 steps',
  ],
  [
    'enum Often { once, always, after_, after } fact { let since = once + always | since != always }',
    'enum Often { once_, always_, after_, after__ } fact { let since_ = once_ + always_ | since_ != always_ }',
  ],
  [
    'sig U { disjoint f, g: set U } fact { no disjoint a, b: U | a.f = b.f }',
    'sig U { disj f, g: set U } fact { no disj a, b: U | a.f = b.f }',
  ],
  ['sig A, B in univ {} fact { disjoint[A, B] }', 'sig A, B in univ {} fact { disj[A, B] }'],
  [
    "sig D {} sig F, F' extends D {} pred shut'[d: D] { d in F' } assert safe' { F'.shut' } check safe' for 3 but 2 F'",
    'sig D {} sig F, F" extends D {} pred shut"[d: D] { d in F" } assert safe" { F".shut" } check safe" for 3 but 2 F"',
  ],
  [
    "sig A { f'g: set A } fun h'': set A { A.f'g } run { some h'' }",
    'sig A { f"g: set A } fun h"": set A { A.f"g } run { some h"" }',
  ],
];

describe.each(OLDER)('%s', (older, modern) => {
  it('is accepted with one warning', () => {
    expect(codesOf(older)).toEqual(['older-alloy']);
  });

  it('is converted to Alloy 6', async () => {
    const { files } = await converted({ 'old.als': older }, 'new.als');
    expect(files['new.als'].trim()).toBe(modern);
    expect(codesOf(modern)).toEqual([]);
  });
});

it.each([
  "var sig A {} fact { after some A and A' = A and (some A until no A) } run {} for 2 but 3 steps, 1 A",
  'sig A { disjoint: set A } fact { all a: A | some disjoint[a] } run { some disjoint }',
  'sig A { var f, g: set A } first: run {} for 1.. steps second: run {}',
])('leaves valid Alloy 6 as it is: %s', (text) => {
  expect(parse(sourceOf(text)).older).toBeUndefined();
  expect(codesOf(text)).toEqual([]);
});

it('refuses one word as both a name and an operator of time', () => {
  expect(codesOf('sig A { var after: set A } fact { after no A }')).toEqual(['reserved-word']);
});

it("uses another module's older names, and converts both", async () => {
  const files = {
    'main.als': "open lib as l\nfact { all s: S | l/before[s, s.after] and l/ok' and ok' }",
    'lib.als': "sig S { after: lone S } pred before[a, b: S] { a != b } pred ok' { some S }",
  };
  expect(check(files['main.als'], files).diagnostics.map(({ code }) => code)).toEqual(['older-alloy']);
  const written = (await converted(files, 'new.als')).files;
  expect(written['new.als']).toContain('l/before_[s, s.after_] and l/ok" and ok"');
  expect(check(written['new.als'], written).diagnostics).toEqual([]);
});

it.each([
  ['run { all s: set A | s in A }', 'as every set matters'],
  ['check { some s: set A | s = A }', 'as every set matters'],
  ['run { some { a: A | some s: set A | a in s } }', 'as it is nested'],
])('flags what the Analyzer refuses in %s', async (command, flag) => {
  expect((await converted({ 'old.als': `sig A {} ${command}` }, 'new.als')).warnings).toContain(flag);
});

it('carries older names from cell to cell, and into expressions', async () => {
  const { runAll, run } = kernel();
  const { result } = await runAll("one sig A' { after: one A' }", "pred once' { some after }", "run once'");
  expect(result.satisfiable).toBe(true);
  expect((await run("A'$0.after")).value).toBe("{A'$0}");
});

it.each([
  ['var sig A {} run { some A } for 3 but 10 Time', 'but 10 steps'],
  ['var sig A {} run { eventually (some A and previous no A) }', 'and before no A'],
  ['var sig A {} fact { always (some A implies previous (no A)) }', 'implies before (no A)'],
  ['var sig A {} fact { previous no A }', '{ before no A'],
])("corrects Electrum's %s", (text, corrected) => {
  const fixed = applyFix(check(text).diagnostics[0].fixes![0]);
  expect(fixed).toContain(corrected);
  expect(codesOf(fixed)).toEqual([]);
});
