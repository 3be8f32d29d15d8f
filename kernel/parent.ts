const POLL_MS = 500;

/** Calls back once when the process that started this one has gone, so that no orphan stays. */
export function watchParent(onGone: () => void): void {
  const parent = process.ppid;
  // On Windows JPY_PARENT_PID is a handle. Elsewhere it names the server, even through a wrapper script.
  const server = process.platform === 'win32' ? parent : Number(process.env.JPY_PARENT_PID);
  // A server in another container has an id that means nothing here.
  const watchServer = server === parent || (server > 0 && isAlive(server));
  const orphanAlready = server > 1 && parent === 1 && !watchServer;
  const timer = setInterval(() => {
    if (!orphanAlready && process.ppid === parent && (!watchServer || isAlive(server))) return;
    clearInterval(timer);
    onGone();
  }, POLL_MS);
  timer.unref();
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
