import { describe, expect, test, vi } from 'vitest';
import type { Exchange } from '../support/kernel-client.js';
import { until } from '../support/pewter.js';
import { startToy } from './toy.js';

vi.spyOn(console, 'error').mockImplementation(() => {});

const story = ({ published }: Exchange) => published.map(({ type, content }) => content.execution_state ?? type);

describe('requests', () => {
  test('every one is wrapped in busy and idle, under one session', async () => {
    const { client } = await startToy();
    const code = { code: 'x', cursor_pos: 0 };
    for (const type of ['kernel_info', 'complete', 'inspect', 'is_complete', 'history', 'comm_info']) {
      const exchange = await client.request(`${type}_request`, code);
      expect([story(exchange), exchange.reply.status]).toEqual([
        ['busy', 'idle'],
        type === 'is_complete' ? 'complete' : 'ok',
      ]);
    }
    expect(story(await client.request('unheard_of'))).toEqual(['busy', 'idle']);
    expect(story(await client.execute('x'))).toEqual(['busy', 'execute_input', 'execute_result', 'idle']);
    const headers = client.received.map(({ header }) => header);
    expect(new Set(headers.map(({ session, username }) => `${session} ${username}`)).size).toBe(1);
    expect(new Set(headers.map(({ msg_id }) => msg_id)).size).toBe(headers.length);
  });

  test('kernel_info is served on control too', async () => {
    const { client } = await startToy();
    const { reply } = await client.control('kernel_info_request');
    expect(reply).toMatchObject({ protocol_version: '5.5', implementation: 'toy', supported_features: [] });
  });

  test('only a stored execution counts, and a silent one shows nothing', async () => {
    const { client } = await startToy();
    expect((await client.execute('a')).reply.execution_count).toBe(1);
    expect((await client.execute('b', {}, { store_history: false })).reply.execution_count).toBe(1);
    const silent = await client.execute('fail', {}, { silent: true, store_history: true });
    expect([story(silent), silent.reply.execution_count]).toEqual([['busy', 'idle'], 1]);
    expect((await client.execute('fail')).reply).toMatchObject({ status: 'error', execution_count: 2 });
  });

  test('cursors count code points, and are clamped', async () => {
    const { client } = await startToy();
    const complete = async (cursor_pos: unknown) =>
      (await client.request('complete_request', { code: '😀😀 ab cd', cursor_pos })).reply;
    expect(await complete(5)).toMatchObject({
      matches: ['ab!'],
      cursor_start: 3,
      cursor_end: 5,
      metadata: { _jupyter_types_experimental: [{ text: 'ab!', type: 'word', start: 3, end: 5 }] },
    });
    expect(await complete(1e9)).toMatchObject({ matches: ['cd!'], cursor_end: 8 });
    expect(await complete(null)).toMatchObject({ matches: ['cd!'], cursor_end: 8 });
    expect(await complete(-4)).toMatchObject({ cursor_start: 0, cursor_end: 0 });
    const { reply } = await client.request('inspect_request', { code: '😀x', cursor_pos: 1 });
    expect(reply).toEqual({ status: 'ok', found: true, data: { 'text/plain': 'x' }, metadata: {} });
  });

  test('a handler that throws, or a request that lacks a field, costs only that request', async () => {
    const { client } = await startToy();
    const thrown = await client.execute('throw');
    expect(thrown.reply).toMatchObject({ status: 'error', traceback: ['InternalError: thrown'] });
    expect(story(thrown)).toContain('error');
    expect((await client.request('execute_request', { code: 7 })).reply.ename).toBe('BadRequest');
    expect((await client.request('complete_request')).reply.ename).toBe('BadRequest');
    expect((await client.execute('x')).reply.status).toBe('ok');
  });

  test('half of a surrogate pair does not reach the client', async () => {
    const { client } = await startToy();
    const { published } = await client.execute('a\ud83d 😀');
    expect(published[2].content.data['text/plain']).toBe('a\ufffd 😀');
  });

  test('shutdown is answered before the sockets close', async () => {
    const { client, kernel } = await startToy();
    void client.execute('wait');
    expect((await client.control('shutdown_request', { restart: true })).reply).toEqual({
      status: 'ok',
      restart: true,
    });
    await kernel.closed;
  });
});

describe('the queue', () => {
  test('an error aborts what waits, but not what is sent after its reply', async () => {
    const { client, executed } = await startToy();
    const first = client.execute('wait');
    const queued = [client.execute('a'), client.execute('b')];
    await client.request('kernel_info_request');
    await client.control('interrupt_request');
    await first;
    const later = await client.execute('c');
    for (const exchange of await Promise.all(queued)) {
      expect(exchange.reply).toMatchObject({ status: 'error', ename: 'ExecutionAborted', execution_count: null });
      expect(story(exchange)).toEqual(['busy', 'idle']);
    }
    expect([later.reply.status, executed]).toEqual(['ok', ['wait', 'c']]);
  });

  test('without stop_on_error, the rest runs', async () => {
    const { client, executed } = await startToy();
    await Promise.all([client.execute('fail', {}, { stop_on_error: false }), client.execute('a')]);
    expect(executed).toEqual(['fail', 'a']);
  });

  test('comms, completion and the heartbeat are served during a long cell, which stays busy', async () => {
    const { client } = await startToy();
    const long = client.execute('wait');
    await client.request('comm_open', { comm_id: 'c', target_name: 'echo' });
    const { published } = await client.request('comm_msg', { comm_id: 'c', data: { n: 1 } });
    expect(published[1].content).toEqual({ comm_id: 'c', data: { n: 1 } });
    expect((await client.request('complete_request', { code: 'a' })).reply.matches).toEqual(['a!']);
    expect(await client.heartbeat('ping')).toBe('ping');
    await until('the busy status', () => {
      const last = client.received.findLast(({ type }) => type === 'status')!;
      return last.content.execution_state === 'busy' && last.parent.msg_type === 'execute_request';
    });
    await client.control('interrupt_request');
    expect((await long).reply.evalue).toBe('wait');
  });

  test('a burst keeps its order, and each output its parent', async () => {
    const { client, executed } = await startToy();
    const codes = Array.from({ length: 1000 }, (_, i) => `cell${i}`);
    const exchanges = await Promise.all(codes.map((code) => client.execute(code)));
    expect(exchanges.map(({ published }) => published[2].content.data['text/plain'])).toEqual(codes);
    expect(executed).toEqual(codes);
  });
});

describe('comms', () => {
  test('are listed by target, and forgotten when closed', async () => {
    const { client } = await startToy();
    const listed = async (content = {}) => (await client.request('comm_info_request', content)).reply.comms;
    await client.request('comm_open', { comm_id: '__proto__', target_name: 'echo' });
    expect(Object.entries(await listed())).toEqual([['__proto__', { target_name: 'echo' }]]);
    expect(await listed({ target_name: 'other' })).toEqual({});
    await client.request('comm_close', { comm_id: '__proto__' });
    expect(Object.keys(await listed())).toEqual([]);
  });

  test('an unknown target or comm is closed', async () => {
    const { client } = await startToy();
    expect(story(await client.request('comm_open', { comm_id: 'c', target_name: 'no' }))).toContain('comm_close');
    expect(story(await client.request('comm_msg', { comm_id: 'c', data: {} }))).toContain('comm_close');
  });
});
