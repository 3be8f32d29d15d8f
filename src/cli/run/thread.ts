// Runs one target in a thread of its own, which has the interpreter and can be ended.
import { EXIT } from '../command.js';
import { startCappedThread } from '../host/threads.js';
import { printLine } from '../terminal.js';
import type { Reporter, Settings } from './reporter.js';
import type { Target } from './target.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface TargetJob {
  readonly target: Target;
  readonly settings: Settings;
}

export type TargetNews = { readonly line: string } | { readonly status: number };

/** For the whole of a submission. */
interface Allowance {
  readonly seconds: number;
  readonly memoryMb: number;
}

/** Gives the exit status. The thread has a reporter of its own; this one only hears of its early end. */
export function runInThread(job: TargetJob, reporter: Reporter, allowance?: Allowance): Promise<number> {
  return new Promise((settle) => {
    const finish = (status: number, fault?: string): void => {
      clearTimeout(timer);
      thread.terminate();
      if (fault) reporter.fault(fault);
      settle(status);
    };
    const cutShort = (status: number, why: string): void =>
      finish(status, `The rest of this ${allowance ? 'submission' : 'file'} was not run: ${why}.`);
    const thread = startCappedThread('target', allowance?.memoryMb, {
      message(message) {
        const news = message as TargetNews;
        if ('line' in news) printLine(news.line);
        else finish(news.status);
      },
      died(cause, detail) {
        const memory = allowance ? `the limit of ${allowance.memoryMb} MB` : 'this machine has';
        if (cause === 'memory') cutShort(EXIT.error, `it needs more than ${memory}`);
        else finish(EXIT.error, `Internal error: ${detail}`);
      },
    });
    const timer =
      allowance &&
      setTimeout(
        () => cutShort(EXIT.timeout, `it took more than ${allowance.seconds} seconds`),
        Math.min(allowance.seconds * 1000, LONGEST_TIMER_MS),
      );
    thread.post(job);
  });
}
