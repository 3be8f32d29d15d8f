// Every use of a name in a model, for an editor's references and rename.
import type { CheckedModule, Declared, Part, Reference, Root } from '../../model/api.js';
import { tokenize } from '../../syntax/lexer.js';
import { textOf, type Source, type Span } from '../../syntax/source.js';
import { isMagic } from '../../notebook/document/cell.js';
import type { ResolvedSegment } from '../../notebook/document/context.js';
import { checkExpression } from '../../notebook/execute/expressions.js';
import { isSealed, unseal } from '../../notebook/queries/seal.js';
import type { Session } from '../../notebook/results/session.js';

export interface Use extends Reference {
  /** Equal for two uses of one thing. */
  readonly key: string;
}

export function partsOf({ header, opens, paragraphs }: Omit<Root, 'source'>): Part[] {
  return [...(header ? [header] : []), ...opens, ...paragraphs];
}

const placeKey = ({ source, start }: Span): string => `${source.cellId ?? source.name} ${start}`;

/** Leaves out the qualifier of `this/Node` or `ord/first`, and any use that is not spelt as its declaration is. */
function useOf({ span, target }: Reference, key: string): Use[] {
  const name = textOf(target.nameSpan);
  const isSpelt = name.normalize() === target.name && textOf(span).endsWith(name);
  return isSpelt ? [{ span: { ...span, start: span.end - name.length }, target, key }] : [];
}

export function usesInFile(module: CheckedModule): Use[] {
  return partsOf(module.modules().text)
    .flatMap((part) => module.references(part))
    .flatMap((reference) => useOf(reference, placeKey(reference.target.nameSpan)));
}

/** A declaration and those that replace it in later cells count as one, since the cells between them see both. */
export function usesInNotebook(session: Session, segments: readonly ResolvedSegment[]): Use[] {
  const uses = new Map<string, Use>();
  const modules = new Set(segments.filter(({ segment }) => isMagic(segment, '%%module')).map(({ cell }) => cell.id));
  const keyOf = ({ kind, label, nameSpan }: Declared): string => {
    const { cellId } = nameSpan.source;
    return kind === 'variable' || cellId === undefined || modules.has(cellId) ? placeKey(nameSpan) : label;
  };
  const add = (references: readonly Reference[]): void => {
    for (const use of references.flatMap((reference) => useOf(reference, keyOf(reference.target))))
      if (use.span.source.cellId !== undefined && !uses.has(placeKey(use.span))) uses.set(placeKey(use.span), use);
  };
  for (const resolved of segments) {
    const { segment, effect, module } = resolved;
    const expr = segment.kind === 'expression' && segment.parsed.expr;
    if (expr) add(checkExpression({ session, resolved, segments, inDocument: true }, expr).references);
    const parts = isMagic(segment, '%%module') ? partsOf(module.modules().text) : [...effect.added, ...effect.commands];
    for (const part of parts) add(module.references(part));
  }
  // A paragraph may use a name that only a later cell declares.
  const last = segments.findLast(({ segment }) => segment.kind === 'paragraphs');
  if (last) for (const part of last.effect.context.parts) add(last.module.references(part));
  return [...uses.values()];
}

/** The first place that has the name and no known meaning: a macro's body, a magic, or text with an error. */
export function unresolvedUse(name: string, sources: readonly Source[], uses: readonly Use[]): Span | undefined {
  const known = new Set(uses.map(({ span }) => placeKey({ ...span, start: span.end })));
  for (const source of sources) {
    const { tokens } = tokenize(source);
    for (const [at, { kind, text, start, end }] of tokens.entries()) {
      // The name of a module, a fact or a command is no use of anything.
      const isLabel =
        ['module', 'open', 'as', 'fact'].includes(tokens[at - 1]?.kind) ||
        (tokens[at + 1]?.kind === ':' && ['run', 'check'].includes(tokens[at + 2]?.kind)) ||
        (tokens[at + 1]?.kind === '{' && ['run', 'check'].includes(tokens[at - 1]?.kind));
      const isUnknown = kind === 'name' && !isLabel && !known.has(placeKey({ source, start: end, end }));
      if (isUnknown && text.split('/').at(-1)!.split('$').includes(name)) return { source, start, end };
    }
  }
  return undefined;
}

/** An exercise whose sealed reference has the name. No edit can reach it there. */
export function sealedUse(name: string, segments: readonly ResolvedSegment[]): Span | undefined {
  return segments.find(({ segment }) => {
    if (!isMagic(segment, '%%exercise') || !isSealed(textOf(segment.body))) return false;
    const { tokens } = tokenize({ name: '', text: unseal(textOf(segment.body)) ?? '' });
    return tokens.some(({ text }) => text.split(/[/$]/).includes(name));
  })?.segment.span;
}
