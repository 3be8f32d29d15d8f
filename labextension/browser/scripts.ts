/** Starts a worker from the text of its script, so that nothing is fetched, even by a page that was opened as a file. */
export function startWorker(script: Blob, name: string): Worker {
  const url = URL.createObjectURL(script);
  const worker = new Worker(url, { name });
  // Safari fails a worker whose address is revoked before it has loaded.
  worker.addEventListener('message', () => URL.revokeObjectURL(url), { once: true });
  return worker;
}

export function scriptOf(text: string): Blob {
  return new Blob([text], { type: 'text/javascript' });
}
