// Against the Alloy Analyzer's jar. Needs Java 17.
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { createEngine } from '../../src/engine/engine.js';
import { tuplesAt, type Instance } from '../../src/instance/instance.js';
import { verify } from '../../src/instance/verify.js';
import { readInstanceXml } from '../../src/instance/xml-reader.js';
import { writeInstanceXml } from '../../src/instance/xml-writer.js';
import { askAnalyzer, recordedIn } from '../differential/fixture.js';
import { checkFile } from '../differential/pewter.js';
import { generateModel } from '../random/generator.js';
import { Reference } from '../reference/reference.js';

const engine = await createEngine();
const reference = new Reference();
const scratch = mkdtempSync(join(tmpdir(), 'pewter-analyzer-'));
const [als, xml] = ['model.als', 'instance.xml'].map((name) => join(scratch, name));

afterAll(() => {
  reference.close();
  rmSync(scratch, { recursive: true });
});

const MODELS = [
  readFileSync('test/instance/fixtures/library.als', 'utf8'),
  'sig A { f: lone A }\nrun { some f and some A$.fields }',
  ...Array.from({ length: 70 }, (_, seed) => generateModel(seed, { tiny: true, facts: 0 })),
];

function* checkedModels() {
  for (const text of MODELS) {
    writeFileSync(als, text);
    const { model, commands } = checkFile(als);
    if (model && commands[0].command) yield { text, model, command: commands[0].command };
  }
}

const sorted = (entries: [string, readonly (readonly string[])[]][]) =>
  Object.fromEntries(entries.map(([label, tuples]) => [label.replace(/^this\//, ''), tuples.map(String).sort()]));

const statesOf = (instance: Instance) =>
  Array.from({ length: instance.trace?.length ?? 1 }, (_, state) =>
    sorted(
      [...instance.sigs, ...instance.fields, ...instance.witnesses].map((each) => [each.label, tuplesAt(each, state)]),
    ),
  );

describe('instance XML', () => {
  it('that Pewter writes is read by the Analyzer, with the same tuples', async () => {
    let compared = 0;
    for (const { text, model, command } of checkedModels()) {
      const search = engine.search(model, command);
      const instance = search.next();
      search.close();
      if (!instance) continue;
      writeFileSync(xml, writeInstanceXml(instance, { filename: als, sources: [{ filename: als, content: text }] }));
      for (const read of [await reference.read(xml), await reference.read(xml, als)]) {
        expect(read.message, text).toBeUndefined();
        expect(
          read.states!.map((state) => sorted(Object.entries(state))),
          text,
        ).toMatchObject(statesOf(instance));
        expect(read.loop, text).toBe(instance.trace?.loop ?? 0);
      }
      compared++;
    }
    expect(compared).toBeGreaterThan(20);
  });

  it('that the Analyzer writes is read by Pewter, and its evaluator accepts the instance', async () => {
    let compared = 0;
    for (const { text, model, command } of checkedModels()) {
      if (!(await reference.write(als, 0, xml)).satisfiable) continue;
      const instance = readInstanceXml({ name: xml, text: readFileSync(xml, 'utf8') });
      expect(() => verify(model, command, instance), text).not.toThrow();
      compared++;
    }
    expect(compared).toBeGreaterThan(20);
  });
});

it("each differential fixture holds the Analyzer's answers", async () => {
  for (const name of readdirSync('test/differential/fixtures')) {
    const file = join('test/differential/fixtures', name);
    expect(await askAnalyzer(reference, file), name).toEqual(recordedIn(file));
  }
});
