import type { Cursor } from './cursor.js';
import { isPlainName, type TokenKind } from './token.js';
import type { Name } from './tree.js';

const BUILTIN_SIGS: readonly TokenKind[] = ['univ', 'none', 'Int', 'seq/Int', 'String'];

export function takeName(cursor: Cursor): Name {
  const token = cursor.take();
  return { text: token.text, span: cursor.spanOf(token) };
}

export const atSigName = (cursor: Cursor): boolean => cursor.is('name') || BUILTIN_SIGS.includes(cursor.token.kind);

export function parseSigName(cursor: Cursor): Name {
  return atSigName(cursor) ? takeName(cursor) : cursor.fail('sig');
}

/** A name that may be qualified, as that of a module is. */
export function parsePath(cursor: Cursor): Name {
  const name = cursor.is('name') ? takeName(cursor) : cursor.fail('name');
  if (name.text.includes('$')) {
    const message = 'A declared name cannot contain `$`.\nAlloy keeps it for the names of atoms, such as `Node$0`.';
    const replacement = name.text.replaceAll('$', '_');
    cursor.refuse('invalid-name', message, name.span, {
      title: `Write \`${replacement}\``,
      span: name.span,
      replacement,
    });
  }
  return name;
}

export const parseDeclaredName = (cursor: Cursor): Name => forbidSlash(cursor, parsePath(cursor));

export function forbidSlash(cursor: Cursor, name: Name): Name {
  if (name.text.includes('/')) {
    const message = 'A declared name cannot contain `/`.\nThe slash refers to a name inside another module.';
    cursor.refuse('invalid-name', message, name.span);
  }
  return name;
}

/** The name of a variable, parameter or field, with any primes that touch it. */
export function parseVariable(cursor: Cursor): Name {
  if (!cursor.is('name')) cursor.fail('variable');
  const primes = primesAfter(cursor, cursor.at);
  const name = parsePath(cursor);
  if (primes === 0) return name;
  cursor.moveTo(cursor.at + primes);
  cursor.primedNames.add(name.text);
  return { text: name.text + "'".repeat(primes), span: cursor.spanFrom(name.span) };
}

function primesAfter({ tokens }: Cursor, index: number): number {
  let last = index;
  while (tokens[last + 1].kind === "'" && tokens[last + 1].start === tokens[last].end) last++;
  return last - index;
}

/** Whether `[private] [disj] a, b:` starts at the index. */
export function startsDecl(cursor: Cursor, index: number): boolean {
  let at = index;
  if (cursor.tokenAt(at).kind === 'private') at++;
  if (cursor.tokenAt(at).kind === 'disj') at++;
  while (isPlainName(cursor.tokenAt(at))) {
    at += 1 + primesAfter(cursor, at);
    const { kind } = cursor.tokens[at++];
    if (kind !== ',') return kind === ':';
  }
  return false;
}

/** Whether `label: run` or `label: check` starts at the index. */
export function startsLabel(cursor: Cursor, index: number): boolean {
  if (cursor.tokenAt(index + 1).kind !== ':' || !isPlainName(cursor.tokenAt(index))) return false;
  const verb = cursor.tokenAt(index + 2).kind;
  return verb === 'run' || verb === 'check';
}
