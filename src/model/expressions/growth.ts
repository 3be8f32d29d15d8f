// Keeps expansion within its limits.
import type { Span } from '../../syntax/source.js';
import { expansionTooLarge, tooDeep } from '../advice/limit-errors.js';
import { MAX_EXPANSION, MAX_NESTING } from '../limits.js';
import type { Job } from '../names/symbols.js';

/** Counts `size` more nodes, `depth` levels deep. Past a limit it reports one error, and refuses from then on. */
export function mayGrow(job: Job, size: number, depth: number, span: Span): boolean {
  if (job.expansion === Infinity) return false;
  const { session } = job;
  job.expansion += size;
  session.deepest = Math.max(session.deepest, session.nesting + depth);
  if (job.expansion <= MAX_EXPANSION && session.nesting + depth <= MAX_NESTING) return true;
  const place = span.source.library ? (job.version.unit.part?.span ?? span) : span;
  job.version.log.error(job.expansion > MAX_EXPANSION ? expansionTooLarge(place) : tooDeep(place));
  job.expansion = Infinity;
  return false;
}
