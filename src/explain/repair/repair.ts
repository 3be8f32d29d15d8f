// Searches for a few small edits that make an answer agree with its reference. Single edits and pairs of cheap ones
// come first. Then the candidates that are wrong in the fewest examples are edited again, until the budget is spent.
import type { Control, Engine } from '../../engine/contract.js';
import type { Field } from '../../model/model.js';
import type { Formula, Relation, Term } from '../../model/terms.js';
import { typeOfSig, UNIV } from '../../model/types.js';
import { childrenOf, someTerm } from '../../model/walk.js';
import type { Span } from '../../syntax/source.js';
import { argumentsFor } from './difference.js';
import { ADVICE, editsOf, type Edit } from './edits.js';
import { Ingredients } from './ingredients.js';
import { BudgetSpent, Oracle, type RepairProblem } from './oracle.js';
import { emptyParts, withChildren, type Copy } from './terms.js';
import { rewritten, tokensChanged } from './text.js';

export type { RepairProblem } from './oracle.js';

export interface Change {
  /** In the answer as it was written. */
  readonly span: Span;
  /** The kind of change, in a sentence that does not give it away. */
  readonly advice: string;
}

export interface Repair {
  readonly changes: readonly Change[];
  /** The text that takes the place of `span`, the answer's body. */
  readonly text: string;
  readonly span: Span;
}

/** Past this, a repair is a new answer, and says little about the old one. */
const MOST_TOKENS_CHANGED = 8;
const BUDGET = 1_600_000;
const EDIT_PRICE = 3;
/** Two edits that are this cheap are tried together, whether or not the first helps by itself. */
const CHEAP = 1;
/** A single edit that costs more than this says less about the mistake than two cheap ones. */
const MODEST = 4;
const EXAMPLES_SCORED = 14;
/** How many wrong examples one token of change is worth, in choosing what to edit again. */
const COST_WEIGHT = 0.7;
/** Of the candidates that are edited again, every so many also passes its best few successors on for a third edit. */
const THIRD_EDIT = { every: 4, kept: 3 };

interface Candidate {
  readonly body: Term;
  readonly changes: readonly Change[];
  readonly cost: number;
}

/** A place where an edit can be made. */
interface Site {
  readonly term: Term;
  readonly span: Span;
  readonly ingredients: Ingredients;
  /** 1 where a truer or larger term can only make the body truer, -1 where it can only make it falser, or else 0. */
  readonly polarity: number;
  /** The whole body, with another term here. */
  put(term: Term): Term;
}

export function findRepair(problem: RepairProblem, engine: Engine, control: Control = {}): Repair | undefined {
  try {
    return new RepairSearch(problem, new Oracle(problem, engine, control, BUDGET)).run();
  } catch (error) {
    if (error instanceof BudgetSpent) return undefined;
    throw error;
  }
}

class RepairSearch {
  private readonly own = new Set<Term>();
  private readonly ingredients: Ingredients;
  private readonly edits = new Map<Ingredients, Map<Term, readonly Edit[]>>();
  private readonly start: Candidate;
  private readonly fields: readonly Field[];

  constructor(
    { model, answer, reference }: RepairProblem,
    private readonly oracle: Oracle,
  ) {
    someTerm([answer.body], (term) => !this.own.add(term));
    this.ingredients = Ingredients.of(model, answer, reference);
    this.fields = model.fields;
    this.start = { body: answer.body, changes: [], cost: 0 };
  }

  run(): Repair | undefined {
    this.oracle.gatherExamples();
    let found = this.finish(this.start, MODEST);
    const singles = this.successors(this.start, this.sitesOf(this.start.body), MOST_TOKENS_CHANGED - 1);
    const cheap = singles.filter(({ cost }) => cost <= CHEAP);
    for (const candidate of cheap) found ??= this.finish(candidate, CHEAP + 1);
    found ??= this.finish(this.start, MOST_TOKENS_CHANGED);
    if (found) return found;

    const queue = this.ranked(singles);
    for (let round = 0; queue.length > 0; round++) {
      const { candidate } = queue.shift()!;
      found = this.finish(candidate, MOST_TOKENS_CHANGED - candidate.cost);
      if (found) return found;
      if (round % THIRD_EDIT.every > 0 || candidate.changes.length > 1) continue;
      const further = this.successors(
        candidate,
        this.sitesOf(candidate.body),
        Math.min(2, MOST_TOKENS_CHANGED - 1 - candidate.cost),
      );
      queue.push(...this.ranked(further).slice(0, THIRD_EDIT.kept));
      queue.sort((a, b) => a.rank - b.rank);
    }
    return undefined;
  }

  private ranked(candidates: readonly Candidate[]): { candidate: Candidate; rank: number }[] {
    return candidates
      .map((candidate) => ({
        candidate,
        rank: this.oracle.faults(candidate.body, EXAMPLES_SCORED) + candidate.cost * COST_WEIGHT,
      }))
      .sort((a, b) => a.rank - b.rank);
  }

  /** Looks for one more edit that makes the candidate right. */
  private finish(candidate: Candidate, most: number): Repair | undefined {
    const tries = this.sitesOf(candidate.body, true).flatMap((site) =>
      this.editsAt(site, most).map((edit) => ({ site, edit })),
    );
    for (const { site, edit } of tries.sort((a, b) => a.edit.cost - b.edit.cost)) {
      const body = site.put(edit.term);
      // A repair that works by making a part always empty teaches nothing.
      if (!this.oracle.passes(body) || emptyParts(body) > emptyParts(this.start.body)) continue;
      const { span } = this.start.body;
      const text = rewritten(this.start.body, body, this.own, this.fields);
      if (tokensChanged(span, text) > MOST_TOKENS_CHANGED || !this.oracle.confirms(body)) continue;
      return { changes: applied(candidate, site, edit).changes, text, span };
    }
    return undefined;
  }

  private successors(candidate: Candidate, sites: readonly Site[], most: number): Candidate[] {
    return sites.flatMap((site) => this.editsAt(site, most).map((edit) => applied(candidate, site, edit)));
  }

  private editsAt({ term, ingredients }: Site, most: number): Edit[] {
    let known = this.edits.get(ingredients);
    if (!known) this.edits.set(ingredients, (known = new Map()));
    let edits = known.get(term);
    if (!edits) {
      known.set(term, (edits = editsOf(term, ingredients)));
      this.oracle.spend(EDIT_PRICE * edits.length);
    }
    return edits.filter(({ cost }) => cost <= most);
  }

  /** With `decisive`, only those where one edit could make the body right in every example. */
  private sitesOf(body: Term, decisive = false): Site[] {
    const sites: Site[] = [];
    const visit = (site: Site): void => {
      const { term, put } = site;
      if (decisive && term !== body && !this.couldDecide(site)) return;
      sites.push(site);
      const children = childrenOf(term);
      const origin = this.own.has(term) ? term : (term as Copy).origin;
      for (const [at, child] of children.entries()) {
        const written = this.own.has(child) ? child : (child as Copy).origin;
        // The body of a macro is written elsewhere.
        if (origin && written && !isInside(written.span, origin.span) && childrenOf(origin)[at] === written) continue;
        visit({
          term: child,
          span: written?.span ?? site.span,
          ingredients: scopeOf(term, at, site.ingredients),
          polarity: site.polarity * polarityOf(term, at),
          put: (other) => put(withChildren(term, children.with(at, other), origin)),
        });
      }
    };
    const polarity = body.sort === 'formula' ? 1 : 0;
    visit({ term: body, span: this.start.body.span, ingredients: this.ingredients, polarity, put: (term) => term });
    return sites;
  }

  /** No term can do better here than the largest does where the body must be true, or the smallest where it must be false. */
  private couldDecide({ term, polarity, put }: Site): boolean {
    if (polarity === 0 || term.sort === 'number' || (term.sort === 'relation' && term.type.arity > 2)) return true;
    return [true, false].every((truth) => this.oracle.covers(put(extreme(term, truth === polarity > 0)), truth));
  }
}

function applied({ changes, cost }: Candidate, site: Site, edit: Edit): Candidate {
  const change = { span: site.span, advice: ADVICE[edit.kind] };
  return { body: site.put(edit.term), changes: [...changes, change], cost: cost + edit.cost };
}

function isInside(inner: Span, outer: Span): boolean {
  return inner.source === outer.source && inner.start >= outer.start && inner.end <= outer.end;
}

/** True or false, or everything or nothing. */
function extreme(term: Formula | Relation, largest: boolean): Term {
  const { span } = term;
  if (term.sort === 'formula') return { sort: 'formula', kind: largest ? 'and' : 'or', operands: [], span };
  if (!largest) return { sort: 'relation', kind: 'empty', type: term.type, span };
  const type = typeOfSig(UNIV);
  const int = { sort: 'relation', kind: 'sig', sig: UNIV, type, span } as const;
  return term.type.arity === 1
    ? int
    : { sort: 'relation', kind: 'product', left: int, right: int, type: term.type, span };
}

function scopeOf(term: Term, child: number, outer: Ingredients): Ingredients {
  if (term.kind === 'let' && child === 1 && term.value.sort === 'relation') {
    const { variable, value, span } = term;
    return outer.with([{ sort: 'relation', kind: 'variable', variable, type: value.type, span }]);
  }
  return 'declarations' in term ? outer.with(argumentsFor(term.declarations.slice(0, child), term.span)) : outer;
}

function polarityOf(term: Term, child: number): number {
  switch (term.kind) {
    case 'not':
      return -1;
    case 'implies':
    case 'in':
      return child === 0 ? -1 : 1;
    case 'difference':
      return child === 0 ? 1 : -1;
    case 'count':
      return { some: 1, no: -1, lone: -1, one: 0 }[term.test];
    case 'quantified': {
      const isBody = child === childrenOf(term).length - 1;
      const isPlain = term.declarations.every(({ bound }) => bound.kind === 'within' && bound.multiplicity === 'one');
      return isPlain ? { all: isBody ? 1 : -1, some: 1, no: -1, lone: -1, one: 0 }[term.quantifier] : 0;
    }
    case 'let':
      return child;
    default:
      return MONOTONE.has(term.kind) ? 1 : 0;
  }
}

const MONOTONE = new Set<Term['kind']>([
  'and', 'or', 'always', 'eventually', 'after', 'historically', 'once', 'before', 'until', 'releases', 'since', 'triggered',
  'union', 'intersection', 'join', 'product', 'domain', 'range', 'transpose', 'closure', 'reflexiveClosure', 'prime',
]); // prettier-ignore
