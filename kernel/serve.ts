import { randomUUID } from 'node:crypto';
import type { Connection } from './connection.js';
import { Kernel } from './kernel.js';
import type { Language } from './language.js';
import { watchParent } from './parent.js';
import { openSockets } from './sockets.js';

/** Makes this process a kernel. Settles when it has been shut down, or its parent has gone. */
export async function serve(connection: Connection, language: Language): Promise<void> {
  // Some clients interrupt by signal whatever the kernelspec says.
  process.on('SIGINT', () => language.interrupt());
  // The log is the server's terminal or pipe, and may close before the kernel does.
  process.stderr.on('error', () => {});
  const kernel = new Kernel(await openSockets(connection), language, randomUUID());
  // A stray fault in a timer or a promise must not cost the user's model.
  process.on('uncaughtException', (error) => console.error(error));
  const close = (): void => void kernel.close();
  process.on('SIGTERM', close);
  watchParent(close);
  await kernel.closed;
}
