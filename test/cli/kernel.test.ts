// The real kernel process under faults. After each, it must still hold its model.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { KernelClient, newConnection, signedFrames } from '../support/kernel-client.js';
import {
  ENDLESS_COMMAND,
  ENDLESS_MODEL,
  resultsOf,
  startKernel,
  textOf,
  verdictsOf,
} from '../support/kernel-process.js';
import type { KernelOptions } from '../support/kernel-process.js';
import { pewter, PEWTER, scratchFolder, until, writeFiles } from '../support/pewter.js';
import { captureOutput } from '../support/processes.js';

const posix = process.platform !== 'win32';
/** Only a client that sends cell ids is shown progress. */
const WATCHED = { cellId: 'endless' };

async function kernelWithModel(options?: KernelOptions) {
  const kernel = await startKernel(options);
  onTestFinished(kernel.stop);
  const { client } = kernel;
  expect((await client.execute(`${ENDLESS_MODEL}\nsig Kept {}\nfact { one Kept }`)).reply.status).toBe('ok');
  const expectModel = async () => {
    expect(verdictsOf(await client.execute('run { some Kept }\nrun { no Kept }'))).toEqual([true, false]);
  };
  const solving = () =>
    until('progress', () => client.received.some(({ content }) => /solving/i.test(content.data?.['text/plain'])));
  return { ...kernel, expectModel, solving };
}

describe('interrupts', () => {
  test('at random moments, each ends its command and keeps the model', async () => {
    const { client, expectModel } = await kernelWithModel();
    for (const delay of fc.sample(fc.integer({ min: 0, max: 400 }), { seed: 8, numRuns: 12 })) {
      const request = client.prepare('execute_request', { code: ENDLESS_COMMAND });
      client.send(request.frames);
      await until('the cell to start', () => client.received.some(({ parent }) => parent.msg_id === request.id));
      await sleep(delay);
      expect((await client.control('interrupt_request')).reply.status).toBe('ok');
      expect((await request.done).reply.evalue).toMatch(/interrupt/i);
      await expectModel();
    }
  });

  test('`%deepen` shows its table while it runs, and keeps it', async () => {
    const { client, expectModel, solving } = await kernelWithModel();
    await client.execute('run apart for 3 but 4 Pigeon, 3 Hole', { cellId: 'small' });
    const deepening = client.execute('%deepen 600', WATCHED);
    await solving();
    await client.control('interrupt_request');
    const exchange = await deepening;
    expect(exchange.reply.evalue).toMatch(/interrupt/i);
    expect(textOf(exchange)).toMatch(/No instance in \d+ scopes, .* It was interrupted in `for \d+ but/);
    await expectModel();
  });

  test('one that comes while the kernel is idle does not touch the next cell', async () => {
    const { client, expectModel } = await kernelWithModel();
    await client.control('interrupt_request');
    await expectModel();
  });

  test.runIf(posix)('a signal interrupts too, and the heartbeat goes on meanwhile', async () => {
    const { client, expectModel, solving, process: child } = await kernelWithModel();
    const endless = client.execute(ENDLESS_COMMAND, WATCHED);
    await solving();
    expect(await client.heartbeat('alive')).toBe('alive');
    child.kill('SIGINT');
    expect((await endless).reply.evalue).toMatch(/interrupt/i);
    await expectModel();
  });

  test("the extension's diagnostics and Stop do not wait for the cell", async () => {
    const { client, solving } = await kernelWithModel();
    const endless = client.execute(ENDLESS_COMMAND, WATCHED);
    await solving();
    await client.request('comm_open', { comm_id: 'c', target_name: 'pewter.v1' });
    const cells = [{ id: 'a', type: 'code', source: 'sig A { f: Nowhere }' }];
    const { published } = await client.request('comm_msg', {
      comm_id: 'c',
      data: { type: 'document', version: 1, cells },
    });
    expect(published[1].content.data.cells.a.diagnostics[0].message).toContain('Nowhere');
    await client.request('comm_msg', { comm_id: 'c', data: { type: 'stop' } });
    expect((await endless).reply.evalue).toMatch(/interrupt/i);
  });
});

describe('caps', () => {
  test('time: %set cannot lift it', async () => {
    const { client, expectModel } = await kernelWithModel({ flags: ['--timeout', '2'] });
    await client.execute('%set timeout 1000');
    expect(resultsOf(await client.execute(ENDLESS_COMMAND))[0].outcome).toBe('timeout');
    await expectModel();
  });

  test('memory: a command that needs more costs only itself', async () => {
    const { client, expectModel } = await kernelWithModel({ flags: ['--memory', '128'] });
    await client.execute('sig N { r, s: set N }');
    const greedy = await client.execute('run { r.s.r.s = s.r and some r } for 110 N, 3 Pigeon, 3 Hole, 1 Kept');
    expect([greedy.reply.status, textOf(greedy)]).toEqual(['error', expect.stringMatching(/scope/)]);
    expect(textOf(greedy)).not.toMatch(/heap|ERR_|OOM/);
    await expectModel();
  });

  test('a solver thread that crashes costs one command', async () => {
    // Loaded into each thread: it ends the solver's at its first job after the marker has appeared.
    const saboteur = `const { isMainThread, parentPort } = require('node:worker_threads');
      const fs = require('node:fs');
      if (!isMainThread) {
        const post = parentPort.postMessage.bind(parentPort);
        parentPort.postMessage = (message) => fs.existsSync('crash') ? (fs.rmSync('crash'), process.exit(9)) : post(message);
      }`;
    const options = { files: { 'saboteur.cjs': saboteur }, env: { NODE_OPTIONS: '--require ./saboteur.cjs' } };
    const { client, expectModel, folder } = await kernelWithModel(options);
    await expectModel();
    writeFiles(folder, { crash: '' });
    const crashed = await client.execute('run { one Kept and some Hole }');
    expect([crashed.reply.status, textOf(crashed)]).toEqual(['error', expect.stringContaining('status 9')]);
    await expectModel();
  });
});

describe('clients', () => {
  test('a burst from two at once: each gets its own answers', async () => {
    const { client } = await kernelWithModel();
    const second = await new KernelClient(client.connection).ready();
    onTestFinished(() => second.close());
    const asked = Array.from({ length: 120 }, (_, i) => i);
    const exchanges = await Promise.all(
      asked.map((i) => (i % 2 ? client : second).execute(`c${i}: run { ${i % 3 ? 'some' : 'no'} Kept }`)),
    );
    const answers = exchanges.map((exchange) => resultsOf(exchange).map((it) => [it.command.label, it.satisfiable]));
    expect(answers).toEqual(asked.map((i) => [[`c${i}`, i % 3 > 0]]));
  });

  test('one that leaves in the middle of a command can come back and stop it', async () => {
    const { client, solving } = await kernelWithModel();
    void client.execute(ENDLESS_COMMAND, WATCHED);
    await solving();
    client.close();
    const back = await new KernelClient(client.connection).ready();
    onTestFinished(() => back.close());
    await back.control('interrupt_request');
    await until('the cell to end', () => back.received.some(({ type }) => type === 'error'));
    const again = await back.execute('run { no Kept }');
    // The first request may count as queued behind the error.
    expect(verdictsOf(again.reply.ename ? await back.execute('run { no Kept }') : again)).toEqual([false]);
  });

  test('forged and replayed requests change nothing', async () => {
    const { client, expectModel } = await kernelWithModel();
    client.send(signedFrames('guess', client.prepare('execute_request', { code: '%reset' }).frames.slice(2)));
    const genuine = client.prepare('execute_request', { code: 'sig Other {}' });
    client.send(genuine.frames);
    client.send(genuine.frames);
    await expectModel();
    expect(client.received.filter(({ type }) => type === 'execute_reply')).toHaveLength(3);
  });
});

describe('files', () => {
  test('a module that is half written or deleted refuses commands until it is back', async () => {
    const whole = 'module lib\nsig L {}\nfact { one L }\n';
    const { client, folder, expectModel } = await kernelWithModel({ files: { 'lib.als': whole } });
    await client.execute('open lib');
    for (const damage of [
      () => writeFiles(folder, { 'lib.als': whole.slice(0, -5) }),
      () => rmSync(join(folder, 'lib.als')),
    ]) {
      damage();
      const refused = await client.execute('run { no L }');
      expect([refused.reply.status, textOf(refused)]).toEqual(['error', expect.stringContaining('lib')]);
      writeFiles(folder, { 'lib.als': whole });
      expect(verdictsOf(await client.execute('run { no L }'))).toEqual([false]);
    }
    await expectModel();
  });

  test.runIf(posix)('where %save runs out of room half way, the old file stays whole', async () => {
    const through = ['sh', '-c', 'ulimit -f 2 && exec "$@"', 'sh'];
    const { client, folder, expectModel } = await kernelWithModel({ through, files: { 'saved.als': 'sig Old {}' } });
    await client.execute(Array.from({ length: 300 }, (_, i) => `pred filler${i} { some Kept }`).join('\n'));
    const saved = await client.execute('%save saved.als');
    expect([saved.reply.status, textOf(saved)]).toEqual(['error', expect.stringContaining('Nothing was changed')]);
    expect(readFileSync(join(folder, 'saved.als'), 'utf8')).toBe('sig Old {}');
    expect(readdirSync(folder).sort()).toEqual(['.connection.json', 'saved.als']);
    await expectModel();
  });
});

describe('the end', () => {
  test('a shutdown in the middle of solving is answered, and the process ends well', async () => {
    const { client, solving, process: child, log } = await kernelWithModel();
    void client.execute(ENDLESS_COMMAND, WATCHED);
    await solving();
    const ended = once(child, 'exit');
    expect((await client.control('shutdown_request', { restart: false })).reply).toEqual({
      status: 'ok',
      restart: false,
    });
    expect([await ended, log()]).toEqual([[0, null], '']);
  });

  test('a kernel whose parent is killed does not stay, even while solving', async () => {
    const parent = `require('node:child_process').spawn(process.argv[1], process.argv.slice(2), { stdio: 'inherit' })`;
    const { client, solving, process: child } = await kernelWithModel({ through: [process.execPath, '-e', parent] });
    void client.execute(ENDLESS_COMMAND, WATCHED);
    await solving();
    // The kernel holds the parent's pipes, so they close only when it has ended too.
    const closed = once(child, 'close');
    child.kill('SIGKILL');
    expect(await closed).toEqual([null, 'SIGKILL']);
  });

  test('a port in use is named, with no stack trace', async () => {
    const connection = await newConnection();
    const holder = createServer().listen(connection.shell_port, '127.0.0.1');
    onTestFinished(() => void holder.close());
    const cwd = scratchFolder({ 'c.json': JSON.stringify(connection) });
    const child = spawn(process.execPath, [PEWTER, 'kernel', 'c.json'], { cwd });
    const log = captureOutput(child);
    expect(await once(child, 'close')).toEqual([2, null]);
    expect(log()).toMatch(
      /^pewter kernel: Cannot listen on tcp:\/\/127.0.0.1:\d+: another program is using it[^\n]*\n$/,
    );
  });

  test.each(['missing.json', 'broken.json'])('the connection file %s is refused', (file) => {
    const { status, stderr } = pewter(['kernel', file], { cwd: scratchFolder({ 'broken.json': '{"key":' }) });
    expect([status, stderr]).toEqual([2, expect.stringContaining(`Cannot use the connection file ${file}`)]);
  });
});
