// The real kernel, through a real Jupyter server.
import type { Kernel, KernelManager } from '@jupyterlab/services';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { KernelClient, outputsOf } from '../../support/kernel-client.js';
import { ENDLESS_COMMAND, ENDLESS_MODEL, RESULT, textOf, verdictsOf } from '../../support/kernel-process.js';
import { until } from '../../support/pewter.js';
import { startJupyter, type JupyterServer } from '../support/jupyter.js';
import { kernelManager, runCell } from '../support/services.js';

let server: JupyterServer;
let manager: KernelManager;
let kernel: Kernel.IKernelConnection;

beforeAll(async () => {
  // By default the server itself drops outputs past 1,000 a second.
  server = await startJupyter({ flags: ['--ZMQChannelsWebsocketConnection.limit_rate=False'] });
  manager = kernelManager(server.baseUrl, server.token);
});
afterAll(async () => {
  manager?.dispose();
  await server?.stop();
});
beforeEach(async () => {
  kernel = await manager.startNew({ name: 'alloy' });
  await kernel.info;
});
afterEach(() => kernel.shutdown());

const run = (code: string, cellId?: string, more = {}) => runCell(kernel, code, { cellId, ...more });
const verdicts = async (...args: Parameters<typeof run>) => verdictsOf(await run(...args));

test('cells build on each other, and a result comes in every form', async () => {
  expect(await kernel.info).toMatchObject({ implementation: 'pewter', language_info: { name: 'alloy' } });
  await run('sig Node { link: lone Node }');
  await run('fact { no n: Node | n in n.^link }');
  const shown = await run('run { #link = 2 }');
  expect(Object.keys(outputsOf(shown.published).at(-1)!.data).sort()).toEqual([
    RESULT,
    'image/svg+xml',
    'text/html',
    'text/latex',
    'text/plain',
  ]);
  expect(textOf(await run('#link'))).toBe('2');
  expect(await verdicts('check { no iden & link }')).toEqual([false]);
});

test('an edited cell replaces its unnamed fact, and a deleted one takes it away', async () => {
  await run('sig A {}', 'sig');
  await run('fact { no A }', 'fact');
  expect(await verdicts('run { some A }', 'run')).toEqual([false]);
  await run('fact { one A }', 'fact');
  expect(await verdicts('run { some A }\nrun { #A = 2 }', 'run')).toEqual([true, false]);
  expect(await verdicts('run { #A = 2 }', 'run', { deletedCells: ['fact'] })).toEqual([true]);
});

test("Colab's cell ids count too", async () => {
  const colab = { colab: { cell_id: 'x' } };
  await run('sig A {} fact { no A }', undefined, colab);
  await run('sig A {}', undefined, colab);
  expect(await verdicts('run { some A }')).toEqual([true]);
});

test('a later signature replaces an earlier one, and says so', async () => {
  await run('sig A { f: one A }', 'first');
  expect(await verdicts('run { some a: A | no a.f }')).toEqual([false]);
  expect(textOf(await run('sig A { f: lone A }', 'second'))).toMatch(/replac/i);
  expect(await verdicts('run { some a: A | no a.f }')).toEqual([true]);
});

test('a module cell is opened twice with different arguments', async () => {
  await run('%%module box[T]\none sig Box { holds: lone T }');
  await run('open box[A] as a\nopen box[B] as b\nsig A, B {}');
  expect(await verdicts('run { some a/Box.holds and no b/Box.holds }\ncheck { a/Box.holds in A }')).toEqual([
    true,
    false,
  ]);
});

test('an error has its place, and the model stays as it was', async () => {
  await run('sig A {}');
  const { reply } = await run('sig A {\n  f: set set A }');
  expect([reply.status, reply.traceback.join('\n')]).toEqual(['error', expect.stringMatching(/:2:\d+/)]);
  expect(await verdicts('run { some A }')).toEqual([true]);
});

test('completion and help after an emoji count code points', async () => {
  await run('/** Someone. */\nsig Person {}');
  const code = '/* 😀😀 */ run { some Pers';
  const end = [...code].length;
  const { content } = await kernel.requestComplete({ code, cursor_pos: end });
  expect(content).toMatchObject({ matches: ['Person'], cursor_start: end - 4, cursor_end: end });
  const help = await kernel.requestInspect({ code: `${code}on }`, cursor_pos: end, detail_level: 0 });
  expect(help.content).toMatchObject({ found: true, data: { 'text/plain': expect.stringContaining('Someone.') } });
});

test('a long command shows its progress, and an interrupt stops it and keeps the model', async () => {
  await run(ENDLESS_MODEL);
  let updates = 0;
  kernel.iopubMessage.connect((_, { header }) => void (updates += Number(header.msg_type === 'update_display_data')));
  const endless = run(ENDLESS_COMMAND, 'endless');
  await until('progress', () => updates > 0);
  await kernel.interrupt();
  expect((await endless).reply.evalue).toMatch(/interrupt/i);
  expect(await verdicts('run apart for 3')).toEqual([true]);
});

test('a restart, in the middle of solving, gives an empty model', async () => {
  await run(ENDLESS_MODEL);
  run(ENDLESS_COMMAND).catch(() => {});
  await until('the kernel to be busy', () => kernel.status === 'busy');
  await kernel.restart();
  expect((await run('run apart')).reply).toMatchObject({ status: 'error', execution_count: 1 });
  expect(await verdicts('sig B {} run {}')).toEqual([true]);
});

test('a second client shares the model, and one that reconnects goes on', async () => {
  const second = kernel.clone();
  await run('sig A {} fact { one A }');
  expect(verdictsOf(await runCell(second, 'run { no A }'))).toEqual([false]);
  second.dispose();
  await kernel.reconnect();
  expect(await verdicts('run { some A }')).toEqual([true]);
});

test('20,000 messages reach a slow reader', async () => {
  const file = join(server.env.JUPYTER_RUNTIME_DIR, `kernel-${kernel.id}.json`);
  const slow = await new KernelClient(JSON.parse(readFileSync(file, 'utf8')), { slowMs: 1500 }).ready();
  await run('sig A {} run {}');
  // Each gives four: busy, its input, its value and idle.
  const numbers = Array.from({ length: 5000 }, (_, i) => `${i % 7}`);
  const cells = await Promise.all(numbers.map((number) => run(number)));
  expect(cells.map(textOf)).toEqual(numbers);
  const values = () => slow.received.filter(({ type }) => type === 'execute_result').slice(-numbers.length);
  await until('the slow reader', () => values().at(-1)?.content.execution_count === numbers.length + 1);
  slow.close();
  expect(values().map(({ content }) => content.data['text/plain'])).toEqual(numbers);
  expect(slow.received.length).toBeGreaterThan(20_000);
}, 600_000);
