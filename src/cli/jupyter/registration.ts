// What Pewter puts into a Jupyter data folder.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { extensionDir, installExtension, installKernel, kernelDir, type KernelSpec } from '../../../kernel/install.js';
import { PROTOCOL_VERSION } from '../../../kernel/message.js';
import { CommandError } from '../command.js';
import { reasonFor } from '../host/files.js';
import { builtPath, VERSION } from '../package.js';
import { capFlags, type Caps } from './caps.js';

const KERNEL_NAME = 'alloy';
const EXTENSION_NAME = 'pewter-lab';

export const BUILT_EXTENSION = builtPath(`labextensions/${EXTENSION_NAME}`);

interface Folders {
  readonly kernel: string;
  readonly extension: string;
}

export function foldersIn(dataDir: string): Folders {
  return { kernel: kernelDir(dataDir, KERNEL_NAME), extension: extensionDir(dataDir, EXTENSION_NAME) };
}

function kernelSpec(caps: Caps, node = process.execPath, script = builtPath('pewter.js')): KernelSpec {
  return {
    argv: [node, script, 'kernel', '{connection_file}', ...capFlags(caps)],
    display_name: 'Alloy (Pewter)',
    language: 'alloy',
    interrupt_mode: 'message',
    kernel_protocol_version: PROTOCOL_VERSION,
    metadata: { debugger: false, supported_encryption: ['curve'], pewter: { version: VERSION } },
  };
}

/** Gives the folders that were written. A build of the core alone has no extension. */
export function register(dataDir: string, caps: Caps): Partial<Folders> {
  const { kernel, extension } = foldersIn(dataDir);
  try {
    installKernel(kernel, kernelSpec(caps), builtPath('kernelspec'));
    if (!existsSync(BUILT_EXTENSION)) return { kernel };
    installExtension(extension, BUILT_EXTENSION);
    return { kernel, extension };
  } catch (error) {
    throw new CommandError(`Cannot install into ${dataDir}: ${reasonFor(error)}.`);
  }
}

/** A kernelspec as it was found, of which no part can be relied on. */
export interface FoundSpec {
  readonly argv?: unknown;
  readonly metadata?: { readonly pewter?: { readonly version?: unknown; readonly installer?: unknown } };
}

/** The name `alloy` is not Pewter's alone. */
export function isAnotherKernel(folder: string): boolean {
  const spec = readJson<FoundSpec>(join(folder, 'kernel.json'));
  return Array.isArray(spec?.argv) && !spec.metadata?.pewter?.version;
}

/** Undefined where the file is missing or damaged. */
export function readJson<T>(file: string): T | undefined {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}

/** The native part of zeromq is the one piece that can be wrong for a system. */
export async function zeromqFault(): Promise<string | undefined> {
  try {
    await import('zeromq');
    return undefined;
  } catch (error) {
    const [cause] = (error as Error).message.split('\n');
    return `zeromq does not load on this system (${cause}). Install Pewter again with this Node.js, or run 'npm rebuild zeromq' in its folder.`;
  }
}
