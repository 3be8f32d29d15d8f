// Rows for a spreadsheet to open or paste, in which users' text stays text and never runs as a formula.

/** A spreadsheet passes over leading spaces, and some read the full-width signs as the ASCII ones. */
const FORMULA = /^[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠]/u;
const HARMLESS = /^-(?:\d+(?:\.\d+)?)?$/;

/** An apostrophe goes before text that would be read as a formula, and quotes around text that would be split. */
export function spreadsheetCell(value: string | number): string {
  const text = String(value);
  const safe = FORMULA.test(text) && !HARMLESS.test(text) ? `'${text}` : text;
  return /["\t\r\n]/.test(safe) ? quoted(safe) : safe;
}

/** A line of tab-separated values or of CSV (RFC 4180), without its line end. */
export function spreadsheetRow(values: readonly (string | number)[], separator: '\t' | ',' = '\t'): string {
  const cells = values.map(spreadsheetCell);
  if (separator === '\t') return cells.join(separator);
  // Where the decimal mark is a comma, a spreadsheet splits CSV at semicolons.
  return cells.map((cell) => (/^[^"].*[,;]|^[,;]/s.test(cell) ? quoted(cell) : cell)).join(separator);
}

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
