// Errors of expansion: macros, and the limits.
import type { Span } from '../../syntax/source.js';
import { counted } from '../../util/wording.js';
import { MAX_CHAIN, MAX_EXPANSION, MAX_MACRO_DEPTH, MAX_NESTING } from '../limits.js';
import type { Problem } from '../log.js';
import type { MacroSymbol } from '../names/symbols.js';

export function missingMacroArguments(
  { name, paragraph: { params }, nameSpan }: MacroSymbol,
  given: number,
  span: Span,
): Problem {
  const form = `${name}[${params.map(({ text }) => text).join(', ')}]`;
  const message = `The macro \`${name}\` takes ${counted(params.length, 'argument')}, and is given ${given || 'none'}.\nIt is used as \`${form}\`.`;
  return { code: 'wrong-arguments', message, span, related: [{ span: nameSpan, message: 'declared here' }] };
}

export function macroTooDeep({ name }: MacroSymbol, isRunaway: boolean, span: Span): Problem {
  const message = isRunaway
    ? `The macro \`${name}\` uses itself, so its expansion never ends.\nTo follow a relation any number of times, use \`^\`.`
    : `Macros are expanded more than ${MAX_MACRO_DEPTH} levels deep at \`${name}\`, which is the limit.\nMake some of them predicates or functions.`;
  return { code: 'macro-too-deep', message, span };
}

export function expansionTooLarge(span: Span): Problem {
  const message = `Macros and overloaded names make this grow past ${MAX_EXPANSION.toLocaleString('en')} parts, which is the limit.\nUse predicates and functions in place of nested macros, or give overloaded fields names of their own.`;
  return { code: 'expansion-too-large', message, span };
}

export function chainTooLong(span: Span): Problem {
  const message = `More than ${MAX_CHAIN} declarations depend on one another in a chain here, which is the limit.\nMake the hierarchy flatter.`;
  return { code: 'chain-too-long', message, span };
}

export function tooDeep(span: Span): Problem {
  const message = `With its macros and \`let\` names, this is nested more than ${MAX_NESTING} levels deep, which is the limit.\nMove parts of it into predicates and functions.`;
  return { code: 'expansion-too-deep', message, span };
}
