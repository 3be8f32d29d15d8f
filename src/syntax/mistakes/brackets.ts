// Brackets that do not pair up. Where counting cannot tell which one is at fault, indentation does.
import type { Diagnostic } from '../diagnostic.js';
import { indentAt } from '../layout.js';
import { intendedAt } from '../recovery.js';
import { CLOSER_OF, isCloser, type TokenKind } from '../token.js';
import { error, type Rule, type ErrorSite } from './site.js';

const OPENER_OF: Partial<Record<TokenKind, TokenKind>> = { ')': '(', ']': '[', '}': '{' };

/** How many more of a bracket the paragraph opens than it closes. */
function surplus(site: ErrorSite, opener: TokenKind): number {
  let count = 0;
  for (let offset = site.first; offset < site.limit; offset++) {
    if (site.is(offset, opener)) count++;
    else if (site.is(offset, CLOSER_OF[opener]!)) count--;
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
  site: ErrorSite,
  from: number,
  to: number,
  visit: (offset: number, indent: number, open: readonly OpenBrace[]) => Answer | undefined,
): Answer | undefined {
  const open: OpenBrace[] = [];
  for (let offset = from, margin = 0; offset < to; offset++) {
    const indent = indentAt(site.cursor.source.text, site.token(offset).start);
    const answer = indent === undefined || open.length === 0 ? undefined : visit(offset, indent, open);
    if (answer !== undefined) return answer;
    margin = indent ?? margin;
    if (site.is(offset, '{')) open.push({ offset, margin });
    else if (site.is(offset, '}')) open.pop();
  }
  return undefined;
}

function unclosed(site: ErrorSite, opener: number, noticed: number): Diagnostic {
  const closer = CLOSER_OF[site.kind(opener)]!;
  const { margin = '' } = /^(?<margin>[ \t]*)/.exec(lineOf(site, opener))!.groups!;
  const ownLine = closer === '}' && site.startsLine(opener + 1) && opener + 1 < noticed;
  const fix = site.insertAfter(noticed - 1, ownLine ? `\n${margin}}` : closer === '}' ? ' }' : closer);
  return {
    ...error('unclosed-bracket', site.span(opener), `This ${site.quote(opener)} is never closed.`, fix),
    related:
      noticed - 1 > opener ? [{ span: site.span(noticed - 1), message: `a \`${closer}\` may belong after this` }] : [],
  };
}

function lineOf(site: ErrorSite, offset: number): string {
  const { source, start } = site.span(offset);
  return source.text.slice(source.text.lastIndexOf('\n', start) + 1, start);
}

const leftOpen: Rule = (site) => {
  const { opener } = site;
  const atCloser = isCloser(site.kind(0));
  if (opener === undefined || surplus(site, site.kind(opener)) <= 0) return undefined;
  if (atCloser && surplus(site, OPENER_OF[site.kind(0)]!) < 0) {
    const closer = CLOSER_OF[site.kind(opener)]!;
    const message = `This ${site.quote(0)} does not match the ${site.quote(opener)} before it.`;
    return {
      ...error('mismatched-bracket', site.span(0), message, site.replace(0, 0, closer)),
      related: [{ span: site.span(opener), message: 'opened here' }],
    };
  }
  const atScope = site.intended === 'command' && site.is(0, 'for', 'expect');
  if (site.is(opener, '{') && (site.ranOut || atScope)) {
    const end = Math.min(0, site.limit);
    const outdented = scanLines(site, site.first, end, (offset, indent, open) => {
      const { offset: brace, margin } = open.at(-1)!;
      const hasEnded = indent < margin || (indent === margin && margin > open[0].margin && !site.is(offset, '}'));
      return open.length > 1 && hasEnded ? unclosed(site, brace, offset) : undefined;
    });
    return outdented ?? unclosed(site, opener, end);
  }
  const wantsCloser = site.wants(')', '}') || site.wanted.startsWith('next-');
  const isCause = site.ranOut || (atCloser && !site.is(0, CLOSER_OF[site.kind(opener)]!)) || wantsCloser;

  return isCause ? unclosed(site, opener, Math.min(0, site.limit)) : undefined;
};

const neverOpened: Rule = (site) => {
  if (!site.wants('block', 'fields', 'members', 'body') || site.is(0, '|') || surplus(site, '{') >= 0) return undefined;
  const message = `A \`{\` is missing after ${site.quote(-1)}.`;
  return error('missing-braces', site.span(-1), message, site.insertAfter(-1, ' {'));
};

const closedTwice: Rule = (site) => {
  const atParagraph = site.wants('paragraph', 'sig-keyword');
  const opener = OPENER_OF[site.kind(0)];
  const isStray = opener && (site.opener === undefined ? atParagraph || !site.intended : surplus(site, opener) < 0);
  const endedEarly = atParagraph && site.is(site.first - 1, '}') && surplus(site, '{') < 0 && !site.intended;
  if (endedEarly) {
    // A brace that is indented further than the line that it closes was meant to close something else.
    const early = scanLines(site, site.extent.previous - site.at, site.first, (offset, indent, open) =>
      site.is(offset, '}') && indent > open.at(-1)!.margin ? offset : undefined,
    );
    if (early !== undefined || !isStray) {
      const brace = early ?? site.first - 1;
      const message =
        'This `}` ends the paragraph too early.\nEither it is one too many, or a `{` is missing above it.';
      return {
        ...error('stray-bracket', site.span(brace), message, site.replace(brace, brace, '')),
        related: [{ span: site.span(site.first), message: 'so this is outside any paragraph' }],
      };
    }
  }
  if (!isStray) return undefined;
  const message = `This ${site.quote(0)} has no \`${opener}\` to close.`;
  return error('stray-bracket', site.span(0), message, site.replace(0, 0, ''));
};

const nestedParagraph: Rule = (site) => {
  if (!site.inside('{') || site.ranOut || !intendedAt(site.cursor, site.at)) return undefined;
  if (!site.is(1, 'name', '{', 'string') || site.is(-1, '.') || site.is(0, 'let', 'name')) return undefined;
  const advice =
    site.intended === 'sig' && site.is(0, 'fact')
      ? 'Move it below, or give the signature a second block: `sig A { f: B } { some f }`.'
      : 'Close this paragraph with `}`, and start the next one after it.';
  return {
    ...error('nested-paragraph', site.span(0), `${site.quote(0)} cannot be inside another paragraph.\n${advice}`),
    related: [{ span: site.span(site.opener!), message: 'still open' }],
  };
};

export const BRACKET_RULES: readonly Rule[] = [leftOpen, neverOpened, closedTwice, nestedParagraph];
