// Declared names before they are checked. A symbol lasts as long as its paragraph, so it can be compared across sessions.
import type { Decl, MacroParagraph } from '../../syntax/tree.js';
import type * as incremental from '../incremental.js';
import type { Named } from '../log.js';
import type { Field, Fun, Predicate, Sig } from '../model.js';
import type { Bound, Declaration, Formula, Type, Variable } from '../terms.js';

export type Unit<Value = unknown> = incremental.Unit<Names, Value>;
export type Version<Value = unknown> = incremental.Version<Names, Value>;
export type Job = incremental.Job<Names>;

/** Identifies a module with its arguments: the aliases that lead to it, such as "lib/ordering/". The root's is "". */
export type ModuleKey = string;

interface Member<Kind extends Named['kind'], Value> extends Named {
  readonly kind: Kind;
  readonly module: ModuleKey;
  readonly private: boolean;
  readonly unit: Unit<Value>;
}

export interface SigSymbol extends Member<'sig', Sig> {
  readonly meta?: boolean;
  /** Declared with no `extends` or `in`, so that it is apart from every other such signature. */
  readonly topLevel?: boolean;
}

export interface FieldSymbol extends Member<'field', Field> {
  readonly owner: SigSymbol;
  /** Absent for a field of a meta signature. */
  readonly decl?: Decl;
}

/** What a caller needs to know of a predicate or function. */
export interface Header {
  readonly parameters: readonly Declaration[];
  /** One for each variable of `parameters`. */
  readonly inputs: readonly { readonly variable: Variable; readonly type: Type; readonly bound: Bound }[];
  /** `dependent` where its bound mentions a parameter. */
  readonly result?: { readonly bound: Bound; readonly type: Type; readonly dependent: boolean };
}

export interface CallableSymbol extends Member<'pred' | 'fun', Predicate | Fun> {
  /** It has no header where the parameters or the result have an error. */
  readonly signature: Unit<{ readonly header?: Header }>;
}

export interface MacroSymbol extends Member<'macro', true> {
  readonly paragraph: MacroParagraph;
}

export type AssertSymbol = Member<'assert', Formula>;

/** Declared by something that did not parse or open. To use it is to fail, with no further message. */
export type BrokenSymbol = Member<'broken', never>;

export type Symbol = SigSymbol | FieldSymbol | CallableSymbol | MacroSymbol | AssertSymbol | BrokenSymbol;

export interface Names {
  /** Everything that the name, qualified or not, can mean in the module. */
  lookup(module: ModuleKey, name: string): readonly Symbol[];
  /** What the module itself declares by that name, in order. */
  declared(module: ModuleKey, name: string): readonly Symbol[];
  /** The fields of its name, in every module and in order, whose owners may overlap its own. It is among them. */
  rivalsOf(field: FieldSymbol): readonly FieldSymbol[];
  precedes(a: FieldSymbol, b: FieldSymbol): boolean;
  /** `S$` and `S$f` for each signature and field, where the model uses them. */
  metaAtoms(): readonly SigSymbol[];
  /** The next three are for advice alone. */
  visible(module: ModuleKey): readonly Symbol[];
  hidden(name: string): readonly Symbol[];
  aliases(module: ModuleKey): readonly string[];
}

export function isCallable(symbol: Symbol): symbol is CallableSymbol {
  return symbol.kind === 'pred' || symbol.kind === 'fun';
}

export function lookup(job: Job, module: ModuleKey, name: string): readonly Symbol[] {
  return job.observe((names) => names.lookup(module, name));
}

/** Whether one of the symbols is broken. If so, the job now depends on it. */
export function hitsBroken(job: Job, symbols: readonly Symbol[]): boolean {
  const broken = symbols.find((symbol) => symbol.kind === 'broken');
  if (broken) job.use(broken.unit);
  return broken !== undefined;
}
