// Fixes for diagnostics. Each is applied and checked before it is offered.
import type { Diagnostic, Fix } from '../../syntax/diagnostic.js';
import { applyEdit, excerpts, touches, type LooseText, type Surroundings } from './trial.js';

export type { LooseText, Surroundings } from './trial.js';

/** The same diagnostics in the same order, with only those fixes that get past them. */
export function withTriedFixes(
  diagnostics: readonly Diagnostic[],
  model: Surroundings,
  loose?: LooseText,
): readonly Diagnostic[] {
  if (!diagnostics.some(({ fixes }) => fixes?.length)) return diagnostics;
  const excerptAt = excerpts(model, loose);
  const works = ({ span, code }: Diagnostic, fix: Fix): boolean => {
    const [start, end] = [Math.min(span.start, fix.span.start), Math.max(span.end, fix.span.end)];
    const excerpt = excerptAt({ ...span, start, end });
    if (!excerpt) return true;
    const offset = excerpt.span.start;
    const edit = { start: fix.span.start - offset, end: fix.span.end - offset, text: fix.replacement };
    const place = { start: span.start - offset, end: span.start - offset };
    const left = excerpt.check(applyEdit(excerpt.text, edit)).diagnostics;
    return !left.some((each) => each.code === code && touches(each.span, place));
  };
  return diagnostics.map((each) => ({ ...each, fixes: each.fixes?.filter((fix) => works(each, fix)) }));
}
