// Makes a model that Pewter accepts into one that the Analyzer accepts, with the same meaning.
import { checkSource } from '../../../model/check.js';
import type { Source } from '../../../syntax/source.js';
import { edited } from '../edits.js';
import { modulesUnder, resolverFor, type Module } from '../modules.js';
import { primeRewriter } from './primes.js';
import { signatureEdits } from './signatures.js';
import { spellingEdits } from './spelling.js';

/** The new text of each module under the root, and of the root. */
export function adaptModules(root: Module): Map<Module, Source> {
  const modules = modulesUnder(root);
  const respelt = modules.map(({ source }) => edited(source, spellingEdits(source)));
  const primeEdits = primeRewriter(respelt);
  return new Map(
    modules.map((module, index) => {
      const source = respelt[index];
      const model = checkSource(source, resolverFor(module, source)).module.model();
      const resigned = edited(source, signatureEdits(source, model));
      return [module, edited(resigned, primeEdits(resigned))];
    }),
  );
}
