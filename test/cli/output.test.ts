// Results as data and pictures: --instance, --output, JUnit and standard input.
import { parseXml } from '@rgrove/parse-xml';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadCadical } from '../../src/engine/sat/cadical.js';
import { readInstanceXml } from '../../src/instance/xml-reader.js';
import { readResult } from '../../src/view/index.js';
import { notebookText, pewter, scratchFolder } from '../support/pewter.js';

const MODEL = `sig Node { edge: set Node }
linked: run { some edge }
check { no iden & edge }
safe: check { edge in Node -> Node }
bad: run {} for 20 Int`;

const linesOf = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('--output writes each format of each command, and one JUnit report', () => {
  const cwd = scratchFolder({
    'a/m.als': MODEL,
    'b/m.ipynb': notebookText(['sig A {} run { some A }']),
    '<&>.als': 'sig',
  });
  const flags = ['--output', 'out', '--format', 'svg,xml,json,dot,junit', '--json', '--instance'];
  const { status, stdout } = pewter(['run', 'a/m.als', 'b/m.ipynb', '<&>.als', ...flags], { cwd });
  expect(status).toBe(2);
  const all = (stem: string) => ['dot', 'json', 'svg', 'xml'].map((format) => `${stem}.${format}`);
  const expected = ['junit.xml', ...all('m-0-linked'), ...all('m-1'), 'm-2-safe.json', ...all('m-0')];
  expect(readdirSync(join(cwd, 'out')).sort()).toEqual(expected.sort());

  const read = (name: string) => readFileSync(join(cwd, 'out', name), 'utf8');
  const { result } = linesOf(stdout).find(({ index }) => index === 1);
  expect(readResult(JSON.parse(read('m-1.json')))).toEqual({ result });
  expect(result.explanations[0].code).toBe('counterexample');
  expect(readInstanceXml({ name: 'x', text: read('m-1.xml') }).fields[0].values).toEqual(
    result.instance.fields[0].values,
  );
  expect(parseXml(read('m-1.svg')).root!.name).toBe('svg');
  expect(read('m-1.dot')).toMatch(/^digraph/);

  const report = parseXml(read('junit.xml')).root!;
  expect(report.attributes).toMatchObject({ tests: '6', failures: '1', errors: '2' });
  const suites = report.children.filter((child) => child.type === 'element');
  expect(suites.map(({ attributes }) => attributes.name)).toEqual(['a/m.als', 'b/m.ipynb', '<&>.als']);
  expect(suites[0].text).toMatch(/counterexample found/i);
});

test('the exported SAT problem has the verdict of its command', async () => {
  const model = `var sig On in Lamp {} sig Lamp {}
    run { no On and some On'' } for 2 but 3 steps
    run { no On and no On' and some On'' } for 2 but 2 steps
    check { always On in Lamp }
    run { #Lamp = 3 } for 2
    run {} for 1.. steps`;
  const cwd = scratchFolder({ 'm.als': model, 's.als': 'sig A { r: A } run { some r - iden } check { A.r in A }' });
  const { stdout, stderr } = pewter(['run', 'm.als', 's.als', '--json', '--output', '.', '--format', 'cnf'], { cwd });
  expect(stderr).toContain('m-4.cnf was not written. This command has no bound on its steps');
  const newSolver = await loadCadical();
  const commands = linesOf(stdout).filter(({ index }) => index < 4);
  expect(commands.map(({ satisfiable }) => satisfiable)).toEqual([true, false, false, false, true, false]);
  for (const { file, index, satisfiable } of commands) {
    const [header, ...clauses] = readFileSync(join(cwd, `${file[0]}-${index}.cnf`), 'utf8')
      .trim()
      .split('\n');
    expect(header).toMatch(new RegExp(`^p cnf \\d+ ${clauses.length}$`));
    const solver = newSolver();
    for (const literal of clauses.flatMap((clause) => clause.split(' '))) solver.add(Number(literal));
    expect(solver.solve([], () => false) === 'satisfiable', `${file} ${index}`).toBe(satisfiable);
  }
});

test('commands of files with one name do not replace each other', () => {
  const cwd = scratchFolder({ 'a/m.als': 'sig A {} run { some A }', 'b/M.als': 'sig B {} run { some B }' });
  pewter(['run', 'a/m.als', 'b/M.als', '--output', 'out'], { cwd });
  expect(readdirSync(join(cwd, 'out')).sort()).toEqual(['M.2-0.svg', 'm-0.svg']);
});

test('a model on standard input opens modules from the working folder', () => {
  const cwd = scratchFolder({ 'lib.als': 'sig A {}' });
  const input = 'open lib first: run { some A } second: check { no A }';
  const { stdout } = pewter(['run', '--json', '--why', '--', '-::second', '-::0'], { cwd, input });
  expect(linesOf(stdout).map(({ label, warning }) => label ?? warning.code)).toEqual([
    'second',
    'counterexample',
    'first',
    'instance',
  ]);
});

test.each([
  [['--instance'], 'goes with --json'],
  [['--format', 'svg'], 'goes with --output'],
  [['--output', 'out', '--format', 'png'], "not 'png'"],
  [['--output', 'm.als'], 'it is a file, not a folder'],
])('%j is refused', (flags, message) => {
  const { status, stderr } = pewter(['run', 'm.als', ...flags], { cwd: scratchFolder({ 'm.als': MODEL }) });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
