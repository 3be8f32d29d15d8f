// What raw HTML in Markdown may hold: nothing that runs, fetches, submits or covers the page.
import sanitizeHtml from 'sanitize-html';

/** No `url()`, escape or comment can be spelt with these. */
const PLAIN_VALUE = [/^(?:[\w\s#.,%-]|(?:rgb|hsl)a?\([\d\s.,%/]*\))+$/];

// prettier-ignore
const STYLES = [
  'color', 'background-color', 'text-align', 'text-decoration', 'vertical-align', 'font-weight', 'font-style',
  'font-size', 'width', 'max-width', 'height', 'padding', 'border', 'border-left', 'border-radius',
];

export function sanitise(html: string, transformTags: sanitizeHtml.IOptions['transformTags']): string {
  return sanitizeHtml(html, {
    allowedTags: [...sanitizeHtml.defaults.allowedTags, 'img', 'details', 'summary', 'del', 'ins', 'center'],
    allowedAttributes: {
      '*': ['id', 'title', 'lang', 'dir', 'align', 'style'],
      a: ['href'],
      img: ['src', 'alt', 'width', 'height', 'data-slot'],
      details: ['open'],
      ol: ['start', 'type'],
      td: ['colspan', 'rowspan'],
      th: ['colspan', 'rowspan', 'scope'],
    },
    allowedClasses: { div: ['alert', 'alert-info', 'alert-success', 'alert-warning', 'alert-danger'] },
    allowedStyles: { '*': Object.fromEntries(STYLES.map((name) => [name, PLAIN_VALUE])) },
    allowedSchemes: ['http', 'https', 'mailto'],
    allowedSchemesByTag: { img: ['data'] },
    transformTags,
  });
}
