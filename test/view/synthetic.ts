import type { Instance, Tuple } from '../../src/instance/instance.js';

/** Atoms of four signatures and tuples of five fields, drawn from a seed. With `reach`, tuples join nearby atoms. */
export function randomInstance(atoms: number, tuples: number, seed = 1, reach = atoms): Instance {
  let state = seed * 7919;
  const below = (limit: number) => (state = (state * 48271) % 2147483647) % limit;
  const kinds = ['Host', 'Switch', 'Service', 'Account'];
  const atom = (index: number) => `${kinds[index % 4]}$${index >> 2}`;
  const names = ['link', 'owns', 'backup', 'trusts', 'route'];
  const values = names.map(() => new Map<string, Tuple>());
  for (let count = 0; count < tuples;) {
    const from = below(atoms);
    const tuple = [atom(from), atom((from + below(reach)) % atoms)];
    const field = values[below(names.length)];
    if (!field.has(tuple.join())) count++;
    field.set(tuple.join(), tuple);
  }
  const all = Array.from({ length: atoms }, (_, index) => [atom(index)]);
  return {
    bitwidth: 4,
    maxSeq: 4,
    strings: [],
    sigs: [
      { label: 'Thing', abstract: true, values: [all] },
      ...kinds.map((label, kind) => ({ label, parent: 'Thing', values: [all.filter((_, at) => at % 4 === kind)] })),
    ],
    fields: names.map((name, index) => ({
      label: `Thing.${name}`,
      name,
      owner: 'Thing',
      columns: [['Thing'], ['Thing']],
      values: [[...values[index].values()]],
    })),
    witnesses: [],
  };
}
