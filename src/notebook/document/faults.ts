// What is wrong with a segment, as far as can be told without solving. The editor and a run of the cell say the same.
import { samePlace } from '../../explain/terms.js';
import type { Dependencies, Part, Report } from '../../model/api.js';
import { withoutRepeats } from '../../model/log.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { positionAt, type Span } from '../../syntax/source.js';
import type { Name } from '../../syntax/tree.js';
import { capitalised } from '../../util/wording.js';
import { isMagic } from './cell.js';
import { errorsIn, type Effect, type ResolvedSegment } from './context.js';
import { moduleOf } from './effects.js';
import { claimsOf, declaredIn, namesOf, usableNames } from './replacement.js';

const BLOCKERS_SHOWN = 3;

/** The editor asks again at each edit, for the cells above it too. */
const faultsByEffect = new WeakMap<Effect, readonly Diagnostic[]>();
const reportsByEffect = new WeakMap<Effect, readonly Report[]>();

/** Of the segment's syntax and of what it declares, but not of its commands. `document` is absent where it is not known. */
export function declarationFaults(
  resolved: ResolvedSegment,
  document: readonly ResolvedSegment[] | undefined,
): Diagnostic[] {
  const { segment, effect, cell } = resolved;
  if (errorsIn(effect.diagnostics).length > 0) {
    if (!faultsByEffect.has(effect)) faultsByEffect.set(effect, syntaxFaults(resolved));
    return [...faultsByEffect.get(effect)!];
  }
  if (!reportsByEffect.has(effect)) reportsByEffect.set(effect, reportsOf(resolved));
  const canWait = !isMagic(segment, '%%module') && !cell.mayFail;
  const faults = reportsByEffect
    .get(effect)!
    .flatMap((report) => (canWait ? withWaiting(report, resolved, document) : report.diagnostics));
  return [
    ...effect.diagnostics,
    ...errorsIn(faults),
    ...withoutRepeats(faults.filter(({ severity }) => severity !== 'error')),
  ];
}

function reportsOf({ segment, effect, module }: ResolvedSegment): Report[] {
  const parts = isMagic(segment, '%%module') ? declaredIn(moduleOf(segment).parsed) : effect.added;
  // A fault in a module that two opens reach is reported by each.
  const seen = new Set<Diagnostic>();
  return parts.map((part) => {
    const report = module.report(part);
    const diagnostics = report.diagnostics.filter((each) => !seen.has(each) && seen.add(each));
    return diagnostics.length === 0
      ? { ...report, diagnostics }
      : { ...report, diagnostics: module.withFixes(diagnostics) };
  });
}

function syntaxFaults({ segment, effect, module }: ResolvedSegment): readonly Diagnostic[] {
  if (segment.kind === 'expression') return module.withFixes(effect.diagnostics, { expression: segment.span });
  if (segment.kind === 'magic')
    return isMagic(segment, '%%module') ? module.withFixes(effect.diagnostics) : effect.diagnostics;
  const { header, opens, paragraphs } = segment.parsed;
  return module.withFixes(effect.diagnostics, { parts: [...(header ? [header] : []), ...opens, ...paragraphs] });
}

/** A name that is unknown so far is a warning, unless the document shows that it will never come. */
function withWaiting(
  report: Report,
  resolved: ResolvedSegment,
  document: readonly ResolvedSegment[] | undefined,
): Diagnostic[] {
  const { part, diagnostics, unknown } = report;
  return diagnostics.map((diagnostic) => {
    const { code, span } = diagnostic;
    const name = code === 'unknown-name' && unknown.find((each) => samePlace(each.span, span));
    if (!name || span.source !== part.span.source) return diagnostic;
    const waits = `${capitalised(describePart(part))} waits for \`${name.text}\``;
    const warning = { severity: 'warning', code: 'waits-for-name' } as const;
    if (!document) {
      const advice = diagnostic.message.split('\n').slice(1);
      return { ...diagnostic, ...warning, message: [`${waits}, which is not declared yet.`, ...advice].join('\n') };
    }
    const here = document.indexOf(resolved);
    const declarer = document.find((later, at) => at > here && supplies(later, name));
    return declarer
      ? { ...warning, message: `${waits}, which ${declarer.cell.source.name} declares.`, span }
      : diagnostic;
  });
}

function supplies(resolved: ResolvedSegment, { text }: Name): boolean {
  const { segment, effect } = resolved;
  const parts = segment.kind === 'paragraphs' ? declaredIn(segment.parsed) : effect.added;
  const name = text.replace(/^this\//, '');
  if (parts.some((part) => usableNames(part).includes(name))) return true;
  if (!effect.added.some(({ kind }) => kind === 'open' || kind === 'module')) return false;
  return resolved.module.declarations().some((declared) => declared.name === name || declared.label === name);
}

/** Refuses a command or an expression because something that it depends on does not check. */
export function blockedBy({ blockers }: Dependencies, subject: string, span: Span): Diagnostic {
  const causes = blockers.slice(0, BLOCKERS_SHOWN).map(({ part, diagnostics, unknown }) => {
    const [error] = errorsIn(diagnostics);
    const place = error?.span ?? part.span;
    const fault = unknown.length > 0 ? `waits for \`${unknown[0].text}\`` : 'has an error';
    return { span: place, text: `${describePart(part)} (${placeOf(place)}) ${fault}`, message: error?.message ?? '' };
  });
  const awaited = blockers[0]?.unknown[0]?.text;
  const remedy = awaited ? `Declare \`${awaited}\` above this, correct the declaration` : 'Correct the declaration';
  const more = blockers.length - causes.length;
  return {
    severity: 'error',
    code: 'model-does-not-check',
    message: [
      `${subject} is refused: ${causes.map(({ text }) => text).join(', and ')}.`,
      ...(more > 0 ? [`${more} more ${more === 1 ? 'declaration does' : 'declarations do'} not check.`] : []),
      `${remedy}, or remove it with \`%forget ${forgettable(blockers[0]?.part)}\`.`,
    ].join('\n'),
    span,
    related: causes.map(({ span, message }) => ({ span, message: message.split('\n')[0] })),
  };
}

function forgettable(part: Part | undefined): string {
  if (!part) return 'NAME';
  const [name = part.span.source.name] = claimsOf(part).flatMap((claim) => namesOf(claim, part));
  return name;
}

/** Such as "cell 3, line 2". */
export function placeOf({ source, start }: Span): string {
  return `${source.name}, line ${positionAt(source, start).line}`;
}

/** Such as "fact `acyclic`" or "a fact". */
export function describePart(part: Part): string {
  const names = claimsOf(part).flatMap(({ name }) => name || []);
  const kind = part.kind === 'macro' ? 'let' : part.kind === 'broken' ? 'declaration' : part.kind;
  return names.length > 0 ? `${kind} \`${names.join(', ')}\`` : `${kind === 'assert' ? 'an' : 'a'} ${kind}`;
}
