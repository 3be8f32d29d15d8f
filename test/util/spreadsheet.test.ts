import { expect, test } from 'vitest';
import { spreadsheetCell, spreadsheetRow } from '../../src/util/spreadsheet.js';

test.each([
  ['=1+1.ipynb', "'=1+1.ipynb"],
  [' @SUM(A1)', "' @SUM(A1)"],
  ['-2+3', "'-2+3"],
  ['+1', "'+1"],
  ['"=1+1"', '"""=1+1"""'],
  ['="a"', `"'=""a"""`],
  ['a\t=1', '"a\t=1"'],
  ['a\n=1', '"a\n=1"'],
  ['-8', '-8'],
  ['-', '-'],
  ['Node$0', 'Node$0'],
])('%j is written as %j', (text, cell) => expect(spreadsheetCell(text)).toBe(cell));

test('only CSV quotes commas and semicolons, and it quotes a cell once', () => {
  const row = ['a,=1', ';=1', '"b", c', -1.5];
  expect(spreadsheetRow(row, ',')).toBe('"a,=1",";=1","""b"", c",-1.5');
  expect(spreadsheetRow(row)).toBe('a,=1\t;=1\t"""b"", c"\t-1.5');
});
