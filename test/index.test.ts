import { expect, test } from 'vitest';
import { AlloyError, loadModel, TimeoutError } from '../src/index.js';

test('steps through a trace, and evaluates in each state', async () => {
  const model = await loadModel("var sig A {}\nrun grows { no A and one A' and some a: A' | always a in A' } expect 1");
  expect(model.commands).toEqual([{ kind: 'run', label: 'grows', expect: true }]);
  const solution = model.run('grows')!;
  expect([0, 1, 5].map((state) => solution.evaluate('some A', state))).toEqual([false, true, true]);
  expect(solution.evaluate('2.plus[3]')).toBe(5);
  expect(solution.text()).toContain('State 1');
  expect(solution.xml()).toContain('<alloy');
});

test('gives nothing where there is no instance, and null past the limit of a count', async () => {
  const model = await loadModel('sig A {}\ncheck { A in A }\nrun {}');
  expect([model.run(0), [...model.instances(0)], model.count(1), model.count(1, 3)]).toEqual([undefined, [], 4, null]);
});

test('takes bytes, options and opened files', async () => {
  const read = (path: string) => (path === 'dir/lib.als' ? 'one sig É {}' : undefined);
  const content = Buffer.from('\uFEFFopen lib\r\nrun { 7.plus[#É] < 0 }', 'utf16le');
  expect((await loadModel(content, { name: 'dir/a.als', read })).run()).toBeDefined();
  expect((await loadModel(content, { name: 'dir/a.als', read, overflow: 'forbid' })).run()).toBeUndefined();
});

test('refuses a bad model, scope, command, expression or theme', async () => {
  await expect(loadModel('sig A {')).rejects.toBeInstanceOf(AlloyError);
  const model = await loadModel('sig A, B {}\nrun {} for 2 A\nrun { some A }');
  expect(() => model.run(0)).toThrow(AlloyError);
  expect(() => model.run('nope')).toThrow(RangeError);
  expect(() => model.run(1)!.evaluate('C')).toThrow(AlloyError);
  await expect(model.run(1)!.svg('hide C')).rejects.toBeInstanceOf(AlloyError);
});

test('stops at its time limit', async () => {
  // A counter of 40 bits.
  const text = `open util/ordering[B] sig B {} var sig A in B {} fact { no A and always A' = { b: B | b in A iff not b.prevs in A } }
    check { always A != B } for 40 B, 1.. steps`;
  const model = await loadModel(text, { timeout: 0.1 });
  expect(() => model.run()).toThrow(TimeoutError);
});
