import { describe, expect, it } from 'vitest';
import { describeTerm } from '../../src/model/types.js';
import { textOf } from '../../src/syntax/source.js';
import { exprOf } from '../syntax/support.js';
import { check, show } from './support.js';

const TEXT = `open util/ordering[Node]
// A place in the graph.
sig Node { edge: set Node, size: Int }
sig Other { edge: set Other }
fun roots: set Node { Node - Node.edge }
pred near[from: Node] { some to: from.edge | let both = from + to | both in nexts[first] }`;

const { module } = check(TEXT);
const { source } = module.model().sigs[0].span;

it('lists what can be named, with heads, types and comments', () => {
  const declared = Object.fromEntries(module.declarations().map((entry) => [entry.label, entry]));
  expect(declared.Node).toMatchObject({ kind: 'sig', signature: 'sig Node', doc: 'A place in the graph.' });
  expect(declared['Node.edge']).toMatchObject({ signature: 'edge: set Node', type: 'Node -> Node' });
  expect(declared['ordering/nexts']).toMatchObject({ kind: 'fun', type: 'Node', doc: expect.any(String) });
  expect(declared['ordering/Ord']).toBeUndefined();
});

it.each([
  ['edge | let', 'Node.edge', 'edge'],
  ['to | both', 'to', 'to'],
  ['both in', 'both', 'both'],
  ['nexts', 'ordering/nexts', 'nexts'],
  ['Node]', 'Node', 'Node'],
])('resolves the name at "%s"', (place, label, name) => {
  const { target } = module.referenceAt(source, TEXT.indexOf(place) + 1)!;
  expect([target.label, textOf(target.nameSpan)]).toEqual([label, name]);
});

it('lists the variables in scope, innermost first', () => {
  const at = (place: string) =>
    module.localsAt(source, TEXT.indexOf(place) + 1).map(({ name, type }) => `${name}: ${type}`);
  expect(at('both in')).toEqual(['both: Node', 'to: Node', 'from: Node']);
  expect(at('from.edge')).toEqual(['from: Node']);
});

it('finds predicates by name, and functions with no parameters', () => {
  expect(module.callables('near').map(({ kind }) => kind)).toEqual(['pred']);
  expect(module.derived().map(({ name }) => name)).toEqual(['roots']);
});

describe('a bare expression', () => {
  const witnesses = new Map([['$x', { arity: 1, tuples: [['Other$1']] }], ['$i', { arity: 1, tuples: [['3']] }]]); // prettier-ignore
  const checkBare = (text: string) => module.expression(exprOf(text), { atoms: new Set(['Node$0']), witnesses });

  it.each([
    ['Node$0.edge', '(join Node$0 Node.edge)', 'Node'],
    ['$x.edge', '(join $x Other.edge)', 'Other'],
    ['$i > 0', '(> (total $i) 0)', 'formula'],
    ['#roots', '(cardinality (roots))', 'Int'],
  ])('%s', (text, term, type) => {
    const checked = checkBare(text).term!;
    expect([show(checked), describeTerm(checked)]).toEqual([term, type]);
  });

  it('cannot name an atom that the instance lacks', () => {
    expect(checkBare('Node$7')).toMatchObject({ term: undefined, unknown: [{ text: 'Node$7' }] });
  });
});
