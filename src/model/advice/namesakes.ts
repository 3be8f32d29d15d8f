// One name declared twice and another not at all are most often one mistake: a declaration was copied, or given the wrong name.
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { contains } from '../browse.js';
import type { Mention, Named } from '../log.js';

/** The text just before a name that is used as a type, and before one that is used as a field. */
const BEFORE_TYPE = /(:|\bextends|:\s*(set|one|lone|some|seq))\s*$/;
const BEFORE_FIELD = /[.^*~]$/;

/** A declaration that may have been meant for the missing name, and the one whose name it repeats. */
interface Namesakes {
  readonly suspect: Named;
  readonly other: Named;
}

const isCapitalised = (name: string): boolean => /^\p{Lu}/u.test(name);

function pairsOf(declared: readonly Named[]): Namesakes[] {
  const byName = new Map<string, Named[]>();
  for (const each of declared) if (!byName.get(each.name)?.push(each)) byName.set(each.name, [each]);
  return [...byName.values()]
    .filter(({ length }) => length === 2)
    .flatMap(([first, second]) => [
      { suspect: first, other: second },
      { suspect: second, other: first },
    ]);
}

/** Those among the symbols of a file. Fields and callables may share names by design, so a signature must be one of the two. */
export function symbolNamesakes(
  symbols: readonly Named[],
  missing: string,
  placesOf: (word: string) => readonly number[],
): Namesakes[] {
  const isUsedAsDeclared = ({ kind, name, span: { source } }: Named): boolean =>
    placesOf(name).some((at) =>
      (kind === 'sig' ? BEFORE_TYPE : BEFORE_FIELD).test(source.text.slice(Math.max(0, at - 20), at)),
    );
  const holdsUse = ({ span }: Named): boolean => placesOf(missing).some((at) => contains(span, span.source, at));
  const wanted = isCapitalised(missing) ? 'sig' : 'field';
  return pairsOf(symbols.filter(({ kind }) => kind === 'sig' || kind === 'field')).filter(({ suspect, other }) => {
    if (suspect.kind !== wanted) return false;
    if (other.kind !== suspect.kind) return !isUsedAsDeclared(suspect);
    // Of two signatures, one that refers to the missing name is less likely to be it.
    return suspect.kind === 'sig' && !holdsUse(suspect);
  });
}

/** Two variables of one quantifier or head, such as `all x, x: A`, where every use could see them. The second is the suspect. */
export function variableNamesakes(scopes: readonly Mention[], uses: readonly Diagnostic[]): Namesakes[] {
  const visible = scopes.filter(({ span }) => uses.every((use) => contains(span, use.span.source, use.span.start)));
  const byPlace = new Map(visible.map(({ target }) => [target.nameSpan.start, target]));
  return pairsOf([...byPlace.values()]).filter(
    ({ suspect, other }) =>
      suspect.nameSpan.start > other.nameSpan.start &&
      !/[|{]/.test(suspect.span.source.text.slice(other.nameSpan.end, suspect.nameSpan.start)),
  );
}
