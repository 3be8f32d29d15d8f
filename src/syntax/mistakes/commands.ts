// Mistakes in commands and opens. Most show only after the parser has taken the first part as a whole paragraph.
import { intendedAt } from '../recovery.js';
import { nearKeyword } from '../spelling.js';
import { error, type Rule, type ErrorSite } from './site.js';

const SCOPE_FORMS = 'A scope reads `for 3`, `for 3 but 2 A, exactly 1 B` or `for 2 A, 4 B`.';

function continues(site: ErrorSite, paragraph: 'command' | 'open'): boolean {
  return site.wants('paragraph') && site.at > 0 && intendedAt(site.cursor, site.extent.previous) === paragraph;
}

const commandTail: Rule = (site) => {
  if (!continues(site, 'command')) return undefined;
  const fault = (summary: string, corrected?: string): ReturnType<Rule> =>
    error(
      'invalid-scope',
      site.span(0),
      `${summary}\n${SCOPE_FORMS}`,
      corrected !== undefined && site.replace(0, 0, corrected),
    );
  const afterOverall = site.is(-1, 'number') && site.is(-2, 'for');
  if (site.is(0, '[', '(') && !site.startsLine(0)) {
    const closer = site.group(0)?.closer;
    const message =
      'A command names its predicate with no arguments: Alloy looks for them.\nTo choose them, write a block: `run { some a: A | p[a] }`.';
    return error(
      'command-arguments',
      site.span(0, closer),
      message,
      closer !== undefined && site.replace(0, closer, ''),
    );
  }
  if (afterOverall && site.is(0, ',', 'and'))
    return fault('`but` follows the overall scope.', site.is(0, ',') ? ' but' : 'but');
  if (site.is(0, 'and', 'but') && site.is(1, 'number', 'exactly')) {
    return site.is(-2, 'number')
      ? fault('The scopes of signatures are separated by commas.', ',')
      : fault('`for` and a number must come before this.');
  }
  if (site.is(0, 'number', 'exactly')) {
    const missing = afterOverall ? ' but' : site.is(-2, 'number', '.') ? ',' : ' for';
    return error(
      'invalid-scope',
      site.span(0),
      `\`${missing.trim()}\` is missing before ${site.quote(0)}.\n${SCOPE_FORMS}`,
      site.insertAfter(-1, missing),
    );
  }
  if (site.is(0, 'for')) return fault('A command has one `for`, which comes before `expect`.');
  if (site.is(0, '{'))
    return error(
      'command-form',
      site.span(0),
      'The body of a command comes before its scope, and after at most one name: `run label { … } for 3`.',
    );
  return undefined;
};

const scopeForm: Rule = (site) => {
  if (site.intended !== 'command' || !site.wants('number', 'scope-target') || site.is(-1, 'expect')) return undefined;
  const summary = site.wants('number')
    ? `A number must follow ${site.quote(-1)}.`
    : `The scope ${site.quote(-1)} does not say what it is for.`;
  const swapped =
    site.is(0, 'name', 'Int') && site.is(1, 'number') && site.replace(0, 1, `${site.text(1)} ${site.text(0)}`);
  return error('invalid-scope', site.span(-1), `${summary}\n${SCOPE_FORMS}`, swapped);
};

const commandTarget: Rule = (site) => {
  const isFormula = continues(site, 'command') && !site.startsLine(0) && site.is(-2, 'run', 'check');
  if (!site.wants('target') && !isFormula) return undefined;
  const verb = isFormula ? -2 : -1;
  const what = site.is(verb, 'run') ? 'a predicate' : 'an assertion';
  const message = `${site.quote(verb)} takes the name of ${what}, or a formula in braces: \`${site.text(verb)} { … }\`.`;
  return error(
    'command-form',
    site.span(verb),
    message,
    !isFormula && (site.ranOut || site.is(0, 'for')) && site.insertAfter(-1, ' {}'),
  );
};

const misspeltScope: Rule = (site) => {
  // `run p fro 3` reads as a label and a predicate, and `for 3 bit 2 A` as the scope of a signature.
  if (!continues(site, 'command') || !site.is(0, 'number', 'exactly', 'name')) return undefined;
  const offset = site.is(0, 'name') ? 0 : -1;
  const keyword =
    site.is(offset, 'name') &&
    site.is(offset + 1, 'number', 'exactly') &&
    nearKeyword(site.text(offset), ['for', 'but', 'expect']);
  if (!keyword) return undefined;
  return error(
    'unknown-keyword',
    site.span(offset),
    `${site.quote(offset)} has no meaning here. Did you mean \`${keyword}\`?`,
    site.replace(offset, offset, keyword),
  );
};

const openForm: Rule = (site) => {
  const isFault = continues(site, 'open')
    ? site.is(0, '.', '(', '<', '/', '-', ',') && !site.startsLine(0)
    : site.intended === 'open' && site.is(0, 'string');
  if (!isFault) return undefined;
  const message =
    'A module is opened by its path, with any arguments in square brackets: `open util/ordering[A]`.\nThe path has no quotes and no file extension, and its parts are names that are not reserved words.';
  const closer = site.is(0, '(') ? site.group(0)?.closer : undefined;
  return error(
    'open-form',
    site.span(0),
    message,
    closer !== undefined && site.replace(0, closer, `[${site.text(1, closer - 1)}]`),
  );
};

export const COMMAND_RULES: readonly Rule[] = [misspeltScope, commandTail, scopeForm, commandTarget, openForm];
