import { Ajv2020 } from 'ajv/dist/2020.js';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as view from '../../src/view/index.js';
import schema from '../../src/view/result/result.schema.json';
import { MODELS, modelText, solve } from './support.js';

const { readResult, resultBundle } = view;
const conforms = new Ajv2020({ allowUnionTypes: true }).compile(schema);
const STORED = readdirSync('test/view/stored').map((file) => readFileSync(`test/view/stored/${file}`, 'utf8'));

const TRACE = readFileSync('test/view/stored/v1-trace.json', 'utf8');

test.each(MODELS)('the result of %s follows the schema, reads back, and is the same each time', async (name) => {
  const [first, second] = [
    await resultBundle(await solve(modelText(name))),
    await resultBundle(await solve(modelText(name))),
  ];
  expect(JSON.stringify(first)).toBe(JSON.stringify(second));
  const json = JSON.parse(JSON.stringify(first[view.RESULT_MIME]));
  expect([conforms(json), conforms.errors]).toEqual([true, null]);
  expect(readResult(json)).toEqual({ result: json });
  expect(await resultBundle(json)).toEqual(first);
});

test.each(STORED.map((text, index) => [index, text]))('stored result %i still opens', async (_, text) => {
  const read = readResult(JSON.parse(text));
  expect(read).toHaveProperty('result');
  expect(await resultBundle(JSON.parse(text))).toHaveProperty(['image/svg+xml']);
});

test('the example in the manual is a result', async () => {
  const [, json] = /```json\n(.*?)```/s.exec(readFileSync('docs/result-format.md', 'utf8'))!;
  expect(readResult(JSON.parse(json))).toHaveProperty('result');
  expect(view.resultText(JSON.parse(json))).toContain('Node.next = {Node$0->Node$0}');
});

test('the schema knows each shape, colour and layout', () => {
  const sigs = Object.fromEntries(view.SHAPES.map((shape, index) => [shape, { shape, colour: view.COLOURS[index] }]));
  for (const layout of view.LAYOUTS)
    expect(conforms(view.makeResult({ outcome: 'none', theme: { sigs, layout } }))).toBe(true);
});

test('a later version gives a notice, and an unknown key does not', () => {
  const json = JSON.parse(TRACE);
  expect(readResult({ version: 2 })).toEqual({ notice: expect.stringContaining('later version') });
  expect(readResult({ ...json, added: 1 })).toHaveProperty('result.added');
});

test.each([
  ['/theme/sigs/Job/colour', (json) => (json.theme.sigs.Job.colour = 'red;background:url(x)')],
  ['/satisfiable', (json) => (json.outcome = 'timeout')],
  ['/shown/state', (json) => (json.shown.state = 99)],
  ['/instance', (json) => (json.instance.sigs[0].parent = json.instance.sigs[0].label)],
  ['/instance', (json) => json.instance.fields[0].values.pop()],
  ['/instance/witnesses', (json) => delete json.instance.witnesses],
])('damage at %s gives a notice', (path, damage) => {
  const json = JSON.parse(TRACE);
  damage(json);
  expect(readResult(json)).toEqual({ notice: expect.stringContaining(`damaged (at ${path})`) });
});
