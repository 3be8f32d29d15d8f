import { expect, test } from 'vitest';
import { createEngine } from '../../src/engine/engine.js';
import { canonicalForm } from '../../src/instance/canonical.js';
import { checkSource } from '../../src/model/check.js';
import { resolverOf } from '../model/support.js';
import { hostOver, kernel } from '../notebook/support.js';
import { generateModel } from '../random/generator.js';
import { instancesOfLast, MODULES, PIN_MODELS, pinsOf } from './pinning.js';

const engine = await createEngine();
const check = (text: string) => checkSource({ name: 'model.als', text }, resolverOf(MODULES));

test.each(PIN_MODELS)('the pinned command has the instance and no other: %s', (_, model, leftOpen) => {
  const checked = check(model);
  expect(checked.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const pins = [...pinsOf(engine, checked, 2)];
  expect(pins).not.toEqual([]);
  for (const { instance, text } of pins) {
    const pinned = check(`${model}\n${text}`);
    expect(
      pinned.diagnostics.map(({ message }) => message),
      text,
    ).toEqual(checked.diagnostics.map(({ message }) => message));
    const found = instancesOfLast(engine, pinned);
    expect(found, text).toContain(canonicalForm(instance));
    expect(/leaves open, (.*)\./.exec(text)?.[1], text).toBe(leftOpen);
    if (!leftOpen) expect(found, text).toHaveLength(1);
  }
});

test('so it has for generated models', () => {
  let count = 0;
  for (let seed = 0; seed < 40; seed++) {
    const model = generateModel(seed, { tiny: true, facts: 0 });
    const checked = check(model);
    if (!checked.commands[0]?.command) continue;
    for (const { instance, text } of pinsOf(engine, checked, 2)) {
      expect(instancesOfLast(engine, check(model + text)), model + text).toEqual([canonicalForm(instance)]);
      count++;
    }
  }
  expect(count).toBeGreaterThan(25);
});

test('%pin gives a test that fails once a fact rules the counterexample out', async () => {
  const { run, runAll } = kernel();
  const { value } = await runAll('sig Node { edge: set Node }', 'check safe { no iden & edge } for 1', '%pin selfLoop');
  expect(value).toBe(
    [
      '// The facts allow exactly this instance, a counterexample to check safe.',
      '// Once they rule it out, write expect 0.',
      'run selfLoop {',
      '  some Node0: Node {',
      '    Node = Node0',
      '    edge = Node0->Node0',
      '  }',
      '} for 1 expect 1',
    ].join('\n'),
  );
  expect((await run(value as string)).error).toBeUndefined();
  expect((await runAll('fact { no iden & edge }', value as string)).ename).toBe('ExpectationFailed');
  expect((await run('%pin run')).error).toContain('cannot be a keyword');
});

test('%pin states an instance that was read from a file', async () => {
  const { runAll } = kernel(hostOver({}));
  const { value } = await runAll('sig A { f: A }', 'run { #A = 5 } for 5', '%save a.xml', '%load a.xml', '%pin');
  expect((await runAll(value as string, '#A')).value).toBe('5');
});
