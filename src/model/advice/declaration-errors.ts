// Errors and warnings in the heads of declarations and commands.
import { textOf, type Source, type Span } from '../../syntax/source.js';
import type { CommandParagraph, Decl, Name, SigParagraph } from '../../syntax/tree.js';
import { counted } from '../../util/wording.js';
import type { Log, Problem } from '../log.js';
import type { Field, Sig } from '../model.js';
import type { FieldSymbol, Symbol } from '../names/symbols.js';
import type { Relation, Type } from '../terms.js';
import { INT_TYPE, overlaps, typeOfSig } from '../types.js';
import { relationsOf, someTerm } from '../walk.js';
import { declaredHere } from './name-errors.js';
import { nounOf, oneLine, phrase, quote, rewrite } from './wording.js';

function whyNotExtended({ multiplicity }: SigParagraph, name: string, parent: Sig): string | undefined {
  const subset = `Write \`sig ${name} in ${parent.name}\` to make it a subset.`;
  if (parent.builtin && parent.builtin !== 'univ')
    return `The built-in \`${parent.name}\` cannot be extended.\n${subset}`;
  if (parent.subset)
    return `\`${parent.name}\` is a subset signature (declared with \`${parent.subset.equal ? '=' : 'in'}\`), and cannot be extended.\n${subset}`;
  if (parent.parent?.enum)
    return `\`${parent.name}\` is a member of an enum, and cannot be extended.\nDeclare \`${parent.parent.name}\` as an \`abstract sig\` instead.`;
  if (parent.enum && multiplicity !== 'one')
    return `\`${parent.name}\` is an enum, so only a \`one sig\` can extend it.\nAdd \`${name}\` to its members. ${subset}`;
  return undefined;
}

export function illegalParent(paragraph: SigParagraph, name: Name, written: Name, parent: Sig): Problem | undefined {
  const { parents, isAbstract } = paragraph;
  if (parents?.relation === 'extends') {
    const message = whyNotExtended(paragraph, name.text, parent);
    return message ? { code: 'illegal-parent', message, span: written.span } : undefined;
  }
  if (isAbstract) {
    const message = `A subset signature cannot be \`abstract\`, since nothing can extend it.\nDrop \`abstract\`, or declare \`${name.text}\` with \`extends\`.`;
    return { code: 'abstract-subset', message, span: name.span };
  }
  if (parents?.names.some(({ text }) => text !== 'none')) return undefined;
  return { code: 'illegal-parent', message: 'A signature cannot be a subset of `none`.', span: written.span };
}

export function inheritanceCycle({ text, span }: Name): Problem {
  const message = `This makes \`${text}\` its own ancestor.\nSignatures cannot extend, or lie in, one another in a cycle.`;
  return { code: 'inheritance-cycle', message, span };
}

export function warnOfMixedMutability(
  log: Log,
  { isVar, parents }: SigParagraph,
  { text, span }: Name,
  sigs: readonly Sig[],
): void {
  const mutable = sigs.find(({ variable }) => variable);
  if (!isVar && mutable) {
    const message = `\`${text}\` is static but lies within the \`var\` signature \`${mutable.name}\`, so its atoms can never leave \`${mutable.name}\`.\nIf it should change, declare it \`var sig\`.`;
    log.warn({ code: 'static-in-mutable', message, span });
  }
  if (isVar && !mutable && parents?.relation === 'extends' && !sigs[0].builtin) {
    const message = `\`${text}\` is \`var\` but extends the static \`${sigs[0].name}\`, so it can never change: atoms do not move between extensions.\nWrite \`var sig ${text} in ${sigs[0].name}\` for a subset that changes.`;
    log.warn({ code: 'mutable-extends-static', message, span });
  }
}

export function warnOfStaticField(log: Log, { name, nameSpan: span, owner, value, variable }: Field): void {
  if (variable || value.kind === 'defined') return;
  let mutable = owner.variable ? owner : undefined;
  someTerm(relationsOf(value.bound), (term) =>
    Boolean((mutable ??= term.kind === 'sig' && term.sig.variable ? term.sig : undefined)),
  );
  if (!mutable) return;
  const message = `The field \`${name}\` is static but \`${mutable.name}\` is \`var\`, so the atoms that it relates can never leave \`${mutable.name}\`.\nIf it should change, declare it \`var ${name}\`.`;
  log.warn({ code: 'static-field-of-mutable', message, span });
}

export function fieldClash(field: FieldSymbol, other: FieldSymbol): Problem {
  const message =
    field.owner === other.owner
      ? `\`${field.owner.name}\` already has a field named \`${field.name}\`.\nRename or remove one of them.`
      : `\`${other.owner.name}\` and \`${field.owner.name}\` can share atoms, so they cannot both have a field named \`${field.name}\`.\nA field is inherited and cannot be declared again: rename one, or keep one and narrow it with a fact.`;
  return { code: 'duplicate-field', message, span: field.nameSpan, related: declaredHere(other) };
}

export function emptyField({ name }: FieldSymbol, { bound }: Decl): Problem {
  const message = `The field \`${name}\` could contain nothing: ${quote(bound.span)} is always empty.\nFor a choice between signatures, write \`A + B\`; for a value that may be absent, \`lone A\`.`;
  return { code: 'empty-field', message, span: bound.span };
}

export function repeatedParameter({ text, span }: Name): Problem {
  return {
    code: 'duplicate-parameter',
    message: `There is already a parameter \`${text}\`.\nRename one of them.`,
    span,
  };
}

export function definedParameter({ names, bound, span }: Decl): Problem {
  const replacement = `${names.map(({ text }) => text).join(', ')}: ${textOf(bound.span)}`;
  const message = `A parameter has no default value, so one declared with \`=\` cannot be run.\nWrite \`${replacement}\`.`;
  return { code: 'defined-parameter', message, span, fixes: [rewrite(span, replacement)] };
}

export function temporalHead(span: Span): Problem {
  const message =
    'The declaration of a parameter or result cannot have a prime or a temporal operator.\nUse the signature here, and say the rest in the body.';
  return { code: 'temporal-declaration', message, span };
}

export function resultMismatch(body: Relation, declared: Span, type: Type): Problem {
  const message = `This function's body has ${counted(body.type.arity, 'column')}, but its declared result has ${type.arity}.\nThe body is ${phrase(body.type)}; the result is declared as ${quote(declared)}.`;
  return {
    code: 'arity-mismatch',
    message,
    span: body.span,
    related: [{ span: declared, message: 'the declared result' }],
  };
}

export function illegalArgument({ text, span }: Name, sig: Sig, module: Source, exactly: boolean): Problem | undefined {
  const problem = (message: string): Problem => ({ code: 'illegal-argument', message, span });
  if (sig.builtin === 'none') return problem('`none` cannot be passed to a module.');
  if (exactly && sig.variable) {
    return problem(
      `\`${text}\` is \`var\`, but ${module.name} needs a signature whose atoms are fixed.\nDrop \`var\`, and declare a \`var sig … in ${text}\` for what changes.`,
    );
  }
  if (!module.library || module.name !== 'util/ordering' || !overlaps(typeOfSig(sig), INT_TYPE)) return undefined;
  return problem(
    `\`${text}\` contains integers, which have an order already.\nUse \`<\`, \`next\`, \`min\` and \`max\` on them with no \`open\`.`,
  );
}

export function wrongTarget({ verb }: CommandParagraph, { text, span }: Name, found: Symbol): Problem {
  const summary = `\`${verb}\` needs ${verb === 'run' ? 'a predicate' : 'an assertion'}, but \`${text}\` is ${nounOf(found)}.`;
  const problem = (advice: string, replacement?: string): Problem => {
    const fixes = replacement ? [rewrite(span, replacement)] : undefined;
    return { code: 'wrong-target', message: `${summary}\n${advice}`, span, related: declaredHere(found), fixes };
  };
  if (found.kind === 'assert') return problem(`To look for a counterexample, write \`check ${text}\`.`);
  if (found.kind === 'pred' && /^[^[(.]*(\[\s*\]|\(\s*\))?$/.test(oneLine(found.head))) {
    return problem(
      `To check that it always holds, write \`check { ${text} }\`; to find an instance of it, \`run ${text}\`.`,
      `{ ${text} }`,
    );
  }
  if (found.kind === 'pred')
    return problem(
      `To check that it always holds, write \`check { all … | ${text}[…] }\`; to find an instance of it, \`run ${text}\`.`,
    );
  const formula = found.kind === 'macro' ? `{ ${text} }` : `{ some ${text} }`;
  return problem(`Give a formula in braces, such as \`${verb} ${formula}\`.`, formula);
}
