// Rewrites the saved outputs of the course: npm run notebooks [-- START-OF-NAME...]
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeNotebook } from '../../src/notebook/document/ipynb.js';
import { COURSE, NOTEBOOKS, runAfresh, savedNotebook } from './course.js';

const wanted = process.argv.slice(2);
const names = NOTEBOOKS.filter((name) => wanted.length === 0 || wanted.some((start) => name.startsWith(start)));
if (names.length === 0) {
  console.error(`No notebook in ${COURSE}/ has a name that starts with ${wanted.join(' or ')}.`);
  process.exitCode = 1;
}

for (const name of names) {
  const { notebook, failed } = await runAfresh(savedNotebook(name));
  for (const { id, failure } of failed) console.error(`${name}, cell ${id}:\n${failure.traceback.join('\n')}`);
  if (failed.length > 0) {
    console.error(`Left ${name} as it was`);
    process.exitCode = 1;
  } else {
    writeFileSync(join(COURSE, name), writeNotebook(notebook));
    console.log(`Saved ${name}`);
  }
}
