import { parseCommand } from './commands.js';
import type { Cursor, Wanted } from './cursor.js';
import { parseBlock, parseDecl, parseExpr } from './expressions.js';
import {
  atSigName,
  parseDeclaredName,
  parsePath,
  parseSigName,
  parseVariable,
  startsLabel,
  takeName,
} from './names.js';
import { Level } from './precedence.js';
import type { Span } from './source.js';
import { CLOSER_OF, type Token, type TokenKind } from './token.js';
import type { Decl, ModuleHeader, Name, Open, Paragraph, SigParagraph } from './tree.js';

export const SIG_QUALIFIERS: ReadonlySet<TokenKind> = new Set(['abstract', 'var', 'private', 'one', 'lone', 'some']);

export function parseParagraph(cursor: Cursor): Paragraph | Open | ModuleHeader {
  const first = cursor.token;
  if (startsLabel(cursor, cursor.at)) return parseCommand(cursor);
  const isPrivate = first.kind === 'private';
  const keyword = isPrivate ? cursor.peek(1) : first.kind;
  if (keyword === 'sig' || SIG_QUALIFIERS.has(keyword)) return parseSig(cursor);
  if (isPrivate) cursor.take();
  switch (keyword) {
    case 'open':
      return parseOpen(cursor, first);
    case 'enum':
      return parseEnum(cursor, first);
    case 'pred':
    case 'fun':
      return parseCallable(cursor, first);
    case 'let':
      return parseMacro(cursor, first);
  }
  if (isPrivate) {
    const message = 'Only a `sig`, `enum`, `pred`, `fun`, `let` or `open` can be private.';
    cursor.refuse('misplaced-qualifier', message, cursor.spanOf(first));
  }
  switch (keyword) {
    case 'module':
      return parseHeader(cursor);
    case 'fact':
    case 'assert':
      return parseConstraint(cursor, keyword);
    case 'run':
    case 'check':
      return parseCommand(cursor);
    default:
      return cursor.fail('paragraph');
  }
}

function placeFrom(cursor: Cursor, first: Token): { span: Span; doc?: string } {
  const span = cursor.spanFrom(first);
  return { span, doc: cursor.docOf(span) };
}

/** A list in the brackets at the cursor. */
function parseList<Item>(cursor: Cursor, parseItem: (cursor: Cursor) => Item, mayBeEmpty: boolean): Item[] {
  const closer = CLOSER_OF[cursor.take().kind]!;
  const items = mayBeEmpty && cursor.is(closer) ? [] : cursor.commaSeparated(parseItem);
  cursor.expect(closer, 'next-name');
  return items;
}

/** Fields or parameters in the brackets at the cursor. Stray commas are allowed. */
function parseDecls(cursor: Cursor, parseItem: (cursor: Cursor) => Decl, next: Wanted): Decl[] {
  const closer = CLOSER_OF[cursor.take().kind]!;
  const decls: Decl[] = [];
  do {
    if (!cursor.is(',') && !cursor.is(closer)) decls.push(parseItem(cursor));
  } while (cursor.accept(','));
  cursor.expect(closer, next);
  return decls;
}

function parseHeader(cursor: Cursor): ModuleHeader {
  const first = cursor.take();
  const name = parsePath(cursor);
  const parseParam = (): ModuleHeader['params'][number] => ({
    exactly: cursor.accept('exactly'),
    name: parseDeclaredName(cursor),
  });
  const params = cursor.is('[') ? parseList(cursor, parseParam, false) : [];
  return { kind: 'module', name, params, ...placeFrom(cursor, first) };
}

/** It may start with `./` or `../`. The checker warns that the Analyzer does not accept that. */
function parseModulePath(cursor: Cursor): Name {
  const first = cursor.token;
  let folders = '';
  while (cursor.is('.')) {
    const dots = cursor.peek(1) === '.' ? 2 : 1;
    if (cursor.peek(dots) !== '/') break;
    folders += `${'.'.repeat(dots)}/`;
    cursor.moveTo(cursor.at + dots + 1);
  }
  return { text: folders + parsePath(cursor).text, span: cursor.spanFrom(first) };
}

function parseOpen(cursor: Cursor, first: Token): Open {
  cursor.take();
  const path = parseModulePath(cursor);
  const args = cursor.is('[') ? parseList(cursor, parseSigName, true) : [];
  const alias = cursor.accept('as') ? parseDeclaredName(cursor) : undefined;
  return { kind: 'open', isPrivate: first.kind === 'private', path, args, alias, span: cursor.spanFrom(first) };
}

function parseSig(cursor: Cursor): SigParagraph {
  const first = cursor.token;
  const qualifiers: TokenKind[] = [];
  let multiplicity: SigParagraph['multiplicity'];
  while (SIG_QUALIFIERS.has(cursor.token.kind)) {
    const token = cursor.take();
    const { kind } = token;
    const isMultiplicity = kind === 'one' || kind === 'lone' || kind === 'some';
    if (qualifiers.includes(kind) || (isMultiplicity && multiplicity)) {
      const span = cursor.spanOf(token);
      const message = qualifiers.includes(kind)
        ? `\`${kind}\` is written twice.`
        : `A signature cannot be both \`${multiplicity}\` and \`${kind}\`.`;
      cursor.refuse('misplaced-qualifier', message, span, { title: `Remove \`${kind}\``, span, replacement: '' });
    }
    qualifiers.push(kind);
    if (isMultiplicity) multiplicity = kind;
  }
  cursor.expect('sig', 'sig-keyword');
  const names = cursor.commaSeparated(parseDeclaredName);
  const parents = parseParents(cursor);
  if (!cursor.is('{')) cursor.fail('fields');
  return {
    kind: 'sig',
    isAbstract: qualifiers.includes('abstract'),
    isVar: qualifiers.includes('var'),
    isPrivate: qualifiers.includes('private'),
    multiplicity,
    names,
    parents,
    fields: parseDecls(cursor, parseField, 'next-field'),
    appendedFact: cursor.is('{') ? parseBlock(cursor) : undefined,
    ...placeFrom(cursor, first),
  };
}

function parseParents(cursor: Cursor): SigParagraph['parents'] {
  const relation = cursor.token.kind;
  if (relation !== 'extends' && relation !== 'in' && relation !== '=') return undefined;
  cursor.take();
  const names = [parseSigName(cursor)];
  while (relation !== 'extends' && cursor.accept('+')) names.push(parseSigName(cursor));
  return { relation, names };
}

function parseFieldOrParam(cursor: Cursor): Decl {
  const decl = parseDecl(cursor, true);
  if (decl.defined && (decl.disjointNames || decl.disjointValues)) {
    cursor.refuse('misplaced-qualifier', 'A name that is defined with `=` cannot be `disj`.', decl.span);
  }
  return decl;
}

function parseField(cursor: Cursor): Decl {
  const decl = parseFieldOrParam(cursor);
  return { ...decl, doc: cursor.docOf(decl.span) };
}

function parseParam(cursor: Cursor): Decl {
  const decl = parseFieldOrParam(cursor);
  if (decl.isPrivate) cursor.refuse('misplaced-qualifier', 'A parameter cannot be `private`.', decl.span);
  if (decl.disjointValues) {
    const message = 'Only a field takes `disj` after its colon.\nFor parameters that differ, write `disj a, b: A`.';
    cursor.refuse('misplaced-qualifier', message, decl.span);
  }
  return decl;
}

function parseEnum(cursor: Cursor, first: Token): Paragraph {
  cursor.take();
  const name = parseDeclaredName(cursor);
  if (!cursor.is('{')) cursor.fail('members');
  const members = parseList(cursor, parseDeclaredName, true);
  if (members.length === 0) cursor.refuse('empty-enum', 'An enum needs at least one member.', cursor.spanFrom(first));
  return { kind: 'enum', isPrivate: first.kind === 'private', name, members, ...placeFrom(cursor, first) };
}

function parseConstraint(cursor: Cursor, kind: 'fact' | 'assert'): Paragraph {
  const first = cursor.take();
  let name: Name | undefined;
  if (cursor.is('string')) name = takeName(cursor);
  else if (cursor.is('name')) name = kind === 'fact' ? parsePath(cursor) : parseDeclaredName(cursor);
  return { kind, name, body: parseBlock(cursor), ...placeFrom(cursor, first) };
}

function parseCallable(cursor: Cursor, first: Token): Paragraph {
  const keyword = cursor.take();
  let receiver: Name | undefined;
  if (atSigName(cursor) && cursor.peek(1) === '.') {
    receiver = takeName(cursor);
    cursor.take();
  }
  const name = parseDeclaredName(cursor);
  const params = cursor.is('[') || cursor.is('(') ? parseDecls(cursor, parseParam, 'next-parameter') : [];
  const head = { isPrivate: first.kind === 'private', receiver, name, params };
  if (keyword.kind === 'pred') return { kind: 'pred', ...head, body: parseBlock(cursor), ...placeFrom(cursor, first) };
  cursor.expect(':', 'result');
  const result = parseExpr(cursor, Level.binder);
  return { kind: 'fun', ...head, result, body: parseBlock(cursor), ...placeFrom(cursor, first) };
}

function parseMacro(cursor: Cursor, first: Token): Paragraph {
  cursor.take();
  const name = parseDeclaredName(cursor);
  const params = cursor.is('[') || cursor.is('(') ? parseList(cursor, parseVariable, true) : [];
  const seen = new Set<string>();
  for (const { text, span } of params) {
    if (seen.has(text)) cursor.refuse('duplicate-parameter', `There is already a parameter \`${text}\`.`, span);
    seen.add(text);
  }
  if (!cursor.is('{')) cursor.expect('=', 'equals');
  const body = cursor.peek(-1) === '=' ? parseExpr(cursor) : parseBlock(cursor);
  return { kind: 'macro', isPrivate: first.kind === 'private', name, params, body, ...placeFrom(cursor, first) };
}
