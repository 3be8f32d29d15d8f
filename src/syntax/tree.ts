import type { Diagnostic } from './diagnostic.js';
import type { Span } from './source.js';
import type { Token } from './token.js';

/**
 * No expression in a tree is deeper than this, so later phases may recurse freely. To keep it so, the parser
 * regroups a long chain of one associative operator (`and`, `or`, `+`, `&`, `++`) into a balanced tree.
 */
export const MAX_DEPTH = 500;

/** A name as written: qualified ones hold their slashes ("this/A", "util/ordering"), declared ones their primes ("s'"). */
export interface Name {
  readonly text: string;
  readonly span: Span;
}

export type Multiplicity = 'set' | 'one' | 'lone' | 'some';
export type Quantifier = 'all' | 'no' | 'some' | 'lone' | 'one' | 'sum';

/** Synonyms are given in one spelling. Parentheses leave no node. */
export type UnaryOperator =
  | 'not' | 'always' | 'eventually' | 'after' | 'before' | 'once' | 'historically'
  // Tests, or multiplicities where they head a bound or the right side of `in`: the checker decides.
  | 'no' | 'some' | 'lone' | 'one' | 'set' | 'seq'
  | '#' | 'int' | 'sum' | '~' | '^' | '*'; // prettier-ignore

export type BinaryOperator =
  | ';' | 'or' | 'iff' | 'implies' | 'and' | 'until' | 'releases' | 'since' | 'triggered'
  | 'in' | '=' | '<' | '>' | '<=' | '>=' | '!in' | '!=' | '!<' | '!>' | '!<=' | '!>='
  | '<<' | '>>' | '>>>' | '+' | '-' | 'fun/add' | 'fun/sub' | 'fun/mul' | 'fun/div' | 'fun/rem'
  | '++' | '&' | '<:' | ':>' | '.'; // prettier-ignore

/** `disj` and `pred/totalOrder` occur only where they are applied: `disj[a, b]` or `a.disj[b]`. */
export type Builtin =
  | 'this' | 'iden' | 'univ' | 'none' | 'Int' | 'seq/Int' | 'String'
  | 'fun/min' | 'fun/max' | 'fun/next' | 'disj' | 'pred/totalOrder'; // prettier-ignore

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

export interface NameExpr extends Node<'name'> {
  readonly text: string;
  /** Written `@f`: not expanded to `this.f`. */
  readonly at: boolean;
}

export interface BuiltinExpr extends Node<'builtin'> {
  readonly name: Builtin;
}

export interface NumberExpr extends Node<'number'> {
  readonly value: number;
}

export interface StringExpr extends Node<'string'> {
  /** Without its quotes, and with escapes resolved. */
  readonly value: string;
}

/** `int[e]`, `sum[e]`, `e.int` and `e.sum` are given as the prefix forms. */
export interface UnaryExpr extends Node<'unary'> {
  readonly op: UnaryOperator;
  readonly opSpan: Span;
  readonly operand: Expr;
}

/** `e'`. Where primes touch a name they may be part of it: see `claimPrimes` in older.ts. */
export interface PrimeExpr extends Node<'prime'> {
  readonly operand: Expr;
}

export interface BinaryExpr extends Node<'binary'> {
  readonly op: BinaryOperator;
  readonly opSpan: Span;
  readonly left: Expr;
  readonly right: Expr;
}

/** `left m -> n right`; a multiplicity that is not written is `set`. */
export interface ArrowExpr extends Node<'arrow'> {
  readonly opSpan: Span;
  readonly left: Expr;
  readonly leftMultiplicity: Multiplicity;
  readonly rightMultiplicity: Multiplicity;
  readonly right: Expr;
}

/** `target[args]`: a call, a box join or `Int[e]`. There may be no arguments. */
export interface BoxExpr extends Node<'box'> {
  readonly target: Expr;
  readonly args: readonly Expr[];
}

export interface ConditionalExpr extends Node<'conditional'> {
  readonly condition: Expr;
  readonly whenTrue: Expr;
  readonly whenFalse: Expr;
}

export interface QuantifiedExpr extends Node<'quantified'> {
  readonly quantifier: Quantifier;
  readonly decls: readonly Decl[];
  readonly body: Expr;
}

export interface ComprehensionExpr extends Node<'comprehension'> {
  readonly decls: readonly Decl[];
  /** Absent in `{x: A}`. */
  readonly body?: Expr;
}

/** Each binding sees the ones before it. */
export interface LetExpr extends Node<'let'> {
  readonly bindings: readonly { readonly name: Name; readonly value: Expr }[];
  readonly body: Expr;
}

/** `{ a b c }`: true when empty, its item (a formula or not) when it has one, else their conjunction. */
export interface BlockExpr extends Node<'block'> {
  readonly items: readonly Expr[];
}

export type Expr =
  | NameExpr
  | BuiltinExpr
  | NumberExpr
  | StringExpr
  | UnaryExpr
  | PrimeExpr
  | BinaryExpr
  | ArrowExpr
  | BoxExpr
  | ConditionalExpr
  | QuantifiedExpr
  | ComprehensionExpr
  | LetExpr
  | BlockExpr;

/** Fields, parameters or quantified variables: `var private disj a, b: disj set A`. */
export interface Decl {
  readonly span: Span;
  readonly doc?: string;
  readonly isVar: boolean;
  readonly isPrivate: boolean;
  /** `disj` before the names. */
  readonly disjointNames: boolean;
  readonly names: readonly Name[];
  /** `disj` after the colon. */
  readonly disjointValues: boolean;
  /** Written `f = e`, not `f: e`. */
  readonly defined: boolean;
  /** With its multiplicity, if any, as a unary operator. */
  readonly bound: Expr;
}

interface Documented<Kind extends string> extends Node<Kind> {
  /** The comment just above, or else at the end of the line, without its markers. */
  readonly doc?: string;
}

export interface SigParagraph extends Documented<'sig'> {
  readonly isAbstract: boolean;
  readonly isVar: boolean;
  readonly isPrivate: boolean;
  readonly multiplicity?: 'one' | 'lone' | 'some';
  readonly names: readonly Name[];
  /** `extends` has one name. `sig A = B + C` is a subset that equals the union. Names include univ, Int, seq/Int, String and none. */
  readonly parents?: { readonly relation: 'extends' | 'in' | '='; readonly names: readonly Name[] };
  readonly fields: readonly Decl[];
  readonly appendedFact?: BlockExpr;
}

export interface EnumParagraph extends Documented<'enum'> {
  readonly isPrivate: boolean;
  readonly name: Name;
  readonly members: readonly Name[];
}

export interface FactParagraph extends Documented<'fact'> {
  /** A string where the fact is named by one, with its quotes. */
  readonly name?: Name;
  readonly body: BlockExpr;
}

export interface AssertParagraph extends Documented<'assert'> {
  readonly name?: Name;
  readonly body: BlockExpr;
}

interface Callable<Kind extends string> extends Documented<Kind> {
  readonly isPrivate: boolean;
  /** The `A` of `pred A.p`: a first parameter `this: A`. */
  readonly receiver?: Name;
  readonly name: Name;
  readonly params: readonly Decl[];
  readonly body: BlockExpr;
}

export type PredParagraph = Callable<'pred'>;

export interface FunParagraph extends Callable<'fun'> {
  readonly result: Expr;
}

/** `let name[params] = body` or `let name[params] { body }`. */
export interface MacroParagraph extends Documented<'macro'> {
  readonly isPrivate: boolean;
  readonly name: Name;
  readonly params: readonly Name[];
  readonly body: Expr;
}

/** `exactly 3 A`, `2..5 steps`, `1.. steps`, `1..9:2 A`. */
export interface TypeScope {
  readonly span: Span;
  /** `int` is given as "Int". */
  readonly target: 'sig' | 'Int' | 'seq' | 'String' | 'steps';
  readonly name: Name;
  /** The keyword was written. */
  readonly exactly: boolean;
  readonly count: number;
  /** Present for a range; Infinity when the range is open. */
  readonly upTo?: number;
  readonly increment?: number;
}

export interface Scope {
  readonly span: Span;
  readonly overall?: number;
  readonly types: readonly TypeScope[];
}

export interface CommandParagraph extends Documented<'command'> {
  readonly verb: 'run' | 'check';
  /** From `label: run …`, `run label { … }` or `run label p`. */
  readonly label?: Name;
  /** A predicate, function or assertion by name, or a body. */
  readonly target: NameExpr | BlockExpr;
  readonly scope?: Scope;
  readonly expect?: number;
  /** Written `… => run …`, after another command. */
  readonly followsUp: boolean;
}

/** A paragraph with a syntax error: what is known of it, so that uses of its names raise no further errors. */
export interface BrokenParagraph extends Node<'broken'> {
  readonly intended?: 'module' | 'open' | 'sig' | 'enum' | 'fact' | 'assert' | 'pred' | 'fun' | 'macro' | 'command';
  /** All that it seems to declare, fields and enum members included. */
  readonly names: readonly Name[];
}

export type Paragraph =
  | SigParagraph
  | EnumParagraph
  | FactParagraph
  | AssertParagraph
  | PredParagraph
  | FunParagraph
  | MacroParagraph
  | CommandParagraph
  | BrokenParagraph;

export interface ModuleHeader extends Documented<'module'> {
  readonly name: Name;
  readonly params: readonly { readonly name: Name; readonly exactly: boolean }[];
}

export interface Open extends Node<'open'> {
  readonly isPrivate: boolean;
  readonly path: Name;
  readonly args: readonly Name[];
  readonly alias?: Name;
}

export interface ParsedModule {
  readonly header?: ModuleHeader;
  readonly opens: readonly Open[];
  readonly paragraphs: readonly Paragraph[];
  readonly diagnostics: readonly Diagnostic[];
  /** Of a text in older Alloy: the tokens that Alloy 6 reads in another way. */
  readonly older?: readonly Token[];
}

export interface ParsedExpression {
  /** Absent when there is an error. Several formulas in a row are given as a block. */
  readonly expr?: Expr;
  readonly older?: readonly Token[];
  readonly diagnostics: readonly Diagnostic[];
}

/** The part of a source to read, in UTF-16 offsets. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface ParseOptions {
  /** In a notebook cell, `open` may follow other paragraphs. */
  readonly cell?: boolean;
}
