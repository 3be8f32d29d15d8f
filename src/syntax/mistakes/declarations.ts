// Mistakes in the heads of paragraphs.
import { INFIX_LEVELS } from '../precedence.js';
import { nearKeyword } from '../spelling.js';
import { error, type Rule } from './slip.js';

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

const foreignKeyword: Rule = (slip) => {
  if (!slip.wants('paragraph', 'sig-keyword') || !slip.is(0, 'name') || !slip.is(1, 'name', '{', 'sig'))
    return undefined;
  const word = slip.text(0);
  if (slip.is(2, ':') && ['rel', 'relation', 'field'].includes(word)) {
    return error('loose-field', slip.span(0), `Alloy has no ${slip.quote(0)} paragraph.\n${FIELD_ADVICE}`);
  }
  if (word === 'subset' && slip.is(1, 'name')) {
    const message = `Alloy has no \`subset\` paragraph.\nA subset is a signature declared with \`in\`: \`sig ${slip.text(1)} in A {}\`.`;
    return error('unknown-keyword', slip.span(0), message);
  }
  const keyword =
    Object.keys(HABITS).find((key) => HABITS[key].includes(word.toLowerCase())) ?? nearKeyword(word, PARAGRAPH_WORDS);
  if (!keyword || word.length < 2) return undefined;
  const message = `No paragraph starts with ${slip.quote(0)}. Did you mean \`${keyword}\`?`;
  return error('unknown-keyword', slip.span(0), message, slip.replace(0, 0, keyword));
};

const outsideParagraph: Rule = (slip) => {
  if (!slip.wants('paragraph', 'sig-keyword')) return undefined;
  if (slip.is(0, '#') && slip.startsLine(0) && !slip.touches(1)) {
    return error(
      'hash-comment',
      slip.span(0),
      'A comment starts with `//` or `--`.\n`#` counts the tuples of a set.',
      slip.replace(0, 0, '//'),
    );
  }
  const hasFields = slip.is(1, '{') && (slip.is(2, '}') || slip.is(3, ':', ',') || slip.wants('sig-keyword'));
  if (slip.is(0, 'name') && (hasFields || slip.is(1, 'extends') || (slip.is(1, 'in') && slip.is(3, '{')))) {
    return error(
      'missing-keyword',
      slip.span(0),
      `\`sig\` is missing before ${slip.quote(0)}.`,
      slip.replace(0, 0, `sig ${slip.text(0)}`),
    );
  }
  const isField = slip.is(1, ':') || (slip.is(1, '.') && slip.is(3, ':'));
  if (slip.is(0, 'name') && isField && !slip.is(-1, 'some', 'one', 'lone')) {
    return error('loose-field', slip.span(0), `A field cannot stand outside a signature.\n${FIELD_ADVICE}`);
  }
  const isQuantified = slip.is(slip.first, 'all', 'no', 'some', 'one', 'lone', 'always', 'eventually', 'not', '#', '(');
  if (!isQuantified && !(slip.is(0, 'name') && (INFIX_LEVELS.has(slip.kind(1)) || slip.is(1, '[')))) return undefined;
  const last = slip.limit - 1;
  const message =
    'A formula cannot stand among declarations.\nPut it in `fact { … }` to make it hold, or in `run { … }` to look for an instance.';
  const fix = { ...slip.replace(slip.first, last, `fact { ${slip.text(slip.first, last)} }`), title: 'Make it a fact' };
  return error('loose-formula', slip.span(slip.first), message, fix);
};

const sigHead: Rule = (slip) => {
  if (!slip.wants('fields')) return undefined;
  const hasParent = slip.is(-2, 'extends', 'in', '+', '=');
  if (slip.ranOut) {
    const message = 'A signature needs braces, even if it has no fields.';
    return error('missing-braces', slip.span(slip.first, -1), message, slip.insertAfter(-1, ' {}'));
  }
  if (hasParent && slip.is(0, ',', '+')) {
    const message = 'A signature extends just one other.\nFor a subset of several, write `sig C in A + B {}`.';
    return slip.is(-2, 'extends')
      ? error('several-parents', slip.span(0), message)
      : error('several-parents', slip.span(0), 'The parents of a subset are joined by `+`.', slip.replace(0, 0, ' +'));
  }
  const meansExtends =
    slip.is(0, ':', '<', '<:') || slip.text(0) === 'implements' || nearKeyword(slip.text(0), ['extends']);
  if (!hasParent && meansExtends && slip.is(1, 'name') && slip.is(2, '{')) {
    const fix = slip.replace(0, 0, 'extends');
    return error('unknown-keyword', fix.span, 'A signature names its parent with `extends`.', {
      ...fix,
      replacement: slip.touches(0) ? ' extends' : 'extends',
    });
  }
  if (slip.is(0, ':', '->'))
    return error(
      'loose-field',
      slip.span(0),
      `A signature is a set of atoms, and has no type of its own.\n${FIELD_ADVICE}`,
    );
  if (hasParent || !slip.is(0, 'name')) return undefined;
  return error(
    'missing-comma',
    slip.span(0),
    `A comma or \`extends\` is missing before ${slip.quote(0)}.\nA name cannot contain a space.`,
    slip.insertAfter(-1, ','),
    slip.insertAfter(-1, ' extends'),
  );
};

const callableHead: Rule = (slip) => {
  if (slip.wants('result')) {
    const message =
      'A function needs the type of its result, as in `fun f[x: A]: set B { … }`.\nIf it is true or false, make it a `pred`.';
    return error(
      'missing-type',
      slip.span(slip.is(0, '{') || slip.ranOut ? -1 : 0),
      message,
      slip.is(0, '->') && slip.replace(0, 0, ':'),
    );
  }
  if (!slip.wants('block')) return undefined;
  if (slip.intended === 'pred' && slip.is(0, ':')) {
    const message = 'A predicate is true or false, and has no result type.\nTo give a value, make it a `fun`.';
    const keyword = slip.findBack(({ kind }) => kind === 'pred')!;
    return error(
      'result-on-predicate',
      slip.span(0),
      message,
      slip.is(1, '{') ? slip.replace(0, 0, '') : slip.replace(keyword, keyword, 'fun'),
    );
  }
  if (slip.is(0, '[', '(') && (slip.intended === 'fact' || slip.intended === 'assert')) {
    const message = 'Only a `pred` or `fun` takes parameters.\nQuantify over them in the body: `all x: A | …`.';
    return error('misplaced-parameters', slip.span(0), message);
  }
  if (
    slip.is(-1, 'name') &&
    slip.is(-2, 'pred', 'fact', 'assert') &&
    slip.is(0, 'name', '-') &&
    !slip.startsLine(0) &&
    slip.is(slip.is(0, '-') ? 2 : 1, '{', '[')
  ) {
    const last = slip.is(0, '-') ? 1 : 0;
    return error(
      'invalid-name',
      slip.span(-1, last),
      'A name cannot contain a space or a hyphen.',
      slip.replace(-1, last, `${slip.text(-1)}_${slip.text(last)}`),
    );
  }
  return undefined;
};

export const DECLARATION_RULES: readonly Rule[] = [foreignKeyword, outsideParagraph, sigHead, callableHead];
