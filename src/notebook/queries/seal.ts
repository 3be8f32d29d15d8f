// A reference that is out of sight but not secret: anyone who reads this file can undo it.
import { normalizeLineEnds } from '../../syntax/decode.js';
import { digest } from '../../util/digest.js';

/** Names the encoding. Students' notebooks hold it, so every later release must read it. */
const MARK = 'sealed:1:';
const LINE_LENGTH = 100;
const CHECK_LENGTH = 8;

const HEAD = /^[^\S\n]*%%exercise\b.*/m;

export function isExercise(cellSource: string): boolean {
  return HEAD.test(cellSource);
}

/** Any other cell, and one that is sealed already, comes back as it is. */
export function sealExercise(cellSource: string): string {
  const head = HEAD.exec(cellSource);
  if (!head) return cellSource;
  const end = head.index + head[0].length;
  const body = normalizeLineEnds(cellSource.slice(end)).trim();
  if (isSealed(body)) return cellSource;
  return `${cellSource.slice(0, end)}\n${seal(body)}`;
}

export function seal(text: string): string {
  const bytes = new TextEncoder().encode(digest(text).slice(0, CHECK_LENGTH) + text);
  const sealed = MARK + btoa(Array.from(scramble(bytes), (byte) => String.fromCharCode(byte)).join(''));
  return (sealed.match(new RegExp(`.{1,${LINE_LENGTH}}`, 'g')) ?? []).join('\n');
}

export function isSealed(body: string): boolean {
  return body.trimStart().startsWith('sealed:');
}

/** Undefined where it has been altered. */
export function unseal(body: string): string | undefined {
  const sealed = body.replace(/\s/g, '');
  if (!sealed.startsWith(MARK)) return undefined;
  try {
    const bytes = Uint8Array.from(atob(sealed.slice(MARK.length)), (character) => character.charCodeAt(0));
    const text = new TextDecoder().decode(scramble(bytes));
    const reference = text.slice(CHECK_LENGTH);
    return digest(reference).slice(0, CHECK_LENGTH) === text.slice(0, CHECK_LENGTH) ? reference : undefined;
  } catch {
    return undefined;
  }
}

/** Its own inverse. It keeps the text from whoever merely recognises Base64. */
function scramble(bytes: Uint8Array): Uint8Array {
  return bytes.map((byte, at) => byte ^ (at * 167 + 89));
}
