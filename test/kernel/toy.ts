// A kernel on real sockets, in this process, with a language of a few words.
import { afterEach } from 'vitest';
import { parseConnection } from '../../kernel/connection.js';
import { Kernel } from '../../kernel/kernel.js';
import type { Language } from '../../kernel/language.js';
import { openSockets } from '../../kernel/sockets.js';
import { KernelClient, newConnection, type ConnectionInfo } from '../support/kernel-client.js';

/** `wait` runs until it is interrupted, `flood N` displays N times, `fail` fails and `throw` throws. The rest is echoed. */
export function toyLanguage(executed: string[] = []): Language {
  let interrupt = () => {};
  return {
    info: { implementation: 'toy', implementation_version: '1', language_info: {}, banner: '', help_links: [] },
    async execute({ code }, output) {
      executed.push(code);
      const [word, count] = code.split(' ');
      if (word === 'throw') throw new Error('thrown');
      if (word === 'wait') await new Promise<void>((wake) => (interrupt = wake));
      if (word === 'wait' || word === 'fail') {
        const failure = { name: 'Toy', message: word, traceback: [word] };
        output.error(failure);
        return failure;
      }
      for (let i = 0; word === 'flood' && i < Number(count); i++) output.display({ data: { 'text/plain': `${i}` } });
      output.result({ data: { 'text/plain': code } });
    },
    evaluate: async (code) => ({ data: { 'text/plain': code } }),
    complete(code, cursor) {
      const word = /\w*$/.exec(code.slice(0, cursor))![0];
      return { start: cursor - word.length, end: cursor, matches: [{ text: `${word}!`, type: 'word' }] };
    },
    inspect: (code, cursor) => (cursor < code.length ? { 'text/plain': code.slice(cursor) } : undefined),
    isComplete: (code) => (code.endsWith('{') ? { status: 'incomplete', indent: '  ' } : { status: 'complete' }),
    openComm: (target, comm) =>
      target === 'echo' ? { onMessage: (data) => comm.send(data), onClose() {} } : undefined,
    interrupt: () => interrupt(),
    close() {},
  };
}

const open: { close(): unknown }[] = [];
afterEach(async () => {
  for (const closable of open.splice(0).reverse()) await closable.close();
});

/** With no client yet. */
/** The sockets are open, and no kernel listens to them until `start` is called. */
export async function openToy(changes: Partial<ConnectionInfo> = {}) {
  const connection = { ...(await newConnection()), ...changes };
  const executed: string[] = [];
  const transport = await openSockets(parseConnection(connection));
  const start = () => {
    const kernel = new Kernel(transport, toyLanguage(executed), 'the-session');
    open.push(kernel);
    return kernel;
  };
  const connect = (options = {}) => {
    const client = new KernelClient(connection, options);
    open.push(client);
    return client.ready();
  };
  return { start, connection, executed, connect };
}

export async function startToyAlone(changes: Partial<ConnectionInfo> = {}) {
  const { start, ...toy } = await openToy(changes);
  return { ...toy, kernel: start() };
}

export async function startToy(changes: Partial<ConnectionInfo> = {}) {
  const toy = await startToyAlone(changes);
  return { ...toy, client: await toy.connect() };
}
