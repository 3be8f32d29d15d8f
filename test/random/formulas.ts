// Random formulas, as fully bracketed text.
import { Expressions } from './expressions.js';
import { deeper, type Context } from './vocabulary.js';

const UNARY_TEMPORAL = ['always', 'always', 'eventually', 'eventually', 'after', 'historically', 'once', 'before'];
const BINARY_TEMPORAL = ['until', 'releases', 'since', 'triggered', ';'];
const COMPARISONS = ['<', '<=', '>', '>=', '=', '=', '!=', '!<', 'not >='];

export class Formulas extends Expressions {
  formula(context: Context): string {
    if (context.depth <= 0) return this.atomic(context);
    const { random, vocabulary } = this;
    const { polarity } = context;
    const plain = (): string => this.formula(deeper(context));
    const keeping = (): string => this.formula(deeper(context, polarity));
    const flipping = (): string => this.formula(deeper(context, -polarity));
    const predicates = vocabulary.callables.filter(({ result }) => !result);
    return random.weighted(
      [14, () => this.atomic(context)],
      [3, () => this.idiom(context)],
      [3, () => `(not ${flipping()})`],
      [7, () => `(${keeping()} ${random.pick(['and', 'or'])} ${keeping()})`],
      [3, () => `(${flipping()} implies ${keeping()})`],
      [2, () => `(${plain()} iff ${plain()})`],
      [1, () => `(${plain()} implies ${plain()} else ${plain()})`],
      [1, () => `{ ${random.several(0, 3, keeping).join('\n    ')} }`],
      [12, () => this.quantified(context)],
      [polarity !== 0 && 3, () => this.overSets(context)],
      [1.5, () => this.let(deeper(context, polarity), (scope) => this.formula(scope))],
      [predicates.length > 0 && 5, () => this.call(random.pick(predicates), context)],
      [vocabulary.temporal && 22, () => this.unaryTemporal(context)],
      [vocabulary.temporal && 9, () => `(${plain()} ${random.pick(BINARY_TEMPORAL)} ${plain()})`],
    );
  }

  private atomic(context: Context): string {
    const { random, vocabulary } = this;
    const inner = { ...deeper(context), depth: Math.min(context.depth, 2) };
    const columns = this.columns(context);
    const operand = (): string => this.relation(columns, inner);
    const bound = (): string => this.bound(columns, (sorts) => this.leaf(sorts, inner));
    return random.weighted(
      [10, () => `(${random.pick(['no', 'some', 'some', 'one', 'lone'])} ${operand()})`],
      [12, () => `(${operand()} ${random.pick(['in', 'in', '=', '!=', 'not in'])} ${operand()})`],
      [columns.length > 1 ? 2 : 0.3, () => `(${operand()} in (${bound()}))`],
      [2, () => `(#${operand()} ${random.pick(COMPARISONS)} ${random.between(0, 4)})`],
      [0.7, () => `(#${operand()} ${random.pick(COMPARISONS)} #${this.relation(this.columns(context), inner)})`],
      [vocabulary.integers && 10, () => `(${this.number(inner)} ${random.pick(COMPARISONS)} ${this.number(inner)})`],
      [0.7, () => `disj[${random.several(2, 3, operand).join(', ')}]`],
      [context.formulas.length > 0 && 15, () => random.pick(context.formulas)],
    );
  }

  /** What real models say, and what an engine is most likely to treat specially. */
  idiom(context: Context): string {
    const { random, vocabulary } = this;
    const squares = vocabulary.relations.filter(({ columns }) => columns.length === 2 && columns[0] === columns[1]);
    const named = random.pick(vocabulary.relations);
    const inner = { ...deeper(context), depth: random.between(0, 1) };
    if (squares.length === 0 || random.chance(0.3)) {
      return `(${named.text} ${random.pick(['=', 'in'])} ${this.relation(named.columns, inner)})`;
    }
    const { text, columns } = random.pick(squares);
    const r = random.chance(0.7) ? text : this.relation(columns, inner);
    const set = (): string => this.relation([columns[0]], inner);
    const [x, y] = [this.fresh('x'), this.fresh('x')];
    return random.pick([
      () => `(no iden & ^${r})`,
      () => `(all ${x}: ${set()} | ${x} not in ${x}.^${r})`,
      () => `(no ${x}: ${set()} | ${x} in ${x}.^${r})`,
      () => `(${set()} in ${set()}.${random.pick(['*', '^'])}${r})`,
      () => `(no ${set()} & ${random.pick(['*', '^'])}${r}.${set()})`,
      () => `(all disj ${x}, ${y}: ${set()} | ${x} in ${y}.^${r})`,
      () => `(all ${x}: ${set()} | ${random.pick(['one', 'lone', 'some'])} ${random.pick([`${x}.${r}`, `${r}.${x}`])})`,
      () => `(${r} = ~${r})`,
      () => `(${r}.${r} in ${r})`,
      () => `(some ${x}: ${columns[0]} | pred/totalOrder[${set()}, ${x}, ${r}])`,
    ])();
  }

  private quantified(context: Context): string {
    const quantifier = this.random.pick(['all', 'all', 'all', 'some', 'some', 'no', 'one', 'lone'] as const);
    const polarity = { all: 1, some: 1, no: -1, one: 0, lone: 0 }[quantifier] * context.polarity;
    return this.binder(quantifier, deeper(context, polarity), (scope) => this.formula(scope));
  }

  private unaryTemporal(context: Context): string {
    const operator = this.random.pick(UNARY_TEMPORAL);
    const skolemizable = operator === 'after' || operator === (context.polarity > 0 ? 'eventually' : 'always');
    return `(${operator} ${this.formula(deeper(context, skolemizable ? context.polarity : 0))})`;
  }

  /** An effectively existential quantifier over sets, relations or sequences. */
  private overSets(context: Context): string {
    const { random, vocabulary } = this;
    const sorts = vocabulary.sorts.filter((sort) => sort !== 'Int');
    const isSequence = vocabulary.sorts.includes('Int') && random.chance(0.15);
    const columns = isSequence ? ['Int', random.pick(sorts)] : random.several(1, 2, () => random.pick(sorts));
    const set = (of: readonly string[]): string => this.leaf(of, context);
    const bound = isSequence ? `seq ${set([columns[1]])}` : this.bound(columns, set);
    const names = random.several(1, columns.length === 1 && random.chance(0.2) ? 2 : 1, () => this.fresh('s'));
    const quantifier = context.polarity > 0 ? 'some' : random.pick(['all', 'no']);
    const variables = [...context.variables, ...names.map((text) => ({ text, columns }))];
    const scope = { ...deeper(context, quantifier === 'all' ? -1 : 1), variables };
    const use = `(${names[0]} ${random.pick(['in', '=', '!=', '!in'])} ${this.relation(columns, { ...scope, depth: 1, polarity: 0 })})`;
    const body = `${use} ${quantifier === 'all' ? 'or' : 'and'} ${this.formula(scope)}`;
    return `(${quantifier} ${names.length > 1 && random.chance(0.5) ? 'disj ' : ''}${names.join(', ')}: ${bound} | ${body})`;
  }
}
