// How the cells of a lesson belong together: predictions, and answers with their exercises. Front ends load this at
// start-up, so it imports nothing heavy.
import { isExercise } from './queries/seal.js';

interface LessonCell {
  readonly type: string;
  readonly source: string;
  readonly tags?: readonly string[];
}

/** `run` and `check` ask for that command's verdict, and `text` for anything. */
export type PredictionKind = 'run' | 'check' | 'text';

/** Undefined unless the reader is to predict the cell's output. */
export function predictionOf({ type, source, tags = [] }: LessonCell): PredictionKind | undefined {
  if (type !== 'code') return undefined;
  if (!tags.includes('predict-verdict')) return tags.includes('predict') ? 'text' : undefined;
  const verbs = source.replace(/\/\/.*|--.*|\/\*[^]*?\*\//g, '').match(/\b(run|check)\b/g);
  return (verbs?.at(-1) as 'run' | 'check' | undefined) ?? 'text';
}

/** Such a cell gives away the nearest prediction above it, and is hidden until that is made. */
export function revealsPrediction({ tags = [] }: LessonCell): boolean {
  return tags.includes('reveal');
}

/** By the index of each answer's cell: the index of the exercise that checks it, which is the next code cell. */
export function exercisesByAnswer(cells: readonly LessonCell[]): Map<number, number> {
  const exercises = new Map<number, number>();
  let answer: number | undefined;
  for (const [index, { type, source, tags }] of cells.entries()) {
    if (type !== 'code' || tags?.includes('solution')) continue;
    if (!isExercise(source)) answer = index;
    else if (answer !== undefined && !exercises.has(answer)) exercises.set(answer, index);
  }
  return exercises;
}
