import { NEW_IN_ALLOY_6 } from '../older.js';
import { isKeyword, type TokenKind } from '../token.js';
import { error, type Rule, type ErrorSite } from './site.js';

/** Keywords that have no place in an expression. */
// prettier-ignore
const OUTSIDE_EXPRESSIONS: readonly TokenKind[] = [
  'abstract', 'as', 'assert', 'but', 'check', 'enum', 'exactly', 'expect', 'extends', 'fact', 'fun', 'module', 'open',
  'pred', 'private', 'run', 'sig', 'steps', 'var',
];

/** Where a keyword stands as only a name could. */
function misusedKeyword(site: ErrorSite): number | undefined {
  const isValue = site.is(-1, 'this', 'Int', 'univ', 'iden', 'none', 'String');
  if (isKeyword(site.token(-1)) && !isValue && site.first < 0) {
    const startsQuantifier =
      site.is(-1, 'all', 'some', 'no', 'one', 'lone') && site.intended !== 'sig' && !site.inside('[');
    const endsName =
      !startsQuantifier && site.is(0, ':', ',') && site.wants('variable', 'expression') && site.touches(0);
    if (endsName && site.is(-2, '{', '[', '(', ',', 'all', 'some', 'no', 'one', 'lone', 'disj')) return -1;
    if (site.wants('expression') && site.is(-2, '.') && site.touches(-1)) return -1;
  }
  if (site.ranOut || !isKeyword(site.token(0))) return undefined;
  if (site.wants('name') && site.is(-1, '.', '@')) return site.touches(0) ? 0 : undefined;
  if (site.wants('variable')) return site.is(1, ':', ',', '=', ']', ')', "'", 'in') ? 0 : undefined;
  if (site.wants('name', 'sig', 'target')) {
    return site.is(1, ':', ',', '{', '[', '(', '}', ']', '=', 'extends', 'in', 'for', 'end') ? 0 : undefined;
  }
  if (site.wants('block')) return site.is(-1, 'fact', 'assert') && site.is(1, '{') ? 0 : undefined;
  const isOperand =
    (site.is(-1, '.') && site.touches(0)) ||
    site.is(1, ':') ||
    (site.is(0, ...OUTSIDE_EXPRESSIONS) && !site.is(1, 'name', '{', 'number'));
  return site.wants('expression') && isOperand ? 0 : undefined;
}

export const reservedWord: Rule = (site) => {
  const offset = misusedKeyword(site);
  if (offset === undefined) return undefined;
  const { text } = site.token(offset);
  let advice = `Choose another, such as \`${text}_\`, here and wherever it is used.`;
  if (site.is(offset, ...NEW_IN_ALLOY_6)) advice = `It became a keyword in Alloy 6, which added time. ${advice}`;
  if (site.is(offset, 'Int', 'String', 'univ')) advice = 'That signature is built in, and needs no declaration.';
  const message = `\`${text}\` is a reserved word, and cannot be a name.\n${advice}`;
  return error('reserved-word', site.span(offset), message, site.replace(offset, offset, `${text}_`));
};
