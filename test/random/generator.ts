// Random well-typed Alloy models, as text. The same seed and options give the same model.
import { Formulas } from './formulas.js';
import { Random } from './random.js';
import { planFields, planSigs, scopeText, sigText, type SigPlan } from './signatures.js';
import { context, type Named, type Vocabulary } from './vocabulary.js';

export interface GeneratorOptions {
  /** Few and small enough relations for brute force. */
  readonly tiny?: boolean;
  /** By default, three models in ten. */
  readonly temporal?: boolean;
  /** Predicates and functions may call themselves. */
  readonly recursive?: boolean;
  readonly commands?: number;
  /** By default, from none to two. */
  readonly facts?: number;
}

export function generateModel(seed: number, options: GeneratorOptions = {}): string {
  const random = new Random(seed);
  const vocabulary: Vocabulary = {
    sorts: [],
    relations: [],
    callables: [],
    temporal: options.temporal ?? random.chance(0.3),
    integers: random.chance(0.35),
    tiny: options.tiny ?? false,
  };
  const formulas = new Formulas(random, vocabulary);
  const sigs = planSigs(random, vocabulary);
  const builtins = addBuiltins(random, vocabulary);
  planFields(random, vocabulary, formulas, sigs);
  const lines = [...addOrdering(random, vocabulary, sigs), ...builtins, ...sigs.map(sigText)];
  if (vocabulary.temporal && !lines.some((line) => /\bvar\b/.test(line))) {
    lines.push('var sig V in A {}');
    vocabulary.relations.push({ text: 'V', columns: ['A'] }, { text: 'V', columns: ['A'] });
  }
  const recursive = options.recursive ?? false;
  lines.push(...random.several(recursive ? 1 : 0, 2, () => callableText(random, vocabulary, formulas, recursive)));
  const facts = options.facts ?? random.pick([0, 0, 0, 1, 1, 2]);
  for (let index = 0; index < facts; index++) lines.push(`fact { ${formulas.formula(context(2, 1))} }`);
  for (let index = 0; index < (options.commands ?? 1); index++) {
    lines.push(`${commandText(random, vocabulary, formulas, index)} ${scopeText(random, vocabulary, sigs)}`);
  }
  return `${lines.join('\n')}\n`;
}

function addBuiltins(random: Random, { sorts, relations, integers, tiny }: Vocabulary): string[] {
  const addSort = (sort: string, ...sets: string[]): void => {
    sorts.push(sort);
    relations.push(...sets.map((text) => ({ text, columns: [sort] })));
  };
  if (integers) {
    addSort('Int', 'Int');
    if (random.chance(0.3))
      relations.push({ text: random.pick(['(fun/next)', 'integer/prev']), columns: ['Int', 'Int'] });
  }
  if (random.chance(0.06)) addSort('String', 'String', '"a"', '"b"');
  if (!random.chance(tiny ? 0.04 : 0.1)) return [];
  addSort('E', 'E', 'E', 'E0', 'E1');
  return [`enum E { E0, E1${tiny ? '' : ', E2'} }`];
}

function addOrdering(random: Random, { relations, callables }: Vocabulary, sigs: readonly SigPlan[]): string[] {
  const orderable = sigs.filter(({ kind, variable }) => !variable && (kind === 'top' || kind === 'extends'));
  const ordered = random.shuffled(orderable).slice(0, random.pick([0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2]));
  return ordered.map(({ name, sort }, index) => {
    const alias = `o${index}`;
    const set = [sort];
    for (const end of ['first', 'last']) relations.push({ text: `${alias}/${end}`, columns: set });
    for (const step of ['next', 'prev']) relations.push({ text: `${alias}/${step}`, columns: [sort, sort] });
    if (name === sort) {
      callables.push({
        name: `${alias}/${random.pick(['nexts', 'prevs', 'max', 'min'])}`,
        parameters: [set],
        result: set,
      });
      callables.push({ name: `${alias}/${random.pick(['lt', 'gt', 'lte', 'gte'])}`, parameters: [set, set] });
    }
    return `open util/ordering[${name}] as ${alias}`;
  });
}

function parametersOf(random: Random, formulas: Formulas, choose: () => readonly string[]): Named[] {
  return random.several(0, 2, () => ({ text: formulas.fresh('a'), columns: choose() }));
}

function callableText(random: Random, vocabulary: Vocabulary, formulas: Formulas, recursive: boolean): string {
  const parameters = parametersOf(random, formulas, () => formulas.columns(context(0)));
  const result = random.chance(0.5) ? formulas.columns(context(0)) : undefined;
  const name = formulas.fresh(result ? 'g' : 'p');
  const callable = { name, parameters: parameters.map(({ columns }) => columns), result };
  if (recursive) vocabulary.callables.push(callable, callable, callable);
  const scope = context(2, 0, parameters);
  const body = result ? formulas.relation(result, scope) : formulas.formula(scope);
  vocabulary.callables.push(callable);
  if (!recursive && parameters.length > 0 && random.chance(0.1)) {
    return `let ${name}[${parameters.map(({ text }) => text).join(', ')}] = ${body}`;
  }
  const bound = (columns: readonly string[]): string => formulas.bound(columns, ([sort]) => sort);
  const head = `${name}[${parameters.map(({ text, columns }) => `${text}: ${bound(columns)}`).join(', ')}]`;
  return result ? `fun ${head}: ${bound(result)} { ${body} }` : `pred ${head} { ${body} }`;
}

function commandText(random: Random, vocabulary: Vocabulary, formulas: Formulas, index: number): string {
  const depth = random.between(2, 3);
  const conjuncts = (variables: readonly Named[]): string =>
    random.several(1, 2, () => formulas.formula(context(depth, 1, variables))).join(' and ');
  const runPredicate = (): string => {
    const sorts = vocabulary.sorts.filter((sort) => sort !== 'Int');
    const parameters = parametersOf(random, formulas, () => random.several(1, 2, () => random.pick(sorts)));
    const head = parameters.map(({ text, columns }) => `${text}: ${formulas.bound(columns, ([sort]) => sort)}`);
    return `pred c${index}[${head.join(', ')}] { ${conjuncts(parameters)} }\nrun c${index}`;
  };
  return random.weighted(
    [5, () => `run c${index} { ${conjuncts([])} }`],
    [4, () => `check c${index} { ${formulas.formula(context(depth, -1))} }`],
    [1, runPredicate],
  );
}
