// A cell with no id is never deleted, so a long session would grow without end if those that are spent were kept.
import type { Source } from '../../syntax/source.js';
import { isMagic } from './cell.js';
import { startsAfresh, type Placed } from './context.js';
import { claimsOf } from './replacement.js';

/** Commands matter only to `%model` and `%save`. */
const KEPT_COMMANDS = 50;

/** Without the other cells, the steps give the same context. */
export function sourcesThatMatter(all: readonly Placed[]): Set<Source> {
  const reset = all.findLastIndex(startsAfresh);
  const steps = all.slice(Math.max(0, reset));
  const lasting = steps.filter(({ step }) => isMagic(step, '%set', '%theme', '%forget', '%reset', '%load', '%%module'));
  const asking = steps.filter(({ effect }) => effect.commands.length > 0).slice(-KEPT_COMMANDS);
  const { parts = [], covered = [] } = steps.at(-1)?.effect.context ?? {};
  return new Set([
    ...[...parts, ...covered].map(({ span }) => span.source),
    ...[...lasting, ...asking, ...steps.filter(holdsPlaceOfSig)].map(({ cell }) => cell.source),
    // `%forget` would fail with nothing to forget, and so spare the other names on its line.
    ...lasting.flatMap(({ effect }) => effect.removed.map(({ span }) => span.source)),
  ]);
}

/** The first declaration of a signature fixes its place in the model, even once it is replaced. */
function holdsPlaceOfSig({ effect: { added, removed } }: Placed): boolean {
  const replaced = new Set(removed.map(({ key }) => key));
  return added.some((part) => part.kind === 'sig' && claimsOf(part).some(({ key }) => !replaced.has(key)));
}
