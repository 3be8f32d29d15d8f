// Brackets that do not pair up. Where counting cannot tell which one is at fault, indentation does.
import type { Diagnostic } from '../diagnostic.js';
import { indentAt } from '../layout.js';
import { intendedAt } from '../recovery.js';
import { CLOSER_OF, isCloser, type TokenKind } from '../token.js';
import { error, type Rule, type Slip } from './slip.js';

const OPENER_OF: Partial<Record<TokenKind, TokenKind>> = { ')': '(', ']': '[', '}': '{' };

/** How many more of a bracket the paragraph opens than it closes. */
function surplus(slip: Slip, opener: TokenKind): number {
  let count = 0;
  for (let offset = slip.first; offset < slip.limit; offset++) {
    if (slip.is(offset, opener)) count++;
    else if (slip.is(offset, CLOSER_OF[opener]!)) count--;
  }
  return count;
}

interface OpenBrace {
  readonly offset: number;
  /** The indentation of its line. */
  readonly margin: number;
}

/** Calls `visit` at each token that starts a line, with the braces that are open there, until it gives an answer. */
function scanLines<Answer>(
  slip: Slip,
  from: number,
  to: number,
  visit: (offset: number, indent: number, open: readonly OpenBrace[]) => Answer | undefined,
): Answer | undefined {
  const open: OpenBrace[] = [];
  for (let offset = from, margin = 0; offset < to; offset++) {
    const indent = indentAt(slip.cursor.source.text, slip.token(offset).start);
    const answer = indent === undefined || open.length === 0 ? undefined : visit(offset, indent, open);
    if (answer !== undefined) return answer;
    margin = indent ?? margin;
    if (slip.is(offset, '{')) open.push({ offset, margin });
    else if (slip.is(offset, '}')) open.pop();
  }
  return undefined;
}

function unclosed(slip: Slip, opener: number, noticed: number): Diagnostic {
  const closer = CLOSER_OF[slip.kind(opener)]!;
  const { margin = '' } = /^(?<margin>[ \t]*)/.exec(lineOf(slip, opener))!.groups!;
  const ownLine = closer === '}' && slip.startsLine(opener + 1) && opener + 1 < noticed;
  const fix = slip.insertAfter(noticed - 1, ownLine ? `\n${margin}}` : closer === '}' ? ' }' : closer);
  return {
    ...error('unclosed-bracket', slip.span(opener), `This ${slip.quote(opener)} is never closed.`, fix),
    related:
      noticed - 1 > opener ? [{ span: slip.span(noticed - 1), message: `a \`${closer}\` may belong after this` }] : [],
  };
}

function lineOf(slip: Slip, offset: number): string {
  const { source, start } = slip.span(offset);
  return source.text.slice(source.text.lastIndexOf('\n', start) + 1, start);
}

const leftOpen: Rule = (slip) => {
  const { opener } = slip;
  const atCloser = isCloser(slip.kind(0));
  if (opener === undefined || surplus(slip, slip.kind(opener)) <= 0) return undefined;
  if (atCloser && surplus(slip, OPENER_OF[slip.kind(0)]!) < 0) {
    const closer = CLOSER_OF[slip.kind(opener)]!;
    const message = `This ${slip.quote(0)} does not match the ${slip.quote(opener)} before it.`;
    return {
      ...error('mismatched-bracket', slip.span(0), message, slip.replace(0, 0, closer)),
      related: [{ span: slip.span(opener), message: 'opened here' }],
    };
  }
  const atScope = slip.intended === 'command' && slip.is(0, 'for', 'expect');
  if (slip.is(opener, '{') && (slip.ranOut || atScope)) {
    const end = Math.min(0, slip.limit);
    const outdented = scanLines(slip, slip.first, end, (offset, indent, open) => {
      const { offset: brace, margin } = open.at(-1)!;
      const hasEnded = indent < margin || (indent === margin && margin > open[0].margin && !slip.is(offset, '}'));
      return open.length > 1 && hasEnded ? unclosed(slip, brace, offset) : undefined;
    });
    return outdented ?? unclosed(slip, opener, end);
  }
  const wantsCloser = slip.wants(')', '}') || slip.wanted.startsWith('next-');
  const isCause = slip.ranOut || (atCloser && !slip.is(0, CLOSER_OF[slip.kind(opener)]!)) || wantsCloser;

  return isCause ? unclosed(slip, opener, Math.min(0, slip.limit)) : undefined;
};

const neverOpened: Rule = (slip) => {
  if (!slip.wants('block', 'fields', 'members', 'body') || slip.is(0, '|') || surplus(slip, '{') >= 0) return undefined;
  const message = `A \`{\` is missing after ${slip.quote(-1)}.`;
  return error('missing-braces', slip.span(-1), message, slip.insertAfter(-1, ' {'));
};

const closedTwice: Rule = (slip) => {
  const atParagraph = slip.wants('paragraph', 'sig-keyword');
  const opener = OPENER_OF[slip.kind(0)];
  const isStray = opener && (slip.opener === undefined ? atParagraph || !slip.intended : surplus(slip, opener) < 0);
  const endedEarly = atParagraph && slip.is(slip.first - 1, '}') && surplus(slip, '{') < 0 && !slip.intended;
  if (endedEarly) {
    // A brace that is indented further than the line that it closes was meant to close something else.
    const early = scanLines(slip, slip.extent.previous - slip.at, slip.first, (offset, indent, open) =>
      slip.is(offset, '}') && indent > open.at(-1)!.margin ? offset : undefined,
    );
    if (early !== undefined || !isStray) {
      const brace = early ?? slip.first - 1;
      const message =
        'This `}` ends the paragraph too early.\nEither it is one too many, or a `{` is missing above it.';
      return {
        ...error('stray-bracket', slip.span(brace), message, slip.replace(brace, brace, '')),
        related: [{ span: slip.span(slip.first), message: 'so this stands outside any paragraph' }],
      };
    }
  }
  if (!isStray) return undefined;
  const message = `This ${slip.quote(0)} has no \`${opener}\` to close.`;
  return error('stray-bracket', slip.span(0), message, slip.replace(0, 0, ''));
};

const nestedParagraph: Rule = (slip) => {
  if (!slip.inside('{') || slip.ranOut || !intendedAt(slip.cursor, slip.at)) return undefined;
  if (!slip.is(1, 'name', '{', 'string') || slip.is(-1, '.') || slip.is(0, 'let', 'name')) return undefined;
  const advice =
    slip.intended === 'sig' && slip.is(0, 'fact')
      ? 'Move it below, or give the signature a second block: `sig A { f: B } { some f }`.'
      : 'Close this paragraph with `}`, and start the next one after it.';
  return {
    ...error('nested-paragraph', slip.span(0), `${slip.quote(0)} cannot stand inside another paragraph.\n${advice}`),
    related: [{ span: slip.span(slip.opener!), message: 'still open' }],
  };
};

export const BRACKET_RULES: readonly Rule[] = [leftOpen, neverOpened, closedTwice, nestedParagraph];
