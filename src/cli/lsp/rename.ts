// Renames a declaration, or refuses where that could change what the model means.
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver/node';
import { placeOf } from '../../notebook/document/faults.js';
import { unresolvedUse, type Use } from './references.js';
import { tokenize } from '../../syntax/lexer.js';
import type { Span } from '../../syntax/source.js';
import { isPlainName } from '../../syntax/token.js';
import type { OpenModel } from './models.js';

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

export function useAt(uses: readonly Use[], uri: string, offset: number): Use | undefined {
  return uses.findLast(({ span }) => span.source.cellId === uri && span.start <= offset && offset <= span.end);
}

export async function renameableAt(model: OpenModel, uri: string, offset: number): Promise<Use> {
  const uses = await model.uses();
  const use = useAt(uses, uri, offset) ?? refuse('There is no declared name here.');
  const { name, nameSpan } = use.target;
  if (nameSpan.source.cellId === undefined)
    refuse(`${name} is declared in ${nameSpan.source.name}, and cannot be renamed here.`);
  const sealed = use.target.kind !== 'variable' && (await model.sealedUse(name));
  if (sealed) refuse(`${name} cannot be renamed, because the exercise in ${placeOf(sealed)} depends on it.`);
  const unknown = unresolvedUse(name, model.sources, uses);
  if (unknown) {
    refuse(
      `${name} cannot be renamed safely, because its meaning in ${placeOf(unknown)} is not known. ` +
        'That happens in a macro, in a magic, and in a paragraph with an error.',
    );
  }
  return use;
}

/** The places to replace. The edit is tried first: each name must keep its meaning, and no error may be added. */
export async function rename(model: OpenModel, uri: string, offset: number, name: string): Promise<Span[]> {
  const [token] = tokenize({ name: '', text: name }).tokens;
  if (!isPlainName(token) || token.text !== name || name.includes('$')) refuse(`'${name}' is not a name in Alloy.`);
  const { key, target } = await renameableAt(model, uri, offset);
  const spans = (await model.uses()).filter((use) => use.key === key).map(({ span }) => span);
  const lastFirst = spans.toSorted((a, b) => b.start - a.start);
  const trial = model.blank();
  trial.setTexts(
    model.texts.map((text) => ({
      ...text,
      source: lastFirst
        .filter(({ source }) => source.cellId === text.id)
        .reduce((source, { start, end }) => source.slice(0, start) + name + source.slice(end), text.source),
    })),
  );
  if ((await bindingsOf(trial)) !== (await bindingsOf(model)) || (await errorCount(trial)) > (await errorCount(model)))
    refuse(`${target.name} cannot be renamed to ${name}, because that would clash with another use of ${name}.`);
  return spans;
}

/** Says which uses mean the same thing, whatever their names. */
async function bindingsOf(model: OpenModel): Promise<string> {
  const numbers = new Map<string, number>();
  return (await model.uses()).map(({ key }) => numbers.get(key) ?? numbers.set(key, numbers.size).get(key)).join();
}

async function errorCount(model: OpenModel): Promise<number> {
  return [...(await model.diagnostics()).values()].flat().filter(({ severity }) => severity === 'error').length;
}
