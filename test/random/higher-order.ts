// Random commands with quantifiers over sets and relations in every position, small enough for brute force.
import { Random } from './random.js';

interface Names {
  readonly sets: readonly string[];
  readonly relations: readonly string[];
}

/** Declarations, a scope, and the names. At 4 bits no number here can overflow, and at 2 many do. */
const SCHEMAS: readonly (readonly [string, string, Names])[] = [
  ['sig A { r: set A }', '2', { sets: ['A'], relations: ['r'] }],
  ['sig A { r: lone A }', '3', { sets: ['A'], relations: ['r'] }],
  ['sig A { r: set A } sig S in A {}', '2', { sets: ['A', 'S'], relations: ['r'] }],
  ['sig A { r: one A } sig S extends A {}', '2 but 2 Int', { sets: ['A', 'S'], relations: ['r'] }],
  ['sig A { r: lone A }', '3 but 2 Int', { sets: ['A'], relations: ['r'] }],
  ['sig A {} var sig S in A {}', '2 but 2 steps', { sets: ['A', 'S', "S'"], relations: ['(A <: iden)'] }],
];

export function generateHigherOrderModel(seed: number): { text: string; canOverflow: boolean } {
  const random = new Random(seed);
  const [declarations, scope, declared] = random.pick(SCHEMAS);
  const isSmall = scope.startsWith('2');
  let variables = 0;
  /** Brute force pays for each one by a factor. */
  let setVariablesLeft = 3;

  /** Favours the innermost names. */
  const name = (names: readonly string[]): string => random.pick([...names, ...names.slice(-2), names.at(-1)!]);

  function set(names: Names, depth: number): string {
    return random.weighted(
      [5, () => name(names.sets)],
      [depth > 0 && 2, () => `(${set(names, depth - 1)} ${random.pick(['+', '&', '-'])} ${set(names, depth - 1)})`],
      [depth > 0 && 3, () => `${set(names, depth - 1)}.${random.pick(['', '', '~', '^'])}${name(names.relations)}`],
    );
  }

  function test(names: Names): string {
    const relation = (): string => name(names.relations);
    return random.weighted(
      [5, () => `${set(names, 1)} ${random.pick(['in', '=', '!in', '!='])} ${set(names, 1)}`],
      [2, () => `${random.pick(['no', 'some', 'one', 'lone'])} ${set(names, 2)}`],
      [2, () => `#${set(names, 1)} ${random.pick(['<', '=', '>='])} #${set(names, 1)}`],
      [1, () => `plus[#${set(names, 0)}, 1] > #${set(names, 1)}`],
      [names.relations.length > 1 && 4, () => `${relation()} ${random.pick(['in', '!=', 'in ~'])} ${relation()}`],
    );
  }

  function overSets(names: Names, depth: number): string {
    const isRelation = isSmall && random.chance(0.3);
    const count = setVariablesLeft > 1 && random.chance(0.2) ? 2 : 1;
    setVariablesLeft -= count;
    const bound = isRelation
      ? `${set(names, 0)} ${random.pick(['->', '-> one', '-> lone', 'one -> one', 'some ->'])} ${set(names, 0)}`
      : `${random.pick(['set', 'set', 'some', 'lone'])} ${set(names, 1)}`;
    const added = random.several(count, count, () => `v${variables++}`);
    const inner = isRelation
      ? { ...names, relations: [...names.relations, ...added] }
      : { ...names, sets: [...names.sets, ...added] };
    const quantifier = random.pick(['all', 'all', 'some', 'some', 'no', 'one', 'lone']);
    const disj = count > 1 && random.chance(0.6) ? 'disj ' : '';
    return `(${quantifier} ${disj}${added.join(', ')}: ${bound} | ${formula(inner, depth - 1)})`;
  }

  function overAtoms(names: Names, depth: number): string {
    const variable = `x${variables++}`;
    const rest = `${variable}: ${set(names, 0)} | ${formula({ ...names, sets: [...names.sets, variable] }, depth - 1)}`;
    return random.weighted(
      [2, () => `(${random.pick(['all', 'some', 'one'])} ${rest})`],
      [1, () => `{ ${rest} } ${random.pick(['=', 'in'])} ${set(names, 1)}`],
    );
  }

  function formula(names: Names, depth: number): string {
    const part = (): string => formula(names, depth - 1);
    if (depth === 0) return test(names);
    return random.weighted(
      [1, () => test(names)],
      [setVariablesLeft > 0 && 6, () => overSets(names, depth)],
      [2, () => overAtoms(names, depth)],
      [4, () => `(${part()} ${random.pick(['and', 'or', 'implies', 'iff'])} ${part()})`],
      [0.5, () => `(${part()} implies ${part()} else ${part()})`],
      [0.5, () => `(${part()} implies ${set(names, 0)} else none) = ${set(names, 1)}`],
    );
  }

  const when = scope.includes('steps') ? random.pick(['', 'always ', 'eventually ', 'after ', 'eventually once ']) : '';
  const command = `${random.pick(['run', 'check'])} { ${when}${formula(declared, random.between(2, 4))} }`;
  return { text: `${declarations}\n${command} for ${scope}\n`, canOverflow: scope.includes('Int') };
}
