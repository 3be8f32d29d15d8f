// Mistakes in lists of fields, parameters and names.
import { INFIX_LEVELS } from '../precedence.js';
import { isCloser } from '../token.js';
import { error, quote, type Rule } from './slip.js';

const listSeparator: Rule = (slip) => {
  if (slip.is(-1, ',') && (isCloser(slip.kind(0)) || slip.is(0, '|', '{') || slip.ranOut) && slip.first < 0) {
    return error('stray-comma', slip.span(-1), 'This list cannot end with a comma.', slip.replace(-1, -1, ''));
  }
  if (!slip.wants('next-field', 'next-parameter', 'next-name')) return undefined;
  const items = { 'next-field': 'Fields', 'next-parameter': 'Parameters' }[slip.wanted as string] ?? 'Names';
  if (slip.is(0, ';'))
    return error('missing-comma', slip.span(0), `${items} are separated by commas.`, slip.replace(0, 0, ','));
  const startsItem =
    slip.is(0, 'var', 'disj', 'private') || (slip.is(0, 'name') && (slip.is(1, ':', ',') || slip.wants('next-name')));
  if (startsItem) {
    const message = `A comma is missing before ${slip.quote(0)}.\n${items} are separated by commas, even on different lines.`;
    return error('missing-comma', slip.span(0), message, slip.insertAfter(-1, ','));
  }
  if (slip.is(0, 'set', 'one', 'lone', 'some', 'seq') && slip.is(-2, ':') && slip.is(1, ',', '}', ']')) {
    const mended = `${slip.text(0)} ${slip.text(-1)}`;
    return error(
      'misplaced-multiplicity',
      slip.span(0),
      `The multiplicity comes before the type: ${quote(mended)}.`,
      slip.replace(-1, 0, mended),
    );
  }
  return undefined;
};

const missingType: Rule = (slip) => {
  const inFields = slip.intended === 'sig' && slip.is(slip.opener ?? 0, '{') && !slip.is((slip.opener ?? 0) - 1, '}');
  if (
    slip.wants('variable') &&
    slip.is(0, 'set', 'one', 'lone', 'some', 'seq') &&
    slip.is(1, 'name') &&
    slip.is(2, ':')
  ) {
    const message = `The multiplicity comes after the colon: ${quote(`${slip.text(1)}: ${slip.text(0)} A`)}.`;
    return error(
      'misplaced-multiplicity',
      slip.span(0),
      message,
      slip.replace(0, 2, `${slip.text(1)}: ${slip.text(0)}`),
    );
  }
  if (slip.wants('colon') && slip.is(0, 'name', 'set', 'one', 'lone', 'some', 'seq', 'Int', 'String', 'univ')) {
    return error(
      'missing-colon',
      slip.span(0),
      `A colon is missing after ${slip.quote(-1)}.\nA name comes first, then its type: \`name: Type\`.`,
      slip.insertAfter(-1, ':'),
    );
  }
  if (slip.wants('colon') && (isCloser(slip.kind(0)) || slip.is(0, '|'))) {
    const isList = inFields && !slip.text(slip.opener! + 1, -1).includes(':');
    const advice = isList
      ? `\nFor a fixed set of values, write ${quote(`enum ${slip.text(slip.opener! - 1)} ${slip.text(slip.opener!, 0)}`)}.`
      : '';
    const fix =
      isList &&
      slip.is(slip.first, 'sig') &&
      slip.opener === slip.first + 2 &&
      slip.replace(slip.first, slip.first, 'enum');
    return error(
      'missing-type',
      slip.span(-1),
      `${slip.quote(-1)} needs a type, as in ${quote(`${slip.text(-1)}: A`)}.${advice}`,
      fix,
    );
  }
  if (!inFields || !slip.wants('colon', 'variable', 'next-field') || slip.ranOut) return undefined;
  const isFormula = slip.wants('colon')
    ? INFIX_LEVELS.has(slip.kind(0)) && !slip.is(0, '->')
    : slip.is(0, 'all', 'no', 'some', 'one', 'lone', '#', '(', 'not', 'this') ||
      (slip.is(0, 'name') && slip.startsLine(0));
  if (!isFormula) return undefined;
  const message =
    'The first braces of a signature hold only its fields.\nConstraints go in a second pair: `sig A { f: set B } { some f }`.';
  return error('formula-among-fields', slip.span(slip.wants('colon') ? -1 : 0), message);
};

export const LIST_RULES: readonly Rule[] = [listSeparator, missingType];
