// A cell with no id is never deleted, so a long session would grow without end if those that are spent were kept.
import type { Source } from '../../syntax/source.js';
import { isMagic } from './cell.js';
import { startsAfresh, type ResolvedSegment } from './context.js';
import { claimsOf } from './replacement.js';

/** Commands matter only to `%model` and `%save`. */
const KEPT_COMMANDS = 50;

/** Without the other cells, the steps give the same context. */
export function sourcesThatMatter(all: readonly ResolvedSegment[]): Set<Source> {
  const reset = all.findLastIndex(startsAfresh);
  const segments = all.slice(Math.max(0, reset));
  const lasting = segments.filter(({ segment }) =>
    isMagic(segment, '%set', '%theme', '%forget', '%reset', '%load', '%%module'),
  );
  const asking = segments.filter(({ effect }) => effect.commands.length > 0).slice(-KEPT_COMMANDS);
  const { parts = [], shadowed = [] } = segments.at(-1)?.effect.context ?? {};
  return new Set([
    ...[...parts, ...shadowed].map(({ span }) => span.source),
    ...[...lasting, ...asking, ...segments.filter(holdsPlaceOfSig)].map(({ cell }) => cell.source),
    // `%forget` would fail with nothing to forget, and so spare the other names on its line.
    ...lasting.flatMap(({ effect }) => effect.removed.map(({ span }) => span.source)),
  ]);
}

/** The first declaration of a signature fixes its place in the model, even once it is replaced. */
function holdsPlaceOfSig({ effect: { added, removed } }: ResolvedSegment): boolean {
  const replaced = new Set(removed.map(({ key }) => key));
  return added.some((part) => part.kind === 'sig' && claimsOf(part).some(({ key }) => !replaced.has(key)));
}
