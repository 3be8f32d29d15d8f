// Models whose instances are hard to state, and what the command that pins one of them allows.
import type { Engine } from '../../src/engine/contract.js';
import { canonicalForm } from '../../src/instance/canonical.js';
import { pinnedCommand } from '../../src/instance/pin.js';
import type { CheckedSource } from '../../src/model/api.js';

export const MODULES = {
  'box.als': 'module box[T]\nsig Box { item: T, private note: set T }\nfact { no note }',
  'inner.als': 'module inner\none sig Inner {}',
  'outer.als': 'module outer\nprivate open inner\nprivate one sig Secret {}\nsig Outer { to: Inner + Secret }',
  'plain.als': 'module plain[T]\nsig Cell { value: T }',
  'public.als': 'module public[T]\nopen plain[T] as p',
};

/** With what the pinned command says that it leaves open. */
export const PIN_MODELS: [name: string, model: string, leftOpen?: string][] = [
  ['no atoms', 'sig A { f: A }\nrun { no A }'],
  [
    'a hierarchy',
    'sig A { f: set A }\nsig B, C extends A {}\none sig D extends B {}\nrun { some A - B - C and some B - D and some C } for 5',
  ],
  [
    'subsets',
    'abstract sig A {}\nsig B, C extends A {}\nsig S in A {}\none sig T in A {}\nsig N in Int {}\nrun { #N = 2 and some S }',
  ],
  ['overloaded fields', 'sig A { f: set A, max: lone A }\nsig B { f: set A }\nrun { some B.f and no A.f }'],
  ['names that variables would take', 'sig A { A0: set A }\nsig A1 {}\nrun { #A = 2 and #A1 = 2 and some A0 }'],
  [
    'integers',
    'sig A { n: set Int, m: Int -> Int }\nrun { -16 in A.n and #n = 2 and (-1) -> (-2) in A.m and #m < 3 and #m > 0 } for 1 but 5 Int',
  ],
  ['no integers', 'sig A { f: set A }\nrun { some f } for 2 but 0 Int'],
  [
    'strings',
    'sig A { s: set String }\nrun { "a\\"b, \\\\ + \\n" in A.s and "unused" not in A.s } for 2 but exactly 3 String',
  ],
  ['sequences', 'sig A { s: seq A }\nrun { some a: A | #a.s = 5 } for 2 but 5 seq'],
  ['enums', 'enum E { X, Y }\nenum F { Z, W }\nsig A { e: E, f: F }\nrun { some A }'],
  [
    'orderings',
    'open util/ordering[A]\nopen util/ordering[B]\nopen util/ordering[C] as c\nsig A { f: B, g: C }\nsig B, C {}\nrun {}',
  ],
  [
    'an ordered extension',
    'open util/ordering[B]\nsig A { f: lone A }\nsig B extends A {}\none sig P, Q extends A {}\nrun { some f }',
  ],
  ['ordered constants', 'open util/ordering[A]\nabstract sig A {}\none sig P, Q, R extends A {}\nrun {}'],
  [
    'a field named as the order is',
    'open util/ordering[A]\nsig A {}\nsig B { next: lone B, first: A }\nrun { some B.next }',
  ],
  [
    'the library',
    'open util/natural\nopen util/boolean\nopen util/sequence[A]\nsig A { n: Natural, b: Bool }\nrun { some seqElems }',
  ],
  ['meta signatures', 'sig A { f: set A, g: lone univ }\nrun { some f and A.g = A$f }'],
  [
    'modules with arguments',
    'open plain[A] as a\nopen public[B] as b\nsig A, B {}\nsig Cell {}\nrun { some a/Cell and some b/p/Cell and some this/Cell } for 2',
  ],
  ['a private field', 'open box[A]\nsig A {}\nrun { some Box }', 'box/Box.note'],
  [
    'private signatures',
    'open outer\nprivate sig A { private f: Outer }\nrun { some A and one Outer.to }',
    'outer/Secret and outer/inner/Inner',
  ],
  [
    'a loop',
    "sig A { var f: lone A }\nrun { no f; one f; #f = 2; always (one f iff #f' = 2) and always some f } for 2",
  ],
  [
    'a state that recurs before the loop',
    "one sig A { var on: lone A }\nrun { no on; some on; no on; no on; always (on != on'') }",
  ],
  [
    'atoms that come and go',
    "var sig A { var f: set A }\nvar sig B extends A {}\nvar one sig K {}\nrun { no A and some B' and no A' & A'' and some f'' and K != K' }",
  ],
  ['one state', 'var sig A {}\nrun { always some A }'],
  ['time in the command alone', 'sig A {}\ncheck { always no A }'],
  ['a long union', 'one sig A { n: set Int }\nrun { n = A -> Int } for 1 but 10 Int'],
];

/** The first instances of a model's command, each with the command that pins it. */
export function* pinsOf(engine: Engine, { model, commands }: CheckedSource, most: number, index = 0) {
  const { command } = commands[index];
  const search = engine.search(model!, command!);
  try {
    for (let count = 0, instance; count < most && (instance = search.next()); count++) {
      // As it is stored.
      const result = JSON.parse(JSON.stringify({ instance, scopes: search.scopes }));
      yield { instance, text: pinnedCommand({ ...result, command }) };
    }
  } finally {
    search.close();
  }
}

/** The canonical forms of up to two instances of a model's last command. */
export function instancesOfLast(engine: Engine, { model, commands, diagnostics }: CheckedSource): string[] {
  const { command, errors } = commands.at(-1) ?? { errors: diagnostics };
  if (!command) throw new Error(errors[0].message);
  const search = engine.search(model!, command);
  try {
    const first = search.next();
    return [first, first && search.next()].flatMap((instance) => (instance ? canonicalForm(instance) : []));
  } finally {
    search.close();
  }
}
