// Real VS Code in Chromium: code-server from PATH, or the program that PEWTER_TEST_CODE_SERVER names.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { ROOT, mustRun, scratchFolder, until, writeFiles, type FileTree } from '../../support/pewter.js';
import { launchBrowser } from '../support/browser.js';

const PROGRAM =
  process.env.PEWTER_TEST_CODE_SERVER ??
  process.env
    .PATH!.split(delimiter)
    .map((folder) => join(folder, 'code-server'))
    .find(existsSync);

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'window.autoDetectColorScheme': true,
  'chat.disableAIFeatures': true,
  'editor.minimap.enabled': false,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'telemetry.telemetryLevel': 'off',
};

export async function startVscode(files: FileTree) {
  if (!PROGRAM) throw new Error('These tests need code-server on PATH, or its path in PEWTER_TEST_CODE_SERVER.');
  const folder = scratchFolder(files);
  // conda-forge's launcher splits its arguments at spaces, and a scratch folder has some.
  const home = mkdtempSync(join(tmpdir(), 'pewter-vscode-'));
  writeFiles(home, { 'data/User/settings.json': JSON.stringify(SETTINGS), 'config.yaml': 'auth: none\n' });
  const places = [
    '--config',
    join(home, 'config.yaml'),
    '--user-data-dir',
    join(home, 'data'),
    '--extensions-dir',
    join(home, 'extensions'),
  ];
  // conda-forge's build needs the Node.js beside it. With no gallery, it asks no server about extensions.
  const PATH = dirname(PROGRAM) + delimiter + process.env.PATH;
  const env = { ...process.env, PATH, XDG_DATA_HOME: home, XDG_CONFIG_HOME: home, EXTENSIONS_GALLERY: '{}' };
  mustRun(PROGRAM, [...places, '--install-extension', join(ROOT, 'dist', 'pewter.vsix')], { env });
  const quiet = ['--disable-telemetry', '--disable-update-check', '--disable-workspace-trust'];
  const server = spawn(PROGRAM, [...places, ...quiet, '--bind-addr', '127.0.0.1:0'], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  let log = '';
  server.stdout.on('data', (chunk) => (log += chunk));
  const browser = await launchBrowser();
  const stop = async () => {
    await browser.close();
    const ended = once(server, 'exit');
    // Its whole group, which has the extension host.
    process.kill(-server.pid!, 'SIGKILL');
    await ended;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    const address = await until('code-server', () => /http:\/\/127\.0\.0\.1:\d+/.exec(log)?.[0], 120);
    const page = await browser.newPage({ viewport: { width: 1300, height: 1100 }, colorScheme: 'light' });
    page.setDefaultTimeout(120_000);
    await page.route(
      (url) => url.protocol.startsWith('http') && url.origin !== address,
      (route) => route.abort(),
    );
    await page.goto(`${address}/?folder=${encodeURIComponent(folder)}`);
    return { page, folder, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
