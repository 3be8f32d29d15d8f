import { expect, it } from 'vitest';
import { canonicalForm } from '../../src/instance/canonical.js';
import type { Instance } from '../../src/instance/instance.js';
import { Refusal } from '../../src/syntax/diagnostic.js';
import { generateModel } from '../random/generator.js';
import { engine, outcomeOf } from './support.js';

const MOST_INSTANCES = 60;

/** Atoms first, then tuples. */
function sizeOf({ sigs, fields }: Instance) {
  const count = (relations: readonly { values: Instance['sigs'][number]['values'] }[]) =>
    relations.reduce((sum, { values }) => sum + values[0].length, 0);
  const atoms = count(sigs.filter((sig) => !sig.parent && !sig.subsetOf));
  return 10_000 * atoms + count([...sigs.filter((sig) => sig.subsetOf), ...fields]);
}

function instancesOf(text: string, smallest: boolean) {
  const outcome = outcomeOf(text);
  if (!outcome) return [];
  const search = engine.search(outcome.model, outcome.command, { smallest });
  const instances: Instance[] = [];
  for (let next; instances.length <= MOST_INSTANCES && (next = search.next());) instances.push(next);
  search.close();
  return instances;
}

it('gives a smallest instance first, and then all the others', () => {
  let compared = 0;
  for (let seed = 0; seed < 80; seed++) {
    const text = generateModel(seed, { tiny: true, temporal: false });
    try {
      const plain = instancesOf(text, false);
      if (plain.length < 2 || plain.length > MOST_INSTANCES) continue;
      const smallestFirst = instancesOf(text, true);
      expect(sizeOf(smallestFirst[0]), text).toBe(Math.min(...plain.map(sizeOf)));
      expect(smallestFirst.map(canonicalForm).sort(), text).toEqual(plain.map(canonicalForm).sort());
      compared++;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  expect(compared).toBeGreaterThan(15);
});
