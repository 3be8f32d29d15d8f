// Breaks right models by one token, and finds how often the first error is on the line of that token.
import type { ModuleResolver } from '../../src/model/api.js';
import { Checker, checkSource } from '../../src/model/check.js';
import { parse } from '../../src/syntax/parser.js';
import { positionAt, type Source } from '../../src/syntax/source.js';
import { mutate } from '../differential/mutate.js';
import type { Random } from '../random/random.js';

/** The offsets of the names that a model declares. */
function declaredNames(source: Source, resolver?: ModuleResolver) {
  const parsed = parse(source);
  const module = new Checker().check({ ...parsed, source }, resolver);
  const references = parsed.paragraphs.flatMap((paragraph) => module.references(paragraph));
  return new Set(references.filter(({ span, target }) => span === target.nameSpan).map(({ span }) => span.start));
}

export function* nearMisses(source: Source, count: number, random: Random, resolver?: ModuleResolver) {
  const declared = declaredNames(source, resolver);
  for (let made = 0; made < count; made++) {
    const { text, offset } = mutate(source.name, source.text, random);
    const mutant = { name: source.name, text };
    const checked = checkSource(mutant, resolver);
    const [first] = checked.model ? [] : checked.diagnostics;
    const line = positionAt(mutant, offset).line;
    const isOnLine = first?.span.source === mutant && positionAt(mutant, first.span.start).line === line;
    yield { mutant, line, checked, isOnLine, renamesDeclaration: declared.has(offset) };
  }
}
