// The meaning of each term in one instance, read straight from the definition. It shares nothing with the engine's
// translation, since it is the check on it.
import type { Field, Fun, Predicate, Sig } from '../model/model.js';
import { isStrict } from '../model/orders.js';
import type { Declaration, Formula, Numeric, Relation, Term, Variable } from '../model/terms.js';
import { isTemporalOperator } from '../model/walk.js';
import { Refusal } from '../syntax/diagnostic.js';
import type { Span } from '../syntax/source.js';
import { Bindings, frameOf, innermostOf } from './bindings.js';
import { conforms, fits, isWithin } from './bounds.js';
import { areEqualNumbers, unwrapped, wrap, type Counting } from './integers.js';
import { isLaxOrder, isStrictOrder } from './orders.js';
import { forEachBinding, type Ranging } from './quantifiers.js';
import { variablesIn } from './structure.js';
import { Timeline } from './timeline.js';
import { FALSE, missing, TooManyValues, TRUE, truthOf, UNDECIDED, type Truth } from './undecided.js';
import * as sets from './tuples.js';
import type { TupleSet } from './tuples.js';
import type { Universe } from './universe.js';

/** Thrown once `shouldStop` is true. */
export class Interrupted extends Error {}

/** A number that did not fit the bit width, and wrapped around. */
export interface Overflow {
  readonly term: Numeric;
  readonly value: number;
}

export interface Settings {
  /** How many times a function or predicate may call itself. At 0, the default, recursion is refused. */
  readonly recursion?: number;
  /** Polled often. It may also throw an error of its own. */
  readonly shouldStop?: () => boolean;
  /** Told of each wrap-around in what is evaluated; a part that cannot change the result may be skipped. */
  readonly onOverflow?: (overflow: Overflow) => void;
}

const POLL_EVERY = 256;

type Of<T extends Term, Kind> = T & { readonly kind: Kind };

export class Interpreter implements Ranging, Counting {
  readonly timeline: Timeline;
  /** Binds nothing, and remembers the values of closed terms. */
  readonly root = new Bindings();
  private readonly recursion: number;
  private readonly algebra: sets.Algebra;
  private polls = 0;
  /** The variables that had too many values to try, and the last of them. */
  readonly skipped = new Set<Variable>();
  private lastSkipped: Variable | undefined;

  constructor(
    readonly universe: Universe,
    private readonly settings: Settings,
    readonly candidates: Ranging['candidates'],
    /** After this much work, a variable over sets gets only its candidates. */
    private readonly mostBindings: number,
  ) {
    this.timeline = new Timeline(universe.instance.trace);
    this.recursion = settings.recursion ?? 0;
    this.algebra = universe.algebra;
  }

  get exhaustive(): boolean {
    return this.polls < this.mostBindings;
  }

  poll(): void {
    if (this.polls++ % POLL_EVERY === 0 && this.settings.shouldStop?.()) throw new Interrupted('stopped');
  }

  /** Refuses a formula that is undecided. */
  holds(term: Formula, bindings: Bindings, at: number): boolean {
    const truth = this.formula(term, bindings, at);
    if (truth === UNDECIDED) throw new TooManyValues(this.lastSkipped as Variable);
    return truth === TRUE;
  }

  formula(term: Formula, bindings: Bindings, at: number): Truth {
    switch (term.kind) {
      case 'variable':
        return this.variable(term.variable, bindings, at) as Truth;
      case 'let':
        return this.formula(term.body, bindings.withTerm(term.variable, term.value), at);
      case 'not':
        return -this.formula(term.operand, bindings, at);
      case 'and':
      case 'or': {
        const sign = term.kind === 'or' ? 1 : -1;
        let best = FALSE;
        for (let i = 0; i < term.operands.length && best !== TRUE; i++) {
          best = Math.max(best, sign * this.formula(term.operands[i], bindings, at));
        }
        return sign * best;
      }
      case 'implies': {
        const premise = this.formula(term.left, bindings, at);
        return premise === FALSE ? TRUE : Math.max(-premise, this.formula(term.right, bindings, at));
      }
      case 'iff':
        return this.formula(term.left, bindings, at) * this.formula(term.right, bindings, at);
      case 'if': {
        const condition = this.formula(term.condition, bindings, at);
        if (condition === UNDECIDED) return UNDECIDED;
        return this.formula(condition === TRUE ? term.whenTrue : term.whenFalse, bindings, at);
      }
      case 'count':
        return truthOf(fits(this.relation(term.operand, bindings, at).codes.length, term.test));
      case 'equal':
        return truthOf(
          areEqualNumbers(this, term.left, term.right, bindings, at) ??
            sets.areEqual(this.relation(term.left, bindings, at), this.relation(term.right, bindings, at)),
        );
      case 'in': {
        const left = this.relation(term.left, bindings, at);
        return truthOf(isWithin(left, term.right, this.algebra, (set) => this.relation(set, bindings, at)));
      }
      case 'compare': {
        const gap = this.number(term.left, bindings, at) - this.number(term.right, bindings, at);
        return truthOf(gap === 0 ? term.op.endsWith('=') : term.op.startsWith(gap < 0 ? '<' : '>'));
      }
      default:
        return this.remembered(term, bindings, at) as Truth;
    }
  }

  relation(term: Relation, bindings: Bindings, at: number): TupleSet {
    switch (term.kind) {
      case 'variable':
        return this.variable(term.variable, bindings, at) as TupleSet;
      case 'sig':
        return this.sig(term.sig, at, term.span);
      case 'field':
        return this.field(term.field, at, term.span);
      default:
        return this.remembered(term, bindings, at) as TupleSet;
    }
  }

  number(term: Numeric, bindings: Bindings, at: number): number {
    const value = unwrapped(this, term, bindings, at);
    const wrapped = wrap(value, this.universe.numberWidth);
    if (wrapped !== value) this.settings.onOverflow?.({ term, value });
    return wrapped;
  }

  sig(sig: Sig, at: number, span: Span): TupleSet {
    const state = this.timeline.stateAt(at);
    if (sig.builtin) return this.universe.builtin(sig.builtin, state);
    const relation = this.universe.sigs.get(sig.label);
    if (!relation) throw missing(`the signature ${sig.label}`, span);
    return this.universe.valueOf(relation, 1, state);
  }

  field(field: Field, at: number, span: Span): TupleSet {
    const relation = this.universe.fields.get(field.label);
    if (!relation) throw missing(`the field ${field.label}`, span);
    return this.universe.valueOf(relation, field.type.arity, this.timeline.stateAt(at));
  }

  /** The bindings of the callee's body; undefined past the depth of recursion. */
  enter(callee: Fun | Predicate, args: readonly Relation[], bindings: Bindings, span: Span): Bindings | undefined {
    this.poll();
    if (bindings.activations(callee) <= this.recursion) return bindings.enter(callee, args);
    if (this.recursion > 0) return undefined;
    throw new Refusal('recursion', `\`${callee.name}\` calls itself. Allow that with \`%set recursion 3\`.`, span);
  }

  /** Visits every binding, or refuses. */
  each(declarations: readonly Declaration[], outer: Bindings, at: number, visit: (inner: Bindings) => void): void {
    const skipped = forEachBinding(this, declarations, outer, at, (inner) => {
      visit(inner);
      return false;
    });
    if (skipped) throw new TooManyValues(skipped);
  }

  variable(variable: Variable, bindings: Bindings, at: number): TupleSet | number {
    const frame = frameOf(variable, bindings);
    if (!frame.substitute) return frame.value as TupleSet;
    const { term, bindings: outer, values } = frame.substitute;
    if (term.kind === 'variable') return this.variable(term.variable, outer, at);
    return (values[at] ??= this[term.sort](term as never, outer, at));
  }

  /** Keeps the value for as long as the variables that the term reads keep theirs, where it may be asked for again. */
  private remembered(term: Formula | Relation, bindings: Bindings, at: number): TupleSet | number {
    let home = bindings.outer ? innermostOf(variablesIn(term), bindings) : bindings;
    if (home === bindings && home.outer && !isTemporalOperator(term)) {
      return this.compute(term, bindings, at);
    }
    // With recursion, even a closed term depends on the calls that lead to it.
    if (!home.outer && this.recursion === 0) home = this.root;
    return (home.valuesOf(term)[at] ??= this.compute(term, bindings, at));
  }

  private compute(term: Formula | Relation, bindings: Bindings, at: number): TupleSet | number {
    return term.sort === 'formula' ? this.decide(term, bindings, at) : this.build(term, bindings, at);
  }

  private decide(term: Formula, bindings: Bindings, at: number): Truth {
    const read = (set: Relation): TupleSet => this.relation(set, bindings, at);
    const signal = (formula: Formula) => (position: number) => this.formula(formula, bindings, position);
    switch (term.kind) {
      case 'quantified':
        return this.quantified(term, bindings, at);
      case 'call': {
        const inner = this.enter(term.callee, term.args, bindings, term.span);
        return inner ? this.formula(term.callee.body, inner, at) : FALSE;
      }
      case 'conforms':
        return truthOf(conforms(read(term.value), term.bound, this.universe, read));
      case 'totalOrder': {
        const strict = isStrict(term, this.universe.instance.sigs);
        const isOrder = strict ? isStrictOrder : isLaxOrder;
        return truthOf(isOrder(read(term.set), read(term.first), read(term.next), this.algebra));
      }
      case 'disjoint': {
        const values = term.operands.map(read);
        return truthOf(values.every((value, i) => values.slice(0, i).every((other) => !sets.overlap(value, other))));
      }
      case 'always':
      case 'eventually':
      case 'after':
      case 'historically':
      case 'once':
      case 'before':
        return this.timeline.unary(term.kind, signal(term.operand), at);
      case 'until':
      case 'releases':
      case 'since':
      case 'triggered':
        return this.timeline.binary(term.kind, signal(term.left), signal(term.right), at);
      case 'variable':
      case 'let':
      case 'not':
      case 'and':
      case 'or':
      case 'implies':
      case 'iff':
      case 'if':
      case 'count':
      case 'equal':
      case 'in':
      case 'compare':
        return this.formula(term, bindings, at);
    }
  }

  /** Counts the bindings that make the body true (for `all`, false), until more could change nothing. */
  private quantified(term: Of<Formula, 'quantified'>, bindings: Bindings, at: number): Truth {
    const sought = term.quantifier === 'all' ? FALSE : TRUE;
    const test = term.quantifier === 'all' ? 'no' : term.quantifier;
    const enough = test === 'one' || test === 'lone' ? 2 : 1;
    let found = 0;
    let undecided = false;
    const skipped = forEachBinding(this, term.declarations, bindings, at, (inner) => {
      const truth = this.formula(term.body, inner, at);
      if (truth === UNDECIDED) undecided = true;
      return truth === sought && ++found === enough;
    });
    if (skipped) this.skipped.add((this.lastSkipped = skipped));
    return found < enough && (skipped || undecided) ? UNDECIDED : truthOf(fits(found, test));
  }

  private build(term: Relation, bindings: Bindings, at: number): TupleSet {
    const { algebra, universe } = this;
    switch (term.kind) {
      case 'variable':
      case 'sig':
      case 'field':
        return this.relation(term, bindings, at);
      case 'let':
        return this.relation(term.body, bindings.withTerm(term.variable, term.value), at);
      case 'if':
        return this.relation(this.holds(term.condition, bindings, at) ? term.whenTrue : term.whenFalse, bindings, at);
      case 'call': {
        const inner = this.enter(term.callee, term.args, bindings, term.span);
        return inner ? this.relation(term.callee.body, inner, at) : sets.emptySet(term.type.arity);
      }
      case 'empty':
        return sets.emptySet(term.type.arity);
      case 'iden':
        return this.identity(at);
      case 'successor':
        return universe.successor();
      case 'string':
        return this.atom(`"${term.value}"`, 'string', term.span);
      case 'atom':
        return this.atom(term.name, 'atom', term.span);
      case 'witness': {
        const witness = universe.instance.witnesses.find(({ label }) => label === term.name);
        if (!witness) throw missing(`the witness ${term.name}`, term.span);
        return universe.valueOf(witness, witness.arity, this.timeline.stateAt(at));
      }
      case 'singleton':
        return universe.singleton(this.number(term.operand, bindings, at));
      case 'prime':
        return this.relation(term.operand, bindings, this.timeline.fold(at + 1));
      case 'transpose':
        return algebra.rotate(this.relation(term.operand, bindings, at), 1);
      case 'closure':
        return algebra.closure(this.relation(term.operand, bindings, at));
      case 'reflexiveClosure':
        return sets.union(algebra.closure(this.relation(term.operand, bindings, at)), this.identity(at));
      case 'comprehension':
        return this.comprehension(term, bindings, at);
      case 'difference':
        if (isLiteral(term.left, 0) && isLiteral(term.right, universe.max + 1)) return universe.singleton(universe.min);
        return sets.difference(this.relation(term.left, bindings, at), this.relation(term.right, bindings, at));
      case 'union':
      case 'intersection':
        return sets[term.kind](this.relation(term.left, bindings, at), this.relation(term.right, bindings, at));
      case 'override':
      case 'join':
      case 'product':
      case 'domain':
      case 'range':
        return algebra[term.kind](this.relation(term.left, bindings, at), this.relation(term.right, bindings, at));
    }
  }

  private identity(at: number): TupleSet {
    return this.algebra.identity(this.universe.builtin('univ', this.timeline.stateAt(at)));
  }

  private atom(name: string, noun: string, span: Span): TupleSet {
    const atom = this.universe.numberOf(name);
    if (atom === undefined) throw missing(`the ${noun} ${name}`, span);
    return sets.atomSet(atom);
  }

  private comprehension(term: Of<Relation, 'comprehension'>, bindings: Bindings, at: number): TupleSet {
    const variables = term.declarations.flatMap((declaration) => declaration.variables);
    const codes: number[] = [];
    this.each(term.declarations, bindings, at, (inner) => {
      if (!this.holds(term.body, inner, at)) return;
      const atoms = variables.map((variable) => frameOf(variable, inner).value as TupleSet);
      if (codes.length === sets.MOST_TUPLES) throw new sets.TooLarge(`over ${codes.length} tuples`);
      codes.push(atoms.reduce((head, atom) => this.algebra.product(head, atom)).codes[0]);
    });
    return sets.setOf(variables.length, codes);
  }
}

function isLiteral(term: Relation, value: number): boolean {
  return term.kind === 'singleton' && term.operand.kind === 'literal' && term.operand.value === value;
}
