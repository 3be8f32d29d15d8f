// The script of a published page that has no engine.
import { followReading } from './contents.js';
import { askForPredictions } from './predictions.js';
import { publishedResults } from './results.js';

askForPredictions();
publishedResults(document);
followReading();
