// A markdown-it plugin for TeX between dollars, and for TeX environments.
import type { MarkdownIt, StateBlock, StateInline } from 'markdown-it';

// As in Pandoc, a dollar opens only before a non-space and closes only after one, and not before a digit.
// It also opens only at the start of a word, so that atoms such as Node$0 stay as they are.
const INLINE = /\$(?![\s$])((?:\\[^]|[^\\$`])*?(?:\\\S|[^\s\\$`]))\$(?![\p{L}\d])/uy;
const DISPLAY = /\$\$((?:\\[^]|[^\\$]|\$(?!\$))+?)\$\$/y;
const ENVIRONMENT = /^\\begin\{([a-zA-Z]+\*?)\}/;

export function mathematics(markdown: MarkdownIt, render: (tex: string, display: boolean) => string): void {
  markdown.inline.ruler.after('escape', 'math', inlineMath);
  markdown.block.ruler.before('fence', 'math', blockMath, { alt: ['paragraph', 'blockquote', 'list'] });
  markdown.renderer.rules.math = (tokens, index) => render(tokens[index].content, tokens[index].markup !== '$');
}

function inlineMath(state: StateInline, silent: boolean): boolean {
  const { src, pos } = state;
  if (src[pos] !== '$') return false;
  const pattern = src[pos + 1] === '$' ? DISPLAY : INLINE;
  if (pattern === INLINE && /[\p{L}\d]/u.test(src[pos - 1] ?? '')) return false;
  pattern.lastIndex = pos;
  const match = pattern.exec(src);
  if (!match || pattern.lastIndex > state.posMax) return false;
  if (!silent)
    Object.assign(state.push('math', 'math', 0), { content: match[1], markup: pattern === INLINE ? '$' : '$$' });
  state.pos = pattern.lastIndex;
  return true;
}

/** Lines of a formula may look like a list or a heading, so it is taken whole before those rules see it. */
function blockMath(state: StateBlock, first: number, end: number, silent: boolean): boolean {
  const lineAt = (line: number): string =>
    state.src.slice(state.bMarks[line] + state.tShift[line], state.eMarks[line]).trim();
  const opening = lineAt(first);
  const environment = ENVIRONMENT.exec(opening)?.[1];
  if (!environment && !opening.startsWith('$$')) return false;
  const closing = environment ? `\\end{${environment}}` : '$$';
  for (let line = first; line < end && (line === first || lineAt(line) !== ''); line++) {
    const text = line === first ? opening.slice(2) : lineAt(line);
    if (!text.includes(closing)) continue;
    if (text.indexOf(closing) + closing.length < text.length) return false;
    if (silent) return true;
    const whole = state.getLines(first, line + 1, state.blkIndent, false).trim();
    Object.assign(state.push('math', 'math', 0), { content: environment ? whole : whole.slice(2, -2), markup: '$$' });
    state.line = line + 1;
    return true;
  }
  return false;
}
