// The thread that runs one submission.
import { dirname } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { confinedReader } from '../host/files.js';
import { runAnyFile } from '../run/any-target.js';
import { runFile } from '../run/file.js';
import type { Submission, SubmissionNews } from '../run/submissions.js';

const port = parentPort!;
const post = (news: SubmissionNews): void => port.postMessage(news);

port.once('message', async ({ file, settings }: Submission) => {
  const read = confinedReader(dirname(file));
  post({ status: await runFile(runAnyFile, { file }, settings, read, (line) => post({ line })) });
});
