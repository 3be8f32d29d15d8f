// Reads the pictures that prose shows, from files and from a cell's attachments.
import { extensionOf } from '../model/paths.js';
import { isObject, type JsonObject } from '../util/json.js';
import type { Read } from './input.js';

/** By the extension of a file. */
export const PICTURE_TYPES = new Map<string, string>([
  ...['png', 'gif', 'jpeg', 'webp', 'avif'].map((name) => [name, `image/${name}`] as const),
  ['jpg', 'image/jpeg'],
  ['svg', 'image/svg+xml'],
]);

export function isRemote(address: string): boolean {
  return /^(?:[a-z][a-z\d+.-]+:|[/\\]{2})/i.test(address.trim());
}

export function decoded(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

/** Throws an Error that says why the picture cannot be in the page. */
export function inlineImage(address: string, attachments: JsonObject | undefined, read: Read): string {
  if (/^data:image\//i.test(address)) return address;
  if (address.startsWith('attachment:')) return attached(attachments?.[decoded(address.slice('attachment:'.length))]);
  if (isRemote(address)) throw new Error('a page loads nothing from the network. Save it beside the notebook');
  const path = decoded(address.replace(/[?#].*/, ''));
  const type = PICTURE_TYPES.get(extensionOf(path));
  if (!type) throw new Error(`its name does not end in one of ${[...PICTURE_TYPES.keys()].join(', ')}`);
  const bytes = read(path);
  if (!bytes) throw new Error('there is no such file');
  return `data:${type};base64,${base64(bytes)}`;
}

function attached(bundle: unknown): string {
  const picture = attachedPicture(bundle);
  if (!picture) throw new Error('the cell has no such picture attached');
  return `data:${picture.type};base64,${picture.base64}`;
}

export interface Picture {
  readonly type: string;
  readonly base64: string;
}

export function attachedPicture(bundle: unknown): Picture | undefined {
  const type = isObject(bundle) && [...PICTURE_TYPES.values()].find((each) => each in bundle);
  if (!type) return undefined;
  const content = [bundle[type]].flat().join('');
  // nbformat keeps SVG as text, and JupyterLab attaches it as Base64.
  return {
    type,
    base64: content.includes('<') ? base64(new TextEncoder().encode(content)) : content.replace(/\s/g, ''),
  };
}

export function base64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 0x4000) binary += String.fromCharCode(...bytes.subarray(at, at + 0x4000));
  return btoa(binary);
}
