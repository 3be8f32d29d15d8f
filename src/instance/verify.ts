// The check on every instance before it is shown: declarations, facts and the command. Scopes are not its concern.
import type { Command, Fact, Field, Model, Sig } from '../model/model.js';
import type { Formula, Term, Variable } from '../model/terms.js';
import { relationsOf } from '../model/walk.js';
import type { Span } from '../syntax/source.js';
import { conforms, fits } from './bounds.js';
import { tuplesAt, type Instance, type InstanceRelation, type Tuple } from './instance.js';
import { Interpreter, type Settings } from './interpreter.js';
import { pastDepth } from './structure.js';
import { FALSE, TooManyValues, TRUE, truthOf, UNDECIDED, withinLimits, type Truth } from './undecided.js';
import { areEqual, atomSet, isSubset, overlap, union, type TupleSet } from './tuples.js';
import { Universe } from './universe.js';

export { Interrupted, type Overflow } from './interpreter.js';

/** The instance breaks the constraint at `span`. */
export class Mismatch extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

export interface VerifyOptions extends Settings {
  /** Values to try first for existential variables. They are checked like any other, so a wrong one does no harm. */
  readonly hints?: ReadonlyMap<Variable, readonly (readonly Tuple[])[]>;
  /** Limits the work on quantifiers over sets, and accepts a formula that they leave undecided. */
  readonly mostBindings?: number;
}

/**
 * Throws Mismatch unless the instance satisfies the model and the command (for a check, its negation).
 * Returns the variables that left a formula undecided, of which there can be some only with `mostBindings`.
 */
export function verify(model: Model, command: Command, instance: Instance, options: VerifyOptions = {}): Variable[] {
  return withinLimits(command.span, () => {
    const verifier = new Verifier(model, instance, options);
    const broken = verifier.check(command);
    if (broken) throw new Mismatch(`The instance breaks ${broken.what}.`, broken.span);
    return [...verifier.untried];
  });
}

export interface Broken {
  readonly what: string;
  readonly span: Span;
}

/** The first constraint that `verify` would object to. */
export function brokenConstraint(
  model: Model,
  command: Command,
  instance: Instance,
  options: VerifyOptions = {},
): Broken | undefined {
  return withinLimits(command.span, () => new Verifier(model, instance, options).check(command));
}

const NO_CANDIDATES: readonly TupleSet[] = [];

class Verifier {
  readonly untried = new Set<Variable>();
  private readonly universe: Universe;
  private readonly states: number;
  /** Most instances are settled by the hints, so all subsets are tried only for what `quick` leaves undecided. */
  private readonly quick: Interpreter;
  private thorough: Interpreter | undefined;
  private readonly hints = new Map<Variable, readonly TupleSet[]>();

  constructor(
    private readonly model: Model,
    private readonly instance: Instance,
    private readonly options: VerifyOptions,
  ) {
    this.universe = new Universe(instance);
    this.states = instance.trace?.length ?? 1;
    this.quick = this.interpreter(0);
  }

  check(command: Command): Broken | undefined {
    const { sigs, fields, facts } = this.model;
    for (const sig of sigs) {
      const sound = this.isWellFormed(this.universe.sigs.get(sig.label), 1, sig.variable);
      if (!sound) return { what: `the declaration of ${sig.label}`, span: sig.span };
    }
    for (const field of fields) {
      const sound = this.isWellFormed(this.universe.fields.get(field.label), field.type.arity, field.variable);
      if (!sound) return { what: `the declaration of ${field.label}`, span: field.span };
    }
    const sig = this.misplacedSig() ?? sigs.find((each) => !this.sigHolds(each));
    if (sig) return { what: `the declaration of ${sig.label}`, span: sig.span };
    const field = fields.find((each) => !this.fieldHolds(each));
    if (field) return { what: `the declaration of ${field.label}`, span: field.span };
    for (const { name, formula, appended } of facts) {
      for (const part of formula.kind === 'and' ? formula.operands : [formula]) {
        const holds = appended ? this.holdsForEach(part, appended.sig, appended.self) : this.has(part, TRUE);
        if (!holds) return { what: name ? `the fact ${name}` : 'a fact', span: part.span };
      }
    }
    const disordered = facts.map((fact) => this.disorderedEnum(fact)).find(Boolean);
    if (disordered) return { what: `the order of ${disordered.label}`, span: disordered.span };
    if (this.has(command.formula, command.kind === 'run' ? TRUE : FALSE)) return undefined;
    return { what: `the command ${command.label}`, span: command.span };
  }

  private interpreter(mostBindings: number): Interpreter {
    return new Interpreter(this.universe, this.options, (...args) => this.hintsFor(...args), mostBindings);
  }

  private hintsFor(variable: Variable, arity: number): readonly TupleSet[] {
    const given = this.options.hints?.get(variable);
    if (!given) return NO_CANDIDATES;
    let values = this.hints.get(variable);
    if (!values) this.hints.set(variable, (values = given.map((tuples) => this.universe.encode(tuples, arity))));
    return values;
  }

  /** It has one value, or one for each state if it may vary, and each is a set of tuples of known atoms. */
  private isWellFormed(relation: InstanceRelation | undefined, arity: number, variable: boolean): boolean {
    if (!relation || (relation.values.length !== 1 && relation.values.length !== this.states)) return false;
    return relation.values.every((_, state) => {
      const value = this.universe.valueOf(relation, arity, state);
      if (value.codes.length !== tuplesAt(relation, state).length) return false;
      return variable || state === 0 || areEqual(value, this.universe.valueOf(relation, arity, 0));
    });
  }

  /** Each atom has one most specific signature, the same in every state in which it exists. */
  private misplacedSig(): Sig | undefined {
    const homes = new Map<number, Sig>();
    for (let state = 0; state < this.states; state++) {
      const current = new Map<number, Sig>();
      for (const sig of this.model.sigs) {
        if (sig.subset) continue;
        for (const atom of this.quick.sig(sig, state, sig.span).codes) {
          if (current.get(atom) !== (sig.parent?.builtin ? undefined : sig.parent)) return sig;
          current.set(atom, sig);
        }
      }
      for (const [atom, sig] of current) {
        const extensible = !sig.abstract || !this.model.sigs.some(({ parent }) => parent === sig);
        if (!extensible || (homes.get(atom) ?? sig) !== sig) return sig;
        homes.set(atom, sig);
      }
    }
    return undefined;
  }

  private sigHolds(sig: Sig): boolean {
    for (let state = 0; state < this.states; state++) {
      const value = this.quick.sig(sig, state, sig.span);
      if (!fits(value.codes.length, sig.multiplicity ?? 'set')) return false;
      if (!sig.subset) continue;
      const parents = sig.subset.of.map((parent) => this.quick.sig(parent, state, sig.span)).reduce(union);
      if (!(sig.subset.equal ? areEqual(value, parents) : isSubset(value, parents))) return false;
    }
    return true;
  }

  private fieldHolds(field: Field): boolean {
    const { algebra } = this.universe;
    const { value: declared, span } = field;
    const terms = declared.kind === 'bounded' ? relationsOf(declared.bound) : [declared.definition];
    return this.always(terms, (interpreter, at) => {
      const value = interpreter.field(field, at, span);
      const owners = interpreter.sig(field.owner, at, span);
      if (!isSubset(algebra.heads(value, 1), owners)) return FALSE;
      if (field.disjointFrom.some((other) => overlap(value, interpreter.field(other, at, span)))) return FALSE;
      if (field.disjointValues && algebra.tails(value, value.arity - 1).codes.length < value.codes.length) return FALSE;
      const fitting = owners.codes.every((owner) => {
        const bindings = interpreter.root.with(field.self, atomSet(owner));
        const row = algebra.after(value, owner, 1);
        if (declared.kind === 'defined') return areEqual(row, interpreter.relation(declared.definition, bindings, at));
        return conforms(row, declared.bound, this.universe, (set) => interpreter.relation(set, bindings, at));
      });
      return truthOf(fitting);
    });
  }

  /** util/ordering allows any total order, but that of an enum is the one written. */
  private disorderedEnum({ formula, appended, span }: Fact): Sig | undefined {
    const order = formula.kind === 'and' ? formula.operands[0] : formula;
    if (!appended || !span.source.library || order?.kind !== 'totalOrder') return undefined;
    if (order.set.kind !== 'sig' || !order.set.sig.enum) return undefined;
    const { sig } = order.set;
    const bindings = this.quick.root.with(appended.self, this.quick.sig(appended.sig, 0, span));
    const next = this.quick.relation(order.next, bindings, 0);
    const members = this.model.sigs
      .filter(({ parent }) => parent === sig)
      .map((member) => this.quick.sig(member, 0, span));
    const asWritten = members
      .slice(1)
      .every((member, i) => areEqual(this.universe.algebra.join(members[i], next), member));
    return asWritten ? undefined : sig;
  }

  private holdsForEach(formula: Formula, sig: Sig, self: Variable): boolean {
    return this.always([formula], (interpreter, at) => {
      let truth = TRUE;
      for (const atom of interpreter.sig(sig, at, formula.span).codes) {
        truth = Math.min(truth, interpreter.formula(formula, interpreter.root.with(self, atomSet(atom)), at));
        if (truth === FALSE) break;
      }
      return truth;
    });
  }

  private always(terms: readonly Term[], test: (interpreter: Interpreter, at: number) => Truth): boolean {
    const judge = (interpreter: Interpreter): Truth =>
      this.instance.trace
        ? interpreter.timeline.unary('always', (at) => test(interpreter, at), 0)
        : test(interpreter, 0);
    return this.settle(terms, TRUE, judge);
  }

  private has(formula: Formula, truth: Truth): boolean {
    return this.settle([formula], truth, (interpreter) => interpreter.formula(formula, interpreter.root, 0));
  }

  private settle(terms: readonly Term[], wanted: Truth, judge: (interpreter: Interpreter) => Truth): boolean {
    const attempt = (interpreter: Interpreter): Truth => {
      const recursion = this.options.recursion ?? 0;
      if (this.instance.trace)
        for (const term of terms) interpreter.timeline.allowPastDepth(pastDepth(term, recursion));
      interpreter.skipped.clear();
      try {
        return judge(interpreter);
      } catch (error) {
        if (error instanceof TooManyValues) return UNDECIDED;
        throw error;
      }
    };
    const { mostBindings } = this.options;
    let truth = attempt(this.quick);
    if (truth === UNDECIDED) truth = attempt((this.thorough ??= this.interpreter(mostBindings ?? Infinity)));
    if (truth !== UNDECIDED || mostBindings === undefined) return truth === wanted;
    for (const variable of this.thorough!.skipped) this.untried.add(variable);
    return true;
  }
}
