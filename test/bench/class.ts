// A class on one machine, on Linux: every kernel works through the same notebook at once, with no pause between cells.
// Usage: node scripts/run-ts.mjs test/bench/class.ts [KERNELS] [NOTEBOOK]
import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { readNotebook } from '../../src/notebook/document/ipynb.js';
import { outputsOf } from '../support/kernel-client.js';
import { megabytesOf, resultsOf, startKernel, type KernelProcess } from '../support/kernel-process.js';
import setUpScratch from '../support/setup.js';
import { median, printFigure, quantile, timed } from './figures.js';

const [size = '30', path = 'notebooks/01-first-model.ipynb'] = process.argv.slice(2);
const cells = readNotebook(readFileSync(path), path).cells.filter(
  ({ type, source }) => type === 'code' && source.trim(),
);
const start = () => startKernel({ flags: ['--timeout', '60', '--memory', '512'] });
process.on('exit', setUpScratch());

/** Each cell's outputs, without the explanations, which have a time budget. */
async function workThrough({ client }: KernelProcess, replies: number[] = []) {
  const outputs = [];
  for (const { id, source } of cells) {
    const [exchange, ms] = await timed(() => client.execute(source, { cellId: id }));
    replies.push(ms);
    outputs.push({
      status: exchange.reply.status,
      count: outputsOf(exchange.published).length,
      results: resultsOf(exchange).map(({ command, satisfiable, instance }) => ({ command, satisfiable, instance })),
    });
  }
  return outputs;
}

const alone = await start();
const [expected, aloneMs] = await timed(() => workThrough(alone));
await alone.stop();
printFigure(`One kernel alone, ${cells.length} cells`, aloneMs, 'ms');

const [kernels, startMs] = await timed(() => Promise.all(Array.from({ length: Number(size) }, start)));
try {
  const replies: number[] = [];
  const [outputs, workMs] = await timed(() => Promise.all(kernels.map((kernel) => workThrough(kernel, replies))));
  for (const own of outputs) deepStrictEqual(own, expected);
  const memory = (measure: Parameters<typeof megabytesOf>[1]) =>
    kernels.map((it) => megabytesOf(it.process.pid!, measure));
  console.log(`${size} kernels gave the same outputs as that one, cell for cell.`);
  printFigure('Starting them all at once', startMs, 'ms');
  printFigure('All of them through the notebook', workMs, 'ms');
  printFigure('Reply, median', median(replies), 'ms');
  printFigure('Reply, 95th percentile', quantile(replies, 0.95), 'ms');
  printFigure('Reply, slowest', Math.max(...replies), 'ms');
  printFigure('Memory per kernel, resident (median)', median(memory('VmRSS')), 'MB');
  printFigure('Memory per kernel, with shared pages divided (median)', median(memory('Pss')), 'MB');
  printFigure('Memory per kernel, highest peak', Math.max(...memory('VmHWM')), 'MB');
} finally {
  await Promise.all(kernels.map((kernel) => kernel.stop()));
}
