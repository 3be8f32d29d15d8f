import { expect, it } from 'vitest';
import { LIBRARY_PATHS, librarySource } from '../../src/library/index.js';
import { parse } from '../../src/syntax/parser.js';
import { textOf } from '../../src/syntax/source.js';

it.each(LIBRARY_PATHS)('%s parses, and documents all that it offers', (path) => {
  const { header, paragraphs, diagnostics } = parse(librarySource(path)!);
  expect(diagnostics).toEqual([]);
  expect(header).toMatchObject({ name: { text: path }, doc: expect.any(String) });
  const offered = paragraphs.filter((paragraph) => 'isPrivate' in paragraph && !paragraph.isPrivate);
  expect(offered.filter((paragraph) => !('doc' in paragraph && paragraph.doc)).map(({ span }) => textOf(span))).toEqual(
    [],
  );
});

it('has no other modules', () => {
  expect(['util/missing', 'ordering', 'util/constructor'].map(librarySource)).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});
