import { describe, expect, it } from 'vitest';
import { printType } from '../../src/model/types.js';
import { check, show } from './support.js';

const SIGS = 'sig A { r: set A, f: B, n: Int } sig B { f: A }';

function commandOf(text: string) {
  const { commands, diagnostics } = check(text);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return commands.at(-1)!.command!;
}

describe('a command', () => {
  it.each([
    ['run { some A.f and some f.A }', '(and (some (join A A.f)) (some (join B.f A)))'],
    ['run { A !in r[A] }', '(not (in A (join A A.r)))'],
    ['run { some A ; no A }', '(and (some A) (after (no A)))'],
    ['run { #A > A.n }', '(> (cardinality A) (total (join A A.n)))'],
    ['run { #A = 1 }', '(equal (singleton (cardinality A)) (singleton 1))'],
    ['run { (no A => #A else A.n) < 1 }', '(< (if (no A) (cardinality A) (total (join A A.n))) 1)'],
    ['run { some (no A => 1 else A.n) }', '(some (if (no A) (singleton 1) (join A A.n)))'],
    ['run { r in A -> lone A }', '(in A.r (set A set->lone set A))'],
    ['run { r in {A -> lone A} }', '(in A.r (product A A))'],
    ['run { some s: seq A | no s }', '(some s: (seq set seq/Int set->lone set A) | (no s))'],
    ['fun g[a, b: A]: A -> A { r } run { some A.(r.A.g[A]) }', '(some (join A (g (join A.r A) A)))'],
    ['pred p[a: A] {} pred p[b: B] {} run { p[B] }', '(p#2 B)'],
    ['let twice[x] = x.x run { some twice[r] }', '(some (join A.r A.r))'],
    ['pred p[disj a, b: A] { a in b } run p', '(some disj a,b: one A | (in a b))'],
    ['fun g[a: A]: lone B { a.f } run g', '(some a: one A, g: lone B | (equal g (join a A.f)))'],
    ['run { some A } => check { no B }', '(no B)'],
    ["run { some a, a': A | a' in a.r }", "(some a,a': one A | (in a' (join a A.r)))"],
    ['run { all x: B$.fields | no x.value }', '(and (implies (in B$f (join B$ B$.fields)) (no (join B$f B$f.value))))'],
    ['one sig First in A {} run { pred/totalOrder[A, First, r] }', '(totalOrder A First A.r)'],
  ])('%s', (text, expected) => {
    expect(show(commandOf(`${SIGS} ${text}`).formula)).toBe(expected);
  });

  it('is labelled as the Analyzer does', () => {
    const { commands } = check('pred p {} run p check {} x: run p run {} => run {}');
    expect(commands.map(({ label }) => label)).toEqual(['p', 'check$2', 'x', 'run$5']);
    expect(check('sig A {}').commands.map(({ label }) => label)).toEqual(['Default']);
  });

  it('keeps its scope as written', () => {
    const { scope, expect: expected } = commandOf(
      'var sig V {} sig A {} run {} for 4 but 2..2 A, 5 Int, 3 seq, 2..6 steps expect 1',
    );
    expect(scope).toMatchObject({
      overall: { count: 4 },
      bitwidth: { count: 5 },
      maxSeq: { count: 3 },
      steps: { min: 2, max: 6 },
    });
    expect(scope.sigs).toMatchObject([{ sig: { name: 'A' }, count: 2, exact: true }]);
    expect(expected).toBe(true);
  });
});

describe('a model', () => {
  it('has parents before children, and each field after those that its bound uses', () => {
    const { sigs, fields } = check('sig C extends P { own: lone has } sig P { has: set P }').model!;
    expect(sigs.map(({ label }) => label)).toEqual(['P', 'C']);
    expect(fields.map(({ label, type }) => `${label}: ${printType(type)}`)).toEqual(['P.has: P -> P', 'C.own: C -> P']);
  });

  it('makes `this` explicit in an appended fact', () => {
    const [{ formula }] = check('sig A { r: set A } { r.@r in r and busy } pred busy[a: A] {}').model!.facts;
    expect(show(formula)).toBe('(and (in (join (join this A.r) A.r) (join this A.r)) (busy this))');
  });

  it('has one copy of a module for each list of arguments', () => {
    const { sigs } = check('open lp[A] as a open lp[B] as b open lp[A] as c sig A, B {}').model!;
    expect(sigs.map(({ label }) => label)).toEqual(['A', 'B', 'a/Z', 'b/Z']);
  });

  it('makes ordered signatures and enums exact', () => {
    const { exact } = check('open util/ordering[A] sig A {} enum E { X }').model!;
    expect(exact.map(({ sig, module }) => `${sig.label} ${module}`)).toEqual(['A util/ordering', 'E util/ordering']);
  });

  it('can be sent to a worker, recursion and all', () => {
    const { model, commands } = check('open util/ordering[A] sig A {} pred p { p } run { p and some first }');
    const copy = structuredClone({ model, command: commands[0].command! });
    expect(show(copy.command.formula)).toBe('(and (p) (some (ordering/first)))');
  });
});
