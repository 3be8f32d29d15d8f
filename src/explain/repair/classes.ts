// Sorts answers into classes that agree with each other within the scope. The solver is asked only about two answers
// that no instance found so far tells apart.
import type { Control, Engine } from '../../engine/contract.js';
import type { EngineOptions } from '../../engine/options.js';
import { Evaluator, valueText } from '../../instance/evaluator.js';
import type { Instance } from '../../instance/instance.js';
import type { Model } from '../../model/model.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { argumentsFor, callOf, differences, type Callable, type Comparison } from './difference.js';

export interface Classification extends Omit<Comparison, 'answer'> {
  readonly model: Model;
  readonly options: EngineOptions;
  readonly answers: readonly Callable[];
}

/** For each answer, the index of the first that it agrees with. */
export function equivalenceClasses(job: Classification, engine: Engine, control: Control): number[] {
  const { model, answers, span } = job;
  const { parameters } = job.reference;
  const options = { ...job.options, overflow: 'wrap', lively: false, smallest: false } as const;
  const evaluators: Evaluator[] = [];
  const values = answers.map((): string[] => []);

  function valueIn(answer: number, example: number): string {
    if (values[answer][example] === undefined) {
      const evaluator = evaluators[example];
      const call = callOf(answers[answer], argumentsFor(parameters, span), span);
      let text = '';
      evaluator.forEachBinding(parameters, 0, evaluator.unbound, (bindings) => {
        text += valueText(evaluator.evaluate(call, 0, bindings));
      });
      values[answer][example] = text;
    }
    return values[answer][example];
  }

  function differenceOf(one: number, other: number): Instance | undefined {
    const reference = answers[other];
    for (const command of differences(
      { ...job, answer: answers[one], reference, forbidsOverflow: false },
      parameters,
    )) {
      const search = engine.search(model, command, options, control);
      try {
        const instance = search.next();
        if (instance) return instance;
      } finally {
        search.close();
      }
    }
    return undefined;
  }

  function agree(one: number, other: number): boolean {
    try {
      if (evaluators.some((_, example) => valueIn(one, example) !== valueIn(other, example))) return false;
      const instance = differenceOf(one, other);
      if (instance) evaluators.push(new Evaluator(instance, { ...options, shouldStop: control.shouldStop }));
      return !instance;
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  }

  const firsts: number[] = [];
  return answers.map((_, answer) => {
    const first = firsts.find((other) => agree(answer, other));
    if (first === undefined) firsts.push(answer);
    return first ?? answer;
  });
}
