// V8 keeps the heap that a burst of work made it grow. On a shared server, most kernels are idle most of the time.
import { performance } from 'node:perf_hooks';

const CHECK_MS = 5000;
const IDLE_UTILISATION = 0.01;
/** A collection drops some compiled code too, so a small gain is not worth it. */
const WORTHWHILE_BYTES = 16 * 2 ** 20;

/** Makes this thread give memory back whenever it has been idle for a few seconds. */
export function shrinkHeapWhenIdle(): void {
  let smallest = process.memoryUsage().heapTotal;
  let since = performance.eventLoopUtilization();
  const check = async (): Promise<void> => {
    const { utilization } = performance.eventLoopUtilization(since);
    since = performance.eventLoopUtilization();
    if (utilization > IDLE_UTILISATION || process.memoryUsage().heapTotal < smallest + WORTHWHILE_BYTES) return;
    await collectAll();
    smallest = process.memoryUsage().heapTotal;
  };
  // Where Node was built without the inspector, the heap simply stays as it is.
  const timer = setInterval(() => check().catch(() => clearInterval(timer)), CHECK_MS).unref();
}

/** The one way to shrink the young generation that needs no V8 flag. The session is in-process, and opens no port. */
async function collectAll(): Promise<void> {
  const { Session } = await import('node:inspector/promises');
  const session = new Session();
  session.connect();
  await session.post('HeapProfiler.collectGarbage');
  // Disconnecting from within the inspector's own callback would deadlock.
  setImmediate(() => session.disconnect());
}
