// The script of a published page that has no engine.
import { followReading } from './contents.js';
import { publishedResults } from './results.js';

publishedResults(document);
followReading();
