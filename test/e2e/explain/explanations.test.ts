import { expect, it } from 'vitest';
import { eventually, useLab } from '../lab/lab.js';

const lab = useLab();

it('shows a conflict with its cells, and draws the near miss', async () => {
  const notebook = await lab.notebook([
    'sig Person { boss: Person }',
    'fact Hierarchy { no p: Person | p in p.^boss }',
    'run { #Person > 1 }',
  ]);
  await notebook.run(2);
  await notebook.shows(2, /cannot all hold within these scopes/);
  const output = notebook.output(2);
  expect(await output.locator('.pv-place').allInnerTexts()).toEqual([
    'cell 3, line 1',
    'cell 1, line 1',
    'cell 2, line 1',
  ]);
  await eventually(() => output.locator('.pv-example .pw-node').count()).toBe(2);
});

it('goes to the state of a step in a counterexample', async () => {
  const notebook = await lab.notebook([
    'sig Task { var needs: set Task }\nfact { no needs and always no needs & ~needs }',
    'check { always (no t: Task | t in t.^needs) }',
  ]);
  await notebook.run(1);
  await notebook.shows(1, /Why the assertion is false here/);
  const step = notebook.output(1).locator('.pv-step').last();
  expect(await step.innerText()).toContain('is true in state 1');
  await step.click();
  expect(await step.getAttribute('aria-pressed')).toBe('true');
  await eventually(() => notebook.output(1).locator('.pw-edge.pv-lit').count()).toBe(3);
});
