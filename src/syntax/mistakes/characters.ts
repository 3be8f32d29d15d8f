// Text that is no token, and operators from mathematics and other languages.
import { quoteCode } from '../../util/wording.js';
import type { Diagnostic } from '../diagnostic.js';
import { codePointName } from '../excerpt.js';
import { MAX_LITERAL, numberValue } from '../lexer.js';
import { error, type Rule, type ErrorSite } from './site.js';

/** Alloy's spelling, then what is written for it elsewhere. */
const SPELLINGS: Record<string, string> = {
  all: '∀',
  some: '∃',
  no: '∄',
  one: '∃!',
  in: '∈ ⊆ ⊂',
  'not in': '∉ ⊈ ⊄',
  and: '∧ /\\',
  or: '∨ \\/',
  not: '¬',
  implies: '⇒ ⟹ ⊃ ==>',
  iff: '⇔ ⟺ ↔ ≡ <==> <->',
  always: '□ ◻',
  eventually: '◇ ◊ ⋄',
  none: '∅',
  '+': '∪',
  '&': '∩',
  '-': '∖ \\ − – ‐ ‑',
  '--': '—',
  '->': '→ ⟶ × ↦',
  '=': '== === := ＝',
  '!=': '≠ !== <> /= =/= ~=',
  '<=': '≤ ⩽',
  '>=': '≥ ⩾',
  '<:': '◁',
  ':>': '▷',
  '++': '⊕',
  '.': '· ∘ ⋅ ⋈ 。',
  '..': '…',
  '|': '∣ │ • ｜',
  "'": '′ ´',
  '*': '∗',
  '^': 'ˆ',
  '~': '∼ ˜',
};

function alloySpelling(written: string): string | undefined {
  const listed = Object.keys(SPELLINGS).find((spelling) => SPELLINGS[spelling].split(' ').includes(written));
  // Keyboards for Chinese and Japanese type full-width punctuation.
  return listed ?? (/^[\uff01-\uff5e]$/.test(written) ? written.normalize('NFKC') : undefined);
}

const ADVICE: Record<string, string> = {
  '%': 'For a remainder, write `rem[a, b]`. A comment starts with `//`. A magic such as `%help` starts a line of its own.',
  '?': 'For an optional value, write `lone A`. For a choice, write `condition implies a else b`.',
  '`': 'If this is pasted from Markdown, remove the backticks.',
  '\ufffd':
    'It stands for bytes that were not text in the encoding of the file. Remove it or type the character again, and save the file as UTF-8.',
  '\0': 'This does not look like a text file. Save it as UTF-8.',
};

/** The parser may have taken the start of a foreign operator as one of Alloy's. The longest reading comes first. */
const READINGS = [[-1, 1], [0, 2], [-1, 0], [0, 1], [0, 0]]; // prettier-ignore

const foreignOperator: Rule = (site) => {
  for (const [from, to] of READINGS) {
    const written = site.text(from, to);
    const spelling = alloySpelling(written);
    if (!spelling || site.is(to, 'end')) continue;
    const fix = site.replace(from, to, spelling);
    const isWord = /^\w/.test(spelling);
    const replacement = `${isWord && site.touches(from) ? ' ' : ''}${spelling}${isWord && site.touches(to + 1) ? ' ' : ''}`;
    const lookAlike = spelling.length === 1 && /^[^ -~]$/.test(written) ? ` (${codePointName(written)})` : '';
    const message = `Alloy writes ${quoteCode(written)}${lookAlike} as ${quoteCode(spelling)}.`;
    return error('foreign-operator', fix.span, message, { ...fix, replacement });
  }
  return undefined;
};

const commentFault: Rule = (site) => {
  for (let offset = 0; offset < site.limit; offset++) {
    if (site.token(offset).text === '/*') {
      return error('unclosed-comment', site.span(offset), 'This comment is never closed.\nEnd it with `*/`.');
    }
    if (site.text(offset - 1, offset) === '*/') {
      const message = 'This `*/` closes no comment.\nComments do not nest: the first `*/` ends them all.';
      return error('stray-comment-end', site.span(offset - 1, offset), message);
    }
  }
  return undefined;
};

const wrongQuotes: Rule = (site) => {
  const isSingle = site.is(0, "'") && site.wants('expression', 'block');
  if (!isSingle && !/^[“”„«]$/.test(site.text(0))) return undefined;
  const { source, start } = site.span(0);
  const quoted = /^.([^\n"“”»'‘’]+)["“”»'‘’]/.exec(source.text.slice(start, start + 1000));
  if (!quoted) return undefined;
  const span = { source, start, end: start + quoted[0].length };
  const replacement = `"${quoted[1]}"`;
  const fix = { title: `Write ${quoteCode(replacement)}`, span, replacement };
  return error('wrong-quotes', span, 'A string goes between straight double quotes.', fix);
};

function badString(site: ErrorSite): Diagnostic {
  const text = site.text(0);
  const closed = /^"((?:[^"\\]|\\.)*)"/.exec(text);
  let message = 'This string is not closed.\nEnd it with `"` on the same line.';
  if (closed?.[1] === '')
    message = 'A string cannot be empty.\nFor a missing string, use `none` and a field of type `lone String`.';
  else if (closed?.[0] === text)
    message = 'This string has an unknown escape.\nThe escapes are `\\\\`, `\\"` and `\\n`.';
  else if (closed)
    message = 'This string runs into the text after it.\nWrite `\\"` for a quotation mark inside a string.';
  return error('invalid-string', site.span(0), message);
}

function badNumber(site: ErrorSite): Diagnostic {
  const text = site.text(0);
  const fault = (message: string, corrected?: string): Diagnostic =>
    error('invalid-number', site.span(0), message, !!corrected && site.replace(0, 0, corrected));
  if (numberValue(text) > MAX_LITERAL) return fault(`This number is too large: the greatest is ${MAX_LITERAL}.`);
  if (/^0x[\da-fA-F]+$/.test(text)) return fault('Hexadecimal digits come in pairs.', `0x0${text.slice(2)}`);
  if (/^[\d_]+$/.test(text)) return fault('A decimal number cannot contain `_`.', text.replaceAll('_', ''));
  if (site.wants('number')) return fault('A space must follow the number.', text.replace(/^\d+/, '$& '));
  return fault(`${site.quote(0)} is not a number, and a name cannot start with a digit.`);
}

const invalidToken: Rule = (site) => {
  if (!site.is(0, 'invalid')) return undefined;
  const text = site.text(0);
  if (text[0] === '"') return badString(site);
  if (/^\d/.test(text)) return badNumber(site);
  if (ADVICE[text] === undefined && /\p{C}/u.test(text)) {
    const span = site.span(0);
    const message = `There is an invisible character here (${codePointName(text)}).`;
    return error('invalid-character', span, message, { title: 'Remove it', span, replacement: '' });
  }
  const shown = /^[ -_a-~]$/.test(text)
    ? quoteCode(text)
    : text === '`'
      ? 'A backtick'
      : `The character ${codePointName(text)}`;
  return error('invalid-character', site.span(0), `${shown} has no meaning in Alloy.\n${ADVICE[text] ?? ''}`.trim());
};

export const CHARACTER_RULES: readonly Rule[] = [foreignOperator, wrongQuotes, commentFault, invalidToken];
