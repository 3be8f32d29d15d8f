import { describe, expect, test } from 'vitest';
import { notebookText } from '../support/pewter.js';
import { hostOver, kernel, lab } from './support.js';

describe('in any front end', () => {
  test('cells build on each other, and a cell of declarations answers with one line', async () => {
    const { run, runAll } = kernel();
    const declared = await run('sig A, B {}\npred p { some A }\nfact { no B }');
    expect(declared.saved).toHaveLength(1);
    expect(declared.text).toBe('Declared sig `A`, `B`; pred `p`; 1 fact.');
    expect((await run('open util/boolean')).text).toBe('Opened `util/boolean`.');
    const { results, error } = await runAll('run p\nrun { some B }\ncheck { no A }');
    expect(results.map(({ satisfiable }) => satisfiable)).toEqual([true, false, true]);
    expect(error).toBeUndefined();
  });

  test('a later declaration replaces an earlier one, and says so', async () => {
    const { run, runAll } = kernel();
    const { text } = await runAll('sig A, B { f: set A }', 'one sig A {}');
    expect(text).toContain('Replaces `A` from cell 1.');
    expect((await run('check { one A }')).result.satisfiable).toBe(false);
    expect((await run('run { #B = 2 and some B.f }')).result.satisfiable).toBe(true);
  });

  test('a replaced signature keeps its place before those that inherit its fields', async () => {
    const { result } = await kernel().runAll(
      'sig A { f: A }',
      'sig B extends A { g: f }',
      'sig A { f: set A }',
      'run { some g }',
    );
    expect(result.satisfiable).toBe(true);
  });

  test('receivers, facts and assertions have names of their own', async () => {
    const { runAll } = kernel();
    const model = ['sig A, B {}', 'pred A.inv { some A }', 'pred B.inv { no A }', 'pred lonely { one A }'];
    const { text } = await runAll(...model, 'fact lonely { lonely }\nassert lonely { lonely }');
    expect(text).not.toContain('Replaces');
    const { results } = await runAll('check lonely\nrun { some a: A | a.inv }\nrun { some b: B | b.inv }');
    expect(results.map(({ satisfiable }) => satisfiable)).toEqual([false, true, false]);
  });

  test('all overloads of a name go together', async () => {
    const overloads = 'sig A, B {}\nfun f[a: A]: A { a }\nfun f[b: B]: B { b }';
    const { error } = await kernel().runAll(overloads, 'fun f[a: A]: A { a }', 'run { some b: B | some f[b] }');
    expect(error).toContain('cell 3');
  });

  test('a declaration waits for a name, and no command runs without it', async () => {
    const { run } = kernel();
    const waiting = await run('sig A {}\nfact { A in Later }');
    expect(waiting.error).toBeUndefined();
    expect(waiting.text).toContain('waits for `Later`');
    expect((await run('run {}')).error).toContain('a fact (cell 1, line 2) waits for `Later`');
    await run('lone sig Later in A {}');
    expect((await run('run { #A = 2 }')).result.satisfiable).toBe(false);
  });

  test.each(['State', 'this/State'])('an open waits for its argument %s', async (argument) => {
    const { run } = kernel();
    expect((await run(`open util/ordering[${argument}]`)).text).toContain('waits for');
    await run('sig Other {}');
    await run('sig State {}');
    expect((await run('check { first.next != last } for 3')).result.satisfiable).toBe(false);
  });

  test('a predicate that does not check stops only the commands that call it', async () => {
    const { run } = kernel();
    await run('sig A {}\npred broken { some Nowhere }\npred caller { broken }');
    expect((await run('run { some A }')).result.satisfiable).toBe(true);
    expect((await run('run caller')).error).toContain('pred `broken` (cell 1, line 2)');
  });

  test('a replacement that breaks a fact above warns at once', async () => {
    const { run, runAll } = kernel();
    const { text } = await runAll('sig A { f: A }', 'fact loops { f in iden }', 'sig A {}');
    expect(text).toContain('fact `loops` (cell 2, line 1) no longer checks');
    expect((await run('run {}')).error).toContain('fact `loops`');
  });

  test('a failed expect is an error after its result, and later commands still run', async () => {
    const { results, ename, error } = await kernel().run('sig A {}\ncheck { no A } expect 0\nrun {} expect 1');
    expect(results).toHaveLength(2);
    expect(ename).toBe('ExpectationFailed');
    expect(error).toContain('cell 1:2:1');
  });

  test('an impossible scope is refused with its place, and the kernel goes on', async () => {
    const { run, runAll } = kernel();
    expect((await runAll('sig A, B {}', 'run {} for 2 A')).error).toContain('cell 2:1');
    expect((await run('run {}')).result.satisfiable).toBe(true);
  });

  test('magics share a cell with Alloy text, but not inside a comment', async () => {
    const { result, error } = await kernel().run(
      '%set overflow forbid // why not\n/*\n%reset\n*/\nrun { 7.plus[1] < 0 }',
    );
    expect(error).toBeUndefined();
    expect(result.satisfiable).toBe(false);
  });

  test('a departure from Alloy 6 is pointed out once', async () => {
    const { reports } = await kernel().run("sig A {}\npred p[s, s': A] { s = s' }\npred q[t, t': A] { t = t' }");
    expect(reports).toMatchObject([{ diagnostic: { code: 'primed-name' } }]);
  });

  test('a blank cell, or one of comments, has no output', async () => {
    for (const code of ['', ' \n', '// a note', '/* % */']) expect((await kernel().run(code)).outputs).toEqual([]);
  });

  test('names stay text in HTML', async () => {
    const { saved } = await kernel().run('fact "<img src=x onerror=f()>" {}');
    expect(JSON.stringify(saved)).toContain('&lt;img');
    expect((saved[0] as { data: Record<string, string> }).data['text/html']).not.toContain('<img');
  });
});

describe('with no ids', () => {
  test('a cell with an error leaves the model as it was', async () => {
    const { run } = kernel();
    await run('sig A {}');
    for (const code of ['fact { no A', 'fact { no A and A in A -> A }', 'open nowhere\nfact { no A }']) {
      expect((await run(code)).error).toBeDefined();
      expect((await run('run { some A }')).result.satisfiable).toBe(true);
    }
  });

  test('a fact with no name that waits in vain can be forgotten by its cell', async () => {
    const { run, runAll } = kernel();
    expect((await runAll('sig A {}', 'fact { some Typo }', 'run {}')).error).toContain('`%forget cell 2`');
    expect((await run('%forget cell 2')).text).toBe('Forgot the fact from cell 2.');
    expect((await run('run { some A }')).result.satisfiable).toBe(true);
  });

  test.each([
    ['cell 3', 'cell 2'],
    ['cell 2', 'cell 3'],
  ])('forgetting %s leaves the same unnamed fact in %s', async (first, second) => {
    const { run, runAll } = kernel();
    const { text } = await runAll('sig A {}', 'fact { no A }', 'fact { no A }', `%forget ${first}`);
    expect(text).toBe(`Forgot the fact from ${first}. The same fact is still in ${second}.`);
    expect((await run('run { some A }')).result.satisfiable).toBe(false);
    expect((await runAll(`%forget ${second}`, 'run { some A }')).result.satisfiable).toBe(true);
  });

  test('an expression says when the model has changed since its instance was found', async () => {
    const { runAll } = kernel();
    expect((await runAll('sig A {}', 'run { one A }', 'pred unused {}', '#A')).text).toBe('1');
    expect((await runAll('fact { no A }', '#A')).text).toMatch(/^The model has changed since .*\n1$/);
    expect((await runAll('run {}', '#A')).text).toBe('0');
  });

  test('spent cells are let go without changing the model or its order', async () => {
    const { runAll } = kernel();
    const again = Array.from({ length: 5 }, () => 'sig A { f: A }\nfact { some f }');
    const { value } = await runAll('sig A {}', 'sig B {}', 'pred p {} pred q {}', '%forget p', ...again, '%model');
    expect(value).toBe('sig A { f: A }\n\nsig B {}\n\npred q {}\n\nfact { some f }');
  });
});

describe('with ids', () => {
  test('running a cell again replaces all that it declared, unnamed facts too', async () => {
    const { run } = kernel();
    await run('sig A {}', { cellId: 'a' });
    await run('fact { no A }\npred p {}', { cellId: 'b' });
    await run('fact { lone A }', { cellId: 'b' });
    expect((await run('run { some A }', { cellId: 'c' })).result.satisfiable).toBe(true);
    expect((await run('run p', { cellId: 'c' })).error).toContain('`p`');
  });

  test('a deleted cell is gone', async () => {
    const { run } = kernel();
    await run('sig A {}', { cellId: 'a' });
    await run('fact { no A }', { cellId: 'b' });
    expect((await run('run { some A }', { cellId: 'c' })).result.satisfiable).toBe(false);
    expect((await run('run { some A }', { cellId: 'c', deletedCells: ['b'] })).result.satisfiable).toBe(true);
  });

  test('a fact with a type error blocks commands until it is mended', async () => {
    const { run } = kernel();
    await run('sig A {}', { cellId: 'a' });
    await run('fact { A in A -> A }', { cellId: 'b', executionCount: 7 });
    expect((await run('run {}', { cellId: 'c' })).error).toContain('a fact (cell 7, line 1) has an error');
    await run('fact { A in A }', { cellId: 'b' });
    expect((await run('run {}', { cellId: 'c' })).result.satisfiable).toBe(true);
  });

  test('the instance on show outlives an edit of its model, and Next says so', async () => {
    const { run } = kernel();
    await run('sig A {}', { cellId: 'a' });
    await run('run { #A > 1 }', { cellId: 'b' });
    await run('lone sig A {}', { cellId: 'a' });
    expect((await run('#A > 1', { cellId: 'c' })).value).toBe('true');
    expect((await run('%next', { cellId: 'd' })).result.notices[0]).toContain('The model has changed');
  });

  test('a magic says when it speaks of an earlier command than the last', async () => {
    const { run } = kernel();
    await run('sig A {}\nrun { lone A }', { cellId: 'a' });
    expect((await run('%next\n%count', { cellId: 'c' })).text).not.toContain('earlier command');
    await run('run { some Typo }', { cellId: 'b' });
    for (const magic of ['%count', '%show', '%why']) {
      expect((await run(magic, { cellId: 'c' })).text).toContain('about an earlier command (cell 1, line 2)');
    }
  });

  test.each(['run p', 'run { p }', 'check a'])('`%s` is outdated once what it names has changed', async (command) => {
    const { run } = kernel();
    const declare = (body: string) => run(`pred p { ${body} }\nassert a { not (${body}) }`, { cellId: 'b' });
    await run('sig A {}', { cellId: 'a' });
    await declare('some A');
    await run(command, { cellId: 'c' });
    await declare('some  A');
    expect((await run('%next', { cellId: 'd' })).text).not.toContain('The model has changed');
    await declare('one A');
    expect((await run('%next', { cellId: 'd' })).text).toContain('The model has changed');
    expect((await run('%count', { cellId: 'e' })).text).toContain('The model has changed');
  });
});

describe('with a document', () => {
  test('a cell sees those above it, run or not, and none below', async () => {
    const { run } = lab({
      a: 'sig A {}',
      b: 'fact { lone A }',
      c: 'run { some A }\nrun { #A = 2 }',
      d: 'fact { no A }',
    });
    await run('d');
    expect((await run('c')).results.map(({ satisfiable }) => satisfiable)).toEqual([true, false]);
  });

  test.each([
    ['%set overflow forbid', 'run { 7.plus[1] < 0 }', false],
    ['%forget empty', 'run { some A }', true],
    ['%reset', 'sig A {}\nrun { some A }', true],
  ])('%s counts without being run', async (magic, command, satisfiable) => {
    const { run } = lab({ a: 'sig A {}\nfact empty { no A }', b: magic, c: command });
    expect((await run('c')).result.satisfiable).toBe(satisfiable);
  });

  test('a name that a later cell declares is a warning, and one that none declares an error', async () => {
    const { run, edit } = lab({
      a: 'sig A { f: B }\npred p { some first }',
      b: 'sig B {}',
      c: 'open util/ordering[B]',
    });
    const { text, error } = await run('a');
    expect(error).toBeUndefined();
    expect(text).toContain('waits for `B`, which cell 2 declares');
    expect(text).toContain('waits for `first`, which cell 3 declares');
    await edit({ b: 'sig C {}' });
    expect((await run('a')).error).toContain('`B` cannot be found');
  });

  test('a cell that does not parse is left out, and results say so', async () => {
    const { run, edit } = lab({ a: 'sig A {}', b: 'fact { no A', c: 'run { some A }', d: '#A > 0' });
    const notices = ['Left out of the model: cell 2, which does not parse.'];
    expect((await run('c')).result).toMatchObject({ satisfiable: true, notices });
    expect((await run('d')).text).toBe(`${notices[0]}\ntrue`);
    for (const b of [{ source: 'fact { no A', tags: ['raises-exception'] }, 'run { no A', 'A +']) {
      await edit({ b });
      expect((await run('c')).result.notices).toEqual([]);
    }
  });

  test.each([
    ['an open comment', '/* keep it empty\nfact { no A }'],
    ['an open comment after a command', 'run {} /* keep it empty\nfact { no A }'],
    ['an open comment after an expression', 'some A /* keep it empty\nfact { no A }'],
    ['a misspelt keyword', 'fcat empty { no A }'],
    ['a misspelt keyword with no name', 'fcat { no A }'],
    ['a keyword in capitals', 'Fact { no A }'],
    ['stray words', 'Keep it empty:\nfact { no A }'],
    ['a command that is not closed', 'run { some A\nfact { no A }'],
    ['an unknown cell magic', '%%time\nfact { no A }'],
    ['a loaded file that is all one comment', '%load comment.als'],
    ['a loaded notebook whose only cell is broken', '%load broken.ipynb'],
    ['a loaded notebook with an unknown cell magic', '%load timed.ipynb'],
  ])('a fact that is lost to %s is not lost in silence', async (_, b) => {
    const disk = {
      'comment.als': '/* keep it empty\nfact { no A }',
      'broken.ipynb': notebookText(['fact { no A']),
      'timed.ipynb': notebookText(['%%time\nfact { no A }']),
    };
    const { run, edit } = lab({ a: 'sig A {}', b, c: 'run { some A }' }, hostOver(disk));
    expect((await run('c')).result.notices).toEqual([expect.stringContaining('Left out of the model: cell 2')]);
    expect((await run('b')).error).toBeDefined();
    await edit({ b: { source: b, tags: ['raises-exception'] } });
    expect((await run('c')).result.notices).toEqual([]);
  });

  test('a %reset that is refused takes no command out of %model', async () => {
    const { run } = lab({ a: 'sig A {}\nrun { some A }', b: '%reset -f', c: '%model' });
    expect((await run('c')).value).toBe('sig A {}\n\nrun { some A }');
  });

  test('a module cell can be forgotten by its number', async () => {
    const { run } = lab({ a: '%%module m\nsig A {}', b: '%forget cell 1', c: 'open m' });
    expect((await run('b')).text).toBe('Forgot `m` from cell 1.');
    expect((await run('c')).error).toBeDefined();
  });

  test('a cell that is meant to fail leaves no trace', async () => {
    const { run } = lab({ a: 'sig A {}', b: { source: 'sig A { f: Typo }', tags: ['raises-exception'] }, c: 'run {}' });
    expect((await run('b')).error).toContain('Typo');
    expect((await run('c')).result.satisfiable).toBe(true);
  });

  test('a console on the same kernel sees the whole document, and the document does not see it', async () => {
    const { run, interpreter } = lab({ a: 'sig A {}', b: 'run { some A }' });
    const reply = await interpreter.execute(
      { code: 'fact { no A }\nrun { some A } expect 0', cellId: 'x' },
      { output() {} },
    );
    expect(reply.status).toBe('ok');
    expect((await run('b')).result.satisfiable).toBe(true);
  });
});

describe('a bare expression', () => {
  const model = 'sig N { e: set N }\nrun show { some n: N | N = n and e = n -> n }';

  test.each([
    ['some e', 'true'],
    ['#N', '1'],
    ['1.plus[2]', '3'],
    ['e', '{N$0->N$0}'],
    ['N$0.e - $show_n', '{}'],
    ['some N\nno e', 'false'],
  ])('%j is %s', async (expression, value) => {
    expect((await kernel().runAll(model, expression)).saved).toMatchObject([
      { output_type: 'execute_result', data: { 'text/plain': value } },
    ]);
  });

  test('may call a function that was declared after the command, but not name a new signature', async () => {
    const { run, runAll } = kernel();
    expect((await runAll(model, 'fun loops: set N { N.(e & iden) }\nsig M {}', 'loops')).value).toBe('{N$0}');
    expect((await run('M')).error).toContain('run a command below the declaration');
  });

  test('finds an instance where the cells above have none, and says so', async () => {
    expect((await kernel().runAll('one sig A {}', '#A')).text).toMatch(/no command above, so Pewter found.*\n1$/);
    expect((await kernel().runAll('one sig A {}', 'check { one A }', '#A')).text).toMatch(/has no instance, so.*\n1$/);
    expect((await kernel().runAll('fact { some none }', '1')).error).toContain('the facts have none');
  });

  test('warns where a number wraps around', async () => {
    expect((await kernel().runAll('run {}', '7.plus[1]')).text).toMatch(/wrapped around[^]*\n-8$/);
  });
});

describe('a cell with no id that fails', () => {
  const noticesAfter = async (...cells: string[]) => {
    const { run } = kernel();
    for (const cell of ['sig A {}\npred p {}', ...cells]) await run(cell);
    return (await run('run {}')).result.notices.map((notice) => /cell \d+/.exec(notice)?.[0]);
  };

  test.each([
    ['fact { no A'],
    ['fact { A in A->A }'],
    ['fact { no A }\nrun { Typo }'],
    ['fact { no A }\n%nonsense'],
    ['sig B {} { no this'],
    ['pred p { no A'],
    ['%load missing.als'],
    ['fact { no A', 'fact { lone A }', ...Array(3).fill('run {}')],
    ['fact f { no A }\nfact g { no', 'fact g { lone A }'],
  ])('is named by each result below: %j', async (...cells) => expect(await noticesAfter(...cells)).toEqual(['cell 2']));

  test.each([
    ['run { Typo }'],
    ['pred q { no A'],
    ['sig A {}\nrun { Typo }'],
    ['fact { no A', 'fact { no A }'],
    ['fact f { no A A A', 'fact f { lone A }'],
    ['sig B { f: }', 'sig B {}'],
    ['fact { no A', '%forget cell 2', 'run {}'],
    ['fact { no A', '%reset'],
  ])('is not named where nothing is lost: %j', async (...cells) => expect(await noticesAfter(...cells)).toEqual([]));

  test('keeps its declarations where only an expect failed', async () => {
    const { run } = kernel();
    await run('sig A {}');
    expect((await run('fact { no A }\nrun { some A } expect 1')).ename).toBe('ExpectationFailed');
    expect((await run('check { no A }')).result).toMatchObject({ satisfiable: false, notices: [] });
  });
});

describe('with ids but no deletions', () => {
  const CELLS = {
    set: '%set symmetry 0',
    sig: 'sig A {}',
    count: '#A',
    before: 'run { some A }',
    fact: 'fact none2 { no A }',
    after: 'run { some A }',
    again: 'one sig A {}',
  };
  type Id = keyof typeof CELLS;
  const ALL = Object.keys(CELLS) as Id[];

  function frontEnd() {
    const { run } = kernel();
    return async (...ids: Id[]) => {
      const answers = [];
      for (const cellId of ids) answers.push(await run(CELLS[cellId], { cellId }));
      return answers;
    };
  }
  const seen = ({ result, value, error }: Awaited<ReturnType<ReturnType<typeof frontEnd>>>[number]) =>
    result
      ? [result.instance, result.resume, result.notices]
      : [value?.toString().replace(/cell \d+/, 'a cell'), error];

  test('each Run All gives what the first gave', async () => {
    const run = frontEnd();
    const first = await run(...ALL);
    expect(first.flatMap(({ results }) => results).map(({ satisfiable, notices }) => [satisfiable, notices])).toEqual([
      [true, ['Facts used: none.']],
      [false, ['Facts used: `none2`.']],
    ]);
    expect((await run(...ALL)).map(seen)).toEqual(first.map(seen));
    await run('sig', 'fact');
    expect((await run(...ALL)).map(seen)).toEqual(first.map(seen));
  });

  test('a cell that may be gone is named', async () => {
    const run = frontEnd();
    await run('sig', 'fact', 'after');
    const [, { result }] = await run('sig', 'after');
    expect(result.satisfiable).toBe(false);
    expect(result.notices.join()).toMatch(/`none2` \(cell 2\).*%forget cell 2/);
  });

  test('a command keeps a fact that was added after its first run, once it has seen it', async () => {
    const answers = await frontEnd()('sig', 'before', 'fact', 'before', 'sig', 'before');
    expect(answers.flatMap(({ results }) => results).map(({ satisfiable }) => satisfiable)).toEqual([
      true,
      false,
      false,
    ]);
  });
});
