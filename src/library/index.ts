import type { Source } from '../syntax/source.js';
import boolean from './util/boolean.als?raw';
import graph from './util/graph.als?raw';
import integer from './util/integer.als?raw';
import natural from './util/natural.als?raw';
import ordering from './util/ordering.als?raw';
import relation from './util/relation.als?raw';
import seqrel from './util/seqrel.als?raw';
import sequence from './util/sequence.als?raw';
import sequniv from './util/sequniv.als?raw';
import ternary from './util/ternary.als?raw';
import time from './util/time.als?raw';

const TEXTS = { boolean, graph, integer, natural, ordering, relation, seqrel, sequence, sequniv, ternary, time };

const SOURCES = new Map<string, Source>(
  Object.entries(TEXTS).map(([name, text]) => [`util/${name}`, { name: `util/${name}`, text, library: true }]),
);

export const LIBRARY_PATHS: readonly string[] = [...SOURCES.keys()];

/** A built-in module by its path, such as "util/ordering". It is the same object each time, so it can key a cache. */
export function librarySource(path: string): Source | undefined {
  return SOURCES.get(path);
}
