// The magics that go on from the command above: %prove, %minimize, %maximize, %shrink, and the newer kinds of %next.
import { describe, expect, test } from 'vitest';
import { loadModel } from '../../src/index.js';
import { isStale } from '../../src/notebook/staleness.js';
import { kernel, lab, refTo } from './support.js';

const DOORS = `sig Door {}
var sig Open in Door {}
pred unlock[d: Door] { d not in Open and Open' = Open + d }
pred wait { Open' = Open }
fact { no Open and always (wait or some d: Door | unlock[d]) }`;

const ACYCLIC = 'sig N { e: set N } fact { no iden & ^e }';

describe('%prove', () => {
  test('proves a bounded check for every length, and its result goes stale with the model', async () => {
    const notebook = lab({ model: DOORS, check: "check { always Open in Open' } for 3 but 2 steps", prove: '%prove' });
    const { result } = await notebook.run('prove');
    expect(result).toMatchObject({ satisfiable: false, proved: true, scopes: { steps: { max: null } } });
    expect(isStale(result, (await notebook.show()).prove)).toBe(false);
    expect(isStale(result, (await notebook.edit({ model: `${DOORS} fact { some Door }` })).prove)).toBe(true);
  });

  test('finds a counterexample past the bound, which the cells below then use', async () => {
    const check = 'check { always lone Open } for 3 but 2 steps';
    const notebook = lab({ model: DOORS, check, prove: '%prove', value: '#Open' });
    expect((await notebook.run('check')).result.satisfiable).toBe(false);
    expect((await notebook.run('prove')).result).toMatchObject({ satisfiable: true, failsAt: 2, shown: { state: 2 } });
    // As in every release, a cell is evaluated in state 0 until the user chooses another.
    const { text, saved } = await notebook.run('value');
    expect([text, saved[0].data['text/html']]).toEqual(['0', expect.stringContaining('in state 0')]);
    await notebook.edit({ value: '%show state 2\n#Open' });
    expect((await notebook.run('value')).value).toBe('2');
  });
});

describe('%minimize and %maximize', () => {
  test.each([
    ['%maximize e', 'The size of `e` is 6, which is proved to be the greatest'],
    ['%minimize #e', 'The value of `#e` is 1, which is proved to be the least'],
    ['%maximize $hub_n.e', 'The size of `$hub_n.e` is 3, which is proved to be the greatest'],
    ['%maximize n.e + e.n', 'is 3, which is proved to be the greatest'],
  ])('%s', async (magic, text) => {
    const { result } = await kernel().runAll(ACYCLIC, 'pred hub[n: N] { some n.e } run hub for 4', magic);
    expect(result.notices.join()).toContain(text);
  });

  test('may use a function declared after the command, and give the current instance', async () => {
    const cells = { model: ACYCLIC, run: 'run {} for 4', fun: 'fun roots: set N { N - N.e }', best: '%maximize roots' };
    const notebook = lab({ ...cells, value: '#roots', next: '%next' });
    await notebook.run('best');
    expect((await notebook.run('value')).text).toBe('4');
    expect((await notebook.run('next')).text).toContain('No other instance of this kind is as good');
  });

  test('say when the number wraps around, and respect `%set overflow`', async () => {
    const run = 'sig N { e: set N } run {} for 3';
    expect((await kernel().runAll(run, '%minimize #e')).text).toContain('wraps around');
    expect((await kernel().runAll('%set overflow forbid', run, '%minimize #e')).text).toContain(
      'is 0, which is proved',
    );
  });

  test.each([
    ['%minimize', 'takes a number or a set'],
    ['%minimize some e', 'This is a formula'],
    ['%maximize nothing', '`nothing`'],
  ])('`%s` is refused', async (magic, text) => {
    expect((await kernel().runAll(ACYCLIC, 'run {}', magic)).error).toContain(text);
  });

  test('follow an edit of the command above, and leave it in place when they fail', async () => {
    const notebook = lab({ model: ACYCLIC, run: 'run {} for 2', best: '%maximize N', value: '#N' });
    const { result } = await notebook.run('best');
    expect(isStale(result, (await notebook.edit({ run: 'run { some N } for 4' })).best)).toBe(true);
    expect((await notebook.run('value')).value).toBe('4');
    await notebook.edit({ best: '%maximize nothing', value: '%count' });
    expect((await notebook.run('value')).text).toContain('The run above has');
  });

  test('are in the library too', async () => {
    const model = await loadModel(`${ACYCLIC} run { some e } for 4`);
    expect(model.maximize('e')!.objective).toEqual({ value: 6, proved: true });
    expect(model.minimize('N')!.evaluate('#N')).toBe(2);
  });
});

test('%shrink gives the smallest instance, and says so', async () => {
  const notebook = lab({ model: ACYCLIC, run: 'run { some e.e } for 5', shrink: '%shrink', value: 'plus[#N, #e]' });
  expect((await notebook.run('shrink')).result.smallest).toBe(true);
  expect((await notebook.run('value')).text).toBe('5');
});

describe('witnesses', () => {
  const towns = 'enum Town { A, B, C } pred visit[t: Town] {} run visit';

  test('come once the instances are used up, and the result says so', async () => {
    const { run } = kernel();
    const results = [(await run(towns)).result, (await run('%next')).result, (await run('%next')).result];
    expect(new Set(results.map(({ instance }) => instance!.witnesses[0].values.join())).size).toBe(3);
    expect(results[1].notices.join()).toContain('other values of its parameters');
    expect((await run('%next')).text).toContain('it is the only one within these scopes, and every choice');
    expect((await run('%count')).text).toContain('has 1 instance');
  });

  test('come at once with `%next witness`', async () => {
    const { run } = kernel();
    const first = (await run(`sig S {} ${towns}`)).result.instance!;
    const second = (await run('%next witness')).result.instance!;
    expect(second.sigs).toEqual(first.sigs);
    expect(second.witnesses).not.toEqual(first.witnesses);
  });
});

describe('%next action', () => {
  const run = 'run { always wait } for exactly 2 Door';

  test('walks the model, one step after another', async () => {
    const free = 'run {} for exactly 2 Door';
    const cells = { model: DOORS, free, one: '%next action unlock[Door$1]', two: '%next action unlock[Door$0]' };
    const notebook = lab({ ...cells, value: 'Open', again: '%next action unlock[Door$0]' });
    const { result } = await notebook.run('two');
    expect(result.actions!.slice(0, 2)).toEqual([['unlock[Door$1]'], ['unlock[Door$0]']]);
    expect((await notebook.run('value')).text).toBe('{Door$0, Door$1}');
    expect((await notebook.run('again')).text).toContain('`Door$0 not in Open` is false');
    const { value } = await notebook.ask({ type: 'actions', ...refTo('two', result), state: 1 });
    expect(value.actions.length).toBe(3);
  });

  test('never explains a trace as if it were an instance of a command that it breaks', async () => {
    const check = 'check { always no Open } for exactly 1 Door';
    const { result } = await kernel().runAll(DOORS, run, check, '%next action wait at 0');
    expect(result.walked ? result.explanations : [result.failsAt! > 1]).toEqual(result.walked ? [] : [true]);
  });
});

describe('a fact below a command', () => {
  const codes = ({ reports }) => reports.flatMap(({ diagnostic }) => diagnostic?.code ?? []);

  test('is pointed out where no command sees it', async () => {
    const ran = await lab({ sig: 'sig A {}', run: 'run {}', fact: 'fact { no A }' }).run('run');
    expect([codes(ran), ran.text]).toEqual([['fact-below'], expect.stringContaining('move the command below cell 3')]);
  });

  test('is pointed out in a lesson only when it is new', async () => {
    const lesson = { sig: 'sig A {}', run: 'run {}', fact: 'fact { some A }', later: 'run {}' };
    const notebook = lab(lesson);
    const offers = () => notebook.received.filter(({ offer }) => offer);
    expect([codes(await notebook.run('run')), codes(await notebook.run('run')), offers()]).toEqual([[], [], []]);
    await notebook.edit({ fact: 'fact { some A } fact { lone A }' });
    expect(codes(await notebook.run('run'))).toEqual([]);
    await expect.poll(offers).toMatchObject([{ offer: { cellId: 'run', belowId: 'fact' } }]);
  });
});
