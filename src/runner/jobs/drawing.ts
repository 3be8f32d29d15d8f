// Drawing results and diagrams, and working out the relations that a theme may draw.
import type { EngineOptions } from '../../engine/options.js';
import { Evaluator, Interrupted } from '../../instance/evaluator.js';
import type { Instance, InstanceValue } from '../../instance/instance.js';
import type { Fun, Model } from '../../model/model.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { diagramBundle, resultBundle, type Bundle, type Result, type Theme } from '../../view/index.js';
import type { JobContext } from '../jobs.js';

/** In polls of the evaluator and not in time, so that a result is the same on every machine. */
const POLLS_FOR_UNWANTED = 200;
const TUPLES_FOR_UNWANTED = 1000;

interface Derive {
  readonly instance: Instance;
  readonly options: EngineOptions;
  readonly funs: readonly Fun[];
  /** A function that is not among these labels is left out where it takes long. */
  readonly wanted: readonly string[];
}

export const drawingJobs = {
  draw: async ({ result }: { result: Result }): Promise<Bundle> => resultBundle(result),
  diagram: async ({ model, theme }: { model: Model; theme: Theme }): Promise<Bundle> => diagramBundle(model, theme),
  derive,
};

/** Evaluates the functions with no parameters, so that a saved result can draw them with no kernel. */
function derive(job: Derive, { control: { shouldStop } }: JobContext): InstanceValue[] {
  const { instance, options, funs, wanted } = job;
  return funs.flatMap(({ label, body }) => {
    const isWanted = wanted.includes(label);
    let polls = isWanted ? Infinity : POLLS_FOR_UNWANTED;
    const evaluator = new Evaluator(instance, { ...options, shouldStop: () => polls-- <= 0 || shouldStop() });
    try {
      const states = Array.from({ length: instance.trace?.length ?? 1 }, (_, at) => evaluator.evaluate(body, at));
      if (!isWanted && states.some((tuples) => tuples.length > TUPLES_FOR_UNWANTED)) return [];
      const variable = new Set(states.map((tuples) => JSON.stringify(tuples))).size > 1;
      return [
        { label, arity: body.type.arity, values: variable ? states : [states[0]], ...(variable && { variable }) },
      ];
    } catch (error) {
      if (error instanceof Refusal || (error instanceof Interrupted && !shouldStop())) return [];
      throw error;
    }
  });
}
