// Puts a kernelspec and a prebuilt lab extension into a Jupyter data folder, with no Python.
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { JsonObject } from './message.js';

export interface KernelSpec {
  /** With absolute paths: the server's PATH is not the user's. */
  readonly argv: readonly string[];
  readonly display_name: string;
  readonly language: string;
  readonly interrupt_mode: 'message';
  readonly kernel_protocol_version: string;
  readonly metadata: JsonObject;
}

export const kernelDir = (dataDir: string, name: string): string => join(dataDir, 'kernels', name);
export const extensionDir = (dataDir: string, name: string): string => join(dataDir, 'labextensions', name);

/** `resources` is a folder of logos. */
export function installKernel(folder: string, spec: KernelSpec, resources: string): void {
  replaceFolder(folder, (fresh) => {
    cpSync(resources, fresh, { recursive: true });
    writeFileSync(join(fresh, 'kernel.json'), `${JSON.stringify(spec, null, 2)}\n`);
  });
}

export function installExtension(folder: string, built: string): void {
  replaceFolder(folder, (fresh) => cpSync(built, fresh, { recursive: true }));
}

/** False where there was nothing to remove. */
export function removeFolder(folder: string): boolean {
  const present = existsSync(folder);
  rmSync(folder, { recursive: true, force: true });
  return present;
}

/** The old folder stays whole until the new one is, and no stale file of it survives. */
function replaceFolder(folder: string, fill: (fresh: string) => void): void {
  // Two levels up, where a running server does not take it for another kernel or extension.
  const fresh = join(dirname(dirname(folder)), `.installing-${process.pid}`);
  try {
    mkdirSync(dirname(folder), { recursive: true });
    mkdirSync(fresh, { recursive: true });
    fill(fresh);
    makeReadable(fresh);
    removeFolder(folder);
    renameSync(fresh, folder);
  } finally {
    removeFolder(fresh);
  }
}

/** On a hub, one account installs and every other one reads. */
function makeReadable(folder: string): void {
  chmodSync(folder, 0o755);
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) makeReadable(path);
    else chmodSync(path, 0o644);
  }
}
