// Which segment's instance a segment shows, or works in.
import type { ResolvedSegment } from '../document/context.js';

/** These show another instance, or another state, of the query above. */
export const STEPPING_MAGICS = new Set(['%next', '%previous', '%show', '%shrink']);

/** The segment that asked the query which the anchor shows, and the stepping magics from there down. */
export function lineageOf({ anchor }: ResolvedSegment): { origin?: ResolvedSegment; navigations: ResolvedSegment[] } {
  const navigations: ResolvedSegment[] = [];
  let origin = anchor;
  for (; origin?.segment.kind === 'magic' && STEPPING_MAGICS.has(origin.segment.name); origin = origin.anchor) {
    navigations.push(origin);
  }
  return { origin, navigations: navigations.reverse() };
}
