import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as view from '../../src/view/index.js';
import schema from '../../src/view/result/result.schema.json';
import { ThemeError } from '../../src/view/theme/theme.js';
import { fuzz } from '../support/fuzz.js';
import { damagedXml } from '../support/xml-damage.js';

const { readResult, resultBundle } = view;
const conforms = new Ajv2020({ allowUnionTypes: true }).compile(schema);
const STORED = readdirSync('test/view/stored').map((file) => readFileSync(`test/view/stored/${file}`, 'utf8'));

test('whatever is damaged, the reader is at least as strict as the schema, and what it accepts can be drawn', async () => {
  const places = (value): [object, string][] =>
    value && typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [[value, key], ...places(value[key])])
      : [];
  const junk = fc.constantFrom(
    undefined,
    null,
    0,
    1,
    -1,
    1e9,
    1.5,
    true,
    '',
    'Int',
    'Job',
    'Job$1',
    '__proto__',
    [],
    [[]],
    {},
  );
  const property = fc.asyncProperty(fc.constantFrom(...STORED), fc.nat(), junk, async (text, place, value) => {
    const damaged = JSON.parse(text);
    const all = places(damaged);
    const [holder, key] = all[place % all.length];
    holder[key] = value;
    const json = JSON.parse(JSON.stringify(damaged));
    if ('notice' in readResult(json)) return;
    expect(conforms(json)).toBe(true);
    expect((await resultBundle(json))['image/svg+xml'] ?? '').not.toContain('NaN');
    if (json.instance) view.tablesOf(json.instance, json.theme, json.shown);
  });
  await fuzz(property, { seed: 4, numRuns: 250 });
});

test('any .thm file is refused at a place, or gives a theme that can be stored and drawn', async () => {
  const stored = JSON.parse(readFileSync('test/view/stored/v1-trace.json', 'utf8'));
  const labels = (relations) => relations.map(({ label }) => label);
  const targets = { sigs: labels(stored.instance.sigs), relations: labels(stored.instance.fields) };
  const names = [...targets.sigs, ...stored.instance.fields.map(({ name }) => name), 'Int', 'univ', '$x'];
  const fill = (text: string, chosen: string[]) => text.replace(/NAME(\d)/g, (_, at) => chosen[at]);
  const sample = `<?xml version="1.0"?>
<alloy><view nodetheme="Martha">
<projection><type name="NAME0"/></projection>
<defaultnode/><defaultedge/>
<node shape="Inv House" color="Red" label="a &lt; b" hideunconnected="yes"><type name="NAME1"/></node>
<node visible="no" showlabel="no" color="Blue"><type name="NAME2"/><set name="NAME3" type="NAME1"/></node>
<edge attribute="yes" color="Green" label=""><relation name="NAME4"><type name="NAME1"/><type name="NAME2"/></relation></edge>
</view></alloy>`;
  const chosen = fc.array(fc.constantFrom(...names), { minLength: 5, maxLength: 5 });
  const files = chosen.chain((each) => damagedXml(fill(sample, each)));
  const property = fc.asyncProperty(files, async (text) => {
    const imported = await view.readAnalyzerTheme(text, targets).catch((error) => {
      if (!(error instanceof ThemeError)) throw error;
      expect(0 <= error.start && error.start <= error.end && error.end <= text.length).toBe(true);
    });
    if (!imported) return;
    const { theme } = imported;
    const json = JSON.parse(JSON.stringify(view.makeResult({ outcome: 'found', instance: stored.instance, theme })));
    expect([conforms(json), conforms.errors]).toEqual([true, null]);
    expect((await resultBundle(json))['image/svg+xml'] ?? '').not.toMatch(/NaN|undefined/);
  });
  await fuzz(property, { seed: 4, numRuns: 150 });
});
