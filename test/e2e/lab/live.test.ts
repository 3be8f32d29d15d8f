// The controls of a result that need the kernel, and what they leave in the saved notebook.
import { describe, expect, it } from 'vitest';
import { eventually, RESULT, useLab } from './lab.js';
import { ENDLESS, type NotebookPage } from './notebook-page.js';

const lab = useLab();

/** It has three instances, with 1, 2 and 3 atoms. */
const COUNTED = ['sig Node {}', 'run { some Node } for 3', '#Node'];
const LAMPS = [
  'sig Lamp {}\nvar sig Lit in Lamp {}',
  "run { #Lamp > 1 and Lit != Lit' and Lit' != Lit'' } for 3 but 4 steps",
  '#Lit',
];

const atoms = (notebook: NotebookPage, index: number) => notebook.output(index).locator('.pw-node[data-atom]').count();
const joined = (text: string | string[]) => [text].flat().join('');

async function savedData(index: number) {
  return (await lab.saved()).cells[index].outputs.find(({ data }) => data?.[RESULT]).data;
}

async function running(cells: string[], index = 1) {
  const notebook = await lab.notebook(cells);
  await notebook.run(index);
  await notebook.drawn(index);
  return notebook;
}

describe('Next and Previous', () => {
  it('go through every instance once, and back', async () => {
    const notebook = await running(COUNTED);
    const sizes = [await notebook.evaluate(1, '#Node')];
    for (const number of [2, 3]) {
      await notebook.step(1, 'Next', number);
      sizes.push(await notebook.evaluate(1, '#Node'));
      await eventually(() => atoms(notebook, 1)).toBe(Number(sizes.at(-1)));
    }
    expect([...sizes].sort()).toEqual(['1', '2', '3']);
    await notebook.button(1, 'Next').click({ force: true });
    await notebook.shows(1, /no (more|other|further)/i);
    await notebook.step(1, 'Previous', 2);
    expect(await notebook.evaluate(1, '#Node')).toBe(sizes[1]);
  });

  it('choose the instance that is saved, in every form, and that cells below evaluate in', async () => {
    const notebook = await running(COUNTED);
    await notebook.step(1, 'Next', 2);
    const size = Number(await notebook.evaluate(1, '#Node'));
    await notebook.run(2);
    expect(await notebook.output(2).innerText()).toMatch(new RegExp(`\\b${size}\\s*$`));

    const namesIn = (text: string | string[]) =>
      new Set(
        joined(text)
          .match(/Node\$?\d/g)
          ?.map((name) => name.at(-1)),
      ).size;
    const sizes = (data) => ['text/plain', 'text/html', 'image/svg+xml'].map((type) => namesIn(data[type]));
    await eventually(async () => sizes(await savedData(1))).toEqual([size, size, size]);
    expect((await savedData(1))[RESULT].shown.index).toBe(1);
  });

  it('pick up after a restart, as does a bare expression', async () => {
    const notebook = await running(COUNTED);
    const first = await notebook.evaluate(1, '#Node');
    await notebook.step(1, 'Next', 2);
    const second = await notebook.evaluate(1, '#Node');
    await notebook.restart();
    await notebook.run(2);
    expect(await notebook.output(2).innerText()).toMatch(new RegExp(`\\b${second}\\s*$`));
    await notebook.restart();
    await notebook.step(1, 'Next', 3);
    expect([first, second, await notebook.evaluate(1, '#Node')].sort()).toEqual(['1', '2', '3']);
  });

  it('say that they need a kernel while there is none, in a notebook that is not trusted', async () => {
    await running(COUNTED);
    const { path, ...saved } = await lab.saved();
    await lab.closeAll();
    // A change from outside breaks the notebook's signature.
    saved.cells[0].source = '// Sent by a friend.\nsig Node {}';
    lab.write({ [`copy-${path}`]: JSON.stringify(saved) });
    const notebook = await lab.open(`copy-${path}`, { kernel: false });
    await notebook.drawn(1);
    expect(await lab.inPanel('panel.model.cells.get(1).trusted')).toBe(false);
    await notebook.button(1, 'Next').click({ force: true });
    await notebook.shows(1, 'needs a running kernel');

    await lab.inPanel(`panel.sessionContext.changeKernel({ name: 'alloy' }).then(() => {})`);
    await notebook.step(1, 'Next', 2);
  });
});

describe('a trace', () => {
  it('has a new first state, trace and configuration, and a fork', async () => {
    const notebook = await running(LAMPS);
    const look = async () => ({
      lamps: await notebook.evaluate(1, 'Lamp'),
      first: await notebook.evaluate(1, 'Lit'),
      second: await notebook.evaluate(1, "Lit'"),
      whole: JSON.stringify((await savedData(1))[RESULT].instance),
    });
    const start = await look();
    await notebook.step(1, 'Fork at state 1', 2);
    const fork = await look();
    expect([fork.lamps, fork.first]).toEqual([start.lamps, start.first]);
    expect(fork.second).not.toBe(start.second);

    await notebook.step(1, 'New first state', 3);
    const init = await look();
    expect(init.lamps).toBe(start.lamps);
    expect(init.first).not.toBe(fork.first);

    await notebook.step(1, 'New trace', 4);
    const trace = await look();
    expect(trace.lamps).toBe(start.lamps);
    expect(trace.whole).not.toBe(init.whole);

    await notebook.step(1, 'New configuration', 5);
    expect((await look()).lamps).not.toBe(start.lamps);
  });

  it('gives its shown state to the evaluator and to cells below', async () => {
    const notebook = await running(['var lone sig On {}', 'run { no On; some On }', 'some On']);
    await notebook.button(1, 'Later state').click();
    expect(await notebook.evaluate(1, 'some On')).toBe('true');
    await notebook.run(2);
    await notebook.shows(2, 'true');
    expect((await savedData(1))[RESULT].shown.state).toBe(1);
  });
});

describe('a model with actions', () => {
  const DOOR = `enum Is { Shut, Open, Locked }
one sig Door { var is: Is }
pred unlock { Door.is = Locked and Door.is' = Shut }
pred push { Door.is = Shut and Door.is' = Open }
pred lock { Door.is = Shut and Door.is' = Locked }
pred wait { is' = is }
fact { Door.is = Locked and always (unlock or push or lock or wait) }`;
  const steps = (notebook: NotebookPage) => notebook.output(1).locator('.pv-gap').allTextContents();
  const shown = (notebook: NotebookPage) => notebook.output(1).getByRole('radio', { checked: true }).innerText();

  it('opens where the assertion fails, and its values follow the state', async () => {
    const notebook = await running([DOOR, 'check { always Door.is != Open }']);
    expect([await steps(notebook), await shown(notebook)]).toEqual([['unlock', 'push', '↻ wait'], '2']);
    expect(await notebook.evaluate(1, 'Door.is')).toBe('{Open$0}');
    await notebook.button(1, 'Earlier state').click();
    await eventually(() => notebook.output(1).locator('.pv-entry').innerText()).toMatch(/\{Shut\$0\}\s+in state 1/);
  });

  it('is walked by hand, with the false guard of what cannot come next', async () => {
    const notebook = await running([DOOR, 'run { wait }']);
    await notebook.button(1, 'Next actions').click();
    await notebook.output(1).getByText('2 actions cannot come next').click();
    await notebook.shows(1, /push\s*Door.is = Shut is false/);
    await notebook.step(1, 'unlock', 2);
    await notebook.step(1, 'push', 3);
    await notebook.shows(1, 'walked by hand');
    expect([(await steps(notebook)).slice(0, 2), await shown(notebook)]).toEqual([['unlock', 'push'], '2']);
    expect((await savedData(1))[RESULT].actions).toEqual([['unlock'], ['push'], ['wait']]);
  });

  it('is proved for all lengths in a new cell', async () => {
    const notebook = await lab.notebook([DOOR, 'check { always (Door.is = Open implies once unlock) }']);
    await notebook.run(1);
    await notebook.button(1, 'Prove for all lengths').click();
    await notebook.shows(2, 'No counterexample of any length, within these scopes');
  });
});

it('shrinks a counterexample that was found by Next', async () => {
  const notebook = await running(['sig A {}', 'check { no A } for 3']);
  await notebook.step(1, 'Next', 2);
  await notebook.step(1, 'Shrink', 3);
  await notebook.shows(1, 'smallest');
  expect(await notebook.evaluate(1, '#A')).toBe('1');
});

it('has a next witness', async () => {
  const notebook = await running(['abstract sig A {} one sig B, C extends A {}', 'pred p[a: A] {} run p']);
  const first = await notebook.evaluate(1, '$p_a');
  await notebook.step(1, 'Next witness', 2);
  expect([first, await notebook.evaluate(1, '$p_a')].sort()).toEqual(['{B$0}', '{C$0}']);
});

describe('the evaluator', () => {
  it('completes names and atoms with Tab', async () => {
    const notebook = await running(['sig Node { follower: Node }', 'run {} for exactly 2 Node']);
    const input = notebook.output(1).getByRole('textbox', { name: 'Evaluate an expression' });
    await input.fill('Node.fol');
    await input.press('Tab');
    await eventually(() => input.inputValue()).toBe('Node.follower');
    await input.fill('Node$');
    await input.press('Tab');
    await notebook.button(1, 'Node$1').click();
    expect(await input.inputValue()).toBe('Node$1');
  });

  it('lights its value, reports errors, and recalls its history', async () => {
    const notebook = await running(['sig Node {}\none sig Root extends Node {}', 'run {} for exactly 3 Node']);
    expect(await notebook.evaluate(1, 'Root')).toBe('{Root$0}');
    await eventually(() => notebook.output(1).locator('.pw-node.pv-lit').count()).toBe(1);
    expect(await notebook.evaluate(1, 'Rot')).toContain('Root');
    await lab.page.keyboard.press('ArrowUp');
    await lab.page.keyboard.press('ArrowUp');
    expect(await notebook.output(1).getByRole('textbox', { name: 'Evaluate an expression' }).inputValue()).toBe('Root');
  });
});

describe('a search that does not end', () => {
  it('leaves the editor working, and is interrupted', async () => {
    const notebook = await lab.notebook(['%set symmetry 0', ENDLESS, '']);
    await notebook.start(1);
    await notebook.shows(1, /solving/i);
    await notebook.write(2, 'some Pigon');
    await notebook.cell(2).locator('.cm-lintRange-error').waitFor();
    await notebook.interrupt();
    await notebook.shows(1, /interrupted/i);
    await notebook.write(2, 'run { some Pigeon }');
    await notebook.run(2);
    await notebook.drawn(2);
  });

  it('is ended by Stop, and the instance stays', async () => {
    // With no pigeon there is one instance, and any other is out of reach.
    const lone = ENDLESS.replace(
      /run .*/,
      `run {
      (no Pigeon and no Hole) or (#Pigeon = 30 and all disj a, b: Pigeon | a.hole != b.hole)
    } for 30 Pigeon, 29 Hole, 6 Int`,
    );
    const notebook = await lab.notebook(['%set symmetry 0', lone]);
    await notebook.run(1);
    await notebook.button(1, 'Next').click();
    await notebook.button(1, 'Stop').click();
    await notebook.shows(1, /stopped|interrupted/i);
    expect(await notebook.evaluate(1, 'no Pigeon')).toBe('true');
  });
});

describe('a theme', () => {
  it('outlives Next and a new run, beside what %theme says', async () => {
    const notebook = await running(
      ['sig Node {}\none sig Extra {}', '%theme label Node "Stop"', 'run { some Node }'],
      2,
    );
    const extras = () => notebook.output(2).locator('.pw-node[data-atom^="Extra"]').count();
    await notebook.output(2).locator('.pv-legend').getByText('Extra').click();
    await eventually(extras).toBe(0);
    await notebook.step(2, 'Next', 2);
    await notebook.write(1, '%theme label Node "Halt"');
    await notebook.run(2);
    await notebook.output(2).locator('.pw-node', { hasText: 'Halt' }).first().waitFor();
    expect(await extras()).toBe(0);
    expect((await lab.saved()).cells[2].metadata.pewter).toEqual({ theme: { sigs: { Extra: { show: false } } } });
  });
});

it('follows the application into its dark theme and back', async () => {
  const notebook = await running(COUNTED);
  for (const [theme, scheme] of [
    ['JupyterLab Dark', 'dark'],
    ['JupyterLab Light', 'light'],
  ]) {
    await lab.command('apputils:change-theme', { theme });
    await notebook.output(1).locator(`.pv-viewer[data-scheme="${scheme}"]`).waitFor();
    await lab.page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
  }
});

it('plots the scopes that `%deepen` tried, and gives its instance to the cells below', async () => {
  const notebook = await lab.notebook(['sig Node {}', 'run { #Node = 6 } for 3', '%deepen 30', '#Node']);
  await notebook.run(2);
  await notebook.shows(2, 'none in 3 scopes');
  await notebook.drawn(2);
  expect(await atoms(notebook, 2)).toBe(6);
  await notebook.run(3);
  await notebook.shows(3, '6');
});
