import { describe, expect, it } from 'vitest';
import { decodeText } from '../../src/syntax/decode.js';
import { parse } from '../../src/syntax/parser.js';
import { positionAt } from '../../src/syntax/source.js';
import { codesOf, parseText, shapeOf, sourceOf } from './support.js';

describe('decodeText', () => {
  const text = '// Café ’ €\nsig Größe {}\nrun {}\n';
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');
  const utf32 = (content: string) => new Uint8Array(Uint32Array.from(content, (point) => point.codePointAt(0)!).buffer);

  it.each(
    Object.entries({
      'UTF-8': Buffer.from(text),
      'UTF-8 with a mark': Buffer.from(`\ufeff${text}`),
      'UTF-16LE with a mark': utf16(`\ufeff${text}`),
      'UTF-16BE with a mark': utf16(`\ufeff${text}`).swap16(),
      'UTF-16LE': utf16(text),
      'UTF-16BE': utf16(text).swap16(),
      'UTF-32 with a mark': utf32(`\ufeff${text}`),
      'Windows-1252': Buffer.from(text.replace('’', '\x92').replace('€', '\x80'), 'latin1'),
      'UTF-8 with one letter in Windows-1252': Buffer.concat([
        Buffer.from('// Caf\xe9', 'latin1'),
        Buffer.from(text.slice(7)),
      ]),
      'Windows-1252 after a UTF-8 mark': Buffer.from(
        `\xef\xbb\xbf${text.replace('’', '\x92').replace('€', '\x80')}`,
        'latin1',
      ),
      CRLF: Buffer.from(text.replaceAll('\n', '\r\n')),
      CR: Buffer.from(text.replaceAll('\n', '\r')),
      CRCRLF: Buffer.from(text.replaceAll('\n', '\r\r\n')),
    }),
  )('reads %s', (_, bytes) => expect(decodeText(bytes)).toBe(text));

  it('reads an empty file', () => expect(decodeText(new Uint8Array())).toBe(''));
});

it('takes pasted spaces for spaces', () => {
  expect(shapeOf(parseText('sig\xa0A\u3000{\u200b}\u202f\x1a'))).toEqual(shapeOf(parseText('sig A {}')));
});

it('reads a name the same however its accents are saved', () => {
  expect(shapeOf(parseText('sig Cafe\u0301 {}'))).toEqual(shapeOf(parseText('sig Caf\xe9 {}')));
});

it('names an invisible character', () => {
  expect(codesOf('sig A\u202e {}')).toEqual(['invalid-character']);
  expect(parseText('sig A\u202e {}').diagnostics[0].message).toContain('U+202E');
});

describe('literate Markdown', () => {
  const blocks = 'Prose 😀 with "quotes.\n\n```alloy\nsig A {\n```\n\nfact { no A }\n\n```alloy\n  f: A }\n```\n';

  it('joins the blocks, and keeps places true to the file', () => {
    const source = sourceOf(blocks, 'NOTES.MD');
    const { paragraphs, diagnostics } = parse(source);
    expect(diagnostics).toEqual([]);
    expect(paragraphs).toHaveLength(1);
    const field = paragraphs[0].kind === 'sig' ? paragraphs[0].fields[0] : undefined;
    expect(positionAt(source, field!.span.start)).toEqual({ line: 10, column: 3 });
  });

  it('is recognised by front matter under any name, but not by dashes alone', () => {
    expect(parseText(`---\ntitle: A\n---\n${blocks}`).paragraphs).toMatchObject([{ kind: 'sig' }]);
    expect(parseText('---\nsig A {}\n---\nsig B {}').paragraphs).toHaveLength(2);
  });

  it.each(['```Alloy', '```alloy ', '  ```alloy', '~~~alloy'])(
    'warns that a block opened by %j is left out',
    (fence) => {
      const { paragraphs, diagnostics } = parse(sourceOf(`${fence}\nfact {}\n\`\`\`\n`, 'notes.md'));
      expect(paragraphs).toEqual([]);
      expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'ignored-block' }]);
    },
  );

  const fence = (info: string, body = 'fact {}', marks = '```') => `${marks}${info}\n${body}\n${marks}\n`;
  const MYST = '---\nkernelspec:\n  name: alloy\n---\n';

  it.each<[string, number, string[]]>([
    [fence('{alloy}') + fence('{alloy one, echo=FALSE}') + fence('alloy'), 3, ['cell-block']],
    [fence('{alloy}', '#| label: x\n#| echo: false\nfact {}'), 1, ['cell-block']],
    [fence('{code-cell} alloy', ':tags: [hide-input]\n\nfact {}', '~~~~'), 1, ['cell-block']],
    [MYST + fence('{code-cell}', '---\ntags: [a]\n---\nfact {}'), 1, ['cell-block']],
    ['- item\n\n  ```{alloy}\n  fact {}\n  ```\n\n```{alloy}\nfact {}', 2, ['cell-block']],
    [fence('{alloy}', '#| eval: false\nfact {}'), 0, ['ignored-block']],
    [fence('{code-cell}') + fence('') + fence('{.alloy}') + fence('aloy'), 0, Array(4).fill('ignored-block')],
    ['> ```alloy\n> fact {}\n> ```\n\n:::{code-cell} alloy\nfact {}\n:::\n', 0, Array(2).fill('ignored-block')],
    [fence('{note}', fence('{alloy}'), '````'), 0, ['ignored-block']],
    [`<!--\n${fence('{alloy}')}-->\n`, 0, ['ignored-block']],
    // The Analyzer reads these two, and loses the second block of the third.
    [`<!--\n\n${fence('alloy')}\n-->\n${fence('alloy')}`, 2, ['hidden-block']],
    [fence('markdown', fence('alloy'), '````'), 1, ['hidden-block']],
    [`\`\`\`alloy\nsig A {}\n${fence('alloy')}`, 1, ['ignored-block']],
    [fence('alloy') + fence('text') + fence('', 'pewter run a.als') + fence('{code-cell} python'), 1, []],
    [`# Notes\n${fence('python', 'x = 1')}`, 0, ['no-blocks']],
    ['', 0, ['no-blocks']],
  ])('%j has %i paragraphs, and the warnings %j', (text, count, codes) => {
    const { paragraphs, diagnostics } = parse(sourceOf(text, 'notes.md'));
    expect(diagnostics.map(({ severity, code }) => `${severity} ${code}`)).toEqual(
      codes.map((code) => `warning ${code}`),
    );
    expect(paragraphs).toHaveLength(count);
  });
});
