// Rewrites the saved outputs of the course, and seals its references: npm run notebooks [-- [--unseal] START-OF-NAME...]
// With --unseal it only opens the references, for editing.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { writeNotebook } from '../../src/notebook/document/ipynb.js';
import { unseal } from '../../src/notebook/queries/seal.js';
import { sealed } from '../../src/publish/page/tags.js';
import { COURSE, NOTEBOOKS, runAfresh, savedNotebook } from './course.js';

const { values, positionals: wanted } = parseArgs({ allowPositionals: true, options: { unseal: { type: 'boolean' } } });
const names = NOTEBOOKS.filter((name) => wanted.length === 0 || wanted.some((start) => name.startsWith(start)));
if (names.length === 0) {
  console.error(`No notebook in ${COURSE}/ has a name that starts with ${wanted.join(' or ')}.`);
  process.exitCode = 1;
}

for (const name of names) {
  const saved = savedNotebook(name);
  if (values.unseal) {
    const opened = (cell) => ({
      ...cell,
      source: cell.source.replace(/^sealed:[^]*/m, (body) => unseal(body) ?? body),
    });
    writeFileSync(join(COURSE, name), writeNotebook({ ...saved, cells: saved.cells.map(opened) }));
    continue;
  }
  const { notebook, failed } = await runAfresh({ ...saved, cells: saved.cells.map(sealed) });
  for (const { id, failure } of failed) console.error(`${name}, cell ${id}:\n${failure.traceback.join('\n')}`);
  if (failed.length > 0) {
    console.error(`Left ${name} as it was`);
    process.exitCode = 1;
  } else {
    writeFileSync(join(COURSE, name), writeNotebook(notebook));
    console.log(`Saved ${name}`);
  }
}
