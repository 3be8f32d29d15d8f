// Errors of names that exist, but clash or cannot be used where they stand.
import { textOf, type Span } from '../../syntax/source.js';
import type { Name } from '../../syntax/tree.js';
import { listed } from '../../util/wording.js';
import { localNames, type Scope } from '../typing/scope.js';
import type { Named, Problem } from '../log.js';
import type { FieldSymbol, Symbol } from '../names/symbols.js';
import { nounOf, rewrite } from './wording.js';

export function declaredHere(named: Named): NonNullable<Problem['related']> {
  return named.span.source.library ? [] : [{ span: named.nameSpan, message: `\`${named.label}\` is declared here` }];
}

function whyDuplicate(symbol: Symbol, first: Symbol): string {
  if (symbol.kind !== 'sig') return 'Rename or remove one of them.';
  const areParagraphs = [symbol, first].every(
    ({ head, module }) => /\bsig\b/.test(textOf(head)) && module === symbol.module,
  );
  return areParagraphs && symbol.span.start !== first.span.start
    ? 'A signature is declared once, with all of its fields. Move them into one declaration: it may use signatures that come later.'
    : 'Rename or remove one of them. The members of an enum and the parameters of a module are signatures too.';
}

export function duplicate(symbol: Symbol, first: Symbol): Problem {
  const message = `There is already ${nounOf(first)} named \`${symbol.name}\`.\n${whyDuplicate(symbol, first)}`;
  return { code: 'duplicate-name', message, span: symbol.nameSpan, related: declaredHere(first) };
}

/** How to name it with no doubt, where its module has an alias. */
export function qualified({ label }: Named): string | undefined {
  if (!label.includes('/')) return `this/${label}`;
  return /\$\d+\//.test(label) ? undefined : label;
}

export function ambiguousName({ text, span }: Name, found: readonly Symbol[]): Problem {
  const names = found.flatMap((symbol) => qualified(symbol) ?? []);
  const advice =
    names.length === found.length
      ? `Write ${listed(
          names.map((name) => `\`${name}\``),
          'or',
        )}.`
      : 'Give each `open` a name with `as`, and write that name before it: `alias/…`.';
  return {
    code: 'ambiguous-name',
    message: `\`${text}\` is ambiguous: ${found.length} modules declare it.\n${advice}`,
    span,
    related: names.length === found.length ? [] : found.flatMap(declaredHere),
    fixes: names.map((name) => rewrite(span, name)),
  };
}

export function wrongKind({ text, span }: Name, found: Symbol, wanted: string): Problem {
  const noun = found.kind === 'sig' ? 'a meta signature' : nounOf(found);
  return {
    code: 'wrong-kind',
    message: `\`${text}\` is ${noun}, but ${wanted} is needed here.`,
    span,
    related: declaredHere(found),
  };
}

export function circular(symbol: Symbol, span: Span): Problem {
  const message = `\`${symbol.name}\` cannot be used here, because its own declaration depends on this one.\nMove the constraint into a fact.`;
  return { code: 'circular-declaration', message, span, related: declaredHere(symbol) };
}

function whyNotField(field: FieldSymbol, { place, within }: Scope): string {
  if (place === 'head')
    return 'The declaration of a parameter or result cannot use a defined field. Use its signature here, and the field in the body.';
  if (field === within?.field)
    return 'A field cannot be declared in terms of itself. After the colon comes the signature of its values.';
  if (place === 'definition') return 'A defined field can use only the defined fields declared before it.';
  if (field.decl?.defined) return "A field's bound cannot use a defined field. Put the constraint in a fact.";
  if (field.owner === within?.field?.owner)
    return `A field's bound can use only the fields before it. Declare \`${field.name}\` first.`;
  return `A field's bound can use only earlier and inherited fields of its own signature, and this is a field of ${field.owner.label}.\nGive the signature of its values here, and put the constraint in a fact.`;
}

export function unusableHere({ text, span }: Name, symbols: readonly Symbol[], scope: Scope): Problem {
  const symbol = symbols.find(({ kind }) => kind === 'field') ?? symbols[0];
  const reason = (): string => {
    if (symbol.kind === 'field') return whyNotField(symbol, scope);
    if (symbol.kind === 'assert')
      return `An assertion can only be checked: \`check ${text}\`. To use it in a formula, declare it as a \`pred\`.`;
    if (symbol.kind === 'macro') return '`@` goes only before a field.';
    if (symbol.kind === 'sig') return 'A meta signature can be used only in a body.';
    return 'The declaration of a parameter or result cannot call anything. Use a signature here, and say the rest in the body.';
  };
  const message = `\`${text}\` is ${nounOf(symbol)}, and cannot be used here.\n${reason()}`;
  return { code: 'unusable-name', message, span, related: declaredHere(symbol) };
}

export function thisOutside(span: Span, scope: Scope): Problem {
  const [variable] = localNames(scope);
  const advice =
    scope.macros.length > 0
      ? 'Pass it to the macro as an argument.'
      : variable
        ? `Did you mean \`${variable}\`?`
        : 'Name the atom with a quantifier: `all x: A | …`.';
  const message = `There is no \`this\` here.\nIt exists only in a signature's fields and appended fact, and in a predicate or function with a receiver (\`pred A.p\`).\n${advice}`;
  return { code: 'this-outside', message, span };
}
