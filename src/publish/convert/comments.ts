// Comments as Markdown, and Markdown as comments.
import { tokenize } from '../../syntax/lexer.js';
import { tidy } from './pieces.js';

const RULE = /^\s*[-=*/#~_+]{4,}\s*$/;
const BANNER = /^\s*[-=*/~]{3,}\s+(\S.{0,80}?)\s+[-=*/~]{3,}\s*$/;
/** Alloy that was commented out, or a drawing. */
const NOT_PROSE =
  /^\s*(?:\}\s*$|(?:run|check) \S+ for \d)|\{\s*$|^\s*(?:run|check|fact|pred|fun|assert|sig)\b.*\{|[-+|/\\]{2}.* {3}/m;

export function asComment(text: string): string {
  // The Analyzer ends a line comment at each of these.
  const lines = text.trimEnd().split(/[\n\v\f\x85\u2028\u2029]/);
  return lines.map((line) => `// ${line}`.trimEnd()).join('\n');
}

/** Undefined where the text holds more than comments. */
export function asProse(text: string): string | undefined {
  const { tokens, comments } = tokenize({ name: '', text }, { start: 0, end: text.length });
  if (tokens.length > 1) return undefined;
  const runs: string[][] = [];
  comments.forEach(({ start, end }, index) => {
    const gap = text.slice(comments[index - 1]?.end ?? 0, start);
    const isBlock = text.startsWith('/*', start);
    if (index === 0 || isBlock || /\n\s*\n/.test(gap)) runs.push([]);
    const comment = text.slice(start, end);
    runs[runs.length - 1].push(isBlock ? blockText(comment) : lineText(comment));
  });
  return tidy(runs.map((run) => markdownOf(unindented(run.join('\n')))).join('\n\n'));
}

function lineText(comment: string): string {
  return RULE.test(comment) || BANNER.test(comment) ? comment : comment.replace(/^(?:\/+|-+)/, '');
}

function blockText(comment: string): string {
  const [first, ...others] = comment
    .slice(2, -2)
    .replace(/^\*+/, '')
    .replace(/(?<!\*)\*+$/, '')
    .split('\n');
  const starred = others.every((line) => /^\s*(?:\*|$)/.test(line));
  const lines = others.map((line) => (starred && !RULE.test(line) ? line.replace(/^\s*\*+/, '') : line));
  return `${first.trim()}\n${unindented(lines.join('\n'))}`;
}

function unindented(text: string): string {
  const lines = tidy(text).split('\n');
  const worded = lines.filter((line) => line !== '' && !RULE.test(line));
  const indent = worded.reduce((least, line) => Math.min(least, line.search(/\S/)), Infinity);
  return lines.map((line) => (RULE.test(line) ? line : line.slice(indent))).join('\n');
}

function markdownOf(text: string): string {
  const lines = text.split('\n');
  const worded = lines.filter((line) => !RULE.test(line));
  const title = tidy(worded.join('\n'));
  const isTitle = worded.length < lines.length && /^[^\n]{1,80}$/.test(title);
  if (isTitle) return `## ${title.replace(BANNER, '$1').replace(/^#+ /, '')}`;
  if (text.includes('```')) return text;
  if (NOT_PROSE.test(title)) return `\`\`\`text\n${title}\n\`\`\``;
  return title
    .split('\n')
    .map((line) => line.replace(BANNER, '## $1'))
    .join('\n');
}
