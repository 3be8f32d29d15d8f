import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COURSE, NOTEBOOKS, savedNotebook } from '../../course/course.js';
import { useLab } from './lab.js';

const lab = useLab();

test('a student answers the first exercise, and sees neither the reference nor the solution', async () => {
  const [name] = NOTEBOOKS;
  const solution = savedNotebook(name).cells.findIndex((cell) => cell.tags.includes('solution'));
  const [stub, marker] = [solution - 2, solution - 1];
  lab.write({ [name]: readFileSync(join(COURSE, name), 'utf8') });
  const notebook = await lab.open(name);
  await notebook.cell(0).waitFor();
  await lab.inPanel(`panel.content.scrollToItem(${marker}, 'center')`);
  await notebook.cell(stub).getByRole('button', { name: 'Check my answer' }).waitFor();
  expect(await lab.inPanel('panel.model.dirty'), 'opening it changes nothing').toBe(false);

  await notebook.write(stub, 'pred noSwaps { no givesTo & ~givesTo }');
  await lab.page.keyboard.press('Shift+Enter');
  await lab.page.keyboard.press('Shift+Enter');
  await notebook.shows(marker, 'Right');
  for (const index of [marker, solution]) {
    expect(await notebook.cell(index).innerText()).not.toContain('givesTo.givesTo');
  }
});
