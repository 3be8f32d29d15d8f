// Each form here was put to the Alloy Analyzer 6.2.0, but for the primed names, which it refuses.
import { describe, expect, it } from 'vitest';
import { parse, startsWithParagraph } from '../../src/syntax/parser.js';
import { claimPrimes } from '../../src/syntax/older.js';
import { printExpr } from '../../src/syntax/printer.js';
import { textOf } from '../../src/syntax/source.js';
import { codesOf, exprOf, parseText, shapeOf, sourceOf } from './support.js';

const lines = (text: string) => text.trim().split(/\n\s*/);

describe('grouping', () => {
  it.each(
    lines(`
      a ; b ; c ≡ a ; (b ; c)
      all x: A | p ; q ≡ (all x: A | p) ; q
      a or b iff c ≡ a or (b iff c)
      a iff b => c ≡ a iff (b implies c)
      a => b => c else d ≡ a => (b => c else d)
      a => b else c or d ≡ (a => b else c) or d
      a && b until c ≡ a and (b until c)
      always a until b ≡ (always a) until b
      not a in b ≡ not (a in b)
      a not = b ≡ a != b
      a ! in b ≡ a !in b
      a =< b ≡ a <= b
      some a + b = c ≡ (some (a + b)) = c
      1 << 2 fun/add 3 fun/mul 4 ≡ 1 << (2 fun/add (3 fun/mul 4))
      #a & b + c ≡ (#(a & b)) + c
      a - b + c ≡ (a - b) + c
      a ++ b & c -> d -> e ≡ a ++ (b & (c -> (d -> e)))
      a <: r :> b ≡ a <: (r :> b)
      a.b[c]::d ≡ ((a.b)[c]).d
      ~a.b' ≡ (~a).(b')
      ^a' ≡ (^a)'
      a -1 ≡ a - (1)
      a + - 1 ≡ a + (-1)
      a.int ≡ int a
      sum[a].b ≡ (sum a).b
      p and some x: A | q or r ≡ p and (some x: A | (q or r))
      a = b + let x = c | x ≡ a = (b + (let x = c | x))
      0x_1f + 0b1_0 + 010 ≡ 31 + 2 + 10
      this / a ≡ this/a`),
  )('%s', (line) => {
    const [left, right] = line.split(' ≡ ').map((text) => shapeOf(exprOf(text)));
    expect(left).toEqual(right);
  });

  it('tells groupings apart', () => {
    expect(shapeOf(exprOf('a - b + c'))).not.toEqual(shapeOf(exprOf('a - (b + c)')));
  });
});

it.each(
  lines(`
    fact { p => not all x: A | q }
    fact { r = ~ ~ let x = r | x }
    fact { all private disj x, y: disj A, var z: A | p }
    fact { some {x: A, y: A} and some {var x: A {p}} }
    fact { a.disj[b] and a.pred / totalOrder[b, c] and r[] = int[1, 2] }
    fact { all x: disj[A, B] implies A else B, a/b: A | p }
    sig P { a/b: P }
    fact "named by a string" {}
    sig A {,, var private disj f, g: disj A, h = f, i: A -> some A, j: A,,} {}
    lone abstract var private sig A, B in univ + Int + seq/Int {}
    sig Größe, x"y, a€, 人 {}
    pred Int.p(, x = A) {}
    let m() {A} let n = A one sig B {}
    run p l: run p for 3 m: check {} expect -1 => run a/b {}
    run p for 1..3:2 A, exactly 1.. B, 3 int, 2 seq, 1..2 steps
    private open util/boolean[] as b module m[exactly X, Y]
    /*/ still a comment */ /**/ sig A {}`),
)('accepts %s', (text) => expect(codesOf(text)).toEqual([]));

it.each(
  lines(`
    fact { p or p and all x: A | p }
    fact { p => all x: A { p } else p }
    fact { r = A -> A -> let x = A | x }
    fact { some let x = A | x }
    fact { some some A }
    fact { some A & #A }
    fact { A in one A }
    fact { some A -> some x: A | p }
    fact { int -1 = 1 }
    fact { r[A,] }
    fact { all var x: A | p }
    fact { all x, a/b: A | p }
    fact { all x: A, y = A | p }
    fact { some {x: A | p ; p} }
    fact { (disj)[A, A] }
    fact { -2147483648 = 0x0_a }
    fact { some "a""b" }
    sig A { private var f: A }
    sig A { var f = A }
    sig A { disj f, g = A }
    pred p[x: disj A] {}
    assert a/b {}
    l: run m {}
    run p for 3 but 3 seq/Int
    run p for 3..1 A
    run p for -1
    run p expect 1 for 3
    module m[]
    let m = A module m`),
)('refuses %s', (text) => expect(codesOf(text)).toHaveLength(1));

describe('primed names', () => {
  const claim = (text: string) => {
    const expr = exprOf(text);
    return expr.kind === 'prime' ? claimPrimes(expr, (name) => name === "s'") : undefined;
  };

  it('may be declared', () => {
    const [pred] = parseText("pred p[s, s’: S] { some t'', u: S | s' - 1 = u }").paragraphs;
    expect(pred).toMatchObject({ params: [{ names: [{ text: 's' }, { text: "s'" }] }] });
    expect(pred).toMatchObject({ body: { items: [{ decls: [{ names: [{ text: "t''" }, { text: 'u' }] }] }] } });
  });

  it('claim the primes that touch them', () => {
    expect(claim("s'")).toMatchObject({ kind: 'name', text: "s'" });
    expect(claim("*s'")).toMatchObject({ op: '*', operand: { kind: 'name', text: "s'" } });
    expect(["s '", "(s)'", "s''", "t'"].map(claim)).toEqual([undefined, undefined, undefined, undefined]);
  });
});

describe('recovery', () => {
  it('reports each broken paragraph, and keeps the others and all names', () => {
    const { paragraphs, diagnostics } = parseText(
      'sig A, B { f: A g: B }\nsig C {}\npred C.p { == }\nenum E { X, Y\nrun {}',
    );
    expect(diagnostics).toHaveLength(3);
    expect(paragraphs.map(({ kind }) => kind)).toEqual(['broken', 'sig', 'broken', 'broken', 'command']);
    const names = paragraphs.flatMap((paragraph) => (paragraph.kind === 'broken' ? paragraph.names : []));
    expect(names.map(({ text }) => text).join(' ')).toBe('A B f g p E X Y');
  });
});

describe('cells', () => {
  it('reads a range, with places in the whole source', () => {
    const source = sourceOf('%%module m\nsig A {}\nopen util/boolean\n%next');
    const { paragraphs, opens, diagnostics } = parse(source, { start: 11, end: 38 }, { cell: true });
    expect(diagnostics).toEqual([]);
    expect([paragraphs[0].span, opens[0].span].map(textOf)).toEqual(['sig A {}', 'open util/boolean']);
  });

  it.each([
    '',
    '// note',
    'one sig A {}',
    'l: run p',
    'let m[a] = a',
    'let m = A\nrun {}',
    'Sig A {}',
    'some A\nfact {}',
  ])('takes %j for paragraphs', (text) => expect(startsWithParagraph(sourceOf(text))).toBe(true));

  it.each(['one A', 'some a: A | p', 'let x = A | x', 'let x = A, y = x { y }', 'Node$0.next', 'a.open'])(
    'takes %j for an expression',
    (text) => expect(startsWithParagraph(sourceOf(text))).toBe(false),
  );

  it('reads formulas in a row as a block', () => {
    expect(printExpr(exprOf('some A\nno B'))).toBe('{ some A no B }');
  });
});

it('finds doc comments', () => {
  const { paragraphs } = parseText(`
    // Not attached.

    /** A person,
      * living or not. */
    sig Person {
      -- Above.
      mother: lone Person,
      father: lone Person, // Beside.
      friend: set Person
    }
    pred p {} // After.
    pred q {}`);
  expect(paragraphs).toMatchObject([
    { doc: 'A person,\nliving or not.', fields: [{ doc: 'Above.' }, { doc: 'Beside.' }, { doc: undefined }] },
    { doc: 'After.' },
    { doc: undefined },
  ]);
});
