// Mistakes in lists of fields, parameters and names.
import { quoteCode } from '../../util/wording.js';
import { INFIX_LEVELS } from '../precedence.js';
import { isCloser } from '../token.js';
import { error, type Rule } from './site.js';

const listSeparator: Rule = (site) => {
  if (site.is(-1, ',') && (isCloser(site.kind(0)) || site.is(0, '|', '{') || site.ranOut) && site.first < 0) {
    return error('stray-comma', site.span(-1), 'This list cannot end with a comma.', site.replace(-1, -1, ''));
  }
  if (!site.wants('next-field', 'next-parameter', 'next-name')) return undefined;
  const items = { 'next-field': 'Fields', 'next-parameter': 'Parameters' }[site.wanted as string] ?? 'Names';
  if (site.is(0, ';'))
    return error('missing-comma', site.span(0), `${items} are separated by commas.`, site.replace(0, 0, ','));
  const startsItem =
    site.is(0, 'var', 'disj', 'private') || (site.is(0, 'name') && (site.is(1, ':', ',') || site.wants('next-name')));
  if (startsItem) {
    const message = `A comma is missing before ${site.quote(0)}.\n${items} are separated by commas, even on different lines.`;
    return error('missing-comma', site.span(0), message, site.insertAfter(-1, ','));
  }
  if (site.is(0, 'set', 'one', 'lone', 'some', 'seq') && site.is(-2, ':') && site.is(1, ',', '}', ']')) {
    const corrected = `${site.text(0)} ${site.text(-1)}`;
    return error(
      'misplaced-multiplicity',
      site.span(0),
      `The multiplicity comes before the type: ${quoteCode(corrected)}.`,
      site.replace(-1, 0, corrected),
    );
  }
  return undefined;
};

const missingType: Rule = (site) => {
  const inFields = site.intended === 'sig' && site.is(site.opener ?? 0, '{') && !site.is((site.opener ?? 0) - 1, '}');
  if (
    site.wants('variable') &&
    site.is(0, 'set', 'one', 'lone', 'some', 'seq') &&
    site.is(1, 'name') &&
    site.is(2, ':')
  ) {
    const message = `The multiplicity comes after the colon: ${quoteCode(`${site.text(1)}: ${site.text(0)} A`)}.`;
    return error(
      'misplaced-multiplicity',
      site.span(0),
      message,
      site.replace(0, 2, `${site.text(1)}: ${site.text(0)}`),
    );
  }
  if (site.wants('colon') && site.is(0, 'name', 'set', 'one', 'lone', 'some', 'seq', 'Int', 'String', 'univ')) {
    return error(
      'missing-colon',
      site.span(0),
      `A colon is missing after ${site.quote(-1)}.\nA name comes first, then its type: \`name: Type\`.`,
      site.insertAfter(-1, ':'),
    );
  }
  if (site.wants('colon') && (isCloser(site.kind(0)) || site.is(0, '|'))) {
    const isList = inFields && !site.text(site.opener! + 1, -1).includes(':');
    const advice = isList
      ? `\nFor a fixed set of values, write ${quoteCode(`enum ${site.text(site.opener! - 1)} ${site.text(site.opener!, 0)}`)}.`
      : '';
    const fix =
      isList &&
      site.is(site.first, 'sig') &&
      site.opener === site.first + 2 &&
      site.replace(site.first, site.first, 'enum');
    return error(
      'missing-type',
      site.span(-1),
      `${site.quote(-1)} needs a type, as in ${quoteCode(`${site.text(-1)}: A`)}.${advice}`,
      fix,
    );
  }
  if (!inFields || !site.wants('colon', 'variable', 'next-field') || site.ranOut) return undefined;
  const isFormula = site.wants('colon')
    ? INFIX_LEVELS.has(site.kind(0)) && !site.is(0, '->')
    : site.is(0, 'all', 'no', 'some', 'one', 'lone', '#', '(', 'not', 'this') ||
      (site.is(0, 'name') && site.startsLine(0));
  if (!isFormula) return undefined;
  const message =
    'The first braces of a signature contain only its fields.\nConstraints go in a second pair: `sig A { f: set B } { some f }`.';
  return error('formula-among-fields', site.span(site.wants('colon') ? -1 : 0), message);
};

export const LIST_RULES: readonly Rule[] = [listSeparator, missingType];
