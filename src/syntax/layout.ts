// What lines and indentation say. The grammar ignores them; comments and error messages do not.
import type { Token } from './token.js';

/** How far the offset is indented, or undefined if more than spaces stand before it on its line. */
export function indentAt(text: string, offset: number): number | undefined {
  let width = 0;
  for (let at = offset - 1; at >= 0 && text[at] !== '\n'; at--) {
    if (text[at] === '\t') width += 4;
    else if (text[at] === ' ' || text[at] === '\xa0') width++;
    else return undefined;
  }
  return width;
}

export const startsLine = (text: string, offset: number): boolean => indentAt(text, offset) !== undefined;

/** For each `{` that is closed, the index of its `}`. */
export function bracePartners(tokens: readonly Token[]): ReadonlyMap<number, number> {
  const partners = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach(({ kind }, index) => {
    if (kind === '{') open.push(index);
    else if (kind === '}' && open.length > 0) partners.set(open.pop()!, index);
  });
  return partners;
}
