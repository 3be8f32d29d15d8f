// What `%pin` and `%save` write, given to the Alloy Analyzer's jar. Needs Java 17.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { folderFiles } from '../../../src/cli/host/files.js';
import { createEngine } from '../../../src/engine/engine.js';
import { checkFile } from '../../differential/pewter.js';
import { MODULES, PIN_MODELS, pinsOf } from '../../instance/pinning.js';
import { kernel } from '../../notebook/support.js';
import { generateModel } from '../../random/generator.js';
import { JAR, Reference } from '../../reference/reference.js';
import { notebookText, scratchFolder } from '../../support/pewter.js';

test('the Analyzer accepts each pinned command with no new warning, and finds its one instance', async () => {
  const [engine, reference] = [await createEngine(), new Reference()];
  onTestFinished(() => reference.close());
  const file = join(scratchFolder(MODULES), 'model.als');
  const generated = Array.from({ length: 20 }, (_, seed) => ['', generateModel(seed, { tiny: true, facts: 0 })]);
  let compared = 0;
  for (const [, model, leftOpen] of [...PIN_MODELS, ...generated]) {
    writeFileSync(file, model);
    const { warnings } = await reference.parse(file);
    const checked = checkFile(file);
    for (const { instance, text } of checked.commands[0]?.command ? pinsOf(engine, checked, 1) : []) {
      writeFileSync(file, `${model}\n${text}`);
      expect(await reference.parse(file), `${model}\n${text}`).toMatchObject({ warnings });
      const answer = await reference.survey(file, 1, 200, 0);
      expect(answer, `${model}\n${text}`).toMatchObject({ satisfiable: true });
      if (answer.states) expect(answer.states, text).toBeLessThanOrEqual(instance.trace!.length);
      if (answer.count && !leftOpen) expect(answer.count, text).toBe(1);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(PIN_MODELS.length + 5);
});

test("the Analyzer's evaluator reads the XML that %save writes, with every module", async () => {
  const folder = scratchFolder({
    ...MODULES,
    'lib/only.als': 'module lib/only\nopen helper\npred always2 { helps }',
    'helper.md': '```{alloy}\npred helps {}\n```\n',
    'book.ipynb': notebookText(['%%module page\none sig Page {}', 'open page\none sig Book {}']),
  });
  const notebooks: [cells: string[], formula: string][] = [
    [
      ["sig A { f: set A }\npred p[s, s': A] { s' in s.f }", 'pred waits { q }\npred calls { waits }', 'run p'],
      'some f',
    ],
    [['%%module parts/m[T]\none sig M { t: T }', 'one sig A {}\nopen parts/m[A]', 'run {}'], 'M.t = A$0'],
    [['open lib/only\nopen book\nopen ./inner', 'run {}'], 'always2 and one Book and one Page and one Inner'],
    [['module a/b\nopen outer\nopen util/ordering[Outer]\nenum E { X }', 'run {} for 2'], '#Outer = 2'],
    [['var sig A {}', "run { no A and one A' }"], "no A and one A'"],
  ];
  const requests = [];
  for (const [at, [cells, formula]] of notebooks.entries()) {
    expect(
      (await kernel({ files: folderFiles(folder) }).runAll(...cells, `%save out/${at}.xml`)).error,
    ).toBeUndefined();
    requests.push(`${join(folder, `out/${at}.xml`)}\t${formula}\n`);
  }
  const args = [
    '-Djava.awt.headless=true',
    `-Djava.util.prefs.userRoot=${folder}`,
    '-cp',
    JAR,
    'test/reference/Evaluator.java',
  ];
  const output = execFileSync('java', args, { input: requests.join(''), encoding: 'utf8', stdio: 'pipe' });
  expect(output.match(/(?<=^@@ ).*/gm)).toEqual(notebooks.map(() => 'true'));
});
