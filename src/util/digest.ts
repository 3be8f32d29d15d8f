/** A 64-bit hash as 16 hex digits, from two multiply-and-shift lanes. It tells texts apart, and is no secret. */
export function digest(text: string): string {
  let first = 0x243f6a88;
  let second = 0x13198a2e;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    first = Math.imul(first ^ unit, 0x9e3779b1);
    first ^= first >>> 15;
    second = Math.imul(second ^ unit, 0x85ebca77);
    second ^= second >>> 13;
  }
  return hex(first ^ Math.imul(second, 0xc2b2ae3d)) + hex(second);
}

function hex(word: number): string {
  return (word >>> 0).toString(16).padStart(8, '0');
}
