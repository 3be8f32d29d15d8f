// The formulas of a model as a tree with every call unfolded, which says where the next state is read.
// Nothing here looks at an instance, or at what anything is called.
import { variablesIn } from '../../instance/structure.js';
import type { Fun, Predicate, Sig } from '../../model/model.js';
import type { Formula, MacroUse, Relation, Term, Variable } from '../../model/terms.js';
import { typeOfSig, UNIV } from '../../model/types.js';
import { boundsOf, childrenOf, someTerm } from '../../model/walk.js';

/** `written` is present for a macro: so many arguments are its own, and the rest pass on the variables that it reads. */
export type Call = Formula & { readonly kind: 'call'; readonly written?: number };

export interface Part {
  readonly formula: Formula;
  /** The operands; for a call, a `let` or a quantifier, the body. A comparison has none. */
  readonly parts: readonly Part[];
  /** A key for each state that it reads. With primes there are two or none, since the present needs no key. */
  readonly states: ReadonlySet<string>;
  /** It relates a state to the next. */
  readonly isStep: boolean;
  /** It is a frame condition: all that it says of the next state is that something stays the same. */
  readonly isFrame: boolean;
  /** It demands its last part of every step: `always`, or `all` over ordered states. */
  readonly repeats: boolean;
}

/** What the `let` variables and parameters stand for. */
type Substitution = ReadonlyMap<Variable, Substitute>;

interface Substitute {
  readonly term: Term;
  readonly within: Substitution;
  states?: ReadonlySet<string>;
}

const NO_STATE: ReadonlySet<string> = new Set();
const NOW_AND_NEXT: ReadonlySet<string> = new Set(['now', 'next']);

/** These read states other than the next, so an action under one says nothing of the present step. */
const FAR_REACHING = new Set<Term['kind']>([
  'always', 'eventually', 'until', 'releases', 'historically', 'once', 'before', 'since', 'triggered',
]); // prettier-ignore

export class Outliner {
  private readonly active: (Predicate | Fun)[] = [];
  private readonly numbers = new Map<object, number>();
  private readonly backwards = new Set<string>();

  /** `over` is the label of the ordered signature that serves as time. Without it, primes and `after` do. */
  constructor(
    readonly over: string | undefined,
    private readonly poll: () => void,
  ) {}

  /** Whether the term stands for ordered states. */
  isState(term: Term): term is Relation {
    if (this.over === undefined || term.sort !== 'relation' || term.type.arity !== 1) return false;
    const isTime = (sig: Sig | undefined): boolean => !!sig && (sig.label === this.over || isTime(sig.parent));
    return term.type.products.length > 0 && term.type.products.every(([sig]) => isTime(sig));
  }

  /** Whether the second of these ordered states is reached against the order, as `t.prev` is. */
  looksBack(states: Part['states']): boolean {
    return [...states].some((key) => this.backwards.has(key));
  }

  outline(formula: Formula, within: Substitution = new Map()): Part {
    this.poll();
    if (formula.expansionOf && !formula.expansionOf.nameSpan.source.library)
      return this.outline(callOfMacro(formula, formula.expansionOf), within);
    const parts = this.partsOf(formula, within);
    const repeats = this.repeats(formula, parts);
    let states = parts.length > 0 ? unionOf(parts.map((part) => part.states)) : this.statesOf(formula, within);
    if (formula.kind === 'quantified')
      states = unionOf([states, ...boundsOf(formula.declarations).map((bound) => this.statesOf(bound, within))]);
    if (formula.kind === 'after') states = NOW_AND_NEXT;
    if (repeats || FAR_REACHING.has(formula.kind)) states = NO_STATE;
    const isStep = states.size > 1;
    return { formula, parts, states, isStep, isFrame: isStep && this.isFrame(formula, parts, within), repeats };
  }

  private partsOf(formula: Formula, within: Substitution): Part[] {
    if (formula.kind === 'let' || formula.kind === 'call')
      return this.inside(formula, within, (body, inner) => [this.outline(body as Formula, inner)]) ?? [];
    if (formula.kind === 'quantified') return [this.outline(formula.body, within)];
    return childrenOf(formula).flatMap((child) => (child.sort === 'formula' ? this.outline(child, within) : []));
  }

  private repeats(formula: Formula, parts: readonly Part[]): boolean {
    if (formula.kind !== 'quantified') return formula.kind === 'always';
    return formula.quantifier === 'all' && parts[0].isStep && boundsOf(formula.declarations).some(this.isState, this);
  }

  private isFrame(formula: Formula, parts: readonly Part[], within: Substitution): boolean {
    if (formula.kind === 'equal' || formula.kind === 'iff')
      return this.shapeOf(formula.left, within, true) === this.shapeOf(formula.right, within, true);
    if (formula.kind === 'not' || formula.kind === 'after') return false;
    return parts.some((part) => part.isFrame) && parts.every((part) => part.isFrame || part.states.size === 0);
  }

  /** Undefined for a recursive call. */
  private inside<T>(
    term: Term & { readonly kind: 'let' | 'call' },
    within: Substitution,
    read: (body: Term, inner: Substitution) => T,
  ): T | undefined {
    if (term.kind === 'let') return read(term.body, new Map(within).set(term.variable, { term: term.value, within }));
    const { callee, args } = term;
    if (this.active.includes(callee)) return undefined;
    this.active.push(callee);
    const value = read(callee.body, new Map(parametersOf(callee).map((it, i) => [it, { term: args[i], within }])));
    this.active.pop();
    return value;
  }

  private statesOf(term: Term, within: Substitution): ReadonlySet<string> {
    this.poll();
    if (term.kind === 'prime' || term.kind === 'after') return NOW_AND_NEXT;
    if (FAR_REACHING.has(term.kind)) return NO_STATE;
    if (term.kind === 'variable') {
      const it = within.get(term.variable);
      return it ? (it.states ??= this.statesOf(it.term, it.within)) : NO_STATE;
    }
    if (term.kind === 'let' || term.kind === 'call')
      return this.inside(term, within, (body, inner) => this.statesOf(body, inner)) ?? NO_STATE;
    return unionOf(
      childrenOf(term).map((child) => {
        if (term.kind !== 'join' || !this.isState(child) || this.isState(term)) return this.statesOf(child, within);
        // A fixed state, such as `first`, is no end of a step.
        const key = this.shapeOf(child, within, false);
        if (!key.includes('?')) return NO_STATE;
        if (isBackwards(child, within)) this.backwards.add(key);
        return new Set([key]);
      }),
    );
  }

  /** The same text for terms that are alike once substituted. `timeless` ignores the state in which they are read. */
  private shapeOf(term: Term, within: Substitution, timeless: boolean): string {
    this.poll();
    if (timeless && this.isState(term)) return 'state';
    if (timeless && (term.kind === 'prime' || term.kind === 'after')) return this.shapeOf(term.operand, within, true);
    if (term.kind === 'variable') {
      const it = within.get(term.variable);
      return it ? this.shapeOf(it.term, it.within, timeless) : `?${this.numberOf(term.variable)}`;
    }
    if (term.kind === 'let') return this.inside(term, within, (body, inner) => this.shapeOf(body, inner, timeless))!;
    const details = Object.entries(term).flatMap(([key, value]: [string, unknown]) => {
      if (key === 'sig' || key === 'field' || key === 'callee') return this.numberOf(value as object);
      return typeof value === 'object' ? [] : JSON.stringify(value)?.replaceAll('?', '');
    });
    return `${details.join(' ')}(${childrenOf(term).map((child) => this.shapeOf(child, within, timeless))})`;
  }

  private numberOf(entity: object): number {
    if (!this.numbers.has(entity)) this.numbers.set(entity, this.numbers.size);
    return this.numbers.get(entity)!;
  }
}

/** The arguments as they are written. */
export function argumentsOf({ args, written }: Call): readonly Relation[] {
  return args.slice(0, written);
}

export function parametersOf({ parameters }: Predicate | Fun): Variable[] {
  return parameters.flatMap(({ variables }) => variables);
}

/** An expanded macro as the call of a predicate with the same meaning. */
function callOfMacro(formula: Formula, { name, nameSpan, params, args }: MacroUse): Call {
  const free = new Set(variablesIn(formula));
  const passed: Relation[] = [];
  const variables: Variable[] = params.map((param) => ({ name: param, span: nameSpan }));
  someTerm([formula], (term) => {
    // An argument is substituted, so a `let` variable that is a formula or a number passes as well as a relation.
    if (term.kind === 'variable' && free.delete(term.variable)) {
      variables.push(term.variable);
      passed.push(term as Relation);
    }
    return false;
  });
  const set = { sort: 'relation', kind: 'sig', sig: UNIV, type: typeOfSig(UNIV), span: nameSpan } as const;
  const bound = { kind: 'within', multiplicity: 'set', set, span: nameSpan } as const;
  const parameters = [{ variables, disjoint: false, bound, span: nameSpan }];
  const body = { ...formula, expansionOf: undefined };
  const callee: Predicate = {
    kind: 'pred',
    name,
    label: name,
    private: false,
    span: nameSpan,
    nameSpan,
    parameters,
    body,
  };
  return {
    sort: 'formula',
    kind: 'call',
    callee,
    args: [...args, ...passed],
    span: formula.span,
    written: args.length,
  };
}

/** `t.prev` is `t` joined with a transpose, and `next.t` has the state on the right. */
function isBackwards(term: Term, within: Substitution): boolean {
  const it = term.kind === 'variable' ? within.get(term.variable) : undefined;
  if (it) return isBackwards(it.term, it.within);
  if (term.kind !== 'join') return false;
  return (term.right.type.arity === 1) !== someTerm([term], ({ kind }) => kind === 'transpose', { throughCalls: true });
}

function unionOf(sets: readonly ReadonlySet<string>[]): ReadonlySet<string> {
  const filled = sets.filter((set) => set.size > 0);
  return filled.length > 1 ? new Set(filled.flatMap((set) => [...set])) : (filled[0] ?? NO_STATE);
}
