// The library's variations, explanations and non-blocking form.
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { loadModel } from '../src/index.js';
import { ENDLESS_COMMAND, ENDLESS_MODEL } from './support/kernel-process.js';
import { mustRun, ROOT } from './support/pewter.js';

const DOORS = `sig Door {}
var sig Open in Door {}
pred unlock[d: Door] { d not in Open and Open' = Open + d }
pred wait { Open' = Open }
fact { no Open and always (wait or some d: Door | unlock[d]) }
run {} for exactly 2 Door
check { always Open in Open' } for 3 but 1.. steps`;

test('`next` reaches each instance once', async () => {
  const model = await loadModel('sig N { r: set N } run {} for exactly 2 N');
  let count = 0;
  for (let solution = model.run(); solution; solution = solution.next()) count++;
  expect(count).toBe(model.count());
});

test('a trace can be forked, and walked by hand', async () => {
  const first = (await loadModel(DOORS)).run()!;
  const walked = first.next({ action: 'unlock[Door$1]', state: 0 })!;
  expect([walked.actions![0], walked.evaluate('Open', 1)]).toEqual([['unlock[Door$1]'], [['Door$1']]]);
  expect(walked.next({ fork: 2 })!.evaluate('Open', 2)).not.toEqual(walked.evaluate('Open', 2));
  expect(walked.next({ action: 'unlock[Door$1]', state: 1 })).toBeUndefined();
  expect(() => walked.next({ fork: 9 })).toThrow(RangeError);
  expect(walked.why('no Open', 1).message).toContain('Door$1');
});

test('`solve` says when there is no trace of any length', async () => {
  expect(await (await loadModel(DOORS)).solve(1)).toMatchObject({ satisfiable: false, proved: true });
});

test('in Node.js, `solve` leaves the calling thread free, and a signal stops it', () => {
  const script = `import { loadModel } from '${pathToFileURL(`${ROOT}dist/library/node.js`)}';
    const model = await loadModel(${JSON.stringify(`${ENDLESS_MODEL}\n${ENDLESS_COMMAND}\nrun {}`)});
    const stop = new AbortController();
    const endless = model.solve(0, { signal: stop.signal }).catch((error) => error);
    console.log((await model.solve(1)).satisfiable);
    stop.abort('enough');
    console.log(await endless);`;
  expect(mustRun(process.execPath, ['--input-type=module', '-e', script])).toBe('true\nenough\n');
});
