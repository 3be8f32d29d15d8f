// An instance that breaks one member of a conflict, and nothing else.
import type { CoreGranularity, Origin } from '../../engine/contract.js';
import type { Instance, InstanceRelation } from '../../instance/instance.js';
import type { Command } from '../../model/model.js';
import type { ExplainContext } from '../context.js';

interface NearMiss {
  readonly broken: Origin;
  readonly instance: Instance;
}

const MOST_TRIES = { short: 3, full: Infinity };

/** A near miss that breaks something else still shows what the command asked for, so the command comes last. */
const PREFERRED: readonly Origin['kind'][] = [
  'fact', 'fieldMultiplicity', 'fieldDisjoint', 'fieldBound', 'abstract', 'sigMultiplicity', 'command',
]; // prettier-ignore

/** Undefined where every try runs into another conflict, or out of budget. */
export function findNearMiss(
  inquiry: ExplainContext,
  command: Command,
  members: readonly Origin[],
): NearMiss | undefined {
  const breakable = PREFERRED.flatMap((kind) => members.filter((member) => member.kind === kind));
  for (const broken of breakable.slice(0, MOST_TRIES[inquiry.effort])) {
    const depth: CoreGranularity = broken.sig ? { kind: 'declarations', spare: 2 } : { kind: 'formulas' };
    const instance = inquiry.withBoard(command, depth, (board) =>
      inquiry.attempt(() => board.example(board.constraints.filter(({ key }) => key !== broken.key))),
    );
    if (instance && isWorthShowing(instance)) return { broken, instance };
  }
  return undefined;
}

/** An instance with nothing in it shows nothing, and one with an empty order breaks util/ordering too. */
function isWorthShowing({ sigs, fields }: Instance): boolean {
  if (sigs.some(({ order }) => order?.length === 0)) return false;
  const own = sigs.filter((sig) => !sig.library && !sig.enum && !sig.meta);
  const hasTuples = ({ values }: InstanceRelation): boolean => values.some((tuples) => tuples.length > 0);
  return own.some(hasTuples) || fields.some((field) => !field.private && hasTuples(field));
}
