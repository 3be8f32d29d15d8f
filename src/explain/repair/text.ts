// Writes a repaired answer. What was not changed keeps the student's own text, with its layout and comments.
import type { Field } from '../../model/model.js';
import type { Bound, Declaration, Term } from '../../model/terms.js';
import { childrenOf } from '../../model/walk.js';
import { tokenize } from '../../syntax/lexer.js';
import { Level } from '../../syntax/precedence.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { Copy } from './terms.js';

const INFIX: Partial<Record<Term['kind'], readonly [text: string, level: number]>> = {
  or: [' or ', Level.or],
  iff: [' iff ', Level.iff],
  implies: [' implies ', Level.implies],
  and: [' and ', Level.and],
  until: [' until ', Level.until],
  releases: [' releases ', Level.until],
  since: [' since ', Level.until],
  triggered: [' triggered ', Level.until],
  in: [' in ', Level.compare],
  equal: [' = ', Level.compare],
  union: [' + ', Level.union],
  difference: [' - ', Level.union],
  override: [' ++ ', Level.override],
  intersection: [' & ', Level.intersection],
  product: ['->', Level.arrow],
  domain: [' <: ', Level.domain],
  range: [' :> ', Level.range],
  join: ['.', Level.join],
};

const PREFIX: Partial<Record<Term['kind'], readonly [text: string, level: number]>> = {
  not: ['not ', Level.not],
  always: ['always ', Level.not],
  eventually: ['eventually ', Level.not],
  after: ['after ', Level.not],
  once: ['once ', Level.not],
  historically: ['historically ', Level.not],
  before: ['before ', Level.not],
  cardinality: ['#', Level.count],
  transpose: ['~', Level.closure],
  closure: ['^', Level.closure],
  reflexiveClosure: ['*', Level.closure],
};

const SYNONYMS = { ' and ': ' && ', ' or ': ' || ', ' implies ': ' => ', ' iff ': ' <=> ' };
const ARITHMETIC = { add: 'plus', sub: 'minus', mul: 'mul', div: 'div', rem: 'rem', shl: '<<', sha: '>>', shr: '>>>' };

function levelOf(term: Term): number {
  switch (term.kind) {
    case 'quantified':
    case 'let':
    case 'sum':
      return Level.binder;
    case 'if':
      return Level.implies;
    case 'count':
      return Level.multiplicity;
    case 'compare':
    case 'conforms':
      return Level.compare;
    case 'prime':
      return Level.prime;
    case 'call':
    case 'arithmetic':
      return Level.join;
    case 'singleton':
    case 'total':
      return levelOf(term.operand);
    default: {
      // A quantifier at its right end would swallow whatever is written after it.
      const last = childrenOf(term).at(-1);
      const level = (INFIX[term.kind] ?? PREFIX[term.kind])?.[1] ?? Level.atom;
      return level <= Level.not && last && levelOf(last) === Level.binder ? Level.binder : level;
    }
  }
}

class Writer {
  /** `own` holds the terms of the answer, whose text is `written`. */
  constructor(
    private readonly own: ReadonlySet<Term> = new Set(),
    private readonly written = '',
    private readonly fields: readonly Field[] = [],
  ) {}

  write(term: Copy): string {
    if (this.own.has(term)) return textOf(term.span);
    return term.origin ? this.splice(term, term.origin) : this.print(term);
  }

  private splice(term: Term, origin: Term): string {
    const [before, after] = [childrenOf(origin), childrenOf(term)];
    const { source, start, end } = origin.span;
    const changed = before
      .map((old, at) => ({ old, child: after[at] as Copy }))
      .filter(({ old, child }) => old !== child);
    // In `a != b`, the negation and the comparison are one piece of text.
    if (term.kind === 'not' && changed.some(({ old, child }) => old.span.start === start && child.origin !== old))
      return this.print(term);
    let text = '';
    let done = start;
    for (const { old, child } of changed.sort((a, b) => a.old.span.start - b.old.span.start)) {
      const isEnclosed =
        /\(\s*$/.test(source.text.slice(start, old.span.start)) && /^\s*\)/.test(source.text.slice(old.span.end, end));
      const isLast = origin.kind === 'quantified' && old === origin.body;
      const least = isEnclosed || isLast || isBlock(origin) ? 0 : Math.min(levelOf(old), levelOf(origin) + 1);
      text += source.text.slice(done, old.span.start) + this.within(old, child, least);
      done = old.span.end;
    }
    return text + source.text.slice(done, end);
  }

  /** What takes the place of a block must be one. */
  within(old: Term, term: Copy, least: number): string {
    if (!isBlock(old) || term.origin === old) return this.operand(term, least);
    const text = this.write(term);
    return isBlock(term) ? text : `{ ${text} }`;
  }

  private operand(term: Term, least: number): string {
    return levelOf(term) < least && !isBlock(term) ? `(${this.write(term)})` : this.write(term);
  }

  private print(term: Term): string {
    const infix = INFIX[term.kind];
    if (infix) {
      if (isBlock(term))
        return `{\n  ${childrenOf(term)
          .map((item) => this.write(item))
          .join('\n  ')}\n}`;
      const synonym = SYNONYMS[infix[0] as keyof typeof SYNONYMS];
      const operator = synonym && this.written.includes(synonym.trim()) ? synonym : infix[0];
      const groupsLeft = term.sort === 'relation' && term.kind !== 'product';
      return childrenOf(term)
        .map((child, at) => this.operand(child, infix[1] + (at === 0 && groupsLeft ? 0 : 1)))
        .join(operator);
    }
    if (term.kind === 'not' && (term.operand.kind === 'in' || term.operand.kind === 'equal')) {
      const sides = [term.operand.left, term.operand.right].map((side) => this.operand(side, Level.shift));
      return sides.join(term.operand.kind === 'in' ? ' not in ' : ' != ');
    }
    const prefix = PREFIX[term.kind];
    if (prefix) return prefix[0] + this.operand(childrenOf(term)[0], prefix[1]);
    switch (term.kind) {
      case 'variable':
        return term.variable.name;
      case 'sig':
        return term.sig.name;
      case 'field': {
        const { name, owner } = term.field;
        const isOverloaded = this.fields.filter((field) => field.name === name).length > 1;
        return isOverloaded ? `(${owner.name} <: ${name})` : name;
      }
      case 'iden':
        return 'iden';
      case 'empty':
        return Array.from({ length: term.type.arity }, () => 'none').join('->');
      case 'literal':
        return String(term.value);
      case 'singleton':
      case 'total':
        return this.write(term.operand);
      case 'prime':
        return `${this.operand(term.operand, Level.prime)}'`;
      case 'count':
        return `${term.test} ${this.operand(term.operand, Level.shift)}`;
      case 'compare':
        return `${this.operand(term.left, Level.shift)} ${term.op} ${this.operand(term.right, Level.shift)}`;
      case 'conforms':
        return `${this.operand(term.value, Level.shift)} in ${this.bound(term.bound, 'set')}`;
      case 'quantified':
        return `${term.quantifier} ${this.declarations(term.declarations)} | ${this.write(term.body)}`;
      case 'comprehension':
        return `{ ${this.declarations(term.declarations)} | ${this.write(term.body)} }`;
      case 'arithmetic':
        return `${this.operand(term.left, Level.join)}.${ARITHMETIC[term.op]}[${this.write(term.right)}]`;
      case 'call': {
        const [name] = term.callee.name.split(' ');
        return term.args.length === 0 ? name : `${name}[${term.args.map((arg) => this.write(arg)).join(', ')}]`;
      }
      default:
        // No edit makes one of these, but a part of the reference may be one. Every repair is parsed and checked again.
        return textOf(term.span);
    }
  }

  private declarations(declarations: readonly Declaration[]): string {
    const one = ({ disjoint, variables, bound }: Declaration): string =>
      `${disjoint ? 'disj ' : ''}${variables.map(({ name }) => name).join(', ')}: ${this.bound(bound, 'one')}`;
    return declarations.map(one).join(', ');
  }

  private bound(bound: Bound, implied: string, least: number = Level.shift): string {
    const word = (multiplicity: string, usual: string): string => (multiplicity === usual ? '' : `${multiplicity} `);
    if (bound.kind === 'within') return word(bound.multiplicity, implied) + this.operand(bound.set, least);
    const [left, right] = [bound.left, bound.right].map((side) => this.bound(side, 'set', Level.arrow));
    return `${left} ${word(bound.leftMultiplicity, 'set')}-> ${word(bound.rightMultiplicity, 'set')}${right}`;
  }
}

/** A conjunction that is written in braces, or that an edit made from one. */
function isBlock(term: Term): boolean {
  if (term.kind !== 'and') return false;
  const { source, start, end } = term.span;
  return (
    source.text[start] === '{' &&
    source.text[end - 1] === '}' &&
    term.operands.every(({ span }) => span.start !== start)
  );
}

export function printed(term: Term, fields: readonly Field[]): string {
  return new Writer(undefined, '', fields).write(term);
}

/** The text that takes the place of `original`. `own` holds its terms, and `fields` are the model's. */
export function rewritten(original: Term, repaired: Term, own: ReadonlySet<Term>, fields: readonly Field[]): string {
  return new Writer(own, textOf(original.span), fields).within(original, repaired, 0);
}

/** How many tokens must be added, dropped or replaced. Parentheses do not count. */
export function tokensChanged(span: Span, text: string): number {
  const [before, after] = [textOf(span), text].map((each) =>
    tokenize({ name: '', text: each }, { start: 0, end: each.length })
      .tokens.filter(({ kind }) => kind !== '(' && kind !== ')')
      .map((token) => token.text),
  );
  let row = Array.from({ length: after.length + 1 }, (_, at) => at);
  for (const [i, token] of before.entries()) {
    const next = [i + 1];
    for (const [j, other] of after.entries())
      next.push(Math.min(row[j + 1] + 1, next[j] + 1, row[j] + Number(token !== other)));
    row = next;
  }
  return row[after.length];
}
