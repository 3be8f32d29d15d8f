// Completion: names with their types, keywords, atoms, magics and their words.
import type { Instance } from '../../instance/instance.js';
import { namesOf } from '../../instance/values.js';
import { LIBRARY_PATHS } from '../../library/index.js';
import type { CheckedModule, Declared } from '../../model/api.js';
import { topOf } from '../../model/types.js';
import { relationsOf } from '../../model/walk.js';
import { tokenize } from '../../syntax/lexer.js';
import { CLOSER_OF, isCloser, KEYWORDS } from '../../syntax/token.js';
import { THEME_KEYWORDS } from '../../view/theme/theme.js';
import type { Completion, Completions, CursorRequest } from '../api.js';
import type { MagicSegment } from '../document/cell.js';
import { claimsOf, namesOf as forgettableNames } from '../document/replacement.js';
import { OPTION_NAMES } from '../document/settings.js';
import { MAGICS } from '../execute/magics/table.js';
import { instanceAtHand } from '../results/current.js';
import { VARIATIONS } from '../results/navigation.js';
import type { SegmentContext, Session } from '../results/session.js';
import { magicAt, moduleFor, siteAt, wordAt } from './cursor.js';

const MAX_MATCHES = 200;

const words = (type: string, texts: readonly string[]): Completion[] => texts.map((text) => ({ text, type }));

export async function complete(session: Session, request: CursorRequest): Promise<Completions> {
  const { code } = request;
  const word = wordAt(request);
  const { cursor } = word;
  const lineBefore = code.slice(code.lastIndexOf('\n', word.start - 1) + 1, word.start);
  const percents = /^\s*(%%?)$/.exec(lineBefore)?.[1] ?? '';
  const start = word.start - percents.length;
  const candidates = percents
    ? MAGICS.map(({ name, takes }) => ({ text: name, type: 'magic', signature: takes }))
    : await candidatesAt(session, { ...request, cursor }, start, lineBefore);
  return matching(candidates, code, start, cursor);
}

/** For the evaluator line of a result, which has an expression and its own instance. */
export function completeExpression(site: SegmentContext, instance: Instance, code: string, at: number): Completions {
  const { start, cursor } = wordAt({ code, cursor: at });
  const { module } = site.resolved;
  const { tokens } = tokenize({ name: '', text: code.slice(0, start) });
  const [left, previous] = [undefined, undefined, ...tokens.slice(0, -1)].slice(-2);
  const isQualified = code.slice(start, cursor).includes('/');
  const offer = (names: readonly Declared[]): Completion[] => names.map((each) => completionOf(each, isQualified));
  const declared = namesIn(module).filter(({ kind }) => kind !== 'assert');
  const variables = tokens.filter(({ kind }, index) => kind === 'name' && /^[:,]$/.test(tokens[index + 1].kind));
  const own = words(
    'variable',
    variables.map(({ text }) => text).filter((text) => !declared.some(({ name }) => name === text)),
  );
  const candidates =
    previous?.kind === '.'
      ? [...offer(afterDot(module, declared, left?.text.replace(/\$\d+$/, ''))), ...own, ...atomsOf(instance)]
      : [...own, ...offer(declared), ...atomsOf(instance), ...words('keyword', KEYWORDS)];
  return matching(candidates, code, start, cursor);
}

function matching(candidates: readonly Completion[], code: string, start: number, cursor: number): Completions {
  const typed = code.slice(start, cursor);
  const exact = candidates.filter(({ text }) => text.startsWith(typed));
  const matches =
    exact.length > 0 ? exact : candidates.filter(({ text }) => text.toLowerCase().startsWith(typed.toLowerCase()));
  const first = new Map<string, Completion>();
  for (const match of matches) if (!first.has(match.text)) first.set(match.text, match);
  return { start, end: cursor, matches: [...first.values()].slice(0, MAX_MATCHES) };
}

async function candidatesAt(
  session: Session,
  request: CursorRequest,
  start: number,
  lineBefore: string,
): Promise<Completion[]> {
  const { code, cursor } = request;
  const { tokens, comments } = tokenize({ name: '', text: code.slice(0, cursor) });
  if (comments.at(-1)?.end === cursor && !code.slice(0, cursor).endsWith('*/')) return [];
  // With a name at the cursor and its brackets closed, a half-typed paragraph parses, and its variables are known.
  const filled =
    start === cursor && !/^\s*%/.test(lineBefore) ? `${code.slice(0, cursor)}x${code.slice(cursor)}` : code;
  const edited = withBracketsClosed(filled);
  const site = await siteAt(session, request, edited);
  if (!site) return words('keyword', KEYWORDS);
  if (/\bopen\s+$/.test(lineBefore))
    return words('module', [...site.resolved.effect.context.modules.keys(), ...LIBRARY_PATHS]);

  const module = moduleFor(site);
  const magic = magicAt(site.resolved, cursor, edited);
  const own = magic && magicWords(site, magic, lineBefore.trim().split(/\s+/).slice(1));
  if (own) return own;
  const [left, previous] = [
    undefined,
    undefined,
    ...tokens.filter(({ end, kind }) => kind !== 'end' && end <= start),
  ].slice(-2);
  const isQualified = code.slice(start, cursor).includes('/');
  const offer = (names: readonly Declared[]): Completion[] => names.map((each) => completionOf(each, isQualified));
  const declared = namesIn(module);
  const ofKind = (...kinds: string[]): Declared[] => declared.filter(({ kind }) => kinds.includes(kind));
  if (previous?.kind === 'check') return offer(ofKind('assert'));
  if (previous?.kind === 'run' || magic?.name === '%compare') return offer(ofKind('pred', 'fun'));
  if (previous?.kind === 'extends') return offer(ofKind('sig'));

  const { cell, segment } = site.resolved;
  const usable = [...module.localsAt(cell.source, start), ...declared.filter(({ kind }) => kind !== 'assert')];
  if (previous?.kind !== '.') {
    return [
      ...offer(usable),
      ...(segment.kind === 'paragraphs' ? [] : atomsOf(instanceAtHand(site))),
      ...words('keyword', KEYWORDS),
    ];
  }
  return offer(afterDot(module, usable, left?.text));
}

/** Fields first, and where the type of the name before the dot is known, only what can be joined to it. */
function afterDot(module: CheckedModule, usable: readonly Declared[], left: string | undefined): Declared[] {
  const fieldsFirst = [...usable.filter(({ kind }) => kind === 'field'), ...usable];
  const [receiver, rival] = usable.filter(({ name }) => name === left);
  const isKnown = receiver?.type && (!rival || receiver.kind === 'variable');
  return isKnown ? fieldsFirst.filter(joinsWith(module, receiver.type)) : fieldsFirst;
}

/** Given the printed type of what is before the dot. It compares only top-level signatures, so it errs towards offering. */
function joinsWith(module: CheckedModule, leftType: string): (candidate: Declared) => boolean {
  const tops = new Map(module.model().sigs.map((sig) => [sig.label, topOf(sig).label]));
  const topsOf = (labels: readonly string[]): string[] =>
    labels.map((label) => tops.get(label) ?? label.replace('seq/', ''));
  const left = productsOf(leftType);
  const ends = topsOf(left.flatMap((columns) => columns.slice(-1)));
  const meets = (labels: readonly string[]): boolean =>
    ends.includes('univ') || topsOf(labels).some((label) => label === 'univ' || ends.includes(label));

  return ({ kind, name, type }) => {
    if (kind === 'macro') return true;
    const callables = kind === 'pred' || kind === 'fun' ? module.callables(name) : [];
    // A call takes all that stands before the dot as its first argument.
    const firsts = callables.flatMap(({ parameters }) => parameters.slice(0, 1).map(({ bound }) => relationsOf(bound)));
    if (firsts.some((sets) => meets(sets.at(-1)!.type.products.map((product) => product.at(-1)!.label)))) return true;
    if (firsts.length > 0 && firsts.length === callables.length) return false;
    const right = productsOf(type ?? '').filter((columns) => columns.length + left[0].length > 2);
    return right.length > 0 && meets(right.map(([first]) => first));
  };
}

function productsOf(type: string): string[][] {
  return type.split(' + ').map((product) => product.split(' -> '));
}

function withBracketsClosed(code: string): string {
  const closers: string[] = [];
  for (const { kind } of tokenize({ name: '', text: code }).tokens) {
    const closer = CLOSER_OF[kind];
    if (closer) closers.unshift(closer);
    else if (isCloser(kind)) closers.shift();
  }
  return closers.length > 0 ? `${code}\n${closers.join('')}` : code;
}

function completionOf({ name, label, kind, type, signature }: Declared, isQualified = false): Completion {
  const text = isQualified ? label : name;
  return { text, type: kind, signature: kind === 'field' || kind === 'variable' ? (type ?? signature) : signature };
}

/** The user's own come first. */
function namesIn(module: CheckedModule): Declared[] {
  const rank = ({ span }: Declared): number => (span.source.library ? 1 : 0);
  return module.declarations().toSorted((a, b) => rank(a) - rank(b));
}

function atomsOf(instance: Instance | undefined): Completion[] {
  if (!instance) return [];
  const { atoms, witnesses } = namesOf(instance);
  return [...words('atom', [...atoms]), ...words('witness', [...witnesses.keys()])];
}

/** Undefined for a magic that takes Alloy text. */
function magicWords(site: SegmentContext, { name }: MagicSegment, before: readonly string[]): Completion[] | undefined {
  const { parts, modules } = site.resolved.effect.context;
  const isFirst = before.length === 0;
  switch (name) {
    case '%type':
    case '%why':
    case '%compare':
    case '%find':
    case '%%exercise':
      return undefined;
    case '%next':
      return words('keyword', isFirst ? VARIATIONS.filter((word) => word !== 'smallest') : []);
    case '%show':
      return words('keyword', isFirst ? ['state'] : []);
    case '%help':
      return words(
        'magic',
        MAGICS.map((magic) => magic.name.replaceAll('%', '')),
      );
    case '%set':
      return words('keyword', isFirst ? OPTION_NAMES : before[0] === 'overflow' ? ['wrap', 'forbid'] : ['off']);
    case '%forget': {
      const names = parts.flatMap((part) =>
        claimsOf(part).flatMap((claim) => forgettableNames(claim, part).slice(0, 1)),
      );
      return words('name', [...names, ...modules.keys()]);
    }
    case '%theme': {
      if (isFirst) return words('keyword', [...THEME_KEYWORDS.keys()]);
      const drawn = namesIn(site.resolved.module).filter(({ kind }) => kind === 'sig' || kind === 'field');
      const derived = words(
        'fun',
        site.resolved.module.derived().map(({ label }) => label),
      );
      return [
        ...drawn.map((each) => completionOf(each)),
        ...derived,
        ...words('keyword', THEME_KEYWORDS.get(before[0]) ?? []),
      ];
    }
    default:
      return [];
  }
}
