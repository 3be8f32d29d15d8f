import { html } from '../dom.js';
import base from './base.css' with { type: 'text' };
import explorer from './explorer.css' with { type: 'text' };
import media from './media.css' with { type: 'text' };
import result from './result.css' with { type: 'text' };

let sheet: HTMLStyleElement | undefined;

/** The viewer brings its own styles, so that a host has one thing to load. */
export function adoptStyles(): void {
  sheet ??= html('style', {}, base, result, explorer, media);
  if (!sheet.isConnected) document.head.append(sheet);
}
