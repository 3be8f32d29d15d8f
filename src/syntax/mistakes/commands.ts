// Mistakes in commands and opens. Most show only after the parser has taken the first part as a whole paragraph.
import { intendedAt } from '../recovery.js';
import { nearKeyword } from '../spelling.js';
import { error, type Rule, type Slip } from './slip.js';

const SCOPE_FORMS = 'A scope reads `for 3`, `for 3 but 2 A, exactly 1 B` or `for 2 A, 4 B`.';

function continues(slip: Slip, paragraph: 'command' | 'open'): boolean {
  return slip.wants('paragraph') && slip.at > 0 && intendedAt(slip.cursor, slip.extent.previous) === paragraph;
}

const commandTail: Rule = (slip) => {
  if (!continues(slip, 'command')) return undefined;
  const fault = (summary: string, mended?: string): ReturnType<Rule> =>
    error(
      'invalid-scope',
      slip.span(0),
      `${summary}\n${SCOPE_FORMS}`,
      mended !== undefined && slip.replace(0, 0, mended),
    );
  const afterOverall = slip.is(-1, 'number') && slip.is(-2, 'for');
  if (slip.is(0, '[', '(') && !slip.startsLine(0)) {
    const closer = slip.group(0)?.closer;
    const message =
      'A command names its predicate with no arguments: Alloy looks for them.\nTo choose them, write a block: `run { some a: A | p[a] }`.';
    return error(
      'command-arguments',
      slip.span(0, closer),
      message,
      closer !== undefined && slip.replace(0, closer, ''),
    );
  }
  if (afterOverall && slip.is(0, ',', 'and'))
    return fault('`but` follows the overall scope.', slip.is(0, ',') ? ' but' : 'but');
  if (slip.is(0, 'and', 'but') && slip.is(1, 'number', 'exactly')) {
    return slip.is(-2, 'number')
      ? fault('The scopes of signatures are separated by commas.', ',')
      : fault('`for` and a number must come before this.');
  }
  if (slip.is(0, 'number', 'exactly')) {
    const missing = afterOverall ? ' but' : slip.is(-2, 'number', '.') ? ',' : ' for';
    return error(
      'invalid-scope',
      slip.span(0),
      `\`${missing.trim()}\` is missing before ${slip.quote(0)}.\n${SCOPE_FORMS}`,
      slip.insertAfter(-1, missing),
    );
  }
  if (slip.is(0, 'for')) return fault('A command has one `for`, which comes before `expect`.');
  if (slip.is(0, '{'))
    return error(
      'command-form',
      slip.span(0),
      'The body of a command comes before its scope, and after at most one name: `run label { … } for 3`.',
    );
  return undefined;
};

const scopeForm: Rule = (slip) => {
  if (slip.intended !== 'command' || !slip.wants('number', 'scope-target') || slip.is(-1, 'expect')) return undefined;
  const summary = slip.wants('number')
    ? `A number must follow ${slip.quote(-1)}.`
    : `The scope ${slip.quote(-1)} does not say what it is for.`;
  const swapped =
    slip.is(0, 'name', 'Int') && slip.is(1, 'number') && slip.replace(0, 1, `${slip.text(1)} ${slip.text(0)}`);
  return error('invalid-scope', slip.span(-1), `${summary}\n${SCOPE_FORMS}`, swapped);
};

const commandTarget: Rule = (slip) => {
  const isFormula = continues(slip, 'command') && !slip.startsLine(0) && slip.is(-2, 'run', 'check');
  if (!slip.wants('target') && !isFormula) return undefined;
  const verb = isFormula ? -2 : -1;
  const what = slip.is(verb, 'run') ? 'a predicate' : 'an assertion';
  const message = `${slip.quote(verb)} takes the name of ${what}, or a formula in braces: \`${slip.text(verb)} { … }\`.`;
  return error(
    'command-form',
    slip.span(verb),
    message,
    !isFormula && (slip.ranOut || slip.is(0, 'for')) && slip.insertAfter(-1, ' {}'),
  );
};

const misspeltScope: Rule = (slip) => {
  // `run p fro 3` reads as a label and a predicate, and `for 3 bit 2 A` as the scope of a signature.
  if (!continues(slip, 'command') || !slip.is(0, 'number', 'exactly', 'name')) return undefined;
  const offset = slip.is(0, 'name') ? 0 : -1;
  const keyword =
    slip.is(offset, 'name') &&
    slip.is(offset + 1, 'number', 'exactly') &&
    nearKeyword(slip.text(offset), ['for', 'but', 'expect']);
  if (!keyword) return undefined;
  return error(
    'unknown-keyword',
    slip.span(offset),
    `${slip.quote(offset)} has no meaning here. Did you mean \`${keyword}\`?`,
    slip.replace(offset, offset, keyword),
  );
};

const openForm: Rule = (slip) => {
  const isFault = continues(slip, 'open')
    ? slip.is(0, '.', '(', '<', '/', '-', ',') && !slip.startsLine(0)
    : slip.intended === 'open' && slip.is(0, 'string');
  if (!isFault) return undefined;
  const message =
    'A module is opened by its path, with any arguments in square brackets: `open util/ordering[A]`.\nThe path has no quotes and no file extension, and its parts are names that are not reserved words.';
  const closer = slip.is(0, '(') ? slip.group(0)?.closer : undefined;
  return error(
    'open-form',
    slip.span(0),
    message,
    closer !== undefined && slip.replace(0, closer, `[${slip.text(1, closer - 1)}]`),
  );
};

export const COMMAND_RULES: readonly Rule[] = [misspeltScope, commandTail, scopeForm, commandTarget, openForm];
