// Where a name cannot be found, the mistake may lie in the declaration that was meant to supply it.
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { tokenize } from '../../syntax/lexer.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { Paragraph } from '../../syntax/tree.js';
import { contains } from '../browse.js';
import type { Mention, Named } from '../log.js';
import { isKnownElsewhere } from './unknown-name.js';
import { nounOf, rewrite } from './wording.js';

/** What one file declares. */
export interface Declarations {
  readonly paragraphs: readonly Paragraph[];
  readonly symbols: readonly Named[];
  /** Each variable, with the span in which it is in scope. */
  readonly scopes: readonly Mention[];
}

/** Each costs a pass over the declarations, and a reader corrects the first errors first. */
const MOST_NAMES = 20;
const MOST_USES = 3;

const CLASHES = ['duplicate-name', 'ambiguous-name'];

/** Moves the error for a missing name to its declaration, where that is plainly the odd one out. */
export function blameDeclarations(diagnostics: readonly Diagnostic[], declared: () => Declarations): Diagnostic[] {
  const errors = new Map<string, Diagnostic[]>();
  for (const each of diagnostics) {
    if (each.code !== 'unknown-name') continue;
    const name = textOf(each.span);
    if (!errors.get(name)?.push(each) && errors.size < MOST_NAMES) errors.set(name, [each]);
  }
  if (errors.size === 0) return [...diagnostics];
  const search = new Search(declared());
  const moved: Diagnostic[] = [];
  const replaced = new Set<Diagnostic>();
  for (const [name, uses] of errors) {
    const blame = search.factNamed(name, uses) ?? search.namesake(name, uses);
    if (!blame || moved.some(({ span }) => span.start === blame.span.start)) continue;
    const { clash, ...error } = blame;
    const related = uses.slice(0, MOST_USES).map(({ span }) => ({ span, message: `\`${name}\` is used here` }));
    moved.push({ ...error, severity: 'error', code: 'unknown-name', related: [...(error.related ?? []), ...related] });
    const follows = ({ code, span }: Diagnostic): boolean => CLASHES.includes(code) && textOf(span) === clash;
    for (const each of [...uses, ...diagnostics.filter(follows)]) replaced.add(each);
  }
  return [...moved, ...diagnostics.filter((each) => !replaced.has(each))];
}

interface Blame extends Pick<Diagnostic, 'message' | 'span' | 'fixes' | 'related'> {
  /** A name that the mistake declares twice. The errors which say so need not be given too. */
  readonly clash?: string;
}

class Search {
  /** Where each word is written. A use in a paragraph with errors may never be resolved, so the text is asked. */
  readonly #offsets = new Map<string, number[]>();

  constructor(readonly declared: Declarations) {
    const source = declared.paragraphs[0]?.span.source;
    for (const { text, start } of source ? tokenize(source).tokens : []) {
      const word = text.slice(text.lastIndexOf('/') + 1);
      if (!this.#offsets.get(word)?.push(start)) this.#offsets.set(word, [start]);
    }
  }

  /** Nothing can refer to a fact, so no change to the use would help. */
  factNamed(name: string, uses: readonly Diagnostic[]): Blame | undefined {
    const fact = this.declared.paragraphs.find((each) => each.kind === 'fact' && each.name?.text === name);
    if (fact?.kind !== 'fact' || !fact.name || uses.some(({ fixes }) => fixes?.length)) return undefined;
    const { source } = fact.span;
    if (uses.some(({ span }) => span.source !== source || contains(fact.span, source, span.start))) return undefined;
    const isCommanded = (word: string): boolean =>
      uses.every(({ span }) => source.text.slice(0, span.start).trimEnd().endsWith(word));
    if (!isCommanded('check') && !isCommanded('run') && !uses.every(({ span }) => standsAlone(span))) return undefined;
    const [keyword, verb] = isCommanded('check') ? ['assert', 'check'] : ['pred', isCommanded('run') ? 'run' : 'call'];
    const span = { source, start: fact.span.start, end: fact.span.start + 'fact'.length };
    return {
      message: `\`${name}\` is a fact, so nothing can ${verb} it: a fact is assumed in every instance.\nTo ${verb} it, declare it as \`${keyword} ${name}\`.`,
      span: { ...span, end: fact.name.span.end },
      fixes: textOf(span) === 'fact' ? [rewrite(span, keyword)] : undefined,
    };
  }

  /** Only where nothing else explains the use, and just one declaration could be at fault. */
  namesake(name: string, uses: readonly Diagnostic[]): Blame | undefined {
    if (/[/$]/.test(name) || uses.some(({ fixes }) => fixes?.length)) return undefined;
    if (isKnownElsewhere({ text: name, span: uses[0].span })) return undefined;
    const { symbols, scopes, paragraphs } = this.declared;
    const { source } = paragraphs[0]?.span ?? {};
    if (uses.some(({ span }) => span.source !== source)) return undefined;
    const [pair, ...more] = [
      ...variableNamesakes(scopes, uses),
      ...symbolNamesakes(symbols, name, (word) => this.#offsets.get(word) ?? []),
    ];
    if (!pair || more.length > 0) return undefined;
    const { suspect, other } = pair;
    const how = suspect.kind === other.kind ? 'twice' : `both as ${nounOf(suspect)} and as ${nounOf(other)}`;
    return {
      message: `\`${suspect.name}\` is declared ${how}, while \`${name}\` is used and cannot be found.\nDid you mean to declare \`${name}\` here?`,
      span: suspect.nameSpan,
      related: [{ span: other.nameSpan, message: `the other \`${other.name}\`` }],
      fixes: [rewrite(suspect.nameSpan, name)],
      clash: suspect.name,
    };
  }
}

/** As a predicate would, and a field or a signature seldom does. */
function standsAlone({ source: { text }, start, end }: Span): boolean {
  const [before, after] = [text.slice(Math.max(0, start - 40), start), text.slice(end, end + 40)];
  return (
    /(^|[\n{(|!]|&&|=>|\b(and|or|not|implies|always|eventually))\s*$/.test(before) &&
    /^\s*($|[\n})]|&&|\|\||=>|(and|or|implies)\b)/.test(after)
  );
}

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
function symbolNamesakes(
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
function variableNamesakes(scopes: readonly Mention[], uses: readonly Diagnostic[]): Namesakes[] {
  const visible = scopes.filter(({ span }) => uses.every((use) => contains(span, use.span.source, use.span.start)));
  const byPlace = new Map(visible.map(({ target }) => [target.nameSpan.start, target]));
  return pairsOf([...byPlace.values()]).filter(
    ({ suspect, other }) =>
      suspect.nameSpan.start > other.nameSpan.start &&
      !/[|{]/.test(suspect.span.source.text.slice(other.nameSpan.end, suspect.nameSpan.start)),
  );
}
