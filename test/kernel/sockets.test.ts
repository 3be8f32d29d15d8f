import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Dealer } from 'zeromq';
import { parseConnection } from '../../kernel/connection.js';
import { openSockets } from '../../kernel/sockets.js';
import { newConnection, signedFrames } from '../support/kernel-client.js';
import { scratchFolder, until } from '../support/pewter.js';
import { freePorts } from '../support/processes.js';
import { openToy, startToy, startToyAlone } from './toy.js';

const logged = vi.spyOn(console, 'error').mockImplementation(() => {});

test('wrongly signed, unsigned, replayed and malformed messages are ignored', async () => {
  const { client, executed } = await startToy();
  const genuine = client.prepare('execute_request', { code: 'once' });
  client.send(genuine.frames);
  client.send(genuine.frames);
  const parts = client.prepare('execute_request', { code: 'forged' }).frames.slice(2);
  client.send(signedFrames('another key', parts));
  client.send(signedFrames('', parts));
  client.send(signedFrames(client.connection.key, [...parts.slice(0, 3), '{"code": "cut']));
  client.send(['nonsense']);
  client.send(signedFrames('another key', client.prepare('shutdown_request').frames.slice(2)), 'control');
  await client.control('kernel_info_request');
  await client.execute('after');
  expect(executed).toEqual(['once', 'after']);
  expect(client.received.filter(({ type }) => type === 'execute_reply')).toHaveLength(2);
  expect(logged).toHaveBeenCalledWith('Ignored a message on shell: it is a replay of an earlier one.');
});

test('an empty key switches signing off', async () => {
  const { client } = await startToy({ key: '' });
  expect((await client.execute('x')).reply.status).toBe('ok');
});

test.runIf(process.platform !== 'win32')('ipc works as tcp does', async () => {
  const { client } = await startToy({ transport: 'ipc', ip: join(scratchFolder(), 'k') });
  expect((await client.execute('x')).reply.status).toBe('ok');
});

test('20,000 messages reach a slow reader, in order', async () => {
  const { connect } = await startToy();
  const slow = await connect({ slowMs: 100 });
  const { published } = await slow.execute('flood 20000');
  const shown = published.filter(({ type }) => type === 'display_data');
  expect(shown.map(({ content }) => Number(content.data['text/plain']))).toEqual([...Array(20_000).keys()]);
});

test('a second client is welcomed, sees the outputs of the first, and gets only its own replies', async () => {
  const { client, connect } = await startToy();
  const second = await connect();
  await client.execute('first');
  await second.execute('second');
  const results = second.received.filter(({ type }) => type === 'execute_result');
  expect(results.map(({ content }) => content.data['text/plain'])).toEqual(['first', 'second']);
  expect(second.received.filter(({ channel }) => channel === 'shell')).toHaveLength(1);
});

test('a client that subscribes before the kernel listens gets its welcome first', async () => {
  const { start, connect } = await openToy();
  const early = connect();
  await sleep(200);
  start();
  expect((await early).received[0].type).toBe('iopub_welcome');
});

describe('a request that is sent before anyone has subscribed', () => {
  async function sendEarly() {
    const { connection, connect } = await startToyAlone();
    const shell = new Dealer({ linger: 0 });
    onTestFinished(() => shell.close());
    shell.connect(`tcp://${connection.ip}:${connection.shell_port}`);
    const header = { msg_id: 'early', msg_type: 'execute_request', session: 's', username: 'u', version: '5.4' };
    await shell.send(signedFrames(connection.key, [header, {}, {}, { code: 'x' }]));
    return { shell, connect };
  }

  test('loses no output to a subscription that comes a little later', async () => {
    const { connect } = await sendEarly();
    await sleep(200);
    const late = await connect();
    await late.execute('y');
    const seen = late.received.filter(({ parent }) => parent.msg_id === 'early').map(({ type }) => type);
    expect(seen).toEqual(['status', 'execute_input', 'execute_result', 'status']);
  });

  test('is answered even if nobody ever does', async () => {
    const { shell } = await sendEarly();
    expect(JSON.parse(String((await shell.receive()).at(-1)))).toMatchObject({ status: 'ok' });
  });
});

test('a client that reconnects under its old identity takes it over', async () => {
  const { connect } = await startToy();
  await (await connect({ session: 'same' })).execute('before');
  const again = await connect({ session: 'same' });
  expect((await again.execute('after')).reply.execution_count).toBe(2);
});

test('a stalled reader does not hold up closing', async () => {
  const { client, connect, kernel, executed } = await startToy();
  await connect({ slowMs: 600_000 });
  await client.execute('flood 20000');
  await until('the flood', () => executed.length);
  await expect(kernel.close()).resolves.toBeUndefined();
});

test('a port that is soon given up is waited for', async () => {
  const [shell_port] = await freePorts(1);
  const holder = createServer().listen(shell_port, '127.0.0.1');
  await once(holder, 'listening');
  setTimeout(() => holder.close(), 300);
  const { client } = await startToy({ shell_port });
  expect((await client.execute('x')).reply.status).toBe('ok');
});

test('a port that stays in use is named', async () => {
  const connection = await newConnection();
  const holder = createServer().listen(connection.hb_port, '127.0.0.1');
  await once(holder, 'listening');
  await expect(openSockets(parseConnection(connection))).rejects.toThrow(`${connection.hb_port}: another program`);
  holder.close();
});

test.each([
  [{ shell_port: '5' }, '"shell_port" is not a port number'],
  [{ key: undefined }, 'no "key"'],
  [{ curve_publickey: 'a'.repeat(40) }, '"curve_secretkey" is not a key'],
  [{ transport: 'udp' }, 'neither tcp nor ipc'],
  [{ signature_scheme: 'rot13' }, '"rot13" is unknown'],
])('a connection with %o is refused', async (change, message) => {
  const connection = { ...(await newConnection()), ...change };
  expect(() => parseConnection(connection)).toThrow(message);
});

test.each([
  ['localhost', 'tcp://127.0.0.1:9'],
  ['::1', 'tcp://[::1]:9'],
])('the host %s becomes %s', async (ip, address) => {
  expect(parseConnection({ ...(await newConnection()), ip, hb_port: 9 }).addresses.hb).toBe(address);
});
