// Makes a model smaller, one edit at a time, for as long as it still shows a fault.
import { tokenize } from '../../src/syntax/lexer.js';
import { parse } from '../../src/syntax/parser.js';
import { printModule } from '../syntax/print-module.js';
import type { Expr, Paragraph } from '../../src/syntax/tree.js';
import { childrenOf } from '../../src/syntax/walk.js';

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const QUALIFIERS = new Set(['abstract', 'var', 'one', 'lone', 'some', 'disj', 'exactly', 'private']);

const deletion = ({ start, end }: { start: number; end: number }): Edit => ({ start, end, text: '' });

/** Large edits first. */
function editsOf(text: string): Edit[] {
  const source = { name: 'model.als', text };
  const { header, opens, paragraphs, diagnostics } = parse(source);
  const { tokens, comments } = tokenize(source);
  const edits = [...paragraphs, ...opens, ...(header ? [header] : [])].reverse().map(({ span }) => deletion(span));
  const deleteItem = ({ start, end }: { start: number; end: number }): void => {
    const following = /^\s*,/.exec(text.slice(end))?.[0].length;
    const preceding = following ? 0 : (/(,|but)\s*$/.exec(text.slice(0, start))?.[0].length ?? 0);
    edits.push(deletion({ start: start - preceding, end: end + (following ?? 0) }));
  };

  function visit(node: Expr | Paragraph): void {
    const children = childrenOf(node);
    if (node.kind === 'sig') node.fields.forEach(({ span }) => deleteItem(span));
    if (node.kind === 'command') node.scope?.types.forEach(({ span }) => deleteItem(span));
    if ('decls' in node) node.decls.forEach(({ span }) => deleteItem(span));
    if (node.kind === 'block') edits.push(...node.items.map(({ span }) => deletion(span)));
    if (!paragraphs.includes(node as Paragraph) && children.length > 0) {
      const parts = [...children, ...children.flatMap(childrenOf)].map(({ span }) => text.slice(span.start, span.end));
      for (const part of [...parts, 'no none', 'some none', 'univ', '0']) {
        edits.push({ ...deletion(node.span), text: /^\w+$/.test(part) ? ` ${part}` : `(${part})` });
      }
    }
    children.forEach(visit);
  }

  edits.push(...comments.map(deletion));
  paragraphs.forEach(visit);
  for (const [index, token] of tokens.entries()) {
    if (QUALIFIERS.has(token.text)) edits.push(deletion(token));
    if (token.kind === 'number' && Number(token.text) > 1) edits.push({ ...token, text: `${Number(token.text) - 1}` });
    // Where Pewter sees no tree, runs of tokens are all that can go.
    for (const length of diagnostics.length > 0 ? [16, 8, 4, 3, 2, 1] : []) {
      edits.push(deletion({ start: token.start, end: tokens[Math.min(index + length, tokens.length) - 1].end }));
    }
  }
  return edits;
}

/** Without comments, spare brackets or blank lines. */
export function tidy(text: string): string {
  const parsed = parse({ name: 'model.als', text });
  return `${(parsed.diagnostics.length > 0 ? text : printModule(parsed)).replace(/\n\s*\n/g, '\n').trim()}\n`;
}

export async function shrink(
  model: string,
  fails: (text: string) => Promise<boolean>,
  attempts = 600,
): Promise<string> {
  let text = model;
  const isSmaller = (next: string): boolean =>
    next.length < text.length || (next.length === text.length && next < text);
  const tried = new Set<string>();
  for (let before = ''; before !== text;) {
    before = text;
    for (let edits = editsOf(text), index = 0; index < edits.length && tried.size < attempts; index++) {
      const next = text.slice(0, edits[index].start) + edits[index].text + text.slice(edits[index].end);
      if (!isSmaller(next) || tried.has(next)) continue;
      tried.add(next);
      if (!(await fails(next))) continue;
      text = next;
      edits = editsOf(text);
      index--;
    }
    const tidied = tidy(text);
    if (tidied !== text && !tried.has(tidied) && tried.add(tidied) && (await fails(tidied))) text = tidied;
  }
  return text;
}
