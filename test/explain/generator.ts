// Random models that are likely to need explaining. test/random/generator.ts has more of the language, and fewer traps.
import { Random } from '../random/random.js';

/** Macros, a module opened twice, calls, integers, strings, sequences and recursion. */
export function trapModel(seed: number): string {
  const random = new Random(seed);
  const set = () => random.pick(['A', 'B', 'A.f', 'A - A.f', 'B.g', 'C', 'A - C']);
  const small = () => random.between(0, 5);
  const number = (): string =>
    random.pick([
      () => `${small()}`,
      () => `#${random.pick(['A', 'B', 'f'])}`,
      () => random.pick(['A.n', 'B.g.n', 'sum[A.n]']),
      () => `${random.pick(['plus', 'minus', 'mul', 'div', 'rem'])}[${number()}, ${number()}]`,
    ])();
  const formula = (depth: number): string =>
    random.weighted(
      [3, () => `size[${set()}, ${small()}]`],
      [2, () => `${random.pick(['no', 'some', 'one'])} (${set()})`],
      [2, () => `${number()} ${random.pick(['<', '>', '=', '>='])} ${number()}`],
      [1, () => `all a: A | a.n ${random.pick(['>', '>=', '<'])} ${number()}`],
      [2, () => `${random.pick(['known', 'inside'])}[${random.pick(['A', 'C', 'A.f', 'A - A'])}]`],
      [1, () => 'all a: A | linked[a.f]'],
      [1, () => random.pick(['some B.name', '#B.name = 2', 'B.name = "x"', `#B.row = ${small()}`])],
      [1, () => `${random.pick(['some', 'all'])} a: A | depth[a] ${random.pick(['=', '<'])} ${small()}`],
      [opens && 1, () => random.pick(['ca/covers[C]', 'cb/covers[B]', 'no ca/Chosen', 'no cb/Chosen'])],
      [depth > 0 && 2, () => `both[${formula(0)}, ${formula(0)}]`],
      [
        depth > 0 && 3,
        () => `(${formula(depth - 1)}) ${random.pick(['and', 'or', 'implies'])} (${formula(depth - 1)})`,
      ],
      [depth > 0 && 1, () => `all x: ${set()} | some x implies (${formula(depth - 1)})`],
    );
  const opens = random.chance(0.3);
  return [
    opens ? 'open crowd[A] as ca\nopen crowd[B] as cb' : '',
    `sig A { f: lone A, n: ${random.pick(['one', 'lone', 'lone'])} Int }`,
    `sig B { g: ${random.pick(['set', 'one', 'disj some'])} A, name: ${random.pick(['lone', 'lone', 'one'])} String, row: seq C }`,
    `${random.pick(['', '', 'one ', 'lone '])}sig C extends A {}`,
    'let size[s, k] = #s = k',
    'let both[p, q] = p and q',
    'let inside[s] = (some s implies s in A)',
    'pred known[s: set A] { some s implies s in A }',
    'pred linked[a: one A] { a in A.f }',
    'fun depth[a: A]: Int { no a.f implies 1 else plus[1, depth[a.f]] }',
    ...random.several(0, 3, (i) => `fact f${i} { ${formula(1)} }`),
    `${random.pick(['run', 'check'])} { ${formula(2)} } for ${random.between(1, 3)} but ${random.between(3, 4)} Int`,
  ].join('\n');
}

/** A state machine with the predicates `init` and `step`, which may halt, and an assertion with past operators. */
export function machineModel(seed: number): string {
  const random = new Random(seed);
  const phase = () => `P${random.between(0, 3)}`;
  const state = () =>
    random.pick([() => `M.at = ${phase()}`, () => `M.at != ${phase()}`, () => `${phase()} in M.seen`])();
  const action = (i: number) => {
    const guard = random.pick([state(), `M.at = P${i}`, `M.at = P${i}`, `not before ${state()}`]);
    const seen = random.pick([
      "M.seen' = M.seen + M.at",
      "M.seen' = M.seen",
      "M.seen' = M.seen + M.at' and M.at' not in M.seen",
    ]);
    return `pred a${i} { ${guard} and M.at' = ${random.pick([phase(), `P${(i + 1) % 4}`])} and ${seen} }`;
  };
  const actions = random.several(2, 4, action);
  const formula = (depth: number): string =>
    depth === 0
      ? state()
      : random.pick([
          () =>
            `${random.pick(['always', 'eventually', 'after', 'before', 'once', 'historically'])} (${formula(depth - 1)})`,
          () =>
            `(${formula(depth - 1)}) ${random.pick(['implies', 'or', 'until', 'since', 'releases', 'triggered'])} (${formula(depth - 1)})`,
        ])();
  const stutter = random.chance(0.25) ? [`(${state()} and at' = at and seen' = seen)`] : [];
  const [kind, outer] = random.pick([
    ['check', 'always'],
    ['check', 'always'],
    ['run', 'eventually'],
    ['check', 'eventually'],
  ]);
  return [
    'abstract sig P {}\none sig P0, P1, P2, P3 extends P {}\none sig M { var at: P, var seen: set P }',
    ...actions,
    'pred init { M.at = P0 and no M.seen }',
    `pred step { ${[...actions.map((_, i) => `a${i}`), ...stutter].join(' or ')} }`,
    `pred sound { ${random.pick(['', '', 'P2 not in M.seen'])} }`,
    'fact machine { init and always step and always sound }',
    `${kind} { ${outer} (${formula(random.between(0, 2))}) } for ${random.between(2, 6)} steps`,
  ].join('\n');
}

/** One short loop, and an assertion that looks back far enough to tell its visits apart. */
export function loopModel(seed: number): string {
  const random = new Random(seed);
  const past = (depth: number): string =>
    depth === 0
      ? random.pick(['some S', 'no S'])
      : random.pick([
          () => `${random.pick(['before', 'before', 'not before', 'once', 'historically'])} (${past(depth - 1)})`,
          () => `(${past(depth - 1)}) ${random.pick(['implies', 'since', 'triggered'])} (${past(depth - 1)})`,
        ])();
  return [
    'var lone sig S {}',
    `fact { no S and ${random.pick(['', 'after no S and after '])}always (some S' iff no S) }`,
    `check { always (${past(2)} implies ${past(random.between(0, 2))}) } for 1 but 3 steps`,
  ].join('\n');
}
