// What a reader may predict of a cell's output, and whether it came true. Every front end uses the same words.
import { RESULT_MIME, type Result } from '../view/result/result.js';
import type { PredictionKind } from './lesson.js';

/** What the reader chose or typed. Empty for one who only asked to see the result. */
export type Prediction = string;

/** What the cell gave: its last verdict, or else its value. */
export type Actual = boolean | string | undefined;

export const VERDICTS = {
  run: ['There is an instance', 'There is no instance'],
  check: ['There is a counterexample', 'There is no counterexample'],
} as const;

export const REMARKS = { right: 'That is right.', wrong: 'The result is different.' } as const;

/** From the data of each of the cell's outputs, by MIME type. */
export function actualOf(outputs: readonly Readonly<Record<string, unknown>>[]): Actual {
  const result = outputs.findLast((data) => data[RESULT_MIME])?.[RESULT_MIME] as Partial<Result> | undefined;
  return result ? (result.satisfiable ?? undefined) : outputs.at(-1)?.['text/plain']?.toString();
}

/** Free text that differs from the value may still mean the same, so it is never called wrong. */
export function judgePrediction(
  kind: PredictionKind,
  prediction: Prediction,
  actual: Actual,
): 'right' | 'wrong' | undefined {
  const plain = (text: string): string => text.replace(/[\s{}]/g, '');
  if (kind === 'text') return typeof actual === 'string' && plain(actual) === plain(prediction) ? 'right' : undefined;
  if (typeof actual !== 'boolean') return undefined;
  return prediction === VERDICTS[kind][actual ? 0 : 1] ? 'right' : 'wrong';
}
