// Asks the Alloy Analyzer whether each function and predicate of our library equals the one of the same name in its own:
// in value on all arguments at small scopes, ill-formed ones too, and in the types of its result and parameters.
// Usage: npm run compare-library [-- util/NAME...]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LIBRARY_PATHS, librarySource } from '../../src/library/index.js';
import { parse } from '../../src/syntax/parser.js';
import { textOf } from '../../src/syntax/source.js';
import type { FunParagraph, PredParagraph } from '../../src/syntax/tree.js';
import { Reference } from '../reference/reference.js';

/** The second of each pair is tight enough for counts or indexes to wrap. */
const SCOPES: Record<string, string[]> = {
  'util/integer': ['3 but 3 Int', '3 but 2 Int'],
  'util/sequniv': ['2 but 3 Int, 2 seq', '2 but 3 Int, 3 seq'],
  'util/sequence': ['2 but 3 SeqIdx, 4 Seq, 4 Int', '3 but 1 E, 4 Seq, 2 Int'],
};
const USUAL_SCOPES = ['3 but 4 Int', '4 but 2 Int, 2 F, 2 G'];

/** What stands for a bound that mentions univ. */
const ARGUMENT_TYPES: Record<string, string> = {
  univ: '(E + F)',
  'Int -> univ': 'Int -> E',
  'univ -> univ': 'E -> (E + F)',
  'univ -> univ -> univ': 'E -> F -> G',
};

const folder = mkdtempSync(join(tmpdir(), 'pewter-library-'));
const analyzer = new Reference();

function saved(text: string) {
  const file = join(folder, 'model.als');
  writeFileSync(file, text);
  return file;
}

/** Our functions, renamed `our_…`, in a model that opens the Analyzer's module as `their` and uses its signatures. */
function sideBySide(path: string) {
  const { header, opens, paragraphs } = parse(librarySource(path)!);
  const functions = paragraphs.filter((paragraph) => paragraph.kind === 'fun' || paragraph.kind === 'pred');
  const names = new Set(functions.map(({ name }) => name.text));
  const parameter = header!.params[0]?.name.text;
  const adapt = (text: string) =>
    text
      .replaceAll('this/', '')
      .replace(/(?<![\w/])\w+(?![\w/])/g, (word) => (names.has(word) ? `our_${word}` : word === parameter ? 'E' : word))
      .replaceAll('Ord.First', 'their/first')
      .replaceAll('Ord.Next', '(their/next)');
  const model = [
    `open ${path}${parameter ? '[E]' : ''} as their`,
    ...opens.map(({ span }) => textOf(span)),
    'sig E, F, G {}',
    ...functions.map(({ span }) => adapt(textOf(span))),
  ];
  return { functions, adapt, model: model.join('\n') };
}

async function differences(
  path: string,
  model: string,
  adapt: (text: string) => string,
  callable: FunParagraph | PredParagraph,
) {
  const bounds = callable.params.flatMap(({ names, bound }) =>
    names.map(() => adapt(textOf(bound.span)).replace('set ', '')),
  );
  const fields = bounds.map((bound, index) => `p${index}: set ${ARGUMENT_TYPES[bound] ?? bound}`);
  const withCommand = (command: string) => saved(`${model}\none sig H { ${fields} }\n${command}`);
  const calls = (args: string[]) => ['their/', 'our_'].map((prefix) => `${prefix}${callable.name.text}[${args}]`);
  const wellTyped = calls(bounds.map((_, index) => `H.p${index}`));
  const found = [];

  for (const scope of SCOPES[path] ?? USUAL_SCOPES) {
    const same = wellTyped.join(callable.kind === 'fun' ? ' = ' : ' iff ');
    const { satisfiable, message } = await analyzer.solve(withCommand(`check { ${same} } for ${scope}`), 0);
    if (satisfiable !== false)
      found.push(`for ${scope}: ${satisfiable ? 'the values differ' : (message ?? 'no answer')}`);
  }

  // The Analyzer states types in its errors: a result's where it wants a formula, the parameters' for a wrong call.
  for (const pair of [wellTyped, calls(bounds.map(() => 'G -> G -> G -> G -> G'))]) {
    const types = [];
    for (const call of pair) {
      const { message = '' } = await analyzer.parse(withCommand(`run { ${call} }`));
      types.push(message.match(/\{.*\}/g)?.join(' '));
    }
    if (types[0] !== types[1]) found.push(`their types are ${types[0]}, ours ${types[1]}`);
  }
  return found;
}

let compared = 0;
let different = 0;
for (const path of process.argv.length > 2 ? process.argv.slice(2) : LIBRARY_PATHS) {
  const { functions, adapt, model } = sideBySide(path);
  for (const callable of functions) {
    const found = await differences(path, model, adapt, callable);
    for (const difference of found) console.log(`${path}/${callable.name.text}: ${difference}`);
    compared++;
    if (found.length > 0) different++;
  }
}
analyzer.close();
rmSync(folder, { recursive: true });
console.log(`${compared} functions and predicates compared, ${different} different`);
process.exitCode = different > 0 ? 1 : 0;
