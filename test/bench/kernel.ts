// The built kernel's start-up and memory, on Linux: node scripts/run-ts.mjs test/bench/kernel.ts [COMMANDS]
import { deepStrictEqual } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import { ENDLESS_COMMAND, ENDLESS_MODEL, megabytesOf, startKernel, verdictsOf } from '../support/kernel-process.js';
import setUpScratch from '../support/setup.js';
import { median, printFigure, quantile, smallCommand, smallModel, timed } from './figures.js';

const STARTS = 9;
const commands = Number(process.argv[2] ?? 2000);
process.on('exit', setUpScratch());

async function startAndSolve() {
  const kernel = await startKernel();
  deepStrictEqual(verdictsOf(await kernel.client.execute(smallModel())), [true]);
  return kernel;
}

const starts = [];
for (let i = 0; i < STARTS; i++) {
  const [kernel, ms] = await timed(startAndSolve);
  starts.push(ms);
  await kernel.stop();
}
printFigure(`Start to first result, with its graph (median of ${STARTS})`, median(starts), 'ms');

const { client, process: child, stop } = await startAndSolve();
const resident = () => megabytesOf(child.pid!);
await sleep(3000);
printFigure('Memory, idle after that result', resident(), 'MB');

// One cell, edited each time, so that no result can be reused.
const replies = [];
for (let i = 1; i <= commands; i++) {
  const [exchange, ms] = await timed(() => client.execute(smallCommand(i), { cellId: 'edited' }));
  deepStrictEqual(verdictsOf(exchange), [true]);
  replies.push(ms);
  client.received.length = 0;
  if (i % Math.ceil(commands / 8) === 0) printFigure(`Memory after ${i} different commands`, resident(), 'MB');
}
printFigure('Reply to one of them, median', median(replies), 'ms');
printFigure('Reply to one of them, 99th percentile', quantile(replies, 0.99), 'ms');
await sleep(15_000);
printFigure('Memory, idle again', resident(), 'MB');

await client.execute(ENDLESS_MODEL);
const stops = [];
for (const delay of [5, 20, 50, 100, 300, 1000, 2000, 4000]) {
  const endless = client.execute(ENDLESS_COMMAND);
  await sleep(delay);
  stops.push((await timed(() => Promise.all([client.control('interrupt_request'), endless])))[1]);
}
printFigure(`Interrupt to reply, slowest of ${stops.length}`, Math.max(...stops), 'ms');
await stop();
