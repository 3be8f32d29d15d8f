// Random state machines. Each phrase is made twice: as Alloy text, and as its meaning in propositional LTL.
import { Random } from '../random/random.js';
import * as L from './explicit.js';

/** One choice of the static relations, with the values of the variables in scope. */
interface World {
  readonly atoms: readonly number[];
  readonly marked: readonly boolean[];
  /** For each atom its successor, or -1. */
  readonly successor: readonly number[];
  readonly bound: Readonly<Record<string, readonly boolean[]>>;
}

interface Phrase<Meaning> {
  readonly text: string;
  readonly meaning: (world: World) => Meaning;
}
type Formula = Phrase<L.Ltl>;
/** For each atom, whether it is in the set. */
type Set = Phrase<L.Ltl[]>;

export interface Machine {
  /** Without commands. */
  readonly text: string;
  /** Whether the facts allow any trace, and whether the actions reach a state from which no trace goes on. */
  describe(): { hasTrace: boolean; hasDeadEnd: boolean };
  readonly commands: readonly { readonly text: string; isSatisfiable(): boolean }[];
}

const constant = (holds: boolean) => (holds ? L.TRUE : L.FALSE);
const atLeast = (n: number, [first, ...rest]: L.Ltl[]): L.Ltl =>
  n <= 0 ? L.TRUE : first ? L.or(L.and(first, atLeast(n - 1, rest)), atLeast(n, rest)) : L.FALSE;
const eventually = (p) => L.until(L.TRUE, p);
const COUNTS = {
  some: (set) => atLeast(1, set),
  no: (set) => L.not(atLeast(1, set)),
  lone: (set) => L.not(atLeast(2, set)),
  one: (set) => L.and(atLeast(1, set), L.not(atLeast(2, set))),
};
const UNARY = {
  not: L.not,
  after: L.next,
  always: L.always,
  eventually,
  before: L.before,
  once: (p) => L.since(L.TRUE, p),
  historically: (p) => L.not(L.since(L.TRUE, L.not(p))),
};
const BINARY = {
  and: L.and,
  or: L.or,
  implies: (p, q) => L.or(L.not(p), q),
  iff: L.iff,
  until: L.until,
  releases: (p, q) => L.not(L.until(L.not(p), L.not(q))),
  since: L.since,
  triggered: (p, q) => L.not(L.since(L.not(p), L.not(q))),
};
const SET_OPERATORS = { '+': L.or, '&': L.and, '-': (p, q) => L.and(p, L.not(q)) };

const unary = (op: string, p: Formula): Formula => ({
  text: `(${op} ${p.text})`,
  meaning: (w) => UNARY[op](p.meaning(w)),
});
const binary = (op: string, p: Formula, q: Formula): Formula => ({
  text: `(${p.text} ${op} ${q.text})`,
  meaning: (w) => BINARY[op](p.meaning(w), q.meaning(w)),
});
const joined = (op: string, parts: Formula[]) => parts.reduce((p, q) => binary(op, p, q));
const under = (ops: string, p: Formula) => ops.split(' ').reduceRight((inner, op) => unary(op, inner), p);
const pointwise = (a: Set, b: Set, combine) => (w: World) => {
  const right = b.meaning(w);
  return a.meaning(w).map((p, atom) => combine(p, right[atom]));
};
const combined = (op: string, a: Set, b: Set): Set => ({
  text: `(${a.text} ${op} ${b.text})`,
  meaning: pointwise(a, b, SET_OPERATORS[op]),
});
const compared = (op: '=' | 'in', a: Set, b: Set): Formula => ({
  text: `(${a.text} ${op} ${b.text})`,
  meaning: (w) => L.and(...pointwise(a, b, op === '=' ? L.iff : BINARY.implies)(w)),
});
const counted = (test: string, a: Set): Formula => ({
  text: `(${test} ${a.text})`,
  meaning: (w) => COUNTS[test](a.meaning(w)),
});
const primed = (a: Set): Set => ({ text: `${a.text}'`, meaning: (w) => a.meaning(w).map(L.next) });
const named = (name: string): Set => ({ text: name, meaning: (w) => w.bound[name].map(constant) });
const bind = (w: World, name: string, value: boolean[]) => ({ ...w, bound: { ...w.bound, [name]: value } });
const forEachAtom = (name: string, domain: Set, body: Formula, combine) => (w: World) =>
  domain.meaning(w).map((is, atom) =>
    combine(
      is,
      body.meaning(
        bind(
          w,
          name,
          w.atoms.map((it) => it === atom),
        ),
      ),
    ),
  );
const quantified = (quantifier: string, name: string, domain: Set, body: Formula): Formula => ({
  text: `(${quantifier} ${name}: ${domain.text} | ${body.text})`,
  meaning: (w) =>
    quantifier === 'all'
      ? L.and(...forEachAtom(name, domain, body, BINARY.implies)(w))
      : COUNTS[quantifier](forEachAtom(name, domain, body, L.and)(w)),
});
const tuplesOver = <T>(length: number, values: T[]): T[][] =>
  length === 0 ? [[]] : tuplesOver(length - 1, values).flatMap((rest) => values.map((value) => [...rest, value]));

/** With `larger`, the scopes are past what the explicit check can do. */
export function generateMachine(seed: number, larger = false): Machine {
  const random = new Random(seed);
  const [scope, count] = larger
    ? [random.between(3, 4), random.between(2, 4)]
    : random.pick([
        [1, 3],
        [1, 4],
        [2, 2],
        [2, 2],
        [2, 2],
        [3, 1],
      ]);
  const isExact = random.chance(0.4);
  const isVariable = !isExact && count > 1 && random.chance(0.25);
  const hasMarks = !isVariable && random.chance(0.3);
  const hasSuccessor = !isVariable && scope > 1 && random.chance(scope === 2 || larger ? 0.4 : 0.25);

  const variables = ['P', 'Q', 'R', 'T'].slice(0, count).map((name, index): Set => ({
    text: isVariable && index === 0 ? 'A' : name,
    meaning: (w) => w.atoms.map((atom) => L.bit(index * w.atoms.length + atom)),
  }));
  const A: Set = isVariable ? variables[0] : { text: 'A', meaning: (w) => w.atoms.map(() => L.TRUE) };
  const marked: Set = { text: 'M', meaning: (w) => w.marked.map(constant) };
  const subsets = variables
    .slice(isVariable ? 1 : 0)
    .map((set) => ({ set, test: random.pick(['lone', 'some', 'one', ...Array(15).fill('')]) }));
  const declared = subsets.flatMap(({ set, test }) => [compared('in', set, A), ...(test ? [counted(test, set)] : [])]);

  const set = (depth: number, names: string[], time: boolean): Set =>
    random.weighted(
      [6, () => random.pick(variables)],
      [1, () => A],
      [hasMarks && 2, () => marked],
      [names.length > 0 && 5, () => named(random.pick(names))],
      [
        depth > 0 && 5,
        () => combined(random.pick(['+', '&', '-', '-']), set(depth - 1, names, time), set(depth - 1, names, time)),
      ],
      [depth > 0 && time && 2, () => primed(set(depth - Number(random.chance(0.6)), names, time))],
      [depth > 0 && hasSuccessor && 4, () => image(set(depth - 1, names, time))],
      [depth > 0 && 0.5, () => comprehension(depth, names, time)],
    );
  const image = (a: Set): Set => ({
    text: `(${a.text}.f)`,
    meaning: (w) => w.atoms.map((atom) => L.or(...a.meaning(w).filter((_, from) => w.successor[from] === atom))),
  });
  const comprehension = (depth: number, names: string[], time: boolean): Set => {
    const name = `x${names.length}`;
    const body = formula(depth, [...names, name], time);
    return { text: `{ ${name}: A | ${body.text} }`, meaning: forEachAtom(name, A, body, L.and) };
  };
  const sameSize = (a: Set, b: Set): Formula => ({
    text: `(#${a.text} = #${b.text})`,
    meaning: (w) => L.and(...w.atoms.map((n) => L.iff(atLeast(n + 1, a.meaning(w)), atLeast(n + 1, b.meaning(w))))),
  });
  const test = (names: string[], time: boolean): Formula =>
    random.weighted(
      [
        5,
        () => counted(random.pick(['some', 'some', 'no', 'no', 'one', scope > 1 ? 'lone' : 'no']), set(1, names, time)),
      ],
      [4, () => compared(random.pick(['in', 'in', '=']), set(1, names, time), set(random.between(0, 1), names, time))],
      [0.5, () => sameSize(random.pick(variables), set(0, names, time))],
    );
  const formula = (depth: number, names: string[], time: boolean): Formula => {
    if (depth <= 0) return test(names, time);
    const part = () => formula(depth - random.between(1, 2), names, time);
    const name = `x${names.length}`;
    return random.weighted(
      [1, () => unary('not', part())],
      [4, () => binary(random.pick(['and', 'or', 'implies', 'implies', 'iff']), part(), part())],
      [time && 6, () => unary(random.pick(['always', 'eventually', ...Object.keys(UNARY).slice(1)]), part())],
      [time && 1, () => under(random.pick(['always eventually', 'eventually always']), part())],
      [time && 3, () => binary(random.pick(['until', 'until', 'releases', 'since', 'triggered']), part(), part())],
      [
        2,
        () =>
          quantified(
            random.pick(['all', 'all', 'some', 'some', 'no', 'one']),
            name,
            set(0, names, false),
            formula(depth - 1, [...names, name], time),
          ),
      ],
    );
  };

  const unchanged = (it: Set) => compared('=', primed(it), it);
  const effects = (names: string[]): Formula => {
    const changed = random.pick(variables);
    const effect = (it: Set): Formula =>
      random.weighted(
        [it !== changed && 14, () => unchanged(it)],
        [
          6,
          () =>
            compared(
              '=',
              primed(it),
              combined(random.pick(['+', '+', '-']), it, names.length > 0 ? named(names[0]) : set(1, names, false)),
            ),
        ],
        [3, () => compared('=', primed(it), set(2, names, false))],
        [1, () => compared('in', primed(it), set(1, names, false))],
        [0.3, () => compared('=', primed(primed(it)), set(1, names, false))],
      );
    const guards = random.several(0, 1, () => formula(random.between(0, 1), names, random.chance(0.15)));
    return joined('and', [...guards, ...variables.map(effect)]);
  };
  const someSubset = (body: Formula): Formula => ({
    text: `(some s: set A | ${body.text})`,
    meaning: (w) =>
      L.or(
        ...tuplesOver(w.atoms.length, [false, true]).map((value) => {
          const inner = bind(w, 's', value);
          return L.and(compared('in', named('s'), A).meaning(inner), body.meaning(inner));
        }),
      ),
  });
  const actions = random.several(1, larger ? 5 : 3, () =>
    random.chance(0.5) ? quantified('some', 'x0', set(random.between(0, 1), [], false), effects(['x0'])) : effects([]),
  );
  // Without an action that changes nothing, a machine usually has dead ends.
  const idle = random.chance(0.55) ? [joined('and', variables.map(unchanged))] : [];
  const choosing = random.chance(0.1) ? [someSubset(effects(['s']))] : [];
  const initial = variables
    .filter(() => random.chance(0.85))
    .map((it) =>
      it === A
        ? counted('some', it)
        : random.chance(0.6)
          ? counted('no', it)
          : random.chance(0.5)
            ? counted('one', it)
            : compared('=', it, A),
    );
  const step = joined('or', [...actions, ...idle, ...choosing]);
  const facts = [
    ...initial,
    unary('always', step),
    ...random.several(0, Number(random.chance(0.3)), () => formula(2, [], true)),
  ];

  const state = (names: string[] = []) => formula(random.between(0, 1), names, false);
  const fairness = (): Formula => {
    const taken = under('always eventually', random.pick(actions));
    return random.weighted(
      [2, () => taken],
      [2, () => binary('implies', under('eventually always', state()), taken)],
      [1, () => binary('implies', under('always eventually', state()), taken)],
      [1, () => quantified('all', 'x0', A, under('always eventually', state(['x0'])))],
    );
  };
  const property = (): Formula =>
    random.weighted(
      [2, () => unary('always', state())],
      [3, () => unary('always', formula(2, [], true))],
      [2, () => under(random.pick(['eventually', 'always eventually', 'eventually always']), state())],
      [2, () => unary('always', binary('implies', state(), unary(random.pick(Object.keys(UNARY)), state())))],
      [5, () => formula(3, [], true)],
    );

  const worlds = (isExact ? [scope] : isVariable ? [scope] : [...Array(scope + 1).keys()]).flatMap((size) => {
    const atoms = [...Array(size).keys()];
    return tuplesOver(hasMarks ? size : 0, [false, true]).flatMap((marks) =>
      tuplesOver(hasSuccessor ? size : 0, atoms).map((successor) => ({ atoms, marked: marks, successor, bound: {} })),
    );
  });
  const graphs: L.Graph[] = [];
  const pathsOf = (world: World, formulas: Formula[]) =>
    [...declared.map((it) => unary('always', it)), ...formulas].reduce(
      (graph, fact) => graph.where(fact.meaning(world)),
      L.Graph.of(count * world.atoms.length),
    );
  const graphOf = (world: World, index: number) => (graphs[index] ??= pathsOf(world, facts));
  const hasDeadEnd = (world: World) =>
    pathsOf(world, initial).countStates(under('not before not historically', step).meaning(world)) >
    pathsOf(world, [...initial, unary('always', step)]).countStates(L.TRUE);
  const describe = () => ({
    hasTrace: worlds.some((world, index) => graphOf(world, index).hasPath),
    hasDeadEnd: worlds.some(hasDeadEnd),
  });

  const commands = random.several(4, 4, () => {
    const assumed = random.several(0, random.pick([0, 1, 2]), fairness);
    const isCheck = random.chance(0.8);
    const goal = assumed.reduce((inner, it) => binary(isCheck ? 'implies' : 'and', it, inner), property());
    const wanted = isCheck ? unary('not', goal) : goal;
    return {
      text: `${isCheck ? 'check' : 'run'} { ${goal.text} } for ${isExact ? 'exactly ' : ''}${scope} A, 1.. steps`,
      isSatisfiable: () => worlds.some((world, index) => graphOf(world, index).where(wanted.meaning(world)).hasPath),
    };
  });
  const lines = [
    `${isVariable ? 'var ' : ''}sig A {${hasSuccessor ? ' f: one A ' : ''}}`,
    ...(hasMarks ? ['sig M in A {}'] : []),
    ...subsets.map(({ set, test }) => `var ${test} sig ${set.text} in A {}`),
    ...facts.map(({ text }) => `fact { ${text} }`),
  ];
  return { text: `${lines.join('\n')}\n`, describe, commands };
}
