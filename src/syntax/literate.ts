// Finds the Alloy blocks of a Markdown file: those that the Analyzer reads, and the code cells of Quarto and MyST.
import markdownIt, { type Token } from 'markdown-it';
import type { Diagnostic } from './diagnostic.js';
import { lineStarts, type Source } from './source.js';
import type { Range } from './tree.js';

export interface AlloyBlock extends Range {
  /** With its fences, and with a cell's options, which the range itself leaves out. */
  readonly outer: Range;
  /** A Quarto or MyST cell, which the Analyzer skips. */
  readonly isCell: boolean;
}

interface Scan {
  readonly blocks: readonly AlloyBlock[];
  readonly warnings: readonly Diagnostic[];
}

/** The only opening that the Analyzer knows. It ends the block at the next line that starts with three backticks. */
const OPENING = '```alloy';
const CELL = /^(?:\{alloy(?:[\s,][^}]*)?\}|\{code-cell\}\s+alloy)$/i;
const ALLOY_KERNEL = /^\s+(?:name|language):\s*["']?alloy\b/m;
/** In a list or a quotation too, and with MyST's colons. */
const FENCE = /^((?:[\s>]|[-+*] |\d+[.)] )*)(`{3,}|~{3,}|:{3,})([^`]*)$/;
const NAMES_ALLOY = /(?:^|[\s{.=])(?:al+oy\d*|als)(?![\w.])/i;
const PARAGRAPH = /^\s*(?:(?:abstract|one|lone|some|var|private) )*(?:sig|fact|pred|assert|run|check)\b[^\n{=]*\{/m;

/** A Markdown file, or a file of any name with front matter and an Alloy block. Dashes alone are a comment. */
export function isLiterate(source: Source): boolean {
  if (/\.(?:md|markdown|qmd)$/i.test(source.name)) return true;
  return frontMatterOf(source.text) !== '' && alloyBlocks(source).length > 0;
}

/** With its two lines of dashes. Empty where there is none. */
export function frontMatterOf(text: string): string {
  return text.startsWith('---') ? (/^---[ \t]*\n(?:[^]*?\n)??---[ \t]*(?:\n|$)/.exec(text)?.[0] ?? '') : '';
}

export function alloyBlocks(source: Source): readonly AlloyBlock[] {
  return scanOf(source).blocks;
}

/** The text with all but its Alloy blocks blanked out, so that offsets stay true to the file. */
export function maskProse(text: string): string {
  let masked = '';
  for (const { start, end } of alloyBlocks({ name: '', text })) {
    masked += text.slice(masked.length, start).replace(/[^\n]/g, ' ') + text.slice(start, end);
  }
  return masked;
}

/** Wherever the model is not what a reader of the page, or the Analyzer, would take it to be. */
export function ignoredBlocks(source: Source): readonly Diagnostic[] {
  return scanOf(source).warnings;
}

const scans = new WeakMap<Source, Scan>();
let markdown: ReturnType<typeof markdownIt> | undefined;

function scanOf(source: Source): Scan {
  let scan = scans.get(source);
  if (!scan) scans.set(source, (scan = new Scanner(source).scan()));
  return scan;
}

class Scanner {
  private readonly lines: readonly string[];
  private readonly frontMatter: string;
  /** For each line, the fence or block of HTML that Markdown sees there. */
  private readonly tokens: (Token | undefined)[] = [];
  private readonly blocks: AlloyBlock[] = [];
  private readonly warnings: Diagnostic[] = [];

  constructor(private readonly source: Source) {
    this.lines = source.text.split('\n');
    this.frontMatter = frontMatterOf(source.text);
    const body = this.frontMatter.replace(/[^\n]/g, '') + source.text.slice(this.frontMatter.length);
    const tokens: Token[] = [];
    markdown ??= markdownIt('commonmark');
    markdown.block.parse(body, markdown, {}, tokens);
    for (const token of tokens) {
      if (token.type !== 'fence' && token.type !== 'html_block') continue;
      for (let line = token.map![0]; line < token.map![1]; line++) this.tokens[line] = token;
    }
  }

  scan(): Scan {
    const first = this.frontMatter.match(/[^\n]*\n|[^\n]+/g)?.length ?? 0;
    for (let line = first; line < this.lines.length;) line = this.visit(line);
    if (this.blocks.length === 0 && this.warnings.length === 0) {
      const message = `This Markdown file has no Alloy block, so its model is empty.\nOpen each block with a line of ${OPENING}.`;
      this.warn('no-blocks', 0, message);
    }
    return { blocks: this.blocks, warnings: this.warnings };
  }

  /** Returns the next line to look at. */
  private visit(line: number): number {
    if (this.lines[line] === OPENING) return this.analyzerBlock(line);
    const [, prefix, , info] = FENCE.exec(this.lines[line]) ?? [];
    if (info === undefined) return line + 1;
    const token = this.tokens[line];
    const fence = token?.type === 'fence' && token.map![0] === line ? token : undefined;
    const isBareCell = info.trim() === '{code-cell}';
    const isCell = CELL.test(info.trim()) || (isBareCell && ALLOY_KERNEL.test(this.frontMatter));
    if (fence && isCell && prefix.trim() === '') return this.cell(line, fence);
    const isUnlabelled = fence && (isBareCell || info.trim() === '') && PARAGRAPH.test(fence.content);
    if (isCell || isUnlabelled || NAMES_ALLOY.test(info)) this.leftOut(line);
    return line + 1;
  }

  private analyzerBlock(line: number): number {
    let close = line + 1;
    while (close < this.lines.length && !this.lines[close].startsWith('```')) close++;
    this.add(line, line + 1, close, false);
    const hidden = this.isInComment(line) ? 'an HTML comment' : this.isInFence(line) ? 'another block' : undefined;
    if (hidden) {
      const message =
        `This block is inside ${hidden}, but it is part of the model, as it is in the Alloy Analyzer.\n` +
        'To leave it out, open it with ```text.';
      this.warn('hidden-block', line, message, { title: 'Leave it out of the model', replacement: '```text' });
    }
    if (NAMES_ALLOY.test(this.lines[close]?.replace(/^`+/, '') ?? '')) {
      const message =
        'This line only ends the block above, so what follows is not part of the model.\nEnd that block first with a line of ```.';
      this.warn('ignored-block', close, message, {
        title: 'End the block above',
        replacement: `\`\`\`\n${this.lines[close]}`,
      });
    }
    return close + 1;
  }

  private cell(line: number, { map, content }: Token): number {
    const close = line + 1 + (content.match(/[^\n]*\n|[^\n]+/g)?.length ?? 0);
    // Quarto's options start with "#|". MyST's start with a colon, or are YAML between dashes.
    const options = /^(?:---\n(?:.*\n)*?---\n|(?:(?:#|\/\/|--)\|.*\n|:[\w-]+:.*\n)*)/.exec(content)![0];
    if (/\beval\s*[:=]\s*false\b|\b(?:skip-execution|raises-exception)\b/i.test(this.lines[line] + options)) {
      const message =
        'This cell is not part of the model, because its options say that it is not run or is meant to fail.';
      this.warn('ignored-block', line, message);
      return map![1];
    }
    if (!this.blocks.some(({ isCell }) => isCell)) {
      const message =
        'The Alloy Analyzer skips Quarto and MyST cells such as this one. Here they are part of the model.\n' +
        `The Analyzer reads only blocks that open with ${OPENING}. \`pewter convert\` writes such a file.`;
      this.warn('cell-block', line, message);
    }
    this.add(line, line + options.split('\n').length, close, true);
    return map![1];
  }

  private leftOut(line: number): void {
    const inComment = this.isInComment(line);
    const reason = inComment
      ? 'It is inside an HTML comment.'
      : `A block of the model opens with a line of exactly ${OPENING}, with no space or word before or after it.`;
    const canFix = !inComment && !this.isInFence(line) && /^\s*```(?!`)/.test(this.lines[line]);
    const fix = canFix ? { title: 'Make it part of the model', replacement: OPENING } : undefined;
    this.warn('ignored-block', line, `This block is not part of the model.\n${reason}`, fix);
  }

  private isInFence(line: number): boolean {
    const token = this.tokens[line];
    return token?.type === 'fence' && token.map![0] < line;
  }

  private isInComment(line: number): boolean {
    const token = this.tokens[line];
    if (token?.type !== 'html_block') return false;
    const before = this.source.text.slice(this.offsetOf(token.map![0]), this.offsetOf(line));
    return before.lastIndexOf('<!--') > before.lastIndexOf('-->');
  }

  /** The lines of the opening fence, of the first Alloy text, and of the closing fence. */
  private add(open: number, first: number, close: number, isCell: boolean): void {
    const end = this.offsetOf(close);
    const outer = { start: this.offsetOf(open), end: end + (this.lines[close]?.length ?? 0) };
    this.blocks.push({ start: this.offsetOf(first), end, outer, isCell });
  }

  private warn(code: string, line: number, message: string, fix?: { title: string; replacement: string }): void {
    const start = this.offsetOf(line);
    const span = { source: this.source, start, end: start + this.lines[line].length };
    this.warnings.push({ severity: 'warning', code, message, span, fixes: fix ? [{ ...fix, span }] : [] });
  }

  private offsetOf(line: number): number {
    return lineStarts(this.source)[line] ?? this.source.text.length;
  }
}
