// What an edit may put into an answer: the names in scope, their simplest combinations, and small parts of the
// reference with the answer's own variables in them.
import type { Model } from '../../model/model.js';
import type { Formula, Relation, Term, Variable } from '../../model/terms.js';
import { ALL_PAIRS, overlaps, typeOfSig } from '../../model/types.js';
import { childrenOf, someTerm } from '../../model/walk.js';
import { argumentsFor, not, type Callable } from './difference.js';
import { binary, compared, counted, unary, weightOf, withChildren } from './terms.js';
import { printed } from './text.js';

export interface Ingredient<T extends Term> {
  readonly term: T;
  readonly weight: number;
}

export type VariableTerm = Relation & { readonly kind: 'variable' };

/** A larger model gives only the names that the answer or the reference uses. */
const MOST_NAMES = 24;
const HEAVIEST_PART = 8;
const MOST_RENAMINGS = 6;

/** The ingredients where certain variables are in scope. There is one object for each list of variables. */
export class Ingredients {
  private readonly inner = new Map<Variable, Ingredients>();
  private lists?: { relations: Ingredient<Relation>[]; formulas: Ingredient<Formula>[] };

  private constructor(
    private readonly names: readonly Relation[],
    private readonly parts: readonly Term[],
    readonly variables: readonly VariableTerm[],
    readonly isTemporal: boolean,
  ) {}

  static of(model: Model, answer: Callable, reference: Callable): Ingredients {
    const { span } = answer;
    const isUsed = (name: object): boolean =>
      someTerm(
        [answer.body, reference.body],
        (term) => name === ('sig' in term ? term.sig : 'field' in term && term.field),
      );
    const visible = [...model.sigs, ...model.fields].filter((each) => !each.private && !each.span.source.library);
    const names = (visible.length > MOST_NAMES ? visible.filter(isUsed) : visible).map((each): Relation =>
      each.kind === 'sig'
        ? { sort: 'relation', kind: 'sig', sig: each, type: typeOfSig(each), span }
        : { sort: 'relation', kind: 'field', field: each, type: each.type, span },
    );
    names.push({ sort: 'relation', kind: 'iden', type: ALL_PAIRS, span });
    const parts: Term[] = [];
    // All or nearly all of the reference is never an ingredient: that would repair anything, and point at nothing.
    const heaviest = Math.min(HEAVIEST_PART, weightOf(reference.body) - 2);
    someTerm(childrenOf(reference.body), (term) => {
      const isWritable = !someTerm([term], (each) => each.kind === 'call' && !isCallable(each.callee, reference));
      if (isWritable && term.sort !== 'number' && weightOf(term) <= heaviest) parts.push(term);
      return false;
    });
    const isTemporal = [...model.sigs, ...model.fields].some(({ variable }) => variable);
    return new Ingredients(names, parts, [], isTemporal).with(argumentsFor(answer.parameters, span));
  }

  with(variables: readonly VariableTerm[]): Ingredients {
    return variables.reduce((outer: Ingredients, term) => {
      let inner = outer.inner.get(term.variable);
      if (!inner) {
        const visible = outer.variables.filter(({ variable }) => variable.name !== term.variable.name);
        inner = new Ingredients(this.names, this.parts, [...visible, term], this.isTemporal);
        outer.inner.set(term.variable, inner);
      }
      return inner;
    }, this);
  }

  /** The lightest first. */
  get relations(): readonly Ingredient<Relation>[] {
    return (this.lists ??= this.gather()).relations;
  }

  get formulas(): readonly Ingredient<Formula>[] {
    return (this.lists ??= this.gather()).formulas;
  }

  private gather(): NonNullable<Ingredients['lists']> {
    const { variables, names } = this;
    const fields = names.filter(({ kind }) => kind === 'field');
    const sigs = names.filter(({ kind }) => kind === 'sig');
    const joinsWith = (sets: readonly Relation[]): Relation[] =>
      sets.flatMap((set) =>
        fields.flatMap((field) => [binary('join', set, field) ?? [], binary('join', field, set) ?? []].flat()),
      );
    const joins = joinsWith(variables);
    const tests = variables.flatMap((variable, at) => [
      ...sigs.map((sig) => compared('in', variable, sig)),
      ...variables.slice(0, at).map((other) => compared('equal', other, variable)),
    ]);
    const all = [
      ...variables,
      ...names,
      ...fields.flatMap((field) => [unary('transpose', field), unary('closure', field)]),
      ...joins,
      ...tests.flatMap((test) => (test ? [test, not(test)] : [])),
      ...joins.flatMap((join) => [counted('some', join), counted('no', join)]),
      ...this.parts.flatMap((part) => this.renamings(part)),
    ];
    const declared = fields.flatMap((term) => (term.kind === 'field' ? term.field : []));
    const byText = new Map(all.flatMap((term) => (term ? [[printed(term, declared), term] as const] : [])));
    const weighed = [...byText.values()]
      .map((term) => ({ term, weight: weightOf(term) }))
      .sort((a, b) => a.weight - b.weight);
    return {
      relations: weighed.filter((each): each is Ingredient<Relation> => each.term.sort === 'relation'),
      formulas: weighed.filter((each): each is Ingredient<Formula> => each.term.sort === 'formula'),
    };
  }

  /** The part with each of its free variables replaced, in each way, by one in scope. */
  private renamings(part: Term): Term[] {
    const free = new Map<Variable, Term>();
    const bound = new Set<Variable>();
    someTerm([part], (term) => {
      if ('declarations' in term)
        for (const { variables } of term.declarations) for (const each of variables) bound.add(each);
      if (term.kind === 'let') bound.add(term.variable);
      if (term.kind === 'variable' && !bound.has(term.variable)) free.set(term.variable, term);
      return false;
    });
    const taken = new Set(this.variables.map(({ variable }) => variable.name));
    if (free.size > 0 && [...bound].some(({ name }) => taken.has(name))) return [];
    let choices = [new Map<Variable, Term>()];
    for (const [variable, term] of free) {
      const fitting = this.variables.filter(({ type }) => term.sort === 'relation' && overlaps(type, term.type));
      choices = choices
        .flatMap((choice) =>
          fitting
            .filter((each) => ![...choice.values()].includes(each))
            .map((each) => new Map(choice).set(variable, each)),
        )
        .slice(0, MOST_RENAMINGS);
    }
    return choices.map((choice) => {
      const copy = (term: Term): Term =>
        (term.kind === 'variable' && choice.get(term.variable)) || withChildren(term, childrenOf(term).map(copy));
      return copy(part);
    });
  }
}

/** The reference's own helpers are not the student's to call. */
function isCallable(callee: Callable, reference: Callable): boolean {
  return callee.span.source !== reference.span.source && !callee.name.includes(' ');
}
