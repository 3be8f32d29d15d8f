// Random models of records that point to each other and hold numbers. They reach the encodings for hard problems,
// which the other generators seldom do: chains of functional fields, comparisons, data and goals with hidden witnesses.
import { Random } from './random.js';

type Sort = 'A' | 'B';
type Variables = readonly (readonly [name: string, sort: Sort])[];

interface Field {
  readonly name: string;
  readonly owner: Sort;
  readonly target: Sort | 'Int';
}

const FIELDS: readonly Field[] = [
  { name: 'f', owner: 'A', target: 'B' },
  { name: 'm', owner: 'B', target: 'Int' },
  { name: 'g', owner: 'A', target: 'A' },
  { name: 'n', owner: 'A', target: 'Int' },
  { name: 'h', owner: 'B', target: 'A' },
];

/** A `tiny` one is small enough for brute force. */
export function generateRecordModel(seed: number, { tiny = false, commands = 1 } = {}): string {
  const random = new Random(seed);
  const temporal = !tiny && random.chance(0.25);
  const fields = tiny ? random.pick([FIELDS.slice(0, 2), FIELDS.slice(2, 4), [FIELDS[0], FIELDS[2]]]) : FIELDS;
  const sorts: Sort[] = fields.some(({ target }) => target === 'B') ? ['A', 'B'] : ['A'];
  const named = sorts.filter(() => random.chance(0.3));
  const largest = tiny ? 1 : 3;
  let names = 0;

  const step = (from: string, field: Field): string =>
    `${from}.${field.name}${temporal && random.chance(0.2) ? "'" : ''}`;

  function atom(variables: Variables, joins: number): [string, Sort] {
    let [text, sort] = random.pick([...variables, ...variables, ...named.map((each) => [`${each}0`, each] as const)]);
    for (; joins > 0; joins--) {
      const onward = fields.filter(({ owner, target }) => owner === sort && target !== 'Int');
      if (onward.length === 0) break;
      const field = random.pick(onward);
      [text, sort] = [step(text, field), field.target as Sort];
    }
    return [text, sort];
  }

  function number(variables: Variables, depth: number): string {
    const inner = (): string => number(variables, depth - 1);
    const literal = (): string => `${random.between(0, largest)}`;
    if (depth > 0 && random.chance(0.3))
      return `${random.pick(['plus', 'minus', 'mul', 'div', 'rem'])}[${inner()}, ${random.pick([inner, literal])()}]`;
    if (depth > 0 && random.chance(0.05)) return `(${formula(variables, 0)} implies ${inner()} else ${inner()})`;
    if (random.chance(0.1)) return `#(${set(variables, random.pick(sorts))})`;
    const [text, sort] = atom(variables, random.between(0, 2));
    const field = fields.find(({ owner, target }) => owner === sort && target === 'Int');
    return field ? step(text, field) : literal();
  }

  function set(variables: Variables, sort: Sort): string {
    const inward = fields.filter(({ target }) => target === sort);
    if (inward.length > 0 && random.chance(0.4)) {
      const field = random.pick(inward);
      return step(random.pick([field.owner, `(${set(variables, field.owner)})`]), field);
    }
    const name = `x${names++}`;
    return `{ ${name}: ${sort} | ${formula([...variables, [name, sort]], 0)} }`;
  }

  function test(variables: Variables): string {
    if (fields.some(({ target }) => target === 'Int') && random.chance(0.55))
      return `${number(variables, 1)} ${random.pick(['<', '<=', '>', '=', '!='])} ${number(variables, 1)}`;
    const [left, sort] = atom(variables, random.between(0, 2));
    const [right, otherSort] = atom(variables, random.between(0, 2));
    if (sort !== otherSort) return `${random.pick(['some', 'no'])} ${left}`;
    if (sort === 'A' && fields.includes(FIELDS[2]) && random.chance(0.2)) return `${left} in ${right}.^g`;
    return `${left} ${random.pick(['=', '!=', 'in', 'not in'])} ${right}`;
  }

  function formula(variables: Variables, depth: number): string {
    if (variables.length === 0 || (depth > 0 && variables.length < 3 && random.chance(0.4))) {
      const declared = Array.from({ length: random.between(1, 2) }, () => `x${names++}`);
      const sort = random.pick(sorts);
      const body = formula([...variables, ...declared.map((name) => [name, sort] as const)], Math.max(0, depth - 1));
      const disj = declared.length > 1 && random.chance(0.6) ? 'disj ' : '';
      return `(${random.pick(['all', 'all', 'some'])} ${disj}${declared.join(', ')}: ${sort} | ${body})`;
    }
    if (depth === 0) return `(${test(variables)})`;
    const inner = (): string => formula(variables, depth - 1);
    if (temporal && random.chance(0.4))
      return `(${random.pick(['always', 'eventually', 'after', 'once', 'before'])} ${inner()})`;
    return `(${inner()} ${random.pick(['and', 'or', 'implies', 'iff'])} ${inner()})`;
  }

  function goal(): string {
    const sort = random.pick(sorts);
    const edges = fields.includes(FIELDS[2]) ? random.pick(['g', `(${set([], 'A')} <: g)`]) : 'f.~f';
    const kinds = [
      () => formula([], 2),
      () => `${random.pick(['no', 'lone'])} ${set([], sort)}`,
      () => `${set([], sort)} ${random.pick(['=', 'in'])} ${set([], sort)}`,
      () => `no ^(${edges}) & iden`,
      () => `(${edges}).(${edges}) in ${edges}`,
    ];
    return `(${temporal && random.chance(0.5) ? 'always ' : ''}${random.pick(kinds)()})`;
  }

  const declarations = sorts.map((sort) => {
    const own = fields.filter(({ owner }) => owner === sort);
    const declare = ({ name, target }: Field): string =>
      `${temporal && random.chance(0.5) ? 'var ' : ''}${name}: ${random.pick(['one', 'one', 'lone', 'lone', 'set'])} ${target}`;
    return `sig ${sort} { ${own.map(declare).join(', ')} }`;
  });
  const data = fields.flatMap(({ name, owner, target }) => {
    if (!named.includes(owner) || random.chance(0.5)) return [];
    const value = target === 'Int' ? '1' : named.includes(target) ? `${target}0` : 'none';
    return random.pick([
      `${owner}0.${name} = ${value}`,
      `${owner}0.${name} in ${value}`,
      `${value} in ${owner}0.${name}`,
    ]);
  });
  const facts = [...data, ...Array.from({ length: random.between(0, tiny ? 1 : 3) }, () => formula([], 2))];
  const command = (): string => {
    const counts = sorts.map((sort) => {
      const count = tiny ? random.between(2, sort === 'A' ? 3 : 2) : random.between(2, temporal ? 3 : 5);
      return `${random.chance(0.3) ? 'exactly ' : ''}${count} ${sort}`;
    });
    const scope = [...counts, `${tiny ? 2 : random.between(3, 4)} Int`, ...(temporal ? ['3 steps'] : [])];
    const body = random.chance(0.5) ? goal() : `${goal()} ${random.pick(['or', 'and', 'implies'])} ${goal()}`;
    return `check { ${body} } for ${scope.join(', ')}`;
  };
  return [
    ...declarations,
    ...named.map((sort) => `one sig ${sort}0 extends ${sort} {}`),
    ...(temporal ? ['var lone sig Marked in A {}'] : []),
    ...facts.map((fact) => `fact { ${temporal && random.chance(0.5) ? 'always ' : ''}${fact} }`),
    ...Array.from({ length: commands }, command),
    '',
  ].join('\n');
}
