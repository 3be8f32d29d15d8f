import { indentRange, indentUnit } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { highlightTree, tagHighlighter, tags } from '@lezer/highlight';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { alloy, alloyLanguage } from '../../labextension/editor/language.js';
import { KEYWORDS } from '../../src/syntax/token.js';

const highlighter = tagHighlighter([
  { tag: tags.keyword, class: 'keyword' },
  { tag: tags.comment, class: 'comment' },
  { tag: tags.meta, class: 'magic' },
  { tag: tags.string, class: 'string' },
  { tag: tags.number, class: 'number' },
  { tag: tags.atom, class: 'atom' },
  { tag: tags.propertyName, class: 'field' },
  { tag: tags.definition(tags.variableName), class: 'declared' },
  { tag: tags.standard(tags.variableName), class: 'builtin' },
]);

function styled(text: string, style: string) {
  const found: string[] = [];
  highlightTree(alloyLanguage.parser.parse(text), highlighter, (from, to, classes) => {
    if (classes === style) found.push(text.slice(from, to));
  });
  return found;
}

const stateOf = (doc: string) => EditorState.create({ doc, extensions: [alloy(), indentUnit.of('  ')] });

describe('highlighting', () => {
  it.each([
    ['one sig A, B extends C {}\npred p[x: A] { x in B }', 'declared', ['A', 'B', 'p']],
    ['fun A.size: Int { 1 }  pred A.inv {}', 'declared', ['size', 'inv']],
    ['module graphs[N]\nenum Colour { Red }', 'declared', ['graphs', 'Colour']],
    ['sig Dir { var disj up, down: set Dir, size: Int } { some up, down }', 'field', ['up', 'down', 'size']],
    ['sig A { f: B, g: f[x, y] }', 'field', ['f', 'g']],
    ['a -- one\nb // two\n/* three\nfour */ c', 'comment', ['-- one', '// two', '/* three', 'four */']],
    ['%%module m[T]\n  %next fork 2\nx % y', 'magic', ['%%module', '%next']],
    ['x = "a \\" // b" and y', 'string', ['"a \\" // b"']],
    ['for 3 but 0x1F Node2', 'number', ['3', '0x1F']],
    ['Node$0.next + $x', 'atom', ['Node$0', '$x']],
    ['iden & univ -> none', 'builtin', ['iden', 'univ', 'none']],
    ['open util/set as sets\nsome something', 'keyword', ['open', 'as', 'some']],
    ['sig Größe, 人 {}', 'declared', ['Größe', '人']],
  ])('finds in %j each %s', (text, style, expected) => {
    expect(styled(text, style)).toEqual(expected);
  });

  it('knows every word that the parser reserves', () => {
    const text = KEYWORDS.join(' ');
    expect([...styled(text, 'keyword'), ...styled(text, 'builtin')].sort()).toEqual([...KEYWORDS].sort());
  });

  it('gets to the end of any text', () => {
    const piece = fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom('/*', '*/', '"', '\n', '}', '%', 'sig '));
    const reachesEnd = (pieces: string[]) =>
      alloyLanguage.parser.parse(pieces.join('')).length === pieces.join('').length;
    fc.assert(fc.property(fc.array(piece), reachesEnd), { seed: 1 });
  });
});

describe('indentation', () => {
  it.each([
    ['sig A {\n  f: A,\n  g: A\n}\nsig B {}'],
    ['fact {\n  all a: A |\n    some b: B |\n      a = b\n  no C\n}'],
    ['pred p {\n  some A implies {\n    no B // }\n  } else\n    one B\n}'],
    ['fact { always {\n  no A\n} }'],
  ])('restores %j', (text) => {
    const state = stateOf(text.replace(/^ +/gm, ''));
    expect(indentRange(state, 0, state.doc.length).apply(state.doc).toString()).toBe(text);
  });
});

it('toggles whichever line comment a line has', () => {
  const marker = (doc: string) => stateOf(doc).languageDataAt<{ line: string }>('commentTokens', 0, 1)[0].line;
  expect([marker('sig A {}'), marker('-- sig A {}'), marker('// sig A {}')]).toEqual(['//', '--', '//']);
});
