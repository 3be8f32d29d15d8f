import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LIBRARY_PATHS, librarySource } from '../../src/library/index.js';
import { decodeText } from '../../src/syntax/decode.js';
import type { Diagnostic } from '../../src/syntax/diagnostic.js';
import { renderDiagnostic } from '../../src/syntax/excerpt.js';
import { tokenize } from '../../src/syntax/lexer.js';
import { parse, parseExpression, startsWithParagraph } from '../../src/syntax/parser.js';
import { printExpr } from '../../src/syntax/printer.js';
import { printModule } from './print-module.js';
import { textOf } from '../../src/syntax/source.js';
import { COMPOUNDS, KEYWORDS, SYMBOLS } from '../../src/syntax/token.js';
import { fuzz } from '../support/fuzz.js';
import { exprOf, parseText, shapeOf, sourceOf } from './support.js';

const ODDITIES = [
  'a',
  'b',
  'a',
  '1',
  '0x1',
  '"s"',
  '"',
  '!',
  '=>',
  '/*',
  '*/',
  '//',
  '\n',
  '\n  ',
  '∀',
  '“',
  'if',
  'forall',
];
const word = fc.oneof(
  fc.constantFrom(...KEYWORDS, ...COMPOUNDS),
  fc.constantFrom(...SYMBOLS),
  fc.constantFrom(...ODDITIES),
);

const samples = [
  ...LIBRARY_PATHS.flatMap((path) => parse(librarySource(path)!).paragraphs.map(({ span }) => textOf(span))),
  ...Array(20).fill("l: check { always (some a.b' ; let x = -1 | x < 2) } for 3 but exactly 2 A, 1..4 steps expect 0"),
  ...Array(20).fill(
    'module m[exactly A]\nopen util/ordering[A] as o\nenum E { X, Y }\nvar sig B in A { var f: disj lone B }',
  ),
];

const edit = fc.record({ place: fc.nat(), removed: fc.nat(2), added: fc.array(word, { maxLength: 2 }) });
const nearMiss = fc
  .tuple(fc.array(fc.constantFrom(...samples), { minLength: 1, maxLength: 2 }), fc.array(edit, { maxLength: 2 }))
  .map(([paragraphs, edits]) =>
    edits.reduce((text, { place, removed, added }) => {
      const { tokens } = tokenize(sourceOf(text));
      const first = place % tokens.length;
      const rest = tokens[Math.min(first + removed, tokens.length - 1)];
      return [text.slice(0, tokens[first].start), ...added, text.slice(rest.start)].join(' ');
    }, paragraphs.join('\n')),
  );

function expectSound(diagnostic: Diagnostic) {
  const places = [diagnostic, ...(diagnostic.related ?? []), ...(diagnostic.fixes ?? [])];
  const outside = places.filter(
    ({ span }) => !(0 <= span.start && span.start <= span.end && span.end <= span.source.text.length),
  );
  expect(outside).toEqual([]);
  expect(renderDiagnostic(diagnostic)).not.toMatch(/undefined|``[.,]|\0/);
}

/** Any text gives either errors with places, or a tree that is printed and read again unchanged. */
function expectHandled(text: string) {
  const source = sourceOf(text);
  startsWithParagraph(source);
  const module = parse(source);
  module.diagnostics.forEach(expectSound);
  if (module.diagnostics.length === 0) {
    expect(module.paragraphs.map(({ kind }) => kind)).not.toContain('broken');
    expect(shapeOf(parseText(printModule(module)))).toEqual(shapeOf(module));
  }
  const { expr, diagnostics } = parseExpression(source);
  diagnostics.forEach(expectSound);
  if (expr) expect(shapeOf(exprOf(printExpr(expr)))).toEqual(shapeOf(expr));
  else expect(diagnostics).toHaveLength(1);
}

const QUICK = { seed: 1, numRuns: 1500 };
const tokenRuns = fc.tuple(fc.array(word), fc.constantFrom(' ', '')).map(([words, gap]) => words.join(gap));
const noise = fc.oneof(fc.string({ unit: 'binary' }), fc.uint8Array().map(decodeText));

it('handles near misses of real paragraphs', () => fuzz(fc.property(nearMiss, expectHandled), QUICK));
it('handles runs of tokens', () => fuzz(fc.property(tokenRuns, expectHandled), QUICK));
it('handles any characters and bytes', () => fuzz(fc.property(noise, expectHandled), { ...QUICK, numRuns: 3000 }));
