// Publishes notebooks as pages. It reads files and writes none.
import { joinPath } from '../../model/paths.js';
import { documentOf, writeNotebook, type NotebookCell } from '../../notebook/document/ipynb.js';
import { decodeText } from '../../syntax/decode.js';
import type { Input } from '../convert/convert.js';
import { resolveNotebook } from '../input.js';
import { bodyHtml } from './body.js';
import type { PageData } from './data.js';
import { editionOf, type Edition, type EditionOptions } from './edition.js';
import { indexHtml, pageHtml, type Assets, type Frame, type PageLink } from './frame.js';
import { Prose, type Surroundings } from './prose.js';
import { isSolution, sealed, visibilityOf, withoutSolutions } from './tags.js';

interface ChapterOptions extends EditionOptions, Pick<Surroundings, 'pageFor'> {
  /** The name of its page. */
  readonly file: string;
  readonly live: boolean;
}

interface SiteFile {
  /** From the output's folder. */
  readonly path: string;
  readonly content: string | Uint8Array;
}

export interface Chapter extends Frame, PageLink {
  /** The student's notebook, and the files that it needs. */
  readonly handouts: readonly SiteFile[];
}

export const INDEX = 'index.html';
const STUDENT_FOLDER = 'student/';
const LONGEST_SUMMARY = 240;

export function stemOf(path: string): string {
  return path.replace(/^.*[/\\]/, '').replace(/\.\w+$/, '');
}

export async function chapterOf(input: Input, options: ChapterOptions): Promise<Chapter> {
  const { file, live, student, pageFor, warn } = options;
  const edition = await editionOf(input, options);
  // Before the prose reads its pictures, which the engine does not need.
  const data = live ? dataOf(edition, `${stemOf(input.name)}.ipynb`) : undefined;
  const prose = new Prose({ read: edition.read, pageFor, warn });
  const { byCell: segments } = await resolveNotebook(edition.notebook, edition.read);
  const body = await bodyHtml({ cells: edition.cells, segments, prose, live });
  const { headings, hasMathematics } = prose;
  const named = edition.notebook.metadata.title;
  const title =
    headings.find(({ level }) => level === 1)?.text ?? (typeof named === 'string' ? named : stemOf(input.name));
  const download = student ? `${STUDENT_FOLDER}${stemOf(input.name)}.ipynb` : undefined;
  const handouts = download ? handoutsOf(download, edition, warn) : [];
  return { file, title, summary: shortened(prose.summary), body, headings, hasMathematics, data, download, handouts };
}

/** The reader's own answer is the one that is checked, so solutions are no part of a live page's model. */
function dataOf({ notebook, files }: Edition, name: string): PageData {
  // A comment keeps the place of each, so that messages number the cells as the page does.
  const blank = (cell: NotebookCell): NotebookCell => ({ ...cell, id: `${cell.id}:blank`, source: '//' });
  const code = notebook.cells.filter(({ type, source }) => type === 'code' && source.trim() !== '');
  const cells = code.map((cell) => (isSolution(cell) ? blank(cell) : sealed(cell)));
  const texts = [...files].map(([path, bytes]) => [path, decodeText(bytes)]);
  // Prose that a tag removes from the page must not come back in the download.
  const isKept = (cell: NotebookCell): boolean =>
    cell.type === 'code' ||
    (cell.type === 'markdown' && visibilityOf(cell, 'cell') !== 'removed' && visibilityOf(cell, 'input') !== 'removed');
  const download = writeNotebook(withoutSolutions({ ...notebook, cells: notebook.cells.filter(isKept) }));
  return { cells: documentOf({ ...notebook, cells }), files: Object.fromEntries(texts), notebook: download, name };
}

function handoutsOf(path: string, { notebook, files }: Edition, warn: (message: string) => void): SiteFile[] {
  const needed = [...files].flatMap(([name, content]): SiteFile[] => {
    const copy = joinPath(STUDENT_FOLDER, name);
    if (copy.startsWith(STUDENT_FOLDER)) return [{ path: copy, content }];
    warn(`The student's notebook needs ${name}, which lies outside its folder and is not copied.`);
    return [];
  });
  return [...needed, { path, content: writeNotebook(notebook) }];
}

/** As many whole sentences as fit. */
function shortened(text: string | undefined): string | undefined {
  if (!text || text.length <= LONGEST_SUMMARY) return text;
  const start = text.slice(0, LONGEST_SUMMARY);
  return /^[^]*[.?!](?= )/.exec(start)?.[0] ?? `${start.replace(/\s\S*$/, '')} …`;
}

/** Several chapters get an index. One whose page has the index's name becomes its opening, and may list them itself. */
export async function siteFiles(chapters: readonly Chapter[], assets: Assets, siteTitle?: string): Promise<SiteFile[]> {
  const notebooks = new Set(chapters.map(({ download }) => download));
  const handouts = chapters.flatMap(({ handouts, download }) =>
    handouts.filter(({ path }) => path === download || !notebooks.has(path)),
  );
  const files = new Map(handouts.map(({ path, content }) => [path, content]));
  if (chapters.length === 1) {
    const [only] = chapters;
    files.set(only.file, await pageHtml({ ...only, title: siteTitle ?? only.title }, assets));
  } else {
    const opening = chapters.find(({ file }) => file === INDEX);
    const pages = chapters.filter((chapter) => chapter !== opening);
    const home = { file: INDEX, title: siteTitle ?? opening?.title ?? 'Contents' };
    for (const [index, page] of pages.entries()) {
      files.set(
        page.file,
        await pageHtml({ ...page, home, previous: pages[index - 1], next: pages[index + 1] }, assets),
      );
    }
    const start = opening?.body ?? '';
    const isListed = ({ file }: PageLink): boolean => start.includes(`href="${encodeURIComponent(file)}"`);
    const body = pages.every(isListed) ? start : start + indexHtml(pages);
    files.set(
      INDEX,
      await pageHtml({ headings: [], hasMathematics: false, ...opening, title: home.title, body }, assets),
    );
  }
  return [...files].map(([path, content]) => ({ path, content }));
}
