// Chromium from PATH, or the program that PEWTER_TEST_BROWSER names.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

export function launchBrowser(): Promise<Browser> {
  const candidates = NAMES.flatMap((name) => process.env.PATH!.split(delimiter).map((folder) => join(folder, name)));
  const executablePath = process.env.PEWTER_TEST_BROWSER ?? candidates.find(existsSync);
  if (!executablePath) throw new Error('These tests need chromium on PATH, or its path in PEWTER_TEST_BROWSER.');
  return chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  });
}
