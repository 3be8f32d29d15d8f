import { describe, expect, it } from 'vitest';
import { Evaluator } from '../../src/instance/evaluator.js';
import { checkSource } from '../../src/model/check.js';
import { parseExpression } from '../../src/syntax/parser.js';
import { engine, instancesOf } from './support.js';

function pose(text, expression) {
  const { model, commands, module } = checkSource({ name: 'test.als', text });
  const witnesses = new Map([['$clique_s', { arity: 1, tuples: [['V$0']] }]]);
  const { term } = module.expression(parseExpression({ name: 'objective', text: expression }).expr, { witnesses });
  const search = (direction, options = {}) =>
    engine.search(model, commands[0].command, { ...options, objective: direction && { term, direction } });
  return { term, search };
}

const BAG = 'sig Item { weight: 1 + 2 + 3 } sig Bag in Item {} run { some Bag } for 2 but 5 Int';
const DAG = 'sig V { e: set V } run { no ^e & iden } for 3';
const LAMPS = "sig L {} var sig On in L {} run { no On and always lone On' - On } for 3 but 3 steps";

describe('the best instance', () => {
  it.each([
    [BAG, 'sum i: Bag | i.weight'],
    [BAG, 'minus[#Item, Bag.weight]'],
    [BAG, 'Bag.weight'],
    [DAG, 'e'],
    [DAG, '#(^e - e)'],
    [DAG, 'mul[#e, 5]'],
    [DAG, '{ v: V | all s: set V | v in s implies some s.e }'],
    [LAMPS, '{ l: L | eventually l in On }'],
    [LAMPS, "#On''"],
  ])('has the extreme value among all instances: %s, %s', (text, expression) => {
    const { term, search } = pose(text, expression);
    const isNumber = /#|weight/.test(expression);
    const values = instancesOf(search()).map((instance) => {
      const value = new Evaluator(instance).evaluate(term);
      if (typeof value === 'number') return value;
      return isNumber ? value.reduce((sum, [atom]) => sum + Number(atom), 0) : value.length;
    });
    for (const direction of ['min', 'max']) {
      const value = Math[direction](...values);
      const best = search(direction);
      expect(best.find().objective).toMatchObject({ value, proved: true });
      expect(1 + instancesOf(best).length).toBe(values.filter((each) => each === value).length);
    }
  });

  it('can be measured on a parameter', () => {
    const text = `sig V { e: set V } fact { e = ~e and all v: V | #v.e = 2 and v !in v.e }
      pred clique[s: set V] { all disj a, b: s | b in a.e } run clique for 6`;
    const { instance, objective } = pose(text, '$clique_s').search('max').find();
    expect([objective, instance.witnesses[0].values[0].length]).toEqual([{ value: 3, proved: true }, 3]);
  });

  it('is a shortest trace among the best', () => {
    const { search } = pose(LAMPS.replace('3 steps', '9 steps'), '{ l: L | eventually l in On }');
    expect(search('max').next().trace.length).toBe(4);
  });

  it('respects the overflow option, and says where numbers wrap', () => {
    const { search } = pose('sig A {} run {} for 5 but 3 Int', '#A');
    expect(search('min').find().objective).toEqual({ value: -4, proved: true, wraps: true });
    expect(search('min', { overflow: 'forbid' }).find().objective).toEqual({ value: 0, proved: true });
    expect(pose('sig A {} run {} for 5 but 3 Int', 'A').search('max').find().objective.value).toBe(5);
  });

  it('does not exist where the command has no instance', () => {
    expect(pose('sig A {} run { A != A }', 'A').search('max').find().kind).toBe('none');
  });

  it.each([
    ['sig A {} run {}', 'some A', /a formula/],
    ['sig A {} run {}', '{ a: A | eventually a in A }', /Nothing changes/],
    ['var sig A {} run {} for 1.. steps', 'A', /bounded length/],
    ['sig V {} run {}', '$clique_s', /Not every instance/],
    ['sig A {} run {} for exactly 9 A', '#A', /overflows in every instance/],
  ])('is refused for %s, %s', (text, expression, message) => {
    expect(() => pose(text, expression).search('max', { overflow: 'forbid' }).find()).toThrow(message);
  });
});
