// To add a case, write "=== title" and a model in fixtures/fixes.txt, then run vitest with --update.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { checkSource } from '../../src/model/check.js';
import { positionAt } from '../../src/syntax/source.js';
import { kernel } from '../notebook/support.js';
import { Random } from '../random/random.js';
import { applyFix } from '../syntax/support.js';
import { nearMisses } from './near-misses.js';
import { check, codesOf, sections } from './support.js';

const HARBOUR = `sig Berth {}
sig Cargo {}
sig Ship { at: set Berth, tows: set Ship, stows: Berth -> Cargo }
sig Tug extends Ship {}`;

const cases = sections('fixes.txt').map(({ title, text }) => ({ title, text: text.replace('HARBOUR', HARBOUR) }));
const leading = (text: string) => {
  const { diagnostics } = check(text);
  return diagnostics.find(({ fixes }) => fixes?.length) ?? diagnostics[0];
};

it('gives the messages and fixes that are recorded', async () => {
  const rendered = cases.map(({ title, text }) => {
    const { message, fixes = [], span } = leading(text);
    const lineOf = (whole: string) => whole.split('\n')[positionAt(span.source, span.start).line - 1].trim();
    return [`=== ${title}`, lineOf(text), message, ...fixes.map((fix) => `=> ${lineOf(applyFix(fix))}`), ''].join('\n');
  });
  await expect(rendered.join('\n')).toMatchFileSnapshot('fixtures/fixes.rendered.txt');
});

it.each(cases)('every fix checks: $title', ({ text }) => {
  for (const fix of leading(text).fixes ?? []) {
    expect(codesOf(applyFix(fix)).filter((code) => code !== 'unused-variable')).toEqual([]);
  }
});

it('offers no fix that leaves the first error where it was, in damaged models', () => {
  const folder = new URL('../view/models/', import.meta.url);
  const random = new Random(2);
  let offered = 0;
  for (const name of readdirSync(folder)) {
    for (const { checked } of nearMisses({ name, text: readFileSync(new URL(name, folder), 'utf8') }, 30, random)) {
      const [error] = checked.model ? [] : checked.diagnostics;
      for (const fix of error?.fixes ?? []) {
        const after = checkSource({ name, text: applyFix(fix) });
        const [next] = after.model ? [] : after.diagnostics;
        const place = next && positionAt(next.span.source, next.span.start);
        expect(place, `${error.message}\n${fix.title}`).not.toEqual(positionAt(error.span.source, error.span.start));
        offered++;
      }
    }
  }
  expect(offered).toBeGreaterThan(60);
}, 60_000);

it('offers nothing that it has not tried, once its budget is spent', () => {
  const errors = Array.from(
    { length: 400 },
    (_, index) => `pred p${index} { some Nod${index % 2 ? 'e.r.Node' : 'e -> 1.Node'} }`,
  );
  const { diagnostics } = check(`sig Node { r: set Node }\n${errors.join('\n')}`);
  expect(diagnostics).toHaveLength(400);
  expect(diagnostics[1].fixes?.length).toBeGreaterThan(0);
  expect(diagnostics[399].fixes ?? []).toEqual([]);
});

it('tries fixes in a Markdown file, across its prose', () => {
  const text =
    '# Notes\n\n```alloy\nsig A { r: set A }\n```\n\nSome `prose`.\n\n```alloy\nfact { acyclic[r, A] and some a }\n```\n';
  const [first] = checkSource({ name: 'notes.md', text }).diagnostics;
  expect(applyFix(first.fixes![0])).toContain('```alloy\nopen util/relation\nsig A');
});

it('gives a cell its fixes, and an atom its `$`', async () => {
  const { runAll, run } = kernel();
  expect((await runAll('sig Book { next: set Book }', 'run { some Book }', 'Book0.next')).error).toContain('`Book$0`?');
  expect((await run('run { all b: Book | no b.next.b }')).error).toContain('write `b not in b.next`');
  expect((await run('fact { some Book0 }')).text).toContain('A model cannot name the atom');
});

it('warns of a character that looks like the end of a comment', () => {
  const [warning] = check('sig A {} // none\u2028fact { no A }').diagnostics;
  expect(warning.code).toBe('false-line-end');
  expect(check(applyFix(warning.fixes![0])).model?.facts).toHaveLength(1);
});
