// Random commands over a few fixed declarations. These leave much open, so that a formula decides which instances remain.
import { Formulas } from './formulas.js';
import { Random } from './random.js';
import { context } from './vocabulary.js';

/** Declarations, a scope, and the columns of each relation. */
type Schema = readonly [string, string, Record<string, string>];

const STATIC: readonly Schema[] = [
  ['sig A { r: set A }', '3', { r: 'A A' }],
  ['sig A { r: lone A } sig S in A {}', '3', { r: 'A A', S: 'A' }],
  ['sig A { r: set A, s: one A }', '2', { r: 'A A', s: 'A A' }],
  ['sig A { r: B -> lone A } sig B {}', '2', { r: 'A B A', B: 'B' }],
  ['sig A { w: lone Int }', '2 but 2 Int', { w: 'A Int', Int: 'Int' }],
  ['one sig A { w, z: Int }', '1 but 3 Int', { '(A.w)': 'Int', '(A.z)': 'Int' }],
];

const TEMPORAL: readonly Schema[] = [
  ['one sig A {} var sig S in A {}', '1 but 4 steps', { S: 'A' }],
  ['one sig A {} var sig S, T in A {}', '1 but 2 steps', { S: 'A', T: 'A' }],
  ['var sig A {}', '2 but 3 steps', {}],
  ['sig A { var r: one A }', 'exactly 2 A, 2 steps', { r: 'A A' }],
];

export function generatePlainModel(seed: number, temporal: boolean): string {
  const random = new Random(seed);
  const [declarations, scope, columnsOf] = random.pick(temporal ? TEMPORAL : STATIC);
  const declared = Object.entries(columnsOf).map(([text, columns]) => ({ text, columns: columns.split(' ') }));
  const relations = [{ text: 'A', columns: ['A'] }, ...declared, ...declared];
  const sorts = [...new Set(relations.flatMap(({ columns }) => columns))];
  const integers = sorts.includes('Int');
  const formulas = new Formulas(random, { sorts, relations, callables: [], temporal, integers, tiny: true });
  const isRun = random.chance(0.5);
  const inside = context(random.between(1, 3), isRun ? 1 : -1);
  const formula = !temporal && !integers && random.chance(0.3) ? formulas.idiom(inside) : formulas.formula(inside);
  return `${declarations}\n${isRun ? 'run' : 'check'} { ${formula} } for ${scope}\n`;
}
