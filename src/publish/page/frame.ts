// The document around a page's cells: its head, its table of contents, and the way to the other pages.
import type { PageData } from './data.js';
import { base64 } from '../images.js';
import { escape, jsonScript } from './html.js';
import type { Heading } from './prose.js';

/** The built files that a page carries. */
export interface Assets {
  readonly style: string;
  readonly mathStyle: string;
  /** The viewer, and for a live page the editor and the engine too. */
  readonly script: string;
}

export interface PageLink {
  readonly file: string;
  readonly title: string;
  readonly summary?: string;
}

export interface Frame {
  readonly title: string;
  readonly summary?: string;
  readonly body: string;
  readonly headings: readonly Heading[];
  readonly hasMathematics: boolean;
  readonly data?: PageData;
  /** The path of the student's notebook. */
  readonly download?: string;
  readonly home?: PageLink;
  readonly previous?: PageLink;
  readonly next?: PageLink;
}

export async function pageHtml(frame: Frame, assets: Assets): Promise<string> {
  const { title, summary, body, headings, data, home } = frame;
  const script = data || body.includes('class="result-data"') ? assets.script : undefined;
  const heading = headings.some(({ level }) => level === 1) ? '' : `<div class="prose"><h1>${escape(title)}</h1></div>`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${await policyFor(script)}">
<meta name="generator" content="Pewter">
${summary ? `<meta name="description" content="${escape(summary)}">` : ''}
<title>${escape(home ? `${title} · ${home.title}` : title)}</title>
<link rel="icon" href="data:,">
<style>${assets.style}${frame.hasMathematics ? assets.mathStyle : ''}</style>
</head>
<body>
${sideHtml(frame)}
<main>
${heading}${body}
${footerHtml(frame)}
</main>
${data ? jsonScript('page-data', data) : ''}
${script ? `<script>${script}</script>` : ''}
</body>
</html>
`;
}

/** The browser itself sees to it that nothing is fetched, and that no script but ours runs. */
async function policyFor(script: string | undefined): Promise<string> {
  const rules = ["default-src 'none'", 'img-src data: blob:', 'font-src data:', "style-src 'unsafe-inline'"];
  if (script) {
    const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(script)));
    rules.push(`script-src 'sha256-${base64(digest)}' 'wasm-unsafe-eval' blob:`, 'worker-src blob:');
  }
  return [...rules, "base-uri 'none'", "form-action 'none'"].join('; ');
}

function hrefOf(path: string): string {
  return escape(path.split('/').map(encodeURIComponent).join('/'));
}

function sideHtml({ headings, home, download }: Frame): string {
  const isTitle = ({ level }: Heading): boolean => level === 1;
  const sections = headings.filter(isTitle).length === 1 ? headings.filter((each) => !isTitle(each)) : headings;
  const top = Math.min(...sections.map(({ level }) => level));
  const items = sections
    .filter(({ level }) => level <= top + 1)
    .map(
      ({ level, id, text }) =>
        `<li${level > top ? ' class="minor"' : ''}><a href="#${escape(id)}">${escape(text)}</a></li>`,
    );
  const list = `<ol>${items.join('')}</ol>`;
  const parts = [
    home && `<a class="home" href="${hrefOf(home.file)}">${escape(home.title)}</a>`,
    // A style sheet cannot open a fold, so a wide page has the list a second time.
    items.length > 0 && `<nav aria-label="Contents"><details><summary>Contents</summary>${list}</details>${list}</nav>`,
    download && `<a class="download" href="${hrefOf(download)}" download>Download the notebook</a>`,
  ].filter(Boolean);
  return parts.length > 0 ? `<aside class="side">${parts.join('\n')}</aside>` : '';
}

function footerHtml({ previous, next }: Frame): string {
  const link = (page: PageLink | undefined, rel: string, word: string): string =>
    page ? `<a rel="${rel}" href="${hrefOf(page.file)}"><small>${word}</small>${escape(page.title)}</a>` : '';
  const links = link(previous, 'prev', 'Previous') + link(next, 'next', 'Next');
  return links && `<nav class="turn" aria-label="Pages">${links}</nav>`;
}

export function indexHtml(pages: readonly PageLink[]): string {
  const items = pages.map(({ file, title, summary }) => {
    return `<li><a href="${hrefOf(file)}">${escape(title)}</a>${summary ? `<p>${escape(summary)}</p>` : ''}</li>`;
  });
  return `<ol class="chapters">${items.join('\n')}</ol>`;
}
