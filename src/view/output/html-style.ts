// Inline styles, with only the properties that JupyterLab's sanitizer keeps. Text takes the host's own colour, and
// each tint is translucent, so the same HTML reads on a light page and on a dark one.

export const TONES = {
  good: '#1f9d6b',
  bad: '#e0561f',
  expected: '#d99a00',
  neutral: '#8a929c',
  warning: '#d99a00',
  note: '#3d8fd1',
};

export const STYLE = {
  quiet: 'opacity:0.8;font-size:90%',
  image: 'max-width:100%;height:auto',
  picture: 'margin:6px 0',
  tableBox: 'display:inline-block;vertical-align:top;margin:4px 16px 4px 0;max-width:100%;overflow:auto',
  table: 'border-collapse:collapse;margin:0;table-layout:auto',
  header: 'text-align:left;padding:3px 10px;border-bottom:1px solid #8a929c',
  cell: 'text-align:left;vertical-align:top;padding:3px 10px',
  added: 'text-decoration:none;font-weight:bold;background-color:rgba(240,200,0,0.28)',
  unchanged: 'opacity:0.6',
  failing: 'color:#e0561f;font-weight:bold',
  removed: 'opacity:0.7',
  code: 'margin:2px 0 4px;padding:2px 6px;white-space:pre-wrap;background-color:rgba(128,128,128,0.1)',
  marked: 'font-weight:bold;background-color:rgba(240,200,0,0.28)',
};

export function barStyle(colour: string): string {
  return `border-left:4px solid ${colour};padding:2px 0 2px 10px;margin:6px 0`;
}

/** The classes that MathJax 2 and 3 pass over. */
const NO_MATH = '<div class="tex2jax_ignore mathjax_ignore">';

/** Notebook hosts run MathJax on each output, and it would take `Node$1, Node$2` for mathematics. */
export function withoutMath(html: string): string {
  return /[$\\]/.test(html) && !html.startsWith(NO_MATH) ? `${NO_MATH}${html}</div>` : html;
}
