// A trace, or the steps of a projection: the value of each changing relation in each frame.
import { keyOf } from '../collections.js';
import { framesOf } from '../plan/axes.js';
import { isInternal } from '../plan/catalogue.js';
import type { Plan } from '../plan/plan.js';
import { varies, type Relation } from '../plan/relations.js';
import type { Frame } from '../result/result.js';
import { compared, tabulated, type Compared } from './tables.js';

export interface Timeline {
  readonly relations: readonly Pick<Relation, 'label' | 'name'>[];
  readonly steps: readonly Step[];
  /** How many frames there are beyond these. */
  readonly leftOut: number;
}

export interface Step {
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

export function timelineOf(plan: Plan, limit: number): Timeline {
  const { instance, catalogue } = plan;
  const sigs = instance.sigs
    .filter((sig) => !sig.subsetOf && !isInternal(sig))
    .map(({ label, values }) => ({
      label,
      name: catalogue.sigName(label),
      rows: values.map((tuples) => tuples.map((tuple) => ({ tuple, when: [], rest: tuple }))),
    }));
  const others = tabulated(plan).filter(
    (relation) => !sigs.some((sig) => relation.kind === 'subset' && sig.label === relation.label),
  );
  const relations = [...sigs, ...others].filter(varies);
  const { frames, total } = framesOf(instance, plan.axes, limit);
  const steps = frames.map((frame): Step => {
    const pair = plan.frames(frame);
    return {
      frame,
      heading: headingOf(plan, frame),
      remark: remarkOn(plan, frame),
      looping: !!instance.trace && frame.state >= instance.trace.loop,
      follows: !!pair[1],
      values: relations.map((relation) => compared(relation, pair)),
    };
  });
  return { relations, steps, leftOut: total - frames.length };
}

function headingOf({ instance, catalogue, relations }: Plan, { state, projection }: Frame): string {
  const atoms = Object.values(projection).map((atom) => {
    const isAt = ({ kind, shown, rows }: Relation): boolean =>
      kind === 'witness' && shown && rows[0].length === 1 && keyOf(rows[0][0].tuple) === keyOf([atom]);
    return [catalogue.atomName(atom), ...relations.filter(isAt).map((witness) => witness.name)].join(' = ');
  });
  return [...(instance.trace ? [`State ${state}`] : []), ...atoms].join(', ');
}

function remarkOn({ instance: { trace } }: Plan, { state }: Frame): string | undefined {
  if (state + 1 === trace?.length) return state === trace.loop ? 'repeats forever' : `then back to state ${trace.loop}`;
  return state === trace?.loop ? 'the loop starts' : undefined;
}
