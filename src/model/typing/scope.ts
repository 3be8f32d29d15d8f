// An expression is checked in two passes. Types go up, in an `Unresolved` that keeps every meaning of an overloaded name.
// Then the type that matters to the context comes down, and picks one.
import type { Source, Span } from '../../syntax/source.js';
import type { Expr } from '../../syntax/tree.js';
import type { Named } from '../log.js';
import type { Sig } from '../model.js';
import type { CallableSymbol, FieldSymbol, Header, Job, ModuleKey } from '../names/symbols.js';
import type { Bound, Multiplicity, Relation, Term, Type, Variable } from '../terms.js';

export interface Typing {
  /** At most one of each arity. Only an overloaded name gives several, or a formula beside them. */
  readonly types: readonly Type[];
  readonly formula: boolean;
}

/** The multiplicities written in an expression, which count only where it is a bound. */
export type Shape =
  | { readonly kind: 'keyword'; readonly multiplicity: Multiplicity; readonly inner?: Shape }
  | {
      readonly kind: 'arrow';
      readonly leftMultiplicity: Multiplicity;
      readonly rightMultiplicity: Multiplicity;
      readonly left?: Shape;
      readonly right?: Shape;
      readonly sequence: boolean;
    };

/** One that has no type and is no formula has no meaning, and `resolve` says why unless that has been said. */
export interface Unresolved extends Typing {
  readonly span: Span;
  /** Gives nothing after an error. */
  resolve(relevant: Typing): Term | undefined;
  readonly shape?: Shape;
  /** The shape that braces or a macro have covered. */
  readonly coveredShape?: Shape;
  /** The meanings of a name and of the arguments applied to it so far. */
  readonly candidates?: readonly Candidate[];
  /** Of a macro that lacks arguments. */
  readonly supply?: (argument: Expr, scope: Scope, span: Span) => Unresolved;
}

export interface Call {
  readonly symbol: CallableSymbol;
  readonly header: Header;
  readonly args: readonly Unresolved[];
  readonly nameSpan: Span;
}

/** One meaning of a name. Among those that fit, the lowest penalty wins. */
export type Candidate = { readonly target: Named; readonly penalty: number } & (
  | { readonly state: 'value'; readonly inferred: Unresolved }
  /** It has too few arguments, or ones that do not fit. */
  | { readonly state: 'call'; readonly call: Call }
  | { readonly state: 'stuck'; readonly explain: () => undefined }
);

/** A variable or a macro's parameter, and through `outer` those around it. */
export interface Local extends Named {
  readonly outer?: Local;
  readonly type?: Type;
  readonly at: (span: Span) => Unresolved;
  /** Of a quantifier, whose variables are the same in every state. */
  readonly rigid?: Variable;
  /** Of a quantified variable or a parameter. */
  readonly bound?: Bound;
  used: boolean;
}

export interface Scope {
  readonly job: Job;
  readonly module: ModuleKey;
  /** Which names can be seen: a field's bound and a function's head see fewer than a body. */
  readonly place: 'body' | 'head' | 'bound' | 'definition';
  readonly locals?: Local;
  /** In a signature's fields or appended fact. A macro expanded there has no `self`. */
  readonly within?: { readonly sig: Sig; readonly self?: (span: Span) => Relation; readonly field?: FieldSymbol };
  /** The macros being expanded, outermost first. */
  readonly macros: readonly Named[];
  /** In text that is checked more than once, which counts against the limit on expansion. */
  readonly expanding?: boolean;
  /** The atoms and witnesses of an instance. */
  readonly instance?: (name: string, span: Span) => Relation | undefined;
  readonly infer: (expr: Expr, scope: Scope) => Unresolved;
}

type Observer = (expr: Expr, inferred: Unresolved, scope: Scope) => void;

const observers = new WeakMap<Source, Observer>();

/** Tells the observer of each expression of that source, when it is checked. The search for fixes reads types so. */
export function observe(source: Source, observer: Observer): void {
  observers.set(source, observer);
}

export const report: Observer = (expr, inferred, scope) => observers.get(expr.span.source)?.(expr, inferred, scope);

export function findLocal(scope: Scope, name: string): Local | undefined {
  let local = scope.locals;
  while (local && local.name !== name) local = local.outer;
  return local;
}

export function localNames(scope: Scope): string[] {
  const names = [];
  for (let local = scope.locals; local; local = local.outer) names.push(local.name);
  return names;
}
