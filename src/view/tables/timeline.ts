// The frames of a trace or a projection, with the value of each changing relation in each.
import { keyOf } from '../collections.js';
import { framesOf } from '../plan/axes.js';
import { isInternal } from '../plan/catalogue.js';
import type { Plan } from '../plan/plan.js';
import { varies, type Relation } from '../plan/relations.js';
import type { Frame } from '../result/result.js';
import { compared, tabulated, type Compared } from './tables.js';

export type ChangingRelation = Pick<Relation, 'label' | 'name' | 'rows'> & { readonly kind: Relation['kind'] | 'sig' };

export interface Timeline {
  readonly relations: readonly ChangingRelation[];
  readonly entries: readonly TimelineEntry[];
  /** How many frames there are beyond these. */
  readonly leftOut: number;
}

export interface TimelineEntry {
  readonly frame: Frame;
  readonly heading: string;
  /** Where the loop of a trace starts and ends. */
  readonly remark?: string;
  readonly looping: boolean;
  /** Changes are marked, since there is a frame before it. */
  readonly follows: boolean;
  /** For each relation. */
  readonly values: readonly (readonly Compared[])[];
}

/** The signatures and other relations in which frames may differ. */
export function changingRelations(plan: Plan): ChangingRelation[] {
  const sigs = plan.instance.sigs
    .filter((sig) => !sig.subsetOf && !isInternal(sig))
    .map(({ label, values }) => ({
      kind: 'sig' as const,
      label,
      name: plan.catalogue.sigName(label),
      rows: values.map((tuples) => tuples.map((tuple) => ({ tuple, when: [], rest: tuple }))),
    }));
  const others = tabulated(plan).filter(
    (relation) => !sigs.some((sig) => relation.kind === 'subset' && sig.label === relation.label),
  );
  return [...sigs, ...others].filter(varies);
}

/** Its name, or its label where another has the same name. */
export function titleOf({ name, label }: ChangingRelation, all: readonly ChangingRelation[]): string {
  return name && all.filter((other) => other.name === name).length === 1 ? name : label;
}

/** `loops` is false for a single step, whose trace has a loop only because every trace must. */
export function timelineOf(plan: Plan, limit: number, loops = true): Timeline {
  const trace = loops ? plan.instance.trace : undefined;
  const relations = changingRelations(plan);
  const { frames, total } = framesOf(plan.instance, plan.axes, limit);
  const entries = frames.map((frame): TimelineEntry => {
    const pair = plan.frames(frame);
    return {
      frame,
      heading: headingOf(plan, frame),
      remark: trace && remarkOn(trace, frame),
      looping: !!trace && frame.state >= trace.loop,
      follows: !!pair[1],
      values: relations.map((relation) => compared(relation, pair)),
    };
  });
  return { relations, entries, leftOut: total - frames.length };
}

function headingOf({ instance, catalogue, relations }: Plan, { state, projection }: Frame): string {
  const atoms = Object.values(projection).map((atom) => {
    const isAt = ({ kind, shown, rows }: Relation): boolean =>
      kind === 'witness' && shown && rows[0].length === 1 && keyOf(rows[0][0].tuple) === keyOf([atom]);
    return [catalogue.atomName(atom), ...relations.filter(isAt).map((witness) => witness.name)].join(' = ');
  });
  return [...(instance.trace ? [`State ${state}`] : []), ...atoms].join(', ');
}

function remarkOn({ length, loop }: { length: number; loop: number }, { state }: Frame): string | undefined {
  if (state + 1 === length) return state === loop ? 'repeats forever' : `then back to state ${loop}`;
  return state === loop ? 'the loop starts' : undefined;
}
