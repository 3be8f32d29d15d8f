// Holds back each result that the reader is to predict, and the text that gives it away. With no script, all is shown.
import type { PredictionKind } from '../../src/notebook/lesson.js';
import type { Actual } from '../../src/notebook/prediction.js';
import { PredictionPanel } from '../course/prediction.js';
import { keep, work } from './storage.js';

export function askForPredictions(): void {
  for (const cell of document.querySelectorAll<HTMLElement>('.cell[data-predict]')) {
    const id = cell.dataset.cell!;
    const actual = actualOf(cell);
    const revealing = [...document.querySelectorAll<HTMLElement>('[data-reveals]')].filter(
      ({ dataset }) => dataset.reveals === id,
    );
    const show = (): void => {
      const prediction = work.predictions[id];
      panel.update(prediction, actual);
      cell.classList.toggle('unpredicted', prediction === undefined);
      for (const each of revealing) each.classList.toggle('unrevealed', prediction === undefined);
    };
    const panel = new PredictionPanel(cell.dataset.predict as PredictionKind, (prediction) => {
      keep('predictions', id, prediction);
      show();
    });
    cell.firstElementChild?.after(panel.element);
    show();
  }
}

function actualOf({ dataset: { verdict, value } }: HTMLElement): Actual {
  return verdict === undefined ? value : verdict === 'true';
}
