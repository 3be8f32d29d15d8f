// The pictures in a conversion's prose. An attached one becomes a file, and a file is copied to the output's folder.
import { extensionOf, joinPath } from '../../model/paths.js';
import type { Notebook, NotebookCell } from '../../notebook/document/ipynb.js';
import { attachedPicture, decoded, isRemote, PICTURE_TYPES, type Picture } from '../images.js';
import type { Read } from '../input.js';
import type { ConvertedFile, Destination } from './model-files.js';

/** In Markdown, and in HTML. */
const ADDRESS = /!\[[^\]\n]*\]\(\s*(?:<([^>\n]+)>|([^\s)]+))|<img\s[^>]*?\bsrc=["']([^"']+)/g;

export class Pictures {
  readonly files: ConvertedFile[] = [];
  readonly warnings: string[] = [];

  /** `read` reads from the input's folder. */
  constructor(
    private readonly read: Read,
    private readonly destination: Destination,
  ) {}

  /** The notebook with its prose pointing to files where it pointed to attachments. */
  detach(notebook: Notebook): Notebook {
    return { ...notebook, cells: notebook.cells.map((cell) => this.detachFrom(cell)) };
  }

  /** Copies the files that the text shows, each to the same path from the output's folder. */
  copy(markdown: string): void {
    if (this.destination.isBesideInput) return;
    for (const [, ...groups] of markdown.matchAll(ADDRESS)) {
      const address = groups.find(Boolean)!;
      const path = joinPath('', decoded(address.replace(/[?#].*/, '')));
      if (isRemote(address) || /^(?:\/|[a-z]:)/i.test(path) || !PICTURE_TYPES.has(extensionOf(path))) continue;
      const bytes = this.read(path);
      if (!bytes) continue;
      if (path.startsWith('../')) this.left(path, "it is outside the input's folder");
      else if (!this.place(path, bytes)) this.left(path, "another file has that name in the output's folder");
    }
  }

  private detachFrom(cell: NotebookCell): NotebookCell {
    let { source } = cell;
    // The longest first, since one name may start with another.
    for (const [name, bundle] of Object.entries(cell.attachments ?? {}).sort(([a], [b]) => b.length - a.length)) {
      const picture = attachedPicture(bundle);
      const path = picture && this.save(name, picture);
      if (!path) this.left(`attached as ${name}`, 'it is damaged, or in a format that is not known');
      for (const spelling of path ? [name, encodeURI(name), encodeURIComponent(name)] : []) {
        source = source.replaceAll(`attachment:${spelling}`, () => encodeURI(path!).replace(/[()#?]/g, escaped));
      }
    }
    return { ...cell, source };
  }

  /** The file's name is made here, so that a notebook cannot choose where it goes or what kind of file it is. */
  private save(name: string, { type, base64 }: Picture): string | undefined {
    if (!/^[A-Za-z\d+/]*={0,2}$/.test(base64) || base64.replace(/=/g, '').length % 4 === 1) return undefined;
    const bytes = Uint8Array.from(atob(base64.replace(/=/g, '')), (character) => character.charCodeAt(0));
    const known = PICTURE_TYPES.get(extensionOf(name)) === type;
    const extension = known ? extensionOf(name) : [...PICTURE_TYPES].find(([, each]) => each === type)![0];
    const stem =
      name
        .replace(/\.\w+$/, '')
        .replace(/[^\p{L}\p{N}_-]+/gu, '_')
        .slice(0, 60) || 'picture';
    const folder = this.destination.name.replace(/\.\w+$/, '_files');
    for (let attempt = 1; ; attempt++) {
      const path = `${folder}/${stem}${attempt > 1 ? `-${attempt}` : ''}.${extension}`;
      if (this.place(path, bytes)) return path;
    }
  }

  /** False where another file has the name. */
  private place(path: string, bytes: Uint8Array): boolean {
    const planned = this.files.find((file) => file.path.toLowerCase() === path.toLowerCase());
    if (planned && planned.path !== path) return false;
    const old = planned?.bytes ?? this.destination.read(path);
    if (!old) this.files.push({ path, text: '', bytes, about: 'a picture' });
    return !old || (old.length === bytes.length && old.every((byte, at) => byte === bytes[at]));
  }

  private left(picture: string, reason: string): void {
    const warning = `warning: The picture ${picture} is left out, because ${reason}.`;
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }
}

const escaped = (character: string): string => `%${character.charCodeAt(0).toString(16)}`;
