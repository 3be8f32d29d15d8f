// Each model on which Pewter once disagreed with the Analyzer. `npm run differential -- --record FILE` makes one.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { createEngine } from '../../src/engine/engine.js';
import { OPTIMISATIONS } from '../../src/engine/options.js';
import { MOST_COUNTED, recordedIn } from './fixture.js';
import { answerOf, checkFile } from './pewter.js';

const FOLDER = fileURLToPath(new URL('fixtures/', import.meta.url));
const engine = await createEngine();

it.each(readdirSync(FOLDER))("%s gets the Analyzer's answers", (name) => {
  const recorded = recordedIn(FOLDER + name);
  const checked = checkFile(FOLDER + name);
  if (recorded === 'refused') return expect(checked.model).toBeUndefined();
  for (const without of [[], OPTIMISATIONS]) {
    const answers = checked.commands.map((_, index) => {
      const effort = {
        options: { without },
        countUpTo: (recorded[index] as { count?: number })?.count && MOST_COUNTED,
      };
      const { error, message, satisfiable, states, count } = answerOf(engine, checked, index, effort);
      if (error === 'crash') return message;
      return error ? 'refused' : { satisfiable, states, count };
    });
    expect(answers).toEqual(recorded);
  }
});
