// Answers a segment that declares something: its faults, or one quiet line.
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { errorsIn, type Effect } from '../document/context.js';
import { CellFailure } from '../document/failure.js';
import { declarationFaults, describePart, placeOf } from '../document/faults.js';
import { claimsOf, type DeclaredName } from '../document/replacement.js';
import type { ExecutionContext } from '../results/session.js';

const NAMES_SHOWN = 12;

/** Throws where it has an error, and shows its warnings otherwise. */
export function checkDeclarations(run: ExecutionContext): void {
  const faults = declarationFaults(run.resolved, run.inDocument ? run.segments : undefined);
  const errors = errorsIn(faults);
  if (errors.length > 0) throw new CellFailure(errors);
  run.display.warn([...faults, ...breakages(run)]);
}

/** Declarations above that checked until this segment took away what they use. */
function breakages({ resolved, segments }: ExecutionContext): Diagnostic[] {
  const { removed, added, context } = resolved.effect;
  const before = removed.length > 0 && segments[segments.indexOf(resolved) - 1];
  if (!before) return [];
  const old = new Set(before.effect.context.parts);
  const faulty = context.parts.flatMap((part) => {
    const error = old.has(part) && !added.includes(part) && errorsIn(resolved.module.report(part).diagnostics)[0];
    return error ? { part, error } : [];
  });
  return faulty.flatMap(({ part, error }) => {
    if (errorsIn(before.module.report(part).diagnostics).length > 0) return [];
    const message = `After this, ${describePart(part)} (${placeOf(error.span)}) no longer checks.\n${error.message}`;
    return [{ severity: 'warning', code: 'breaks-declaration', message, span: error.span }];
  });
}

/** Such as "sig `A`, `B`; pred `p`; 2 facts". */
export function declaredText({ added }: Pick<Effect, 'added'>): string {
  const groups = new Map<string, DeclaredName[]>();
  for (const claim of added.flatMap(claimsOf)) {
    const kind = claim.kind === 'macro' ? 'let' : claim.kind;
    if (kind !== 'module') groups.set(kind, [...(groups.get(kind) ?? []), claim]);
  }
  const phrases = [...groups].map(([kind, claims]) => {
    const names = [...new Set(claims.flatMap(({ name }) => name || []))];
    const unnamed = claims.filter(({ name }) => !name).length;
    if (names.length === 0) return unnamed === 1 ? `1 ${kind}` : `${unnamed} ${kind}s`;
    return `${kind} ${listed(
      names.map((name) => `\`${name}\``),
      unnamed,
    )}`;
  });
  return phrases.join('; ') || 'nothing';
}

/** The quiet line of a cell of declarations. */
export function summaryOf({ added }: Effect): string {
  const opened = added.filter(({ kind }) => kind === 'open').flatMap(claimsOf);
  const others = added.filter(({ kind }) => kind !== 'open');
  const declared = `Declared ${declaredText({ added: others })}.`;
  if (opened.length === 0) return declared;
  return `Opened ${listed(opened.map(({ name }) => `\`${name}\``))}.${others.length > 0 ? ` ${declared}` : ''}`;
}

/** Such as "`A` from cell 1, `p` from cell 2". */
export function removedText({ removed }: Effect, withAll = false): string {
  // To open a module again, or to repeat an unnamed fact, changes nothing.
  const told = removed.filter(({ name, key }) => withAll || (name && key !== `open ${name}`));
  const phrase = ({ name, kind, span }: DeclaredName): string =>
    `${name ? `\`${name}\`` : `the ${kind === 'broken' ? 'failed declarations' : kind}`} from ${span.source.name}`;
  return listed([...new Set(told.map(phrase))]);
}

export function replacesText(effect: Effect): string {
  const removed = removedText(effect);
  return removed && `Replaces ${removed}.`;
}

function listed(items: readonly string[], others = 0): string {
  const more = others + Math.max(0, items.length - NAMES_SHOWN);
  return items.slice(0, NAMES_SHOWN).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
