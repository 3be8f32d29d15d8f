// Grammar-based fuzzing of the decoder and of the dispatch behind it.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Kernel } from '../../kernel/kernel.js';
import type { Message } from '../../kernel/message.js';
import type { Listener } from '../../kernel/transport.js';
import { Wire } from '../../kernel/wire.js';
import { fuzz } from '../support/fuzz.js';
import { signedFrames } from '../support/kernel-client.js';
import { toyLanguage } from './toy.js';

vi.spyOn(console, 'error').mockImplementation(() => {});
const QUICK = { seed: 20, numRuns: 1500 };

const KEY = 'key';
const REQUESTS = ['execute', 'complete', 'inspect', 'is_complete', 'history', 'comm_info', 'kernel_info', 'interrupt'];
const TYPES = [...REQUESTS.map((name) => `${name}_request`), 'comm_open', 'comm_msg', 'comm_close'];
const FIELDS = ['code', 'cursor_pos', 'silent', 'store_history', 'comm_id', 'target_name', 'data', '__proto__'];

const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.string({ unit: 'binary' }), fc.constantFrom('echo', 'fail'));
const content = fc.dictionary(fc.constantFrom(...FIELDS), value).map((fields) => ({ ...fields, stop_on_error: false }));
const header = fc.record({
  msg_id: fc.uuid(),
  msg_type: fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...TYPES) }, fc.constantFrom('', 'constructor')),
});
const object = fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 1 }), { maxKeys: 2 });
const wellFormed = fc.tuple(header, object, object, content).map((parts) => parts.map((part) => JSON.stringify(part)));

const nested = (depth: number) =>
  `{"msg_id":"a","msg_type":"comm_msg","data":${'['.repeat(depth)}${']'.repeat(depth)}}`;
const junk = fc.oneof(fc.json(), fc.string({ unit: 'binary' }), fc.constantFrom(2000, 20_000).map(nested));
const damaged = fc.tuple(wellFormed, fc.nat(3), junk).map(([parts, at, other]) => parts.with(at, other));

const framesOf = (parts: string[]) => signedFrames(KEY, parts).map((frame) => Buffer.from(frame));

test('a change to any bit or frame makes the decoder ignore the message', () => {
  const changes = fc.constantFrom('flip', 'cut', 'drop', 'insert');
  const bytes = fc.uint8Array({ minLength: 1 });
  const property = fc.property(wellFormed, changes, fc.nat(5), fc.nat(), bytes, (parts, change, at, place, extra) => {
    const frames = framesOf(parts);
    const offset = place % frames[at].length;
    if (change === 'flip') frames[at][offset] ^= 1 << (extra[0] % 8);
    if (change === 'cut') frames[at] = frames[at].subarray(0, offset);
    if (change === 'drop') frames.splice(at, 1);
    if (change === 'insert') frames[at] = Buffer.concat([frames[at], extra]);
    const wire = new Wire(KEY);
    expect(wire.decode(frames)).toHaveProperty('ignored');
    // The forgery must not use up the genuine message's signature.
    expect(wire.decode(framesOf(parts))).toHaveProperty('message.content', JSON.parse(parts[3]));
    expect(wire.decode(framesOf(parts))).toHaveProperty('ignored');
  });
  return fuzz(property, QUICK);
});

test('whatever is rightly signed is either ignored, or handled between one busy and one idle', async () => {
  const wire = new Wire(KEY);
  let listener!: Listener;
  let record: (message: Message) => void = () => {};
  const send = (message: Message) => (wire.encode([], message), record(message));
  new Kernel({ listen: (given) => (listener = given), publish: send, close: async () => {} }, toyLanguage(), 'fuzz');

  const property = fc.asyncProperty(fc.oneof(wellFormed, damaged), async (parts) => {
    const decoded = new Wire(KEY).decode(framesOf(parts));
    if ('ignored' in decoded) return;
    const story: unknown[] = [];
    await new Promise<void>((settle) => {
      record = ({ header, content }) => {
        story.push(content.execution_state ?? header.msg_type);
        if (content.execution_state === 'idle') settle();
      };
      listener.onRequest({ ...decoded.message, channel: 'shell', respond: send });
    });
    const type = decoded.message.header.msg_type;
    const reply = type.endsWith('_request') ? [type.replace('_request', '_reply')] : [];
    expect(story.filter((event) => /busy|idle|_reply/.test(`${event}`))).toEqual(['busy', ...reply, 'idle']);
  });
  await fuzz(property, QUICK);
});

test('a replay is still known after 65,536 other messages', () => {
  const wire = new Wire(KEY);
  const numbered = (n: number) => framesOf([`{"msg_id":"${n}","msg_type":"x"}`, '{}', '{}', '{}']);
  for (let n = 0; n <= 65_536; n++) wire.decode(numbered(n));
  expect(wire.decode(numbered(0))).toEqual({ ignored: 'it is a replay of an earlier one' });
});
