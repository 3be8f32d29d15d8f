import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Instance } from '../../src/instance/instance.js';
import { readInstanceXml } from '../../src/instance/xml-reader.js';
import { writeInstanceXml } from '../../src/instance/xml-writer.js';
import { Refusal } from '../../src/syntax/diagnostic.js';
import { makeResult, readResult, resultBundle } from '../../src/view/index.js';
import { fuzz } from '../support/fuzz.js';
import { damagedXml } from '../support/xml-damage.js';

const stored = (name: string) => JSON.parse(readFileSync(`test/view/stored/${name}.json`, 'utf8')).instance;
const SAMPLES = [
  readFileSync('test/instance/fixtures/library.xml', 'utf8'),
  writeInstanceXml(stored('v1-trace')),
  writeInstanceXml(stored('v1-projected')),
];

test('any instance file is refused at a place, or can be stored, drawn and saved again', async () => {
  const property = fc.asyncProperty(fc.oneof(...SAMPLES.map(damagedXml)), async (text) => {
    let instance: Instance;
    try {
      instance = readInstanceXml({ name: 'a.xml', text });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { start, end } = error.diagnostic.span;
      expect(0 <= start && start <= end && end <= text.length).toBe(true);
      expect(error.message).not.toMatch(/undefined|NaN|\[object/);
      return;
    }
    const json = JSON.parse(JSON.stringify(makeResult({ outcome: 'found', instance })));
    expect(readResult(json)).not.toHaveProperty('notice');
    expect(Object.values(await resultBundle(json)).filter((data) => /NaN|undefined/.test(`${data}`))).toEqual([]);
    const again = readInstanceXml({ name: 'b.xml', text: writeInstanceXml(instance) });
    expect(again.fields.map(({ values }) => values)).toEqual(instance.fields.map(({ values }) => values));
  });
  await fuzz(property, { seed: 3, numRuns: 250 });
});
