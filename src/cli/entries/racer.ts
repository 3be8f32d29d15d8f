// The thread that races a hard solve on a spare core: see src/engine/sat/race.ts.
import { workerData } from 'node:worker_threads';
import { loadCadical } from '../../engine/sat/cadical.js';
import { runRacer, type Racer } from '../../engine/sat/race.js';

void loadCadical().then((newSolver) => runRacer(workerData as Racer, newSolver));
