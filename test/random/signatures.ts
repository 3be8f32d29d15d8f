// Random signatures and fields, and scopes for them.
import type { Formulas } from './formulas.js';
import type { Random } from './random.js';
import { context, type Named, type Sort, type Vocabulary } from './vocabulary.js';

export interface SigPlan {
  readonly name: string;
  readonly sort: Sort;
  readonly kind: 'top' | 'extends' | 'in' | '=';
  readonly parents: readonly string[];
  readonly abstract: boolean;
  readonly variable: boolean;
  readonly multiplicity: string;
  readonly fields: string[];
  /** Its fields as a later bound or an appended fact names them, with no owner's column. */
  readonly own: Named[];
  appended?: string;
}

export function planSigs(random: Random, vocabulary: Vocabulary): SigPlan[] {
  const { tiny, temporal } = vocabulary;
  const sigs: SigPlan[] = [];

  function add(name: string, kind: SigPlan['kind'], parents: readonly SigPlan[]): void {
    const primary = kind === 'top' || kind === 'extends';
    const [parent] = parents;
    const variability = kind === 'extends' ? (parent.variable ? 0.9 : 0.03) : kind === 'top' ? 0.2 : 0.7;
    sigs.push({
      name,
      kind,
      sort: parent?.sort ?? name,
      parents: parents.map((each) => each.name),
      abstract: primary && random.chance(0.25),
      variable: temporal && (kind === '=' ? parents.some((each) => each.variable) : random.chance(variability)),
      multiplicity:
        kind !== '=' && random.chance(kind === 'top' ? 0.15 : 0.4) ? random.pick(['one', 'one', 'lone', 'some']) : '',
      fields: [],
      own: [],
    });
    vocabulary.relations.push({ text: name, columns: [parent?.sort ?? name] });
  }

  for (const name of ['A', 'B', 'C'].slice(0, random.pick(tiny ? [1, 1, 2] : [1, 2, 2, 3]))) {
    add(name, 'top', []);
    vocabulary.sorts.push(name, name);
  }
  for (let count = random.pick(tiny ? [0, 0, 0, 1, 2, 3] : [0, 0, 1, 2, 3, 4]); count > 0; count--) {
    const parent = random.pick(sigs);
    add(`${parent.sort}${sigs.length}`, 'extends', [parent]);
  }
  for (let count = random.pick(temporal ? [0, 1, 1, 2] : [0, 0, 1, 2]); count > 0; count--) {
    const parents = random.shuffled(sigs).slice(0, random.chance(0.2) ? 2 : 1);
    add(`S${sigs.length}`, parents.length > 1 && random.chance(0.3) ? '=' : 'in', parents);
  }
  return sigs;
}

export function planFields(random: Random, vocabulary: Vocabulary, formulas: Formulas, sigs: readonly SigPlan[]): void {
  const { tiny, temporal } = vocabulary;
  const sets = vocabulary.relations.filter(({ columns }) => columns.length === 1);
  const declared: Named[] = [];
  for (let count = random.pick(tiny ? [0, 1, 1, 1, 1, 2] : [1, 2, 2, 3, 4]); count > 0; count--) {
    const owner = random.pick(sigs);
    const sort = (): Sort => (random.chance(0.45) ? owner.sort : random.pick(vocabulary.sorts));
    const named = (of: readonly Sort[]): string => {
      const fitting = [...sets, ...owner.own].filter(({ columns }) => columns.join() === of.join());
      return random.pick(fitting).text;
    };
    const set = (of: readonly Sort[]): string =>
      random.weighted(
        [12, () => named(of)],
        [1, () => `(${named(of)} + ${named([sort()])})`],
        [of[0] === owner.sort && 1, () => `(${named(of)} - this)`],
        [of[0] === 'Int' && 6, () => '(0 + 1)'],
      );
    const isSequence = vocabulary.sorts.includes('Int') && random.chance(0.2);
    const columns = isSequence ? ['Int', sort()] : random.several(1, random.chance(0.2) ? 2 : 1, sort);
    const names = random.several(1, random.chance(0.1) ? 2 : 1, () => formulas.fresh('f'));
    const earlier = owner.own.filter((field) => field.columns.join() === columns.join());
    if (earlier.length > 0 && !temporal && random.chance(0.3)) {
      owner.fields.push(
        `${names.join(', ')} = ${random.pick(earlier).text} - ${columns.map((of) => named([of])).join(' -> ')}`,
      );
    } else {
      const bound = isSequence
        ? `seq ${set([columns[1]])}`
        : formulas.bound(columns, set).replace(/^one (?=[A-Z])/, '');
      const prefix = `${temporal && random.chance(0.75) ? 'var ' : ''}${names.length > 1 && random.chance(0.7) ? 'disj ' : ''}`;
      owner.fields.push(`${prefix}${names.join(', ')}: ${random.chance(0.08) ? 'disj ' : ''}${bound}`);
    }
    owner.own.push(...names.map((text) => ({ text, columns })));
    declared.push(...names.map((text) => ({ text, columns: [owner.sort, ...columns] })));
  }
  // In an appended fact a bare field is joined with `this`, so the whole field is written with @.
  const start = vocabulary.relations.length;
  vocabulary.relations.push(...declared.map(({ text, columns }) => ({ text: `@${text}`, columns })));
  for (const sig of sigs) {
    if (!random.chance(0.1)) continue;
    sig.appended = formulas.formula(context(1, 0, [{ text: 'this', columns: [sig.sort] }, ...sig.own]));
  }
  // Twice, since fields are what formulas should mostly speak of.
  vocabulary.relations.splice(start, declared.length, ...declared, ...declared);
}

export function sigText(sig: SigPlan): string {
  const qualifiers = [sig.variable && 'var', sig.abstract && 'abstract', sig.multiplicity].filter(Boolean);
  const parents = sig.kind === 'top' ? '' : ` ${sig.kind} ${sig.parents.join(' + ')}`;
  const appended = sig.appended ? ` { ${sig.appended} }` : '';
  return `${[...qualifiers, 'sig', sig.name].join(' ')}${parents} { ${sig.fields.join(', ')} }${appended}`;
}

export function scopeText(random: Random, vocabulary: Vocabulary, sigs: readonly SigPlan[]): string {
  const { tiny, temporal, integers } = vocabulary;
  const most = tiny ? (temporal || random.chance(0.6) ? 2 : 3) : temporal ? 3 : 4;
  const scopes: string[] = [];
  for (const sig of sigs) {
    const scopable = (sig.kind === 'top' || (sig.kind === 'extends' && !sig.variable)) && !/one/.test(sig.multiplicity);
    if (!scopable || !random.chance(0.25)) continue;
    const count = random.between(sig.multiplicity === 'some' || random.chance(0.9) ? 1 : 0, most);
    scopes.push(`${!sig.variable && random.chance(0.4) ? 'exactly ' : ''}${count} ${sig.name}`);
  }
  const bitwidth = random.pick(tiny ? [2, 2, 2, 3] : [1, 2, 3, 3, 3, 4, 4, 4, 5]);
  if (integers || random.chance(0.3)) scopes.push(`${!integers && !tiny && random.chance(0.2) ? 0 : bitwidth} Int`);
  if (integers && random.chance(0.3)) scopes.push(`${random.between(0, Math.min(most, 2 ** (bitwidth - 1) - 1))} seq`);
  if (vocabulary.sorts.includes('String') && random.chance(0.4)) scopes.push(`exactly ${random.between(1, 3)} String`);
  if (temporal) {
    const steps = random.between(2, tiny ? 3 : 5);
    scopes.push(`${random.pick(['', '', '', '', '', 'exactly ', '2..'])}${steps} steps`);
  }
  const overall = random.chance(0.15) ? 1 : random.between(2, tiny ? most : 3);
  return `for ${overall}${scopes.length > 0 ? ` but ${scopes.join(', ')}` : ''}`;
}
