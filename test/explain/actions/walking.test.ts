import { expect, test } from 'vitest';
import { CallReader } from '../../../src/explain/actions/calls.js';
import { Offers } from '../../../src/explain/actions/offers.js';
import { Outliner } from '../../../src/explain/actions/outline.js';
import { TransitionSystem } from '../../../src/explain/actions/system.js';
import { Evaluator } from '../../../src/instance/evaluator.js';
import { engine } from '../support.js';
import { nameSteps } from '../../../src/explain/actions/naming.js';
import type { Walk } from '../../../src/explain/actions/walking.js';
import { fixture, traceOf } from './support.js';

const reasons = (walk: Walk) =>
  Object.fromEntries(
    walk.prospects().prospects.map(({ text, possible, reason }) => [text.replaceAll('$0', ''), reason ?? possible]),
  );

const orders = (command: string) => traceOf(fixture('statemachine', command));

test.each(['twophase', 'ring', 'river'])('in %s, the solver agrees with the guards and with the trace', (name) => {
  const { walk, model, command, instance, actions } = traceOf(fixture(name));
  const outliner = new Outliner(undefined, () => undefined);
  const offers = new Offers(
    new TransitionSystem(model, command, outliner),
    new CallReader(new Evaluator(instance), outliner),
  );
  const blocked = offers.at(2).filter(({ blockedBy }) => blockedBy);
  const search = engine.search(model, {
    ...command,
    kind: 'run',
    formula: { ...command.formula, kind: 'and', operands: [] },
  });
  const answers = search.possible(
    { from: instance, state: 2 },
    blocked.map(({ formula }) => formula),
  );
  search.close();
  expect(new Set(answers)).toEqual(new Set([false]));
  expect(walk(2).prospects().prospects).toContainEqual(
    expect.objectContaining({ text: actions![2][0], possible: true }),
  );
});

test('lists what can come next, with the false guard of the rest', () => {
  expect(reasons(orders('run { some o: Order | pay[o] } for exactly 1 Order').walk(1))).toEqual({
    idle: true,
    'pay[Order]': '`Order$0.status = Cart` is false.',
    'pack[Order]': true,
    'ship[Order]': '`Order$0.status = Packed` is false.',
    'refund[Order]': true,
  });
});

test('names the fact that rules out an action whose guards are true', () => {
  const all = reasons(traceOf(fixture('river')).walk(0));
  expect(Object.keys(all).filter((text) => all[text] === true)).toEqual(['rest', 'cross[Near, Far, Goat]']);
  expect(all['cross[Near, Far, Wolf]']).toMatch(/^It would break `always all b: Bank \| Farmer not in b.holds/);
});

test('reports a guard of the step formula, an empty range and an else branch', () => {
  const { walk } = traceOf(`one sig A {} var sig S in A {}
    pred on { some S' } pred off { some s: S | S' = S - s } pred stay { S' = S } pred fill { S' = A }
    fact { no S and always (off or (some S and stay) or (no S implies on else fill)) } run {}`);
  expect(reasons(walk(0))).toEqual({
    off: 'There is no value for `s: S`.',
    stay: '`some S` is false.',
    on: true,
    fill: '`no S` is true.',
  });
});

test('lists an action that has no arguments to take', () => {
  expect(reasons(traceOf(fixture('ring')).walk(0))['forward[_]']).toBe('There is no value for `m: Msg`.');
});

test('leaves an argument open where the step creates it', () => {
  const { walk, model, command } = traceOf(`var sig F {} pred make[f: univ] { F' = F + f } pred idle { F' = F }
    fact { no F and always (idle or some f: F' - F | make[f]) } run {}`);
  expect(reasons(walk(0))).toEqual({ idle: true, 'make[_]': true });
  expect(nameSteps(model, command, walk(0).take('make[_]').instance)!.actions[0]).toEqual(['make[F$0]']);
});

test('keeps to what the command assumes of each step', () => {
  const { walk } = orders(
    'check { (always Packed not in Order.status) implies always Paid not in Order.status } for exactly 1 Order',
  );
  expect(reasons(walk(1))['pack[Order]']).toContain("obeys the facts and the command's `always`");
});

test.each(['refund[Order$0]', 'refund[ Order0 ]', 'refund[_]', 'refund'])(
  'takes %s and keeps the states before',
  (text) => {
    const { walk, model, command } = orders('run { pay[Order] ; pack[Order] } for exactly 1 Order');
    const { instance, meetsCommand } = walk(1).take(text);
    expect(nameSteps(model, command, instance)!.actions.slice(0, 2)).toEqual([['pay[Order$0]'], ['refund[Order$0]']]);
    expect(meetsCommand).toBe(false);
  },
);

test('prefers a trace that is still a counterexample', () => {
  const { walk, model, command } = traceOf(fixture('statemachine'));
  const { instance, meetsCommand } = walk(0).take('idle');
  expect(meetsCommand).toBe(true);
  expect(nameSteps(model, command, instance)!.actions.flat().join()).toMatch(/^idle,pay.*ship.*refund/);
});

test("goes on past the command's bound on steps", () => {
  const trace = orders('run {} for exactly 1 Order, 2 steps');
  const end = ['pay', 'pack', 'ship', 'refund'].reduce(
    (from, name, state) => trace.walk(state, from).take(name).instance,
    trace.instance,
  );
  expect(end.trace!.length).toBe(5);
});

test.each([
  ['ship[Order$0]', '`ship[Order$0]` cannot come next in state 0. `Order$0.status = Packed` is false.'],
  ['refnd', 'The model offers no action `refnd` in state 0. Did you mean `refund`?'],
  ['pay[Cart]', 'The arguments of `pay[Cart]` do not fit. In state 0 the model offers `pay[Order$0]`.'],
  ['pay[', 'The arguments of `pay[` do not fit. In state 0 the model offers `pay[Order$0]`.'],
])('refuses %s', (text, message) => {
  expect(orders('run {} for exactly 1 Order').walk(0).take(text).message).toBe(message);
});
