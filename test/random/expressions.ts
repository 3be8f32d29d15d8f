// Random relations and numbers, as fully bracketed text.
import type { Random } from './random.js';
import { deeper, sameColumns, type Callable, type Context, type Named, type Sort, type Vocabulary } from './vocabulary.js'; // prettier-ignore

const ARROW_MULTIPLICITIES = ['', '', 'one', 'lone', 'some', 'set'];

export abstract class Expressions {
  private names = 0;

  constructor(
    protected readonly random: Random,
    protected readonly vocabulary: Vocabulary,
  ) {}

  abstract formula(context: Context): string;

  fresh(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  /** Mostly the columns of something declared. */
  columns(context: Context): readonly Sort[] {
    const { random, vocabulary } = this;
    return random.weighted(
      [5, () => random.pick([...vocabulary.relations, ...context.variables]).columns],
      [3, () => [random.pick(vocabulary.sorts)]],
      [1, () => [random.pick(vocabulary.sorts), random.pick(vocabulary.sorts)]],
    );
  }

  relation(columns: readonly Sort[], context: Context): string {
    if (context.depth <= 0) return this.leaf(columns, context);
    const { random, vocabulary } = this;
    const inner = deeper(context);
    const of = (sorts: readonly Sort[]): string => this.relation(sorts, inner);
    const arity = columns.length;
    const square = arity === 2 && columns[0] === columns[1];
    const functions = vocabulary.callables.filter(({ result }) => sameColumns(result, columns));
    return random.weighted(
      [14, () => this.leaf(columns, context)],
      [16, () => this.join(columns, context)],
      [9, () => `(${of(columns)} ${random.pick(['+', '-', '&'])} ${of(columns)})`],
      [arity > 1 ? 2 : 0.3, () => `(${of(columns)} ++ ${of(columns)})`],
      [arity > 1 ? 2 : 0.3, () => `(${of(columns.slice(0, 1))} <: ${of(columns)})`],
      [arity > 1 ? 2 : 0.3, () => `(${of(columns)} :> ${of(columns.slice(-1))})`],
      [arity > 1 && 3, () => this.split(columns, (left, right) => `(${of(left)} -> ${of(right)})`)],
      [arity === 2 && 3, () => `(~${of([columns[1], columns[0]])})`],
      [square && 8, () => `(${random.pick(['^', '^', '*'])}${of(columns)})`],
      [square && 1.5, () => `(${of(columns)} ${random.pick(['+', '-', '&'])} iden)`],
      [0.5, () => `(${of(columns)} + ${of(columns.map(() => random.pick(vocabulary.sorts)))})`],
      [0.5, () => `(${of(columns)} + ${columns.map(() => 'none').join(' -> ')})`],
      [arity === 1 && 0.5, () => `(univ ${random.pick(['-', '&'])} ${of(columns)} + ${of(columns)})`],
      [1.5, () => `(${this.formula(inner)} implies ${of(columns)} else ${of(columns)})`],
      [arity < 3 && 2, () => this.comprehension(columns, inner)],
      [1, () => this.let(inner, (scope) => this.relation(columns, scope))],
      [functions.length > 0 && 5, () => this.call(random.pick(functions), inner)],
      [vocabulary.temporal && 6, () => `((${of(columns)})')`],
      [sameColumns(columns, ['Int']) && 10, () => this.number(context)],
    );
  }

  number(context: Context): string {
    const { random } = this;
    const literal = (): string => `(${random.chance(0.85) ? random.between(0, 3) : random.between(-9, 9)})`;
    if (context.depth <= 0) return random.chance(0.6) ? literal() : `(#${this.leaf(this.columns(context), context)})`;
    const inner = deeper(context);
    const operand = (): string => this.number(inner);
    const integers = (): string => this.relation(['Int'], inner);
    const operators = ['fun/add', 'fun/sub', 'fun/mul', 'fun/div', 'fun/rem', '<<', '>>', '>>>'];
    return random.weighted(
      [4, literal],
      [6, () => `(#${this.relation(this.columns(context), inner)})`],
      [5, () => `${random.pick(['plus', 'plus', 'minus', 'mul', 'div', 'rem'])}[${operand()}, ${operand()}]`],
      [3, () => `(${operand()} ${random.pick(operators)} ${operand()})`],
      [5, integers],
      [1, () => `(${random.pick(['int', 'sum', 'Int'])}[${integers()}])`],
      [1, () => `integer/${random.pick(['max', 'min', 'negate', 'signum'])}[${integers()}]`],
      [0.5, () => random.pick(['(fun/min)', '(fun/max)', '(0 - 8)', '(0 - 2)'])],
      [1, () => `(${this.formula(inner)} implies ${operand()} else ${operand()})`],
      [0.5, () => this.let(inner, (scope) => this.number(scope))],
      [2, () => this.binder('sum', inner, (scope) => this.number(scope))],
    );
  }

  /** The right side of a declaration or of `in`. `set` gives each operand of the arrows. */
  bound(columns: readonly Sort[], set: (columns: readonly Sort[]) => string, outermost = true): string {
    const { random } = this;
    if (columns.length === 1)
      return outermost ? `${random.pick(['one', 'lone', 'some', 'set'])} ${set(columns)}` : set(columns);
    return this.split(columns, (left, right) => {
      const arrow = `${random.pick(['', ...ARROW_MULTIPLICITIES])} -> ${random.pick(ARROW_MULTIPLICITIES)}`.trim();
      const text = `${this.bound(left, set, false)} ${arrow} ${this.bound(right, set, false)}`;
      return outermost ? text : `(${text})`;
    });
  }

  leaf(columns: readonly Sort[], context: Context): string {
    const { random, vocabulary } = this;
    const fitting = (all: readonly Named[]): Named[] => all.filter((named) => sameColumns(named.columns, columns));
    const variables = fitting(context.variables);
    const relations = fitting(vocabulary.relations);
    const product = (left: Sort[], right: Sort[]): string =>
      `(${this.leaf(left, context)} -> ${this.leaf(right, context)})`;
    return random.weighted(
      [variables.length > 0 && 20, () => random.pick(variables).text],
      [relations.length > 0 && 10, () => random.pick(relations).text],
      [sameColumns(columns, ['Int']) && 15, () => `(${random.between(-2, 3)})`],
      [columns.length > 1 && 1, () => this.split(columns, product)],
    );
  }

  protected call({ name, parameters }: Callable, context: Context): string {
    const args = parameters.map((columns) => this.relation(columns, deeper(context)));
    if (args.length === 0) return name;
    return this.random.chance(0.8)
      ? `${name}[${args.join(', ')}]`
      : `(${args[0]}.${name}[${args.slice(1).join(', ')}])`;
  }

  protected let(context: Context, body: (scope: Context) => string): string {
    const name = this.fresh('v');
    const inner = { ...context, polarity: 0 as const };
    if (this.random.chance(0.2)) {
      return `(let ${name} = ${this.formula(inner)} | ${body({ ...context, formulas: [...context.formulas, name] })})`;
    }
    const columns = this.columns(context);
    const variables = [...context.variables, { text: name, columns }];
    return `(let ${name} = ${this.relation(columns, inner)} | ${body({ ...context, variables })})`;
  }

  /** A quantifier over atoms. A later bound may use an earlier variable. */
  protected binder(keyword: string, context: Context, body: (scope: Context) => string): string {
    const { random } = this;
    let scope = context;
    const declarations = random.several(1, random.chance(0.25) ? 2 : 1, () => {
      const columns = [random.pick(this.vocabulary.sorts)];
      const bound = this.relation(columns, { ...scope, depth: random.pick([0, 0, 1]), polarity: 0 });
      const names = random.several(1, random.chance(0.3) ? 2 : 1, () => this.fresh('x'));
      scope = { ...scope, variables: [...scope.variables, ...names.map((text) => ({ text, columns }))] };
      return `${names.length > 1 && random.chance(0.6) ? 'disj ' : ''}${names.join(', ')}: ${bound}`;
    });
    return `(${keyword} ${declarations.join(', ')} | ${body(scope)})`;
  }

  private split<T>(columns: readonly Sort[], combine: (left: Sort[], right: Sort[]) => T): T {
    const at = this.random.between(1, columns.length - 1);
    return combine(columns.slice(0, at), columns.slice(at));
  }

  /** One side has the columns of something declared, where that can be. */
  private join(columns: readonly Sort[], context: Context): string {
    const { random, vocabulary } = this;
    const shapes: [readonly Sort[], readonly Sort[]][] = [];
    for (const { columns: known } of [...vocabulary.relations, ...context.variables]) {
      const kept = known.length - 1;
      if (kept === 0 || kept > columns.length) continue;
      const before = columns.slice(0, columns.length - kept);
      if (sameColumns(known.slice(1), columns.slice(-kept))) shapes.push([[...before, known[0]], known]);
      if (sameColumns(known.slice(0, -1), columns.slice(0, kept)))
        shapes.push([known, [known[kept], ...columns.slice(kept)]]);
    }
    if (shapes.length === 0) return this.leaf(columns, context);
    const [left, right] = random.pick(shapes).map((sorts) => this.relation(sorts, deeper(context)));
    return random.chance(0.85) ? `(${left}.${right})` : `((${right})[${left}])`;
  }

  private comprehension(columns: readonly Sort[], context: Context): string {
    let scope = context;
    const declarations = columns.map((sort) => {
      const text = this.fresh('x');
      const bound = this.relation([sort], { ...scope, depth: this.random.pick([0, 0, 1]) });
      scope = { ...scope, variables: [...scope.variables, { text, columns: [sort] }] };
      return `${text}: ${bound}`;
    });
    return `{ ${declarations.join(', ')} | ${this.formula(scope)} }`;
  }
}
