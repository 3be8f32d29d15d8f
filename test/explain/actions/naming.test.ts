import { expect, test } from 'vitest';
import { nameSteps } from '../../../src/explain/actions/naming.js';
import { Evaluator, Interrupted } from '../../../src/instance/evaluator.js';
import { namesOf } from '../../../src/instance/values.js';
import { parseExpression } from '../../../src/syntax/parser.js';
import { fixture, traceOf } from './support.js';

/** Steps are separated by semicolons, and a step with no name is a dash. */
const story = (text: string, modules?: Record<string, string>) =>
  traceOf(text, modules)
    .actions?.map((actions) => actions.join(' & ').replaceAll('$0', '') || '-')
    .join('; ');

const SETS = `
  abstract sig T {} one sig A, B extends T {} var sig S in T {}
  fact { no S }
  pred add[t: T] { t not in S and S' = S + t }
  pred drop[t: T] { t in S and S' = S - t }
  pred idle { S' = S }
`;
const STEP = 'idle or some t: T | add[t] or drop[t]';
const GOAL = '(no S ; S = A ; always no S)';
const ADD_DROP = 'add[A]; drop[A]; idle';

test.each([
  ['a fact', `fact { always (${STEP}) } run { ${GOAL} }`],
  ['a run', `run { always (${STEP}) and ${GOAL} }`],
  ['the premise of a check', `check { always (${STEP}) implies not ${GOAL} }`],
  ['a named predicate that is run', `pred p { always (${STEP}) and ${GOAL} } run p`],
  ['a dispatcher', `pred next { ${STEP} } pred spec { always next } fact { spec } run { ${GOAL} }`],
  [
    'nested dispatchers',
    `pred by[t: T] { add[t] or drop[t] } pred next { some t: T | by[t] } fact { always (next or idle) } run { ${GOAL} }`,
  ],
  [
    'a macro',
    `let either[a, b] = a or b  let forever[f] = always f  fact { forever[either[idle, (some t: T | add[t] or drop[t])]] } run { ${GOAL} }`,
  ],
  [
    'a function that collects events',
    `fun events: set T { { t: T | add[t] or drop[t] } + { t: T | idle } } fact { always some events } run { ${GOAL} }`,
  ],
  [
    'implications',
    `pred by[t: T] { t in S implies drop[t]  t not in S implies add[t] } fact { always (idle or some t: T | by[t]) } run { ${GOAL} }`,
  ],
  ['a conditional', `fact { always (idle or (no S implies add[A] else drop[A])) } run { ${GOAL} }`],
  ['a let', `fact { always (let t = A | idle or add[t] or drop[t]) } run { ${GOAL} }`],
  ['a quantifier outside always', `fact { some t: T | always (idle or add[t] or drop[t]) } run { ${GOAL} }`],
  ['an appended fact', `one sig Clock {} { ${STEP} } run { ${GOAL} }`],
  ['a scenario with no step formula', `run { add[A] ; drop[A] ; always idle }`],
  [
    'a step formula beside a constraint and an observer',
    `pred small { lone S' } pred moved { S' != S } fact { always (${STEP}) always small } run { ${GOAL} and eventually moved }`,
  ],
])('finds the actions in %s', (_, rest) => {
  expect(story(SETS + rest)).toBe(ADD_DROP);
});

test.each([
  [
    'a step that changes nothing',
    `fact { always (S' = S or some t: T | add[t] or drop[t]) } run { ${GOAL} }`,
    'add[A]; drop[A]; stuttering',
  ],
  [
    'an alternative with no name',
    `fact { always (idle or S' = S + A or drop[A]) } run { ${GOAL} }`,
    '-; drop[A]; idle',
  ],
  [
    'several that fit',
    `pred clear { no S' } fact { always (clear or ${STEP}) } run { ${GOAL} }`,
    'add[A]; clear & drop[A]; idle & clear',
  ],
  [
    'only those that the step formula allows',
    `pred clear { no S' } fact { always ((B in S and clear) or ${STEP}) } run { ${GOAL} }`,
    ADD_DROP,
  ],
  [
    'actions that share a helper',
    `pred put[t: T, s: set T] { S' = s } pred on[t: T] { no S and put[t, t] } pred off[t: T] { S = t and (put[t, none] or put[t, B]) }
    fact { always (idle or some t: T | on[t] or off[t]) } run { ${GOAL} }`,
    'on[A]; off[A]; idle',
  ],
  [
    'an action that wraps one other predicate',
    `pred put[t, u: T] { S' = u } pred on[t: T] { no S and some u: t | put[t, u] }
    fact { always (idle or some t: T | on[t] or drop[t]) } run { ${GOAL} }`,
    'on[A]; drop[A]; idle',
  ],
  [
    'macros as actions',
    `let on[t] { no S and S' = t } let off { some S and no S' } fact { always (idle or off or some t: T | on[t]) } run { ${GOAL} }`,
    'on[A]; off; idle',
  ],
  [
    'sets as arguments',
    `pred be[s: set T] { S' = s and S != s } fact { always (idle or be[T] or be[none]) } run { no S ; S = T ; always no S }`,
    'be[A + B]; be[none]; idle',
  ],
  [
    'a relation that is passed by name',
    `pred flip[r: set T] { r' = A - r } fact { always (idle or flip[S]) } run { ${GOAL} }`,
    'flip[S]; flip[S]; idle',
  ],
  ['an action that is run by itself', `fact { after always S' = S and B not in S' } run add`, 'add[A]; stuttering'],
  [
    'an action in an assertion',
    `fact { after always S' = S } check { all t: T | add[t] implies after t != A }`,
    'add[A]; stuttering',
  ],
])('names %s', (_, rest, expected) => {
  expect(story(SETS + rest)).toBe(expected);
});

test('finds the actions of a module', () => {
  const lib = `module lib ${SETS} pred next { ${STEP} }`;
  expect(story(`open lib fact { always next } run { ${GOAL} }`, { lib })).toBe('add[lib/A]; drop[lib/A]; idle');
});

const ORDERED = `
  open util/ordering[Z]
  abstract sig T {} one sig A, B extends T {} sig Z { has: set T }
  pred add[z, y: Z, t: T] { t not in z.has and y.has = z.has + t }
  pred drop[z, y: Z, t: T] { t in z.has and y.has = z.has - t }
  run { no first.has and first.next.has = A and no last.has } for 3 Z
`;

test.each([
  ['all z: Z - last | let y = z.next | some t: T | add[z, y, t] or drop[z, y, t]'],
  ['all z: Z, y: z.next | some t: T | add[z, y, t] or drop[z, y, t]'],
  ['all y: Z - first | some t: T | add[y.prev, y, t] or drop[y.prev, y, t]'],
  ['all z, y: Z | y = next[z] implies (some t: T | add[z, y, t] or drop[z, y, t])'],
  ['add[first, first.next, A] and drop[first.next, last, A]'],
])('names the steps between ordered states: %s', (fact) => {
  expect(story(`${ORDERED} fact { ${fact} }`)).toBe('add[Z, Z$1, A]; drop[Z$1, Z$2, A]; -');
});

test.each([
  ['z.next', 'Z - last', 'flip[Z]; flip[Z$1]; -'],
  ['z.prev', 'Z - first', 'flip[Z$1]; flip[Z$2]; -'],
])('names an action that reaches the other state by %s', (other, range, expected) => {
  expect(story(`${ORDERED} pred flip[z: Z] { ${other}.has = A - z.has } fact { all z: ${range} | flip[z] }`)).toBe(
    expected,
  );
});

test('names steps after event atoms', () => {
  const events = `abstract sig E { from, to: Z, what: T } one sig Up, Down extends E {}
    fact { Up.from = first and Up.to = first.next and Down.from = Up.to and Down.to = last }`;
  expect(story(ORDERED + events)).toBe('Up; Down; -');
});

test('an order with no actions over it is no trace', () => {
  const houses = `open util/ordering[H] sig H { c: C } sig C {} pred beside[a, b: H] { a.next = b or b.next = a }
    run { all h: H - last | beside[h, h.next] and h.c != h.next.c }`;
  expect(story(houses)).toBeUndefined();
});

test.each(['twophase', 'ring', 'paxos', 'river', 'river-ordered', 'statemachine'])(
  'each step of %s has a name, which is a true formula',
  (name) => {
    const { actions, instance, module, transitions } = traceOf(fixture(name));
    const steps = instance.trace ? actions! : actions!.slice(0, -1);
    expect(steps.length).toBeGreaterThan(4);
    steps.forEach((texts, state) => {
      expect(texts).not.toEqual([]);
      for (const { text } of transitions!.steps[state].actions) {
        const { term } = module.expression(parseExpression({ name: 'action', text }).expr!, namesOf(instance));
        expect(new Evaluator(instance).evaluate(term!, instance.trace ? state : 0), text).toBe(true);
      }
    });
  },
);

test('a step uses just the tuples that its action needs', () => {
  const { transitions } = traceOf(`${SETS} var lone sig Done {}
    pred finish { B in S and S' = S and no Done and some Done' }
    fact { no Done and always (finish or (Done' = Done and (${STEP}))) }
    run { add[A] ; add[B] ; finish }`);
  expect(transitions!.steps.map(({ uses }) => uses)).toEqual([
    undefined,
    undefined,
    [{ relation: 'S', tuple: ['B$0'], from: 1 }],
    undefined,
  ]);
});

test('naming can be interrupted', () => {
  const { model, command, instance } = traceOf(fixture('statemachine'));
  expect(() => nameSteps(model, command, instance, { shouldStop: () => true })).toThrow(Interrupted);
});
