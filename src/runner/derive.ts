// Works out the functions with no parameters, so that a saved result can draw them with no kernel.
import { Evaluator, Interrupted } from '../instance/evaluator.js';
import type { InstanceValue } from '../instance/instance.js';
import { Refusal } from '../syntax/diagnostic.js';
import type { Jobs } from './jobs.js';

/** In polls of the evaluator and not in time, so that a result is the same on every machine. */
const POLLS_FOR_UNWANTED = 200;
const TUPLES_FOR_UNWANTED = 1000;

export function derive(job: Jobs['derive']['input'], shouldStop: () => boolean): InstanceValue[] {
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
