// The thread that runs one target of any kind: see src/cli/run/thread.ts.
import { dirname } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { hostSharedEngine } from '../../runner/runner.js';
import { confinedReader, readFile } from '../host/files.js';
import { engineHostFor } from '../host/resources.js';
import { runAnyFile } from '../run/any-target.js';
import { runFile } from '../run/file.js';
import type { TargetJob, TargetNews } from '../run/thread.js';

const port = parentPort!;
const post = (news: TargetNews): void => port.postMessage(news);

port.once('message', async ({ target, settings }: TargetJob) => {
  hostSharedEngine(engineHostFor({ solver: settings.solver }));
  const read = settings.marking ? confinedReader(dirname(target.file)) : readFile;
  post({ status: await runFile(runAnyFile, target, settings, read, (line) => post({ line })) });
});
