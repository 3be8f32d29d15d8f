import { describe, expect, test } from 'vitest';
import { canonicalForm } from '../../src/instance/canonical.js';
import { tuplesAt } from '../../src/instance/instance.js';
import { MAGICS } from '../../src/notebook/execute/magics/table.js';
import type { Result } from '../../src/view/index.js';
import { hostOver, kernel, lab } from './support.js';

const GRAPHS = 'sig N { e: set N }\nrun {} for exactly 2 N';
const LAMPS = "sig Lamp {}\nvar sig On in Lamp {}\nrun { some Lamp and On != On' } for 2 but 3 steps";

const valueOf = ({ instance }: Result, label: string, state = 0) =>
  tuplesAt(
    instance!.sigs.find((sig) => sig.label === label)!,
    state,
  );

describe('stepping', () => {
  test('%next shows each instance once and then says that there are no more, as %count foretold', async () => {
    const { run } = kernel();
    const forms = new Set([canonicalForm((await run(GRAPHS)).result.instance!)]);
    expect((await run('%count')).text).toContain('has 10 instances');
    expect((await run('%count 4')).text).toContain('more than 4 instances');
    for (let shown = 1; shown < 10; shown++) forms.add(canonicalForm((await run('%next')).result.instance!));
    expect(forms.size).toBe(10);
    const end = await run('%next');
    expect(end.result.outcome).toBe('exhausted');
    expect(end.text).toContain('there are 10');
    expect((await run('%previous')).result.shown.index).toBe(8);
  });

  test('%previous goes back, and expressions follow', async () => {
    const { run } = kernel();
    const first = await run(GRAPHS);
    const { value } = await run('e');
    await run('%next');
    expect((await run('e')).value).not.toBe(value);
    expect((await run('%previous')).result.instance).toEqual(first.result.instance);
    expect((await run('e')).value).toBe(value);
    expect((await run('%previous')).error).toContain('This is the first instance');
  });

  test('in a document, a %next cell goes further each time, and starts anew with its command', async () => {
    const { run } = lab({ a: GRAPHS, b: '%next', c: '%next' });
    const indices = async (...ids: string[]) => {
      const found = [];
      for (const id of ids) found.push((await run(id)).result.shown.index);
      return found;
    };
    expect(await indices('c')).toEqual([2]);
    expect(await indices('a', 'b', 'b', 'b', 'c', 'c')).toEqual([0, 1, 2, 3, 4, 5]);
    expect(await indices('a', 'b', 'c')).toEqual([0, 1, 2]);
  });

  test('a trace varies in its configuration, its first state, or from a state on', async () => {
    const { run } = kernel();
    const first = (await run(LAMPS)).result;
    const config = (await run('%next config')).result;
    expect(valueOf(config, 'Lamp').length).not.toBe(valueOf(first, 'Lamp').length);
    expect((await run('%next config')).text).toContain(
      'Every other configuration within these scopes has been shown already.\n',
    );

    await run("run { #Lamp = 2 and no On and some On' } for 2 but 3 steps");
    const fork = (await run('%next fork 1')).result;
    expect(valueOf(fork, 'On', 0)).toEqual([]);
    expect(fork.shown).toMatchObject({ index: 1, state: 1 });
    expect((await run('some On')).value).toBe('true');
    expect((await run('%next init')).result.outcome).toBe('exhausted');
    expect(valueOf((await run('%next trace')).result, 'Lamp')).toHaveLength(2);
    await run('%show state 0');
    expect((await run('some On')).value).toBe('false');
  });

  test.each([
    [[], '%next', 'needs a command above'],
    [['run { some none }'], '%next', 'has no instance'],
    [[GRAPHS], '%next trace', 'varies a trace'],
    [[GRAPHS], '%next please', 'takes `config`'],
    [[LAMPS], '%next fork 9', 'This trace has states 0 to 1'],
    [[GRAPHS], '%count -1', 'whole number'],
  ])('after %j, %s is refused', async (cells, magic, message) => {
    expect((await kernel().runAll(...cells, magic)).error).toContain(message);
  });
});

describe('time limits', () => {
  // A counter of 40 bits.
  const endless = `open util/ordering[B] sig B {} var sig A in B {} fact { no A and always A' = { b: B | b in A iff not b.prevs in A } }
%set timeout 0.3
check { always A != B } for 40 B, 1.. steps`;

  test('`1.. steps` gives no verdict, and says which lengths it covered', async () => {
    const { result, error, reports } = await kernel().run(endless.replace('0.3', '2'));
    expect(error).toBeUndefined();
    expect(result).toMatchObject({ outcome: 'timeout', satisfiable: null, covered: { from: 1 } });
    expect(reports.at(-1)).toMatchObject({ outcome: { kind: 'timeout', covered: result.covered } });
  });

  test('running out of time fails a command that expects a verdict', async () => {
    expect((await kernel().run(`${endless} expect 0`)).ename).toBe('Timeout');
  });

  test("%set cannot raise the host's cap", async () => {
    const { result } = await kernel({ timeoutSeconds: 0.2 }).run(endless.replace('0.3', '9999'));
    expect(result.outcome).toBe('timeout');
  });
});

describe('%theme', () => {
  const model = 'sig N { e: set N }\nfun back: N -> N { ~e }';

  test("styles the results below it, under the cell's own changes", async () => {
    const own = { sigs: { N: { shape: 'hexagon' } } };
    const cells = {
      a: model,
      b: 'run {}',
      c: '%theme colour N red\n%theme shape N box',
      d: { source: 'run {}', theme: own },
    };
    const { run } = lab(cells);
    expect((await run('b')).result.theme).toEqual({});
    expect((await run('d')).result.theme).toEqual({ sigs: { N: { colour: 'red', shape: 'hexagon' } } });
  });

  test('can show a function with no parameters, whose value each result holds', async () => {
    const { result } = await kernel().runAll(model, '%theme show back', 'run { one e and no e & iden }');
    const [[from, to]] = result.instance!.fields[0].values[0];
    expect(result.instance!.derived).toEqual([{ label: 'back', arity: 2, values: [[[to, from]]] }]);
    expect(result.theme.relations).toEqual({ back: { show: true } });
  });

  test("reads the Analyzer's files, and lists itself", async () => {
    const thm = '<alloy><view><node color="Red"><type name="N"/></node></view></alloy>';
    const { value } = await kernel(hostOver({ 'a.thm': thm })).runAll(model, '%theme a.thm', '%theme');
    expect(value).toContain('%theme colour N red');
  });

  test('points at the word that it does not know', async () => {
    expect((await kernel().runAll(model, '%theme hide Nope')).error).toContain('cell 2:1:13');
  });
});

describe('looking things up', () => {
  const model = '/** A place to stand. */\nsig N { e: set N }\nfact "no loops" { no e & iden }';

  test.each([
    ['%type e.e', 'N -> N'],
    ['%type some e', 'formula'],
    ['%find stand', 'sig N'],
    ['%find loops', 'fact "no loops"'],
    ['%find nexts', 'util/ordering'],
    ['%find zzz', 'No declaration mentions'],
    ['%set', '`overflow wrap`, `timeout off`'],
    ['%help next', 'fork STATE'],
    ['%diagram', 'N'],
  ])('%s shows %s', async (magic, text) => {
    const answer = await kernel().runAll(model, magic);
    expect(answer.error).toBeUndefined();
    expect(answer.text).toContain(text);
  });

  test('%help has every magic', async () => {
    const { text } = await kernel().run('%help');
    for (const { name } of MAGICS) expect(text).toContain(name);
  });

  test.each([
    ['%nxet', 'Did you mean `%next`?'],
    ['%module m', 'Did you mean `%%module`?'],
    ['%set colour red', 'There is no option `colour`'],
    ['%set overflow maybe', 'either `wrap` or `forbid`'],
    ['%forget e', 'No cell above declares `e`'],
    ['%reset now', 'takes nothing'],
    ['%type e +', 'cell 2:1:'],
  ])('%s is refused', async (magic, message) => {
    expect((await kernel().runAll(model, magic)).error).toContain(message);
  });

  test('%forget removes an open by its alias', async () => {
    const { result } = await kernel().runAll(model, 'open util/ordering[N] as o', '%forget o', 'run { one N } for 3');
    expect(result.satisfiable).toBe(true);
  });
});
