import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { CheckedModule } from '../../src/model/api.js';
import { Checker } from '../../src/model/check.js';
import { someTerm } from '../../src/model/walk.js';
import { parse } from '../../src/syntax/parser.js';
import { textOf } from '../../src/syntax/source.js';
import type { ParsedModule } from '../../src/syntax/tree.js';
import { resolverOf, show } from './support.js';

const cell = (text: string) => parse({ name: text, text }, undefined, { cell: true });

function checkCells(checker: Checker, cells: readonly ParsedModule[], files = {}) {
  const [opens, paragraphs] = [cells.flatMap((parsed) => parsed.opens), cells.flatMap((parsed) => parsed.paragraphs)];
  return checker.check({ source: { name: 'notebook', text: '' }, opens, paragraphs }, resolverOf(files));
}

const formulaOf = (module: CheckedModule) => module.commands()[0].command?.formula;
const textsOf = (parts: readonly { span: Parameters<typeof textOf>[0] }[]) => parts.map(({ span }) => textOf(span));

describe('reuse', () => {
  const [sig, inner, outer, other, run] = [
    'sig A { r: set A }',
    'pred inner { some r }',
    'pred outer { inner }',
    'pred other {}',
    'run { outer }',
  ].map(cell);

  it('keeps what an edit does not reach, and renews what it does', () => {
    const checker = new Checker();
    const before = checkCells(checker, [sig, inner, outer, other, run]);
    expect(formulaOf(checkCells(checker, [sig, inner, outer, cell('pred other { no A }'), run]))).toBe(
      formulaOf(before),
    );
    const after = checkCells(checker, [sig, cell('pred inner { no r }'), outer, other, run]);
    expect(formulaOf(after)).not.toBe(formulaOf(before));
    expect(after.model().fields[0]).toBe(before.model().fields[0]);
    expect(formulaOf(checkCells(checker, [sig, inner, outer, other, run]))).toBe(formulaOf(before));
  });

  it('keeps predicates that call one another', () => {
    const [checker, cells] = [new Checker(), ['pred p { q }', 'pred q { p }', 'run { p }'].map(cell)];
    expect(formulaOf(checkCells(checker, cells))).toBe(formulaOf(checkCells(checker, cells)));
  });

  it('follows an edit of an opened file', () => {
    const [checker, cells] = [new Checker(), ['open lib', 'run p'].map(cell)];
    const [first, again, edited] = ['some univ', 'some univ', 'no univ'].map((body) =>
      formulaOf(checkCells(checker, cells, { 'lib.als': `pred p { ${body} }` })),
    );
    expect(again).toBe(first);
    expect(show(edited!)).toBe('(no univ)');
  });
});

describe('dependencies', () => {
  const dependenciesOf = (...texts: string[]) => {
    const [{ command, blockers, uses }] = checkCells(new Checker(), texts.map(cell)).commands();
    return {
      runs: Boolean(command),
      blockers: textsOf(blockers.map(({ part }) => part)),
      uses: textsOf(uses),
      unknown: blockers.flatMap(({ unknown }) => unknown.map(({ text }) => text)),
    };
  };

  it('lets a command run beside a broken predicate that it does not call', () => {
    expect(dependenciesOf('pred p { later }', 'pred q {}', 'run q')).toMatchObject({ runs: true, uses: ['pred q {}'] });
  });

  it.each([
    [['pred p { later }', 'pred q { p }', 'run q'], 'pred p { later }'],
    [['pred p { later }', 'fact { p }', 'run {}'], 'pred p { later }'],
    [['pred p[x: later] {}', 'run { p[univ] }'], 'pred p[x: later] {}'],
    [['sig A extends later {}', 'run {}'], 'sig A extends later {}'],
    [['open util/ordering[later]', 'run {}'], 'open util/ordering[later]'],
  ])('refuses the command in %j', (texts, culprit) => {
    expect(dependenciesOf(...texts)).toMatchObject({ runs: false, blockers: [culprit], unknown: ['later'] });
  });
});

const POOL = [
  'sig A { r: set A }', 'sig A { r: set B, s: lone r }', 'sig B {}', 'sig B extends A { t: set r }', 'var sig B in A {}',
  'sig C { r: C, d = f + f }', 'sig D { e = C.d }', 'enum E { X, Y }', 'open util/ordering[A]', 'open util/ordering[B] as o',
  'pred p { some r }', 'pred p { q[A] }', 'pred q[a: A] { some a.r and p }', 'pred q[b: B] { no b }', 'fun f: set A { first }',
  'fun f: B { B }', 'let f = A.r', 'let m[x] = some x', 'fact { m[f] }', 'fact { some A$ }', 'sig S { u: seq A } { some u.elems }',
  'assert a { p }', 'check a', 'run p', 'run { q[f] } for 2 A', 'run { some first }', 'pred broken {',
]; // prettier-ignore

/** All that a caller can see, and whether every name in it belongs to the model. */
function summary(module: CheckedModule) {
  const { sigs, fields, facts, exact } = module.model();
  const commands = module.commands();
  const roots = [...facts, ...commands.flatMap(({ command }) => command ?? [])].map(({ formula }) => formula);
  const reached: string[] = [];
  const hasStray = someTerm(
    roots,
    (term) => {
      if (term.kind === 'call') reached.push(show(term.callee.body));
      return (
        (term.kind === 'sig' && !term.sig.builtin && !sigs.includes(term.sig)) ||
        (term.kind === 'field' && !fields.includes(term.field))
      );
    },
    { throughCalls: true },
  );
  return {
    hasStray,
    labels: [...sigs, ...fields, ...exact.map(({ sig }) => sig)].map(({ label }) => label),
    formulas: [...roots.map(show), ...reached],
    blockers: commands.map(({ blockers }) => textsOf(blockers.map(({ part }) => part)).sort()),
    codes: module.diagnostics().map(({ code, span }) => `${code} ${textOf(span)}`),
  };
}

it('gives after any series of edits what a fresh check gives', () => {
  const notebook = fc.shuffledSubarray([...POOL.keys()], { minLength: 3, maxLength: 9 });
  fc.assert(
    fc.property(notebook, fc.array(fc.nat(POOL.length - 1), { minLength: 6, maxLength: 12 }), (start, toggles) => {
      const [checker, cells] = [new Checker(), POOL.map(cell)];
      let order = start;
      for (const index of toggles) {
        order = order.includes(index) ? order.filter((other) => other !== index) : order.toSpliced(index % 4, 0, index);
        const current = order.map((at) => cells[at]);
        const warm = summary(checkCells(checker, current));
        expect(warm).toEqual(summary(checkCells(new Checker(), current)));
        expect(warm.hasStray).toBe(false);
      }
    }),
    { seed: 7, numRuns: Number(process.env.RUNS ?? 60) },
  );
}, 120_000);

it('gives each cell of a notebook what a fresh check gives, in whichever order they are looked at', () => {
  const notebook = fc.shuffledSubarray([...POOL.keys()], { minLength: 5, maxLength: 10 });
  const looks = fc.array(fc.constantFrom('all', 'all', 'own', 'later'), { minLength: 10, maxLength: 10 });
  fc.assert(
    fc.property(notebook, looks, (order, when) => {
      const [checker, cells] = [new Checker(), order.map((at) => cell(POOL[at]))];
      const seen = cells.map((own, at) => {
        const above = cells.slice(0, at).filter(({ paragraphs }) => paragraphs[0]?.kind !== 'command');
        const module = checkCells(checker, [...above, own]);
        if (when[at] === 'all') summary(module);
        if (when[at] === 'own') for (const part of own.paragraphs) module.report(part);
        return { module, current: [...above, own] };
      });
      for (const { module, current } of seen.reverse())
        expect(summary(module)).toEqual(summary(checkCells(new Checker(), current)));
    }),
    { seed: 7, numRuns: Number(process.env.RUNS ?? 60) },
  );
}, 120_000);

it('gives a module that was extended what a fresh check gives, in whichever order the revisions are looked at', () => {
  const growth = fc.array(fc.tuple(fc.nat(POOL.length - 1), fc.nat(2), fc.boolean()), { minLength: 6, maxLength: 14 });
  fc.assert(
    fc.property(growth, fc.array(fc.nat(), { maxLength: 8 }), (additions, looks) => {
      const [checker, pool] = [new Checker(), POOL.map(cell)];
      const revisions = [{ module: checkCells(checker, [pool[0]]), cells: [pool[0]] }];
      const compare = ({ module, cells }: (typeof revisions)[number]) => {
        const fresh = checkCells(new Checker(), cells);
        expect(summary(module)).toEqual(summary(fresh));
        expect(textsOf(module.foundation()).sort()).toEqual(textsOf(fresh.foundation()).sort());
        for (const kind of ['sigs', 'fields', 'facts'] as const)
          expect(textsOf(module.model()[kind])).toEqual(textsOf(fresh.model()[kind]));
      };
      for (const [index, back, isLookedAt] of additions) {
        const { module, cells } = revisions[Math.max(0, revisions.length - 1 - (back >> 1))];
        if (cells.includes(pool[index]) || pool[index].opens.length > 0) continue;
        revisions.push({ module: checker.extend(module, pool[index].paragraphs), cells: [...cells, pool[index]] });
        if (isLookedAt) compare(revisions.at(-1)!);
      }
      for (const look of looks) compare(revisions[look % revisions.length]);
    }),
    { seed: 7, numRuns: Number(process.env.RUNS ?? 60) },
  );
}, 120_000);
