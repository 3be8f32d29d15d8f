// Rewrites the signatures that the Analyzer refuses or crashes on, into ones that mean the same.
import type { Field, Model } from '../../../model/model.js';
import type { Relation } from '../../../model/terms.js';
import { printType } from '../../../model/types.js';
import { relationsOf, someTerm } from '../../../model/walk.js';
import { parse } from '../../../syntax/parser.js';
import { printExpr } from '../../../syntax/printer.js';
import { textOf, type Source } from '../../../syntax/source.js';
import type { Decl, SigParagraph } from '../../../syntax/tree.js';
import { inserting, replacing, type Edit } from '../edits.js';

const MULTIPLICITIES = new Set(['set', 'one', 'lone', 'some', 'seq']);

/** `model` is that of `source` as a root. */
export function signatureEdits(source: Source, model: Model): Edit[] {
  const own = model.fields.filter(({ nameSpan }) => nameSpan.source === source);
  const isTemporal = [...model.sigs, ...model.fields].some(({ variable }) => variable);
  return parse(source).paragraphs.flatMap((sig) => {
    if (sig.kind !== 'sig') return [];
    const facts: string[] = [];
    const edits = sig.fields.flatMap((decl) => {
      const fields = own.filter(({ nameSpan }) => nameSpan.start === decl.names[0].span.start);
      if (fields.some(isDefinedAsSigs)) return [replacing(decl.bound.span, twice(printExpr(decl.bound)))];
      if (!fields.some(hasCallInBound)) return [];
      facts.push(...decl.names.map(({ text }) => boundAsFact(text, decl, fields[0])));
      return [replacing(decl.bound.span, widestBound(fields))];
    });
    return [...edits, ...appending(sig, facts), ...aliasEdits(sig, isTemporal)];
  });
}

function hasCallInBound({ value }: Field): boolean {
  return value.kind === 'bounded' && someTerm(relationsOf(value.bound), ({ kind }) => kind === 'call');
}

function isDefinedAsSigs({ owner, value }: Field): boolean {
  const isUnion = (term: Relation): boolean =>
    term.kind === 'union' || term.kind === 'product' ? isUnion(term.left) && isUnion(term.right) : term.kind === 'sig';
  return owner.multiplicity === 'one' && value.kind === 'defined' && isUnion(value.definition);
}

function twice(expression: string): string {
  return `(${expression}) & (${expression})`;
}

/** The field's type, so that overloads resolve as they did. */
function widestBound(fields: readonly Field[]): string {
  const [{ value, type }] = fields;
  const isSequence = value.kind === 'bounded' && value.bound.kind === 'arrow' && value.bound.sequence;
  const skipped = isSequence ? 2 : 1;
  const products = fields.flatMap((field) => field.type.products.map((columns) => columns.slice(skipped)));
  const arity = type.arity - skipped;
  const union = [...new Set(products.map((columns) => printType({ arity, products: [columns] })))].join(' + ');
  if (isSequence) return `seq (${union})`;
  return arity === 1 ? `set ${union}` : union;
}

/** A signature's fact holds for each atom in every state, as a bound does. */
function boundAsFact(name: string, { bound }: Decl, { type }: Field): string {
  const value = `this.@${name}`;
  const written = bound.kind === 'unary' && MULTIPLICITIES.has(bound.op) ? bound : undefined;
  const inner = printExpr(written?.operand ?? bound);
  if (written?.op === 'seq') return `${value} in seq/Int -> (${inner})`;
  const multiplicity = written?.op ?? (type.arity === 2 ? 'one' : 'set');
  const within = `${value} in (${inner})`;
  return multiplicity === 'set' ? within : `${multiplicity} ${value} and ${within}`;
}

function appending({ span, appendedFact }: SigParagraph, facts: readonly string[]): Edit[] {
  if (facts.length === 0) return [];
  const lines = facts.map((fact) => `  ${fact}\n`).join('');
  if (!appendedFact) return [inserting(span.end, ` {\n${lines}}`)];
  // Braces keep the old fact from being read as the rest of the new one.
  return [inserting(appendedFact.span.start, `{\n${lines}  `), inserting(appendedFact.span.end, '\n}')];
}

/** `sig Alias = A` becomes a subset, and a fact that it is the whole. */
function aliasEdits({ span, names, parents }: SigParagraph, isTemporal: boolean): Edit[] {
  if (parents?.relation !== '=' || new Set(parents.names.map(({ text }) => text)).size > 1) return [];
  const [parent] = parents.names;
  const between = { start: names[names.length - 1].span.end, end: parent.span.start };
  const facts = names.map(({ text }) => `${isTemporal ? 'always ' : ''}${text} = ${textOf(parent.span)}`);
  return [replacing(between, ' in '), inserting(span.end, `\nfact { ${facts.join(' and ')} }`)];
}
