// The manual's links, and the source files that it names, exist.
import MarkdownIt from 'markdown-it';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/pewter.js';

const pages = ['', 'docs/', 'notebooks/']
  .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => folder + name))
  .filter((name) => name.endsWith('.md'));

const tokensOf = (page: string) => new MarkdownIt().parse(readFileSync(join(ROOT, page), 'utf8'), {});

/** As GitHub makes them. */
function anchorsOf(page: string): string[] {
  return tokensOf(page).flatMap(({ type }, at, tokens) =>
    type === 'heading_open'
      ? tokens[at + 1].content
          .toLowerCase()
          .replace(/[^\p{L}\p{N} _-]/gu, '')
          .replaceAll(' ', '-')
      : [],
  );
}

test.each(pages)('%s', (page) => {
  const inline = tokensOf(page).flatMap(({ children }) => children ?? []);
  const links = inline.flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? []).map(String);
  const broken = links.filter((link) => {
    if (/^[a-z]+:/.test(link)) return false;
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  const missing = inline
    .filter(
      ({ type, content }) =>
        type === 'code_inline' && /^(src|test|kernel|labextension|scripts)\/[a-z\d/.-]*$/.test(content),
    )
    .map(({ content }) => content)
    .filter((path) => !existsSync(join(ROOT, path)));
  expect([...broken, ...missing]).toEqual([]);
});
