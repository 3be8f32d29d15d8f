/** Runs tasks one at a time in order of arrival, except that a task may refuse to wait for long. No task may reject. */
export class Turns {
  private last: Promise<void> = Promise.resolve();

  /** With `patienceMs`, the task starts after that long even if earlier ones are not done. */
  take(task: () => Promise<void>, patienceMs?: number): void {
    let started: Promise<void> | undefined;
    const start = (): Promise<void> => {
      clearTimeout(timer);
      return (started ??= task());
    };
    const timer = patienceMs === undefined ? undefined : setTimeout(start, patienceMs);
    this.last = this.last.then(start);
  }
}
