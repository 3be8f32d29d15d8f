// The Markdown cells of one page as HTML.
import markdownIt, { type Token } from 'markdown-it';
import type { Attributes, Tag } from 'sanitize-html';
import temml from 'temml';
import type { NotebookCell } from '../../notebook/document/ipynb.js';
import type { Read } from '../input.js';
import { highlight } from './highlight.js';
import { escape } from './html.js';
import { decoded, inlineImage, isRemote } from '../images.js';
import { mathematics } from './mathematics.js';
import { sanitise } from './sanitise.js';

export interface Heading {
  readonly level: number;
  readonly id: string;
  readonly text: string;
}

export interface Surroundings {
  readonly read: Read;
  /** The page that is made from the file at this path, if there is one. */
  pageFor(path: string): string | undefined;
  warn(message: string): void;
}

/** One id for the spellings that Jupyter and GitHub each give a heading's address. */
function slugOf(text: string): string {
  const words = text
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\s_-]/gu, '');
  return words.replace(/\s/g, '-');
}

function plainText({ children }: Token): string {
  const texts = (children ?? []).map(({ type, content }) => {
    if (type === 'softbreak' || type === 'hardbreak') return ' ';
    return type === 'html_inline' ? '' : content;
  });
  return texts.join('').trim();
}

export class Prose {
  readonly headings: Heading[] = [];
  /** The first paragraph, as plain text. */
  summary?: string;
  hasMathematics = false;
  private readonly markdown = markdownIt({ html: true, linkify: true, typographer: true }).disable('replacements');
  /** Our own HTML, for which an empty image stands while the author's is sanitised. */
  private readonly slots: string[] = [];
  private readonly macros = {};
  private readonly ids = new Set<string>();

  constructor(private readonly surroundings: Surroundings) {
    // Else `Node.name` and `notes.md` would be taken for hosts.
    this.markdown.linkify.set({ fuzzyLink: false, fuzzyEmail: false });
    mathematics(this.markdown, (tex, display) => this.slot(this.formula(tex, display)));
    this.markdown.renderer.rules.fence = (tokens, index) => {
      const { info, content } = tokens[index];
      const code = /^(?:alloy|als)\b/i.test(info.trim()) ? highlight(content) : escape(content.trimEnd());
      return this.slot(`<pre class="code"><code>${code}</code></pre>`);
    };
  }

  /** `listed`: its headings go in the table of contents. */
  render({ source, attachments }: NotebookCell, listed: boolean): string {
    const environment = {};
    const tokens = this.markdown.parse(source, environment);
    tokens.forEach((token, index) => {
      if (token.type === 'heading_open') this.name(token, plainText(tokens[index + 1]), listed);
      if (token.type === 'paragraph_open' && listed) this.summary ||= plainText(tokens[index + 1]);
    });
    const html = sanitise(this.markdown.renderer.render(tokens, this.markdown.options, environment), {
      '*': (tagName, attribs) => ({ tagName, attribs: { ...attribs, ...(attribs.id && { id: slugOf(attribs.id) }) } }),
      a: (tagName, attributes) => ({ tagName, attribs: this.link(attributes) }),
      img: (tagName, attribs) =>
        'data-slot' in attribs
          ? { tagName, attribs: { 'data-slot': attribs['data-slot'] } }
          : this.image(attribs, attachments),
    });
    return html.replace(/<img data-slot="(\d+)" \/>/g, (_, index) => this.slots[index] ?? '');
  }

  private slot(html: string): string {
    return `<img data-slot="${this.slots.push(html) - 1}">`;
  }

  private name(heading: Token, text: string, listed: boolean): void {
    const slug = slugOf(text) || 'section';
    let id = slug;
    for (let count = 1; this.ids.has(id); count++) id = `${slug}-${count}`;
    this.ids.add(id);
    heading.attrSet('id', id);
    if (listed) this.headings.push({ level: Number(heading.tag[1]), id, text });
  }

  private formula(tex: string, displayMode: boolean): string {
    try {
      const math = temml.renderToString(tex, { displayMode, throwOnError: true, macros: this.macros });
      this.hasMathematics = true;
      return displayMode ? `<span class="formula">${math}</span>` : math;
    } catch (error) {
      this.surroundings.warn(`The formula ${tex.trim()} is shown as it was typed: ${(error as Error).message.trim()}`);
      return `<code>${escape(tex)}</code>`;
    }
  }

  private link({ href, name, ...others }: Attributes): Attributes {
    const attributes = { ...(name && { id: name }), ...others };
    if (href === undefined || isRemote(href)) return { ...attributes, ...(href && { href }) };
    const [path, fragment] = href.split('#');
    const page = path && this.surroundings.pageFor(decoded(path));
    if (page === undefined) {
      if (/\.ipynb$/i.test(path))
        this.surroundings.warn(`The link to ${path} leads to no page that is being published.`);
      return { ...attributes, href };
    }
    return { ...attributes, href: encodeURIComponent(page) + (fragment ? `#${slugOf(decoded(fragment))}` : '') };
  }

  private image({ src = '', ...others }: Attributes, attachments: NotebookCell['attachments']): Tag {
    try {
      return {
        tagName: 'img',
        attribs: { alt: '', ...others, src: inlineImage(src, attachments, this.surroundings.read) },
      };
    } catch (error) {
      this.surroundings.warn(`The picture ${src} is left out: ${(error as Error).message.replace(/\.$/, '')}.`);
      const text = escape(`[${others.alt || 'picture'}]`);
      const html = /^https?:/i.test(src) ? `<a href="${escape(src)}">${text}</a>` : text;
      return { tagName: 'img', attribs: { 'data-slot': String(this.slots.push(html) - 1) } };
    }
  }
}
