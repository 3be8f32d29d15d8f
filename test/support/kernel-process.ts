// The built kernel as a process of its own, with a client.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { KernelClient, newConnection, outputsOf, type Json, type Received } from './kernel-client.js';
import { PEWTER, scratchFolder, until, type FileTree } from './pewter.js';
import { captureOutput, hasEnded, stopProcess } from './processes.js';

export const RESULT = 'application/vnd.pewter.result.v1+json';

/** Twenty pigeons in nineteen holes. Their fixed orders leave no symmetry to break, so no solver gets to the end. */
export const ENDLESS_MODEL = `open util/ordering[Pigeon]
open util/ordering[Hole]
sig Pigeon { nests: some Hole }
sig Hole {}
pred apart { all disj p, q: Pigeon | no p.nests & q.nests }`;
export const ENDLESS_COMMAND = 'endless: run apart for 3 but 20 Pigeon, 19 Hole';

export interface KernelOptions {
  files?: FileTree;
  flags?: string[];
  /** A program and arguments that start Node, such as a shell that sets a limit. */
  through?: string[];
  env?: Record<string, string>;
}

export type KernelProcess = Awaited<ReturnType<typeof startKernel>>;

export async function startKernel({ files, flags = [], through = [], env }: KernelOptions = {}) {
  const connection = await newConnection();
  const folder = scratchFolder({ ...files, '.connection.json': JSON.stringify(connection) });
  const [program, ...args] = [
    ...through,
    process.execPath,
    PEWTER,
    'kernel',
    join(folder, '.connection.json'),
    ...flags,
  ];
  const child = spawn(program, args, {
    cwd: folder,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const log = captureOutput(child);
  const client = new KernelClient(connection);
  const stop = async () => {
    client.close();
    await stopProcess(child);
  };
  await until('the kernel', () => hasEnded(child) || client.received.length > 0, 240);
  if (hasEnded(child)) throw new Error(`The kernel ended:\n${log()}`);
  await client.ready();
  return { client, folder, process: child, log, stop };
}

interface Published {
  published: Pick<Received, 'type' | 'content'>[];
}

export function resultsOf({ published }: Published): Json[] {
  return outputsOf(published).flatMap(({ data }) => data?.[RESULT] ?? []);
}

export const verdictsOf = (exchange: Published) => resultsOf(exchange).map((it) => it.satisfiable);

/** The plain text of a cell's outputs and errors. */
export function textOf({ published }: Published): string {
  return outputsOf(published)
    .map(({ data, traceback }) => data?.['text/plain'] ?? traceback.join('\n'))
    .join('\n');
}

/** From /proc, so on Linux only. `VmRSS` is what is resident now, `VmHWM` its peak, and `Pss` counts shared pages in part. */
export function megabytesOf(pid: number, measure: 'VmRSS' | 'VmHWM' | 'Pss' = 'VmRSS'): number {
  const text = readFileSync(`/proc/${pid}/${measure === 'Pss' ? 'smaps_rollup' : 'status'}`, 'utf8');
  return Number(new RegExp(`^${measure}:\\s*(\\d+)`, 'm').exec(text)![1]) / 1024;
}
