// What Windows-1252 has at 0x80 to 0x9f. Some releases of Node decode it as Latin-1, so TextDecoder cannot be used.
const WINDOWS_1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The text of a user's file: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return normalizeLineEnds(decode(bytes).replace(/^\ufeff+/, ''));
}

/** A carriage return that is doubled before a line feed comes of converting a file twice, and ends one line. */
export function normalizeLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\r\n|\r\n?/g, '\n') : text;
}

function decode(bytes: Uint8Array): string {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xff, 0xfe, 0, 0)) return decodeUtf32(bytes, true);
  if (startsWith(0, 0, 0xfe, 0xff)) return decodeUtf32(bytes, false);
  if (startsWith(0xff, 0xfe)) return new TextDecoder('utf-16le').decode(bytes);
  if (startsWith(0xfe, 0xff)) return new TextDecoder('utf-16be').decode(bytes);
  if (startsWith(0xef, 0xbb, 0xbf)) bytes = bytes.subarray(3);
  const unmarked = unmarkedUtf16(bytes);
  if (unmarked) return new TextDecoder(unmarked).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeMixed(bytes);
  }
}

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** A UTF-8 file that an older editor has touched keeps its letters. Windows-1252 text forms such sequences only by rare chance. */
function decodeMixed(bytes: Uint8Array): string {
  const latin1 = new TextDecoder('utf-16le').decode(Uint16Array.from(bytes));
  const sequences = latin1.match(UTF8_SEQUENCE)?.length ?? 0;
  const strays = latin1.replace(UTF8_SEQUENCE, '').replace(/[^\x80-\xff]+/g, '').length;
  const pieces = sequences >= strays ? new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\x9f]`, 'g') : /[\x80-\x9f]/g;
  const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
  return latin1.replace(pieces, (piece, at: number) =>
    piece.length > 1 ? utf8.decode(bytes.subarray(at, at + piece.length)) : WINDOWS_1252_HIGH[bytes[at] - 0x80],
  );
}

/** In any script, a model has ASCII spaces and brackets, whose other byte in UTF-16 is zero. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  const [even, odd] = zeros;
  if (Math.abs(even - odd) <= sample.length / 16) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const points = Array.from({ length: bytes.length >> 2 }, (_, index) => view.getUint32(index * 4, littleEndian));
  return points.map((point) => String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd)).join('');
}
