// The best instance of a command: the one in which an expression is least or greatest.
import type { CheckedExpression, CheckedModule, InstanceNames } from '../model/api.js';
import type { Command, Sig } from '../model/model.js';
import type { Formula } from '../model/terms.js';
import { product } from '../model/types.js';
import { relationsOf } from '../model/walk.js';
import { textOf } from '../syntax/source.js';
import type { Expr, NameExpr } from '../syntax/tree.js';
import { mapTree } from '../util/json.js';
import { quoteCode } from '../util/wording.js';
import type { Task } from './jobs.js';
import type { Answer } from './searches.js';

/** A parameter or outer variable of the command may be named plainly, as well as by its witness. */
export function checkObjective(module: CheckedModule, command: Command, expr: Expr): CheckedExpression {
  const names = witnessesOf(command);
  const checked = module.expression(expr, names);
  const stem = witnessLabel(command, '');
  const meant = checked.unknown.filter(({ text }) => names.witnesses?.has(stem + text));
  if (meant.length === 0) return checked;
  const renamed = mapTree(expr, (node) => {
    if ('source' in node) return node;
    const name = node as NameExpr;
    return name.kind === 'name' && meant.some(({ span }) => span.start === name.span.start)
      ? { ...name, text: stem + name.text }
      : undefined;
  });
  return checkObjective(module, command, renamed);
}

const witnessLabel = ({ anonymous, label }: Command, name: string): string => `$${anonymous ? '' : `${label}_`}${name}`;

/** Those that are known before there is an instance. */
function witnessesOf(command: Command): InstanceNames {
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
      for (const { name } of variables) witnesses.set(witnessLabel(command, name), { arity, tuples });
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
