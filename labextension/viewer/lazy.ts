// A picture is drawn when it nears the screen. The others follow one at a time while the page is idle, so that a long
// notebook opens at once, does not jump as it is scrolled, and prints whole.

const waiting = new Map<Element, () => Promise<void>>();
const IDLE_PAUSE_MS = 100;
let observer: IntersectionObserver | undefined;
let draining = false;
let lastScroll = 0;

/** Returns a function that withdraws the request. */
export function drawWhenNear(element: Element, draw: () => Promise<void>): () => void {
  observer ??= watch();
  waiting.set(element, draw);
  observer.observe(element);
  if (!draining) void drain();
  return () => withdraw(element);
}

function watch(): IntersectionObserver {
  window.addEventListener('scroll', () => (lastScroll = performance.now()), { capture: true, passive: true });
  const arrive = (entries: IntersectionObserverEntry[]): void => {
    for (const entry of entries) if (entry.isIntersecting) void start(entry.target);
  };
  return new IntersectionObserver(arrive, { rootMargin: '400px' });
}

function withdraw(element: Element): void {
  waiting.delete(element);
  observer?.unobserve(element);
}

async function start(element: Element): Promise<void> {
  const draw = waiting.get(element);
  withdraw(element);
  await draw?.();
}

async function drain(): Promise<void> {
  draining = true;
  while (waiting.size > 0) {
    await idle();
    const [first] = waiting.keys();
    if (first && performance.now() - lastScroll > IDLE_PAUSE_MS) await start(first);
  }
  draining = false;
}

function idle(): Promise<unknown> {
  return new Promise((resolve) => {
    if (typeof requestIdleCallback === 'function') requestIdleCallback(resolve);
    else setTimeout(resolve, IDLE_PAUSE_MS);
  });
}
