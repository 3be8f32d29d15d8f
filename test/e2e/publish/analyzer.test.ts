// What `pewter convert` writes, put to the Alloy Analyzer itself.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import type { CommandReport } from '../../../src/notebook/api.js';
import { readNotebook } from '../../../src/notebook/document/ipynb.js';
import { runNotebook } from '../../../src/notebook/run.js';
import { hostOver } from '../../notebook/support.js';
import { markdown, verdictsOf } from '../../publish/support.js';
import { Reference } from '../../reference/reference.js';
import { notebookText, pewter, ROOT, scratchFolder } from '../../support/pewter.js';

const COURSE = join(ROOT, 'notebooks');
const REWRITTEN = join(ROOT, 'test/publish/fixtures/rewritten');
const notebooks = readdirSync(COURSE).filter((name) => name.endsWith('.ipynb'));
const analyzer = new Reference();
afterAll(() => analyzer.close());

/** The Analyzer's refusals of the two kinds of command that only Pewter can decide. */
const UNBOUNDED = expect.objectContaining({ message: expect.stringContaining('complete model checking') });
const HIGHER_ORDER = expect.objectContaining({ message: expect.stringContaining('higher-order quantification') });

/** Pewter's own verdict, or the refusal that it knows the Analyzer will give. */
function answerExpected({ outcome, task }: CommandReport): unknown {
  if (outcome.kind !== 'verdict') return outcome.kind;
  if (task?.command.scope.steps?.max === Infinity) return UNBOUNDED;
  if (outcome.warnings?.some(({ code }) => code === 'higher-order-quantifier')) return HIGHER_ORDER;
  return outcome.satisfiable;
}

/** Of each version in turn, with the options that its notes ask for. */
async function analyzerVerdicts(input: string, extension: string) {
  const folder = scratchFolder();
  const { status, stderr } = pewter(['convert', input, '-o', join(folder, `out.${extension}`)]);
  expect(status, stderr).toBe(0);
  const verdicts = [];
  for (const name of readdirSync(folder)
    .filter((each) => /^out\b/.test(each))
    .sort()) {
    const file = join(folder, name);
    const text = readFileSync(file, 'utf8');
    const { commands, message } = await analyzer.parse(file);
    expect(commands, `${name}: ${message}`).toBeDefined();
    for (const [index, { label }] of commands!.entries()) {
      if (label === 'Default') continue;
      const overflow = text.includes('Prevent overflows') ? 'forbid' : 'wrap';
      const solved = await analyzer.solve(file, index, { overflow, seconds: 150 });
      verdicts.push(solved.satisfiable ?? solved);
    }
  }
  return verdicts;
}

test('there is a course', () => {
  expect(notebooks).not.toEqual([]);
});

test.each(notebooks)(
  '%s has the same verdicts as an .als file',
  async (name) => {
    const files = readdirSync(COURSE).filter((each) => /\.(als|ipynb)$/.test(each));
    const host = hostOver(Object.fromEntries(files.map((each) => [each, readFileSync(join(COURSE, each), 'utf8')])));
    const expected: unknown[] = [];
    await runNotebook(readNotebook(readFileSync(join(COURSE, name)), name), host, {
      explain: false,
      onReport(report, { tags }) {
        if (report.kind !== 'command' || tags.includes('raises-exception')) return;
        expected.push(answerExpected(report));
      },
    });
    expect(expected).not.toEqual([]);
    expect(await analyzerVerdicts(join(COURSE, name), 'als')).toEqual(expected);
  },
  600_000,
);

test.each(readdirSync(REWRITTEN))('%s has the same verdicts once it is rewritten', async (name) => {
  expect(await analyzerVerdicts(join(REWRITTEN, name), 'als')).toEqual(verdictsOf([join(REWRITTEN, name)]));
});

test.each(['als', 'md'])('modules of every kind come along, in .%s', async (extension) => {
  const folder = scratchFolder({
    'a.ipynb': notebookText([
      markdown('An example:\n```alloy\nfact { no univ }\n```'),
      'module book/chapter/a\nsig A {}',
      "%%module box[T]\none sig Box { item': one T }",
      'open box[A]\nopen lib/shelf\nopen notes\nopen other',
      "check { some box/Box.item' and some Shelf and some Peg and some Note and some Other }",
      "%%module box[T]\none sig Box { item': lone T }",
      "check { some box/Box.item' }",
    ]),
    'lib/shelf.als': 'module shelf\nopen peg\none sig Shelf {}',
    'lib/peg.als': Buffer.from('\ufeffone sig Peg {}', 'utf16le'),
    'notes.md': '```alloy\none sig Note {}\n```',
    'other.ipynb': notebookText(['sig Other {}', 'one sig Other {}']),
  });
  expect(verdictsOf(['a.ipynb'], folder)).toEqual([false, true]);
  expect(await analyzerVerdicts(join(folder, 'a.ipynb'), extension)).toEqual([false, true]);
});
