// Pictures as data: addresses, so that a page needs no other file.
import { extensionOf } from '../../model/paths.js';
import { isObject, type JsonObject } from '../../util/json.js';
import type { Read } from '../steps.js';
import { base64 } from './html.js';

const TYPES = new Map([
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
  const type = TYPES.get(extensionOf(path));
  if (!type) throw new Error(`its name does not end in one of ${[...TYPES.keys()].join(', ')}`);
  const bytes = read(path);
  if (!bytes) throw new Error('there is no such file');
  return `data:${type};base64,${base64(bytes)}`;
}

function attached(bundle: unknown): string {
  const type = isObject(bundle) && [...TYPES.values()].find((each) => each in bundle);
  if (!type) throw new Error('the cell has no such picture attached');
  const content = [bundle[type]].flat().join('');
  // nbformat keeps SVG as text, and JupyterLab attaches it as Base64.
  return `data:${type};base64,${content.includes('<') ? base64(new TextEncoder().encode(content)) : content.replace(/\s/g, '')}`;
}
