// The protocol counts code points, and JavaScript counts UTF-16 units.

/** Anything that is not an offset into the text is clamped to it; no offset at all means its end. */
export function toUnits(text: string, codePoints: unknown): number {
  if (typeof codePoints !== 'number') return text.length;
  let units = 0;
  for (let left = codePoints; left >= 1 && units < text.length; left--) {
    units += text.codePointAt(units)! > 0xffff ? 2 : 1;
  }
  return units;
}

export function toCodePoints(text: string, units: number): number {
  return [...text.slice(0, Math.max(0, units))].length;
}
