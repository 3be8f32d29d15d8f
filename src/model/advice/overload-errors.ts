// Errors of calls, and of names with no meaning that fits or with several.
import { textOf, type Span } from '../../syntax/source.js';
import type { Name } from '../../syntax/tree.js';
import { counted, lines } from '../../util/wording.js';
import { fits } from '../typing/unresolved.js';
import type { Call, Candidate, Scope, Typing } from '../typing/scope.js';
import type { Named, Problem } from '../log.js';
import type { Sig } from '../model.js';
import { declaredHere, qualified } from './name-errors.js';
import { parenthesisedCall } from './sort-errors.js';
import { oneLine, phrase, phrases, quote, rewrite, whatIs } from './wording.js';

const MOST_LISTED = 8;

/** A field's signature, or the module of anything else. */
const homeOf = ({ label, name }: Named): string => label.slice(0, -name.length - 1);

function heading(target: Named): string {
  const home = homeOf(target);
  if (target.kind === 'field') return `the field \`${target.name}\` of ${home}`;
  return `\`${oneLine(target.head)}\`${home && ` from ${home}`}`;
}

function bullets(items: readonly string[]): string {
  const rest = items.length > MOST_LISTED ? [`and ${items.length - MOST_LISTED} more`] : [];
  return [...items.slice(0, MOST_LISTED), ...rest].map((line) => `- ${line}`).join('\n');
}

function misfit({ args, header: { inputs } }: Call, order = args): number {
  return inputs.findIndex(({ type }, index) => !fits(order[index], type));
}

function callFault(call: Call): string {
  const { args, header } = call;
  const { length } = header.inputs;
  if (args.length < length) return `takes ${counted(length, 'argument')}, and is given ${args.length || 'none'}`;
  const index = misfit(call);
  if (args.length > length && (index < 0 || !header.result))
    return `takes ${counted(length, 'argument')}, and is given ${args.length}`;
  const { variable, type } = header.inputs[index];
  const wanted =
    type.arity === 1 && !phrase(type).endsWith('number') ? phrase(type).replace('a set of', 'atoms of') : phrase(type);
  return `needs ${wanted} for \`${variable.name}\`, but ${whatIs(args[index].span, args[index].types)}`;
}

function wrongCall(call: Call, span: Span): Problem {
  const { symbol, args, header, nameSpan } = call;
  const brackets = args.length < header.inputs.length ? parenthesisedCall(nameSpan) : undefined;
  const related = declaredHere(symbol);
  if (brackets) {
    const message = `Arguments go in square brackets, not parentheses.\nWrite \`${brackets.replacement}\`.`;
    return { code: 'parenthesised-call', message, span: brackets.span, fixes: [brackets] };
  }
  const isComplete = args.length === header.inputs.length;
  const isSwapped = isComplete && args.length === 2 && misfit(call, args.toReversed()) < 0;
  const swapped = isSwapped && `${textOf(nameSpan)}[${textOf(args[1].span)}, ${textOf(args[0].span)}]`;
  const message = lines(
    `\`${symbol.name}\` ${callFault(call)}.`,
    `It is declared as ${heading(symbol)}.`,
    swapped && `The arguments fit the other way around: \`${swapped}\`.`,
    args.length === 0 &&
      symbol.kind === 'pred' &&
      `Pass them in square brackets, or use a quantifier: \`some ${header.inputs[0].variable.name}: … | ${symbol.name}[…]\`.`,
  );
  const place = isComplete && !swapped ? args[misfit(call)].span : span;
  return {
    code: 'wrong-arguments',
    message,
    span: place,
    related,
    fixes: swapped ? [rewrite(span, swapped)] : undefined,
  };
}

/** The user's own declarations explain a fault better than the library's, and a call as written better than one with `this`. */
function likeliest(candidates: readonly Candidate[]): readonly Candidate[] {
  const filters: ((candidate: Candidate) => boolean)[] = [
    ({ target }) => !target.span.source.library,
    (candidate) => candidate.state !== 'call' || candidate.penalty === 0,
    (candidate) => candidate.state !== 'call' || candidate.call.args.length === candidate.call.header.inputs.length,
    ({ penalty }) => penalty === 0,
  ];
  return filters.reduce((left, keep) => (left.some(keep) ? left.filter(keep) : left), candidates);
}

export function explainNoMeaning(all: readonly Candidate[], span: Span, { job }: Scope): undefined {
  const candidates = likeliest(all);
  const [first] = candidates;
  const calls = candidates.flatMap((candidate) => (candidate.state === 'call' ? candidate.call : []));
  const stuck = candidates.find((candidate) => candidate.state === 'stuck');
  if (stuck) return stuck.explain();
  job.log.mentions.push({ span: calls[0].nameSpan, target: first.target });
  if (calls.length === 1 || parenthesisedCall(calls[0].nameSpan)) return job.log.error(wrongCall(calls[0], span));
  const items = calls.map((call) => `${heading(call.symbol)} ${callFault(call)}`);
  const message = `No \`${first.target.name}\` fits these arguments:\n${bullets(items)}`;
  return job.log.error({
    code: 'wrong-arguments',
    message,
    span,
    related: calls.flatMap(({ symbol }) => declaredHere(symbol)),
  });
}

export function joinedFormula(target: Named, span: Span): Problem {
  const message = `The predicate \`${target.name}\` is given too many arguments.\nIt is declared as ${heading(target)}.`;
  return { code: 'wrong-arguments', message, span, related: declaredHere(target) };
}

export function noMeaningFits(candidates: readonly Candidate[], relevant: Typing, span: Span): Problem {
  const need = relevant.types.length > 0 ? `, where ${phrases(relevant.types)} is needed` : '';
  const message = `No meaning of ${quote(span)} fits here${need}:\n${bullets(candidates.map(({ target }) => heading(target)))}`;
  return { code: 'no-meaning-fits', message, span, related: candidates.flatMap(({ target }) => declaredHere(target)) };
}

/** What to write for this meaning alone. */
function unambiguous(target: Named, others: readonly Named[]): string | undefined {
  if (target.kind === 'field') return `(${homeOf(target)} <: ${target.name})`;
  return others.some((other) => other !== target && other.label === target.label) ? undefined : qualified(target);
}

/** The enum whose built-in order a meaning belongs to. */
function enumOf(candidate: Candidate): Sig | undefined {
  const isOrder = candidate.state === 'value' && candidate.target.span.source.name === 'util/ordering';
  const sig = isOrder ? candidate.inferred.types[0]?.products[0]?.[0] : undefined;
  return sig?.enum ? sig : undefined;
}

export function ambiguity(candidates: readonly Candidate[], span: Span): Problem {
  const targets = [...new Set(candidates.map(({ target }) => target))];
  const [{ name }] = targets;
  // An enum's order has no `open` to give a name to, but its type tells it from the others.
  const enums = targets.map((target) => enumOf(candidates.find((each) => each.target === target)!));
  const forms = targets.map((target, index) =>
    enums[index] ? `(${enums[index].label} <: ${name})` : unambiguous(target, targets),
  );
  const items = targets.map((target, index) => {
    const meaning = enums[index] ? `the \`${name}\` of the enum ${enums[index].label}` : heading(target);
    return meaning + (forms[index] ? `: write \`${forms[index]}\`` : '');
  });
  const hasNoAlias = targets.some((target, index) => !forms[index] && !qualified(target));
  const remedy = hasNoAlias
    ? 'Give each `open` a name with `as`, and write that name before it.'
    : new Set(items).size === 1
      ? 'It is declared more than once in the same way. Remove one declaration, or rename it.'
      : 'Rename one of them: the more specific one is not preferred.';
  const advice = forms.includes(undefined) && remedy;
  const at = textOf(span).split(/([^\p{L}\d_"'/$]+)/u);
  const index = at.indexOf(name);
  const start = span.start + at.slice(0, index).join('').length;
  const place = index >= 0 && index === at.lastIndexOf(name) ? { ...span, start, end: start + name.length } : undefined;
  return {
    code: 'ambiguous-name',
    message: lines(`\`${name}\` is ambiguous here. It could be:`, bullets(items), advice),
    span: place ?? span,
    // Where the list tells them apart and says what to write, their places would only repeat it.
    related: advice ? targets.slice(0, MOST_LISTED).flatMap(declaredHere) : [],
    fixes: place && forms.slice(0, MOST_LISTED).flatMap((form) => (form ? rewrite(place, form) : [])),
  };
}

export function hiddenField({ name, span: { source } }: Named, sig: Sig, span: Span): Problem {
  const message =
    `\`${name}\` here is not the field: it is the \`${name}\` of ${source.name}.\n` +
    `Inside the signature ${sig.name}, the field alone means \`this.${name}\`, which does not fit here. So this formula says nothing about the field.\n` +
    `For the whole field, write \`@${name}\`.`;
  return { code: 'hidden-field', message, span, fixes: [rewrite(span, `@${name}`)] };
}

export function ambiguousTarget({ text, span }: Name, found: readonly Named[]): Problem {
  const message = `\`${text}\` is ambiguous here. It could be:\n${bullets(found.map(heading))}\nRename one of them, or call the one that you mean from a formula in braces.`;
  return { code: 'ambiguous-name', message, span, related: found.slice(0, MOST_LISTED).flatMap(declaredHere) };
}
