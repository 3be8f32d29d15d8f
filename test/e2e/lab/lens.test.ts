import { expect, it } from 'vitest';
import { useLab } from './lab.js';

const lab = useLab();

it('runs a command of an .als file from its lens, with a live result beside the text', async () => {
  lab.write({
    'models/nodes.als': 'sig Node { edge: set Node }',
    'models/graph.als':
      'open nodes\nfact { no iden & edge }\nrun show { #Node = 3 and some edge }\ncheck { no iden & edge }\n',
  });
  await lab.command('docmanager:open', { path: 'models/graph.als' });
  const { page } = lab;
  const panel = page.locator('.pw-file-result');
  const verdict = (hasText: string) => panel.locator('.pv-verdict', { hasText }).first().waitFor();
  const lens = (name: string) => page.locator('.pw-lens').getByRole('button', { name });

  await lens('Check').click();
  await verdict('No counterexample');
  await lens('Run').click();
  await panel.getByRole('button', { name: 'Next', exact: true }).click();
  await verdict('Instance 2');
  await panel.getByLabel('Evaluate an expression').fill('plus[#Node, 4]');
  await page.keyboard.press('Enter');
  await panel.locator('.pv-log', { hasText: '7' }).waitFor();

  await page.locator('.jp-FileEditor .cm-line').last().click();
  await page.keyboard.insertText('fact { no edge }');
  await panel.getByRole('button', { name: 'Run again' }).click();
  await verdict('No instance');

  await page.locator('.jp-FileEditor .cm-line').last().click();
  await page.keyboard.press('End');
  await page.keyboard.insertText(' fact { some Missing }');
  await lens('Run').click();
  await panel.getByText(/Error in graph\.als, line 5/).waitFor();
  expect(await panel.locator('.pv-verdict').count()).toBe(0);
});
