// The best instance of a command: the one in which an expression is least or greatest.
import type { InstanceNames } from '../model/api.js';
import type { Command, Sig } from '../model/model.js';
import type { Formula } from '../model/terms.js';
import { product } from '../model/types.js';
import { relationsOf } from '../model/walk.js';
import { textOf } from '../syntax/source.js';
import { quoteCode } from '../util/wording.js';
import type { Task } from './jobs.js';
import type { Answer } from './searches.js';

/** The witnesses that an objective may name, known before there is an instance: the command's outer variables. */
export function objectiveNames(command: Command): InstanceNames {
  const witnesses = new Map<string, { arity: number; tuples: string[][] }>();
  const sampleOf = ({ builtin, label }: Sig): string =>
    builtin === 'Int' || builtin === 'seq/Int' ? '0' : `${label}$0`;
  const visit = (formula: Formula): void => {
    if (formula.kind === 'and') return formula.operands.forEach(visit);
    if (formula.kind !== 'quantified' || formula.quantifier !== (command.kind === 'run' ? 'some' : 'all')) return;
    for (const { variables, bound } of formula.declarations) {
      const { arity, products } = relationsOf(bound)
        .map(({ type }) => type)
        .reduce(product);
      const tuples = products.map((sigs) => sigs.map(sampleOf));
      for (const { name } of variables)
        witnesses.set(`$${command.anonymous ? '' : `${command.label}_`}${name}`, { arity, tuples });
    }
    visit(formula.body);
  };
  visit(command.formula);
  return { witnesses };
}

/** What the result says of its objective. */
export function objectiveNotices({ options }: Task, { objective: found }: Partial<Answer>): string[] {
  if (!found || !options.objective) return [];
  const { term, direction } = options.objective;
  const isSize =
    term.sort === 'relation' &&
    !term.type.products.every((sigs) => sigs.length === 1 && sigs[0].builtin?.endsWith('Int'));
  const subject = `${isSize ? 'The size' : 'The value'} of ${quoteCode(textOf(term.span))} is ${found.value}`;
  const best = direction === 'min' ? 'least' : 'greatest';
  return [
    found.proved
      ? `${subject}, which is proved to be the ${best} within these scopes.`
      : `${subject}, the ${best} that was found. It is not proved to be the best.`,
    ...(found.wraps
      ? [
          'This number wraps around in some instances, and the wrapped values were compared. Raise the bit width, or forbid overflow.',
        ]
      : []),
  ];
}

/** Explanations speak of the command itself, and solve it again. */
export function withoutObjective(task: Task): Task {
  return task.options.objective ? { ...task, options: { ...task.options, objective: undefined } } : task;
}
