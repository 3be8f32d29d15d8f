// Drawing results and diagrams, and working out the relations that a theme may draw.
import type { EngineOptions } from '../../engine/options.js';
import { Evaluator, Interrupted } from '../../instance/evaluator.js';
import type { Instance, InstanceRelation, InstanceValue } from '../../instance/instance.js';
import { pastDepth } from '../../instance/structure.js';
import type { Model } from '../../model/model.js';
import type { Numeric, Relation } from '../../model/terms.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { diagramBundle, resultBundle, type Bundle, type Result, type Theme } from '../../view/index.js';
import type { JobContext } from '../jobs.js';

/** In polls of the evaluator and not in time, so that a result is the same on every machine. */
const POLLS_FOR_UNWANTED = 200;
const TUPLES_FOR_UNWANTED = 1000;

/** A function with no parameters, or an expression of a theme. */
export interface Computed {
  readonly label: string;
  readonly body: Relation | Numeric;
}

interface Computation {
  readonly instance: Instance;
  readonly options: EngineOptions;
  readonly funs: readonly Computed[];
  /** The labels of those that the picture needs. Another is left out where it takes long, or needs a longer trace. */
  readonly wanted: readonly string[];
}

interface Derived {
  readonly instance: Instance;
  /** Why each wanted one that has no value has none. */
  readonly failures: readonly { readonly label: string; readonly message: string }[];
}

export const drawingJobs = {
  draw: async ({ result }: { result: Result }): Promise<Bundle> => resultBundle(result),
  diagram: async ({ model, theme }: { model: Model; theme: Theme }): Promise<Bundle> => diagramBundle(model, theme),
  compute,
};

/**
 * Adds the values of the functions to the instance, so that a saved result can draw them with no kernel.
 * A function that looks at the past may differ between the first passes through the loop. The trace is then
 * written out until it repeats: it is the same trace, with more states.
 */
function compute(job: Computation, { control: { shouldStop } }: JobContext): Derived {
  const { instance, options, funs, wanted } = job;
  const { length, loop } = instance.trace ?? { length: 1, loop: 0 };
  const period = length - loop;
  const failures: Derived['failures'][number][] = [];
  const signals = funs.flatMap(({ label, body }) => {
    const isWanted = wanted.includes(label);
    let polls = isWanted ? Infinity : POLLS_FOR_UNWANTED;
    const evaluator = new Evaluator(instance, { ...options, shouldStop: () => polls-- <= 0 || shouldStop() });
    try {
      const positions = instance.trace ? length + period * pastDepth(body, options.recursion ?? 0) : 1;
      const values = Array.from({ length: positions }, (_, at) =>
        body.sort === 'number' ? [[String(evaluator.evaluate(body, at))]] : evaluator.evaluate(body, at),
      );
      const isSame = (a: number, b: number): boolean => JSON.stringify(values[a]) === JSON.stringify(values[b]);
      while (values.length > length && isSame(values.length - 1, values.length - 1 - period)) values.pop();
      const isAffordable = values.length === length && values.every((tuples) => tuples.length <= TUPLES_FOR_UNWANTED);
      return isWanted || isAffordable ? [{ label, arity: body.sort === 'number' ? 1 : body.type.arity, values }] : [];
    } catch (error) {
      if (error instanceof Refusal && isWanted) failures.push({ label, message: error.message });
      if (error instanceof Refusal || (error instanceof Interrupted && !shouldStop())) return [];
      throw error;
    }
  });

  const longer = Math.max(length, ...signals.map(({ values }) => values.length));
  const unrolled = <T extends InstanceRelation>(relation: T, isSignal = false): T => {
    if (relation.values.length === 1 && !isSignal) return relation;
    const values = [...relation.values];
    while (values.length < longer) values.push(values[values.length - period]);
    return { ...relation, values };
  };
  const derived = signals.map((signal): InstanceValue => {
    const { values } = unrolled(signal, true);
    const variable = new Set(values.map((tuples) => JSON.stringify(tuples))).size > 1;
    return variable ? { ...signal, values, variable } : { ...signal, values: [values[0]] };
  });
  const whole = longer > length && {
    sigs: instance.sigs.map((sig) => unrolled(sig)),
    fields: instance.fields.map((field) => unrolled(field)),
    witnesses: instance.witnesses.map((witness) => unrolled(witness)),
    trace: { length: longer, loop: longer - period },
  };
  // An instance that was read from a file may have values of its own.
  const own = (instance.derived ?? []).filter(({ label }) => !funs.some((fun) => fun.label === label));
  const all = [...own.map((value) => unrolled(value)), ...derived];
  return { instance: { ...instance, ...whole, ...(all.length > 0 && { derived: all }) }, failures };
}
