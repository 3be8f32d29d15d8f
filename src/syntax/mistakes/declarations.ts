// Mistakes in the heads of paragraphs, and reserved words as names.
import { NEW_IN_ALLOY_6 } from '../older.js';
import { INFIX_LEVELS } from '../precedence.js';
import { nearKeyword } from '../spelling.js';
import { isKeyword, type TokenKind } from '../token.js';
import { error, type ErrorSite, type Rule } from './site.js';

const PARAGRAPH_WORDS = 'sig fact pred fun assert run check open module enum abstract one lone var'.split(' ');

/** Alloy's keyword, then what is written for it elsewhere. */
const HABITS: Record<string, string[]> = {
  sig: ['signature', 'class', 'struct', 'type', 'entity', 'interface'],
  pred: ['predicate'],
  fun: ['function', 'func', 'def', 'fn'],
  fact: ['axiom', 'constraint', 'invariant'],
  assert: ['assertion', 'theorem'],
  open: ['import', 'include', 'use'],
};

const FIELD_ADVICE = 'A relation is a field of the signature in its first column: `sig A { r: set B }`.';

const foreignKeyword: Rule = (site) => {
  if (!site.wants('paragraph', 'sig-keyword') || !site.is(0, 'name') || !site.is(1, 'name', '{', 'sig'))
    return undefined;
  const word = site.text(0);
  if (site.is(2, ':') && ['rel', 'relation', 'field'].includes(word)) {
    return error('loose-field', site.span(0), `Alloy has no ${site.quote(0)} paragraph.\n${FIELD_ADVICE}`);
  }
  if (word === 'subset' && site.is(1, 'name')) {
    const message = `Alloy has no \`subset\` paragraph.\nA subset is a signature declared with \`in\`: \`sig ${site.text(1)} in A {}\`.`;
    return error('unknown-keyword', site.span(0), message);
  }
  const keyword =
    Object.keys(HABITS).find((key) => HABITS[key].includes(word.toLowerCase())) ?? nearKeyword(word, PARAGRAPH_WORDS);
  if (!keyword || word.length < 2) return undefined;
  const message = `No paragraph starts with ${site.quote(0)}. Did you mean \`${keyword}\`?`;
  return error('unknown-keyword', site.span(0), message, site.replace(0, 0, keyword));
};

const outsideParagraph: Rule = (site) => {
  if (!site.wants('paragraph', 'sig-keyword')) return undefined;
  if (site.is(0, '#') && site.startsLine(0) && !site.touches(1)) {
    return error(
      'hash-comment',
      site.span(0),
      'A comment starts with `//` or `--`.\n`#` counts the tuples of a set.',
      site.replace(0, 0, '//'),
    );
  }
  const hasFields = site.is(1, '{') && (site.is(2, '}') || site.is(3, ':', ',') || site.wants('sig-keyword'));
  if (site.is(0, 'name') && (hasFields || site.is(1, 'extends') || (site.is(1, 'in') && site.is(3, '{')))) {
    return error(
      'missing-keyword',
      site.span(0),
      `\`sig\` is missing before ${site.quote(0)}.`,
      site.replace(0, 0, `sig ${site.text(0)}`),
    );
  }
  const isField = site.is(1, ':') || (site.is(1, '.') && site.is(3, ':'));
  if (site.is(0, 'name') && isField && !site.is(-1, 'some', 'one', 'lone')) {
    return error('loose-field', site.span(0), `A field cannot be outside a signature.\n${FIELD_ADVICE}`);
  }
  const isQuantified = site.is(site.first, 'all', 'no', 'some', 'one', 'lone', 'always', 'eventually', 'not', '#', '(');
  if (!isQuantified && !(site.is(0, 'name') && (INFIX_LEVELS.has(site.kind(1)) || site.is(1, '[')))) return undefined;
  const last = site.limit - 1;
  const message =
    'A formula cannot be among declarations.\nPut it in `fact { … }` to make it hold, or in `run { … }` to look for an instance.';
  const fix = { ...site.replace(site.first, last, `fact { ${site.text(site.first, last)} }`), title: 'Make it a fact' };
  return error('loose-formula', site.span(site.first), message, fix);
};

const sigHead: Rule = (site) => {
  if (!site.wants('fields')) return undefined;
  const hasParent = site.is(-2, 'extends', 'in', '+', '=');
  if (site.ranOut) {
    const message = 'A signature needs braces, even if it has no fields.';
    return error('missing-braces', site.span(site.first, -1), message, site.insertAfter(-1, ' {}'));
  }
  if (hasParent && site.is(0, ',', '+')) {
    const message = 'A signature extends just one other.\nFor a subset of several, write `sig C in A + B {}`.';
    return site.is(-2, 'extends')
      ? error('several-parents', site.span(0), message)
      : error('several-parents', site.span(0), 'The parents of a subset are joined by `+`.', site.replace(0, 0, ' +'));
  }
  const meansExtends =
    site.is(0, ':', '<', '<:') || site.text(0) === 'implements' || nearKeyword(site.text(0), ['extends']);
  if (!hasParent && meansExtends && site.is(1, 'name') && site.is(2, '{')) {
    const fix = site.replace(0, 0, 'extends');
    return error('unknown-keyword', fix.span, 'A signature names its parent with `extends`.', {
      ...fix,
      replacement: site.touches(0) ? ' extends' : 'extends',
    });
  }
  if (site.is(0, ':', '->'))
    return error(
      'loose-field',
      site.span(0),
      `A signature is a set of atoms, and has no type of its own.\n${FIELD_ADVICE}`,
    );
  if (hasParent || !site.is(0, 'name')) return undefined;
  return error(
    'missing-comma',
    site.span(0),
    `A comma or \`extends\` is missing before ${site.quote(0)}.\nA name cannot contain a space.`,
    site.insertAfter(-1, ','),
    site.insertAfter(-1, ' extends'),
  );
};

const callableHead: Rule = (site) => {
  if (site.wants('result')) {
    const message =
      'A function needs the type of its result, as in `fun f[x: A]: set B { … }`.\nIf it is true or false, make it a `pred`.';
    return error(
      'missing-type',
      site.span(site.is(0, '{') || site.ranOut ? -1 : 0),
      message,
      site.is(0, '->') && site.replace(0, 0, ':'),
    );
  }
  if (!site.wants('block')) return undefined;
  if (site.intended === 'pred' && site.is(0, ':')) {
    const message = 'A predicate is true or false, and has no result type.\nTo give a value, make it a `fun`.';
    const keyword = site.findBack(({ kind }) => kind === 'pred')!;
    return error(
      'result-on-predicate',
      site.span(0),
      message,
      site.is(1, '{') ? site.replace(0, 0, '') : site.replace(keyword, keyword, 'fun'),
    );
  }
  if (site.is(0, '[', '(') && (site.intended === 'fact' || site.intended === 'assert')) {
    const message = 'Only a `pred` or `fun` takes parameters.\nQuantify over them in the body: `all x: A | …`.';
    return error('misplaced-parameters', site.span(0), message);
  }
  if (
    site.is(-1, 'name') &&
    site.is(-2, 'pred', 'fact', 'assert') &&
    site.is(0, 'name', '-') &&
    !site.startsLine(0) &&
    site.is(site.is(0, '-') ? 2 : 1, '{', '[')
  ) {
    const last = site.is(0, '-') ? 1 : 0;
    return error(
      'invalid-name',
      site.span(-1, last),
      'A name cannot contain a space or a hyphen.',
      site.replace(-1, last, `${site.text(-1)}_${site.text(last)}`),
    );
  }
  return undefined;
};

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

export const DECLARATION_RULES: readonly Rule[] = [foreignKeyword, outsideParagraph, sigHead, callableHead];
