// Firefox from PATH, through geckodriver from PATH or from PEWTER_TEST_GECKODRIVER. Playwright drives only its own build
// of Firefox, so this speaks the few commands of WebDriver (https://www.w3.org/TR/webdriver2/) that the tests need.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, until } from '../../support/pewter.js';
import { captureOutput, freePorts, hasEnded, stopProcess } from '../../support/processes.js';

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';
/** A page that is still being drawn gives these, and the next try may succeed. */
const PASSING = /^(stale element reference|element click intercepted|element not interactable)/;

/** A modifier is held to the end of the keys that are typed with it. */
export const KEYS = { enter: '\uE007', shift: '\uE008', control: '\uE009' };

/** Runs in the page. A control is also known by its label. */
function findVisible(selector: string, pattern: string) {
  const wanted = new RegExp(pattern);
  return [...document.querySelectorAll<HTMLElement>(selector)].find(
    (it) =>
      it.checkVisibility() && [it.innerText ?? it.textContent, it.ariaLabel].some((text) => wanted.test(text ?? '')),
  );
}

export async function startFirefox() {
  const [port] = await freePorts(1);
  const program = process.env.PEWTER_TEST_GECKODRIVER ?? 'geckodriver';
  const driver = spawn(program, ['--port', `${port}`, '--websocket-port', '0']);
  await once(driver, 'spawn').catch(() => {
    throw new Error('These tests need geckodriver on PATH, or its path in PEWTER_TEST_GECKODRIVER.');
  });
  const log = captureOutput(driver);
  let base = `http://127.0.0.1:${port}`;

  async function ask(path: string, body?: object, method = body ? 'POST' : 'GET') {
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(base + path, { method, headers, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }

  const downloads = scratchFolder();
  const prefs = {
    'browser.download.folderList': 2,
    'browser.download.dir': downloads,
    'browser.download.alwaysOpenPanel': false,
  };
  const args = ['-headless', '--width=1280', '--height=1400'];
  try {
    await until('geckodriver', () => hasEnded(driver) || ask('/status').catch(() => false));
    const { sessionId } = await ask('/session', {
      capabilities: { alwaysMatch: { 'moz:firefoxOptions': { args, prefs } } },
    });
    base += `/session/${sessionId}`;
  } catch (cause) {
    await stopProcess(driver);
    throw new Error(`Firefox did not start:\n${log()}`, { cause });
  }

  /** `script` is a function, or the text of one. It sees only its arguments. */
  const evaluate = (script: string | ((...args: never[]) => unknown), ...args: unknown[]) =>
    ask('/execute/sync', { script: `return (${script})(...arguments)`, args });

  const find = (selector: string, text = /(?:)/) =>
    until(`${selector} ${text}`, () => evaluate(findVisible, selector, text.source), 90);

  const act = (selector: string, text: RegExp | undefined, action: string, body: object) =>
    until(`${selector} ${text} to be usable`, async () => {
      const element = await find(selector, text);
      await evaluate((it: Element) => it.scrollIntoView({ block: 'center' }), element);
      return ask(`/element/${element[ELEMENT]}/${action}`, body).then(
        () => true,
        (error) => (PASSING.test(error.message) ? false : Promise.reject(error)),
      );
    });

  return {
    downloads,
    evaluate,
    /** Waits for a visible element with such a text. */
    find,
    click: (selector: string, text?: RegExp) => act(selector, text, 'click', {}),
    type: (selector: string, keys: string) => act(selector, undefined, 'value', { text: keys }),
    async open(url: string) {
      await ask('/url', { url });
      await evaluate(`() => {
        window.faults = [];
        addEventListener('error', ({ error }) => error && faults.push(error + error.stack));
        addEventListener('unhandledrejection', ({ reason }) => faults.push(reason + reason?.stack));
      }`);
    },
    /** The uncaught errors since the page was loaded, with their stacks. */
    faults: (): Promise<string[]> => evaluate('() => window.faults?.splice(0) ?? []'),
    box: async (selector: string): Promise<DOMRect> =>
      evaluate((it: Element) => it.getBoundingClientRect().toJSON(), await find(selector)),
    async drag(selector: string, x: number, y: number) {
      const step = { type: 'pointerMove', origin: 'pointer', x: x / 2, y: y / 2 };
      const actions = [
        { type: 'pointerMove', origin: await find(selector), x: 0, y: 0 },
        { type: 'pointerDown', button: 0 },
        step,
        step,
        { type: 'pointerUp', button: 0 },
      ];
      await ask('/actions', { actions: [{ type: 'pointer', id: 'mouse', actions }] });
    },
    /** Keeps a picture, where PEWTER_TEST_SCREENSHOTS names a folder. */
    async screenshot(name: string) {
      const folder = process.env.PEWTER_TEST_SCREENSHOTS;
      if (folder) writeFileSync(join(folder, `firefox ${name}.png`), await ask('/screenshot'), 'base64');
    },
    stop: () => ask('', undefined, 'DELETE').finally(() => stopProcess(driver)),
  };
}
