// An error as the rules that propose fixes see it: its place in the tree, the types around it, and the names in sight.
import { tokenize } from '../../syntax/lexer.js';
import { parseExpression } from '../../syntax/parser.js';
import { groupsRight, Level, levelOf } from '../../syntax/precedence.js';
import type { Token } from '../../syntax/token.js';
import type { Expr, Paragraph, Range, UnaryExpr } from '../../syntax/tree.js';
import { childrenOf } from '../../syntax/walk.js';
import { quoteCode } from '../../util/wording.js';
import { findLocal, type Local, type Scope } from '../typing/scope.js';
import type { Field, Sig } from '../model.js';
import type { Symbol } from '../names/symbols.js';
import type { Type } from '../terms.js';
import { typeOfSig } from '../types.js';
import { encloses, type Edit, type Trial } from './trial.js';

/** One reading of a mistake. Without an edit it is advice, which is given where no cheaper edit works. */
export interface Proposal {
  /** How unlikely it is to be meant. About 1 is usual, and the lowest is tried first. */
  readonly cost: number;
  readonly edit?: Edit;
  /** What the edit says, as the start of a sentence that ends in ", write `…`". */
  readonly purpose?: string;
  /** The part of the new text that is quoted, where that is not just the edit's. */
  readonly shown?: string;
  /** What is wrong and where, if this reading tells it better than the checker did. */
  readonly summary?: string;
  readonly at?: Range;
  /** Comes between the summary and the readings. */
  readonly why?: string;
  /** Only readings of one family are offered together. */
  readonly family?: string;
  /** The edit is a guess that only the types confirm, so the whole paragraph must check. */
  readonly isGuess?: boolean;
  /** The edit is plainly right, and may uncover another mistake around it. */
  readonly isCertain?: boolean;
  /** The edit only corrects a name, so a formula that then always holds is the writer's own. */
  readonly isSpelling?: boolean;
  /** A reader would try this edit, so where no edit works, it helps to say what is wrong with it. */
  readonly isObvious?: boolean;
}

export type Rule = (site: Site) => Iterable<Proposal>;

export interface NamedType {
  readonly name: string;
  readonly type: Type;
}

export type Test = UnaryExpr & { readonly op: 'no' | 'some' | 'one' | 'lone' };

export function isTest(expr: Expr | undefined): expr is Test {
  return expr?.kind === 'unary' && ['no', 'some', 'one', 'lone'].includes(expr.op);
}

export function nodesOf(root: Expr | Paragraph): Expr[] {
  const nodes = [...childrenOf(root)];
  for (let index = 0; index < nodes.length; index++) for (const child of childrenOf(nodes[index])) nodes.push(child);
  return isExpr(root) ? [root, ...nodes] : nodes;
}

/** How many characters are quoted on each side of a changed operator. */
const CONTEXT = 28;

const PARAGRAPHS = new Set(['sig', 'enum', 'fact', 'assert', 'pred', 'fun', 'macro', 'command', 'broken']);

const isExpr = (node: Expr | Paragraph): node is Expr => !PARAGRAPHS.has(node.kind);

/** The operands of `a -> b -> c`. */
export function columnsOf(expr: Expr): Expr[] {
  return expr.kind === 'arrow' ? [...columnsOf(expr.left), ...columnsOf(expr.right)] : [expr];
}

/** The types of a checked excerpt. */
export class Typed {
  constructor(readonly trial: Trial) {}

  /** Nothing for a formula, and for what has an error or was not reached. */
  typeOf(expr: Expr): Type | undefined {
    return this.trial.inferred.get(expr)?.value.types[0];
  }

  isFormula(expr: Expr): boolean {
    return this.trial.inferred.get(expr)?.value.formula ?? false;
  }

  localOf(expr: Expr): Local | undefined {
    const scope = this.trial.inferred.get(expr)?.scope;
    const name = expr.kind === 'name' && !expr.at ? expr.text : expr.kind === 'builtin' ? expr.name : undefined;
    return scope && name ? findLocal(scope, name) : undefined;
  }

  kindOf(expr: Expr): string | undefined {
    if (expr.kind !== 'name') return undefined;
    return this.localOf(expr)?.kind ?? this.trial.inferred.get(expr)?.value.candidates?.[0].target.kind;
  }

  /** Whether it always stands for exactly one atom or tuple. */
  isSingle(expr: Expr): boolean {
    return columnsOf(expr).every((column) => {
      const local = this.localOf(column);
      return local
        ? isAtom(local)
        : this.isWholeSig(column) && this.typeOf(column)!.products[0][0].multiplicity === 'one';
    });
  }

  /** Whether it names a signature that is not a subset, and so has every atom of its type. */
  isWholeSig(expr: Expr): boolean {
    const products = this.typeOf(expr)?.products;
    return expr.kind === 'name' && this.kindOf(expr) === 'sig' && products?.[0]?.[0].name === expr.text;
  }
}

export function isAtom({ name, bound }: Local): boolean {
  return name === 'this' || (bound?.kind === 'within' && bound.multiplicity === 'one');
}

export class Site extends Typed {
  readonly text: string;
  /** The expressions around the error, outermost first. None for a syntax error. */
  readonly path: readonly Expr[];
  readonly paragraph?: Paragraph;
  readonly #parents = new Map<Expr, Expr>();
  #tokens?: readonly Token[];

  constructor(
    readonly code: string,
    readonly place: Range,
    trial: Trial,
    /** Those of the model's root, which are known even where the excerpt does not parse. */
    readonly paragraphs: readonly Paragraph[],
  ) {
    super(trial);
    this.text = trial.source.text;
    const tree = trial.trees.find(({ span }) => encloses(span, place));
    const nodes = tree ? nodesOf(tree) : [];
    for (const node of nodes) for (const child of childrenOf(node)) this.#parents.set(child, node);
    this.path = nodes.filter(({ span }) => encloses(span, place));
    this.paragraph = tree && !isExpr(tree) ? tree : undefined;
  }

  /** The innermost expression around the error. */
  get node(): Expr | undefined {
    return this.path.at(-1);
  }

  get scope(): Scope | undefined {
    return this.path.map((expr) => this.trial.inferred.get(expr)?.scope).findLast(Boolean);
  }

  get tokens(): readonly Token[] {
    return (this.#tokens ??= tokenize(this.trial.source, { start: 0, end: this.text.length }).tokens);
  }

  /** The index of the first token that starts at the offset or after it. */
  tokenFrom(offset: number): number {
    const index = this.tokens.findIndex(({ start }) => start >= offset);
    return index < 0 ? this.tokens.length - 1 : index;
  }

  parentOf(expr: Expr): Expr | undefined {
    return this.#parents.get(expr);
  }

  /** The variables in scope, innermost first. */
  get locals(): Local[] {
    const locals = new Map<string, Local>();
    for (let local = this.scope?.locals; local; local = local.outer) {
      if (!locals.has(local.name)) locals.set(local.name, local);
    }
    return [...locals.values()];
  }

  /** All that can be named here, the library's too. */
  get symbols(): readonly Symbol[] {
    const { scope } = this;
    return scope ? scope.job.session.names.visible(scope.module) : [];
  }

  /** The model's own fields or signatures. */
  relations(kind: 'field' | 'sig'): NamedType[] {
    const session = this.scope?.job.session;
    return this.symbols.flatMap((symbol) => {
      if ((symbol.kind !== 'sig' && symbol.kind !== 'field') || symbol.kind !== kind || symbol.span.source.library)
        return [];
      const entity = session?.get<Sig | Field>(symbol.unit).value;
      return entity ? { name: symbol.name, type: entity.kind === 'sig' ? typeOfSig(entity) : entity.type } : [];
    });
  }

  slice({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  quote(expr: Expr): string {
    return quoteCode(this.slice(expr.span), 48);
  }

  /** Its text, in parentheses if it binds more loosely than the level. */
  operand(expr: Expr, level: number): string {
    return levelOf(expr) < level ? `(${this.slice(expr.span)})` : this.slice(expr.span);
  }

  /** Its range with the parentheses around it. */
  outerRange({ span }: Expr): Range {
    const { tokens } = this;
    let [first, after] = [this.tokenFrom(span.start), this.tokenFrom(span.end)];
    while (tokens[first - 1]?.kind === '(' && tokens[after].kind === ')') [first, after] = [first - 1, after + 1];
    return { start: tokens[first].start, end: tokens[after - 1].end };
  }

  /** Puts other text in its place, in parentheses where the operator around it needs them. */
  replace(expr: Expr, text: string): Edit {
    const { start, end } = expr.span;
    const parsed = parseExpression({ name: '', text }).expr;
    const isBare = this.outerRange(expr).start === start;
    const needsParentheses = isBare && parsed && levelOf(parsed) < this.#levelNeeded(expr);
    return { start, end, text: needsParentheses ? `(${text})` : text };
  }

  /** Several edits that do not overlap, as one. */
  combine(edits: readonly Edit[]): Edit {
    const sorted = edits.flatMap((edit) => edit.pieces ?? edit).sort((a, b) => a.start - b.start);
    const texts = sorted.map(
      ({ start, text }, index) => this.text.slice(sorted[index - 1]?.end ?? start, start) + text,
    );
    return { start: sorted[0].start, end: sorted[sorted.length - 1].end, text: texts.join(''), pieces: sorted };
  }

  /** Its text once an edit inside it is made. */
  edited({ span }: Expr, edit: Edit): string {
    return this.text.slice(span.start, edit.start) + edit.text + this.text.slice(edit.end, span.end);
  }

  /** The formula around an edit once it is made, with "…" where that is long. */
  around(edit: Edit): string {
    const { tokens } = this;
    const bounds = (token: Token): boolean => ['|', '{', '}', 'end'].includes(token.kind);
    const reach = (from: number, step: 1 | -1, offset: number): { at: number; isCut: boolean } => {
      let [at, depth] = [offset, 0];
      for (let index = from; tokens[index] && !bounds(tokens[index]); index += step) {
        const { kind } = tokens[index];
        depth += kind === '(' ? step : kind === ')' ? -step : 0;
        if (depth < 0) break;
        const further = step > 0 ? tokens[index].end : tokens[index].start;
        const passed = this.text.slice(Math.min(further, offset), Math.max(further, offset));
        if (passed.includes('\n') && index !== from) break;
        if (passed.length > CONTEXT && index !== from) return { at, isCut: true };
        at = further;
      }
      return { at, isCut: false };
    };
    const before = reach(
      tokens.findLastIndex(({ end, kind }) => end <= edit.start && kind !== 'end'),
      -1,
      edit.start,
    );
    const after = reach(this.tokenFrom(edit.end), 1, edit.end);
    const text = this.text.slice(before.at, edit.start) + edit.text + this.text.slice(edit.end, after.at);
    return `${before.isCut ? '… ' : ''}${text}${after.isCut ? ' …' : ''}`;
  }

  /** Whether only a formula can stand where it does. */
  needsFormula(expr: Expr): boolean {
    const parent = this.parentOf(expr);
    if (!parent) return expr.kind === 'block' && !!this.paragraph && !['fun', 'macro'].includes(this.paragraph.kind);
    if (parent.kind === 'block') return parent.items.length > 1 || this.needsFormula(parent);
    if (parent.kind === 'quantified' || parent.kind === 'comprehension') return parent.body === expr;
    if (parent.kind === 'conditional') return parent.condition === expr;
    return (parent.kind === 'unary' || parent.kind === 'binary') && levelOf(parent) <= Level.not;
  }

  #levelNeeded(expr: Expr): number {
    const parent = this.parentOf(expr);
    if (!parent) return Level.sequence;
    const level = levelOf(parent);
    if (parent.kind === 'binary' || parent.kind === 'arrow') {
      return (parent.left === expr) === groupsRight(level) ? level + 1 : level;
    }
    if (parent.kind === 'box') return parent.target === expr ? level : Level.sequence;
    if (parent.kind === 'conditional') return level + 1;
    return parent.kind === 'unary' || parent.kind === 'prime' ? level : Level.sequence;
  }
}
