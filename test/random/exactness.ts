// The property: however the engine is set, it lists exactly the instances that brute force finds.
import type { Engine, Search } from '../../src/engine/contract.js';
import { OPTIMISATIONS, type EngineOptions } from '../../src/engine/options.js';
import { canonicalForm } from '../../src/instance/canonical.js';
import type { Atom, Instance } from '../../src/instance/instance.js';
import { checkSource } from '../../src/model/check.js';
import type { Command, Model } from '../../src/model/model.js';
import { relationsOf, someTerm } from '../../src/model/walk.js';
import { bruteForce, type Everything } from './brute-force.js';

export type Judgement =
  | { readonly kind: 'ill-typed' | 'too large' }
  | { readonly kind: 'exact'; readonly instances: number }
  | { readonly kind: 'fault'; readonly what: string; readonly detail: string };

export interface Limits {
  /** Candidates for brute force to try. */
  readonly budget: number;
  /** Instances for the engine to list, in each setting. */
  readonly instances: number;
  readonly recursion?: number;
  /** False where no number can overflow, so that forbidding it must remove nothing. */
  readonly canOverflow?: boolean;
}

const WITHOUT = [[], OPTIMISATIONS, ...OPTIMISATIONS.map((optimisation) => [optimisation])];

const SETTINGS: readonly Partial<EngineOptions>[] = [
  ...WITHOUT.flatMap((without) => [{ without }, { without, symmetry: 0 }, { without, patience: 0 }]),
  { symmetry: 0, patience: 0 },
  { patience: 1 },
  { overflow: 'forbid', patience: 0 },
  { overflow: 'forbid' },
  { overflow: 'forbid', without: OPTIMISATIONS },
];

/** The default setting, one for slow commands, and two others that take turns. */
export function someSettings(turn: number): Partial<EngineOptions>[] {
  const others = SETTINGS.slice(1);
  return [
    SETTINGS[0],
    { patience: Number(turn % 4 === 3) },
    others[(2 * turn) % others.length],
    others[(2 * turn + 1) % others.length],
  ];
}

/** The literals that the command can reach, padded to the scope of `String`. */
function stringsOf(model: Model, command: Command): Atom[] {
  const strings = new Set<Atom>();
  const bounds = model.fields.flatMap(({ value }) =>
    value.kind === 'bounded' ? relationsOf(value.bound) : [value.definition],
  );
  const roots = [command.formula, ...model.facts.map(({ formula }) => formula), ...bounds];
  someTerm(roots, (term) => term.kind === 'string' && !strings.add(`"${term.value}"`), { throughCalls: true });
  const count = command.scope.sigs.find(({ sig }) => sig.builtin === 'String')?.count ?? 0;
  for (let index = 0; strings.size < count; index++) strings.add(`"String${index}"`);
  return [...strings];
}

function describe({ sigs, fields, trace }: Instance): string {
  const values = [...sigs, ...fields].map(
    ({ label, values }) => `${label} = ${values.map((tuples) => tuples.join(' ')).join(' | ')}`,
  );
  return `${values.join('; ')}${trace ? `; ${trace.length} states, back to ${trace.loop}` : ''}`;
}

function faultOf(next: () => Instance | undefined, expected: Everything, exact: boolean): string[] | undefined {
  const unseen = new Map(expected.instances);
  for (let instance = next(); instance; instance = next()) {
    const form = canonicalForm(instance);
    const isFirst = unseen.size === expected.instances.size;
    if (!expected.instances.has(form)) return ['an extra instance', describe(instance)];
    if (!unseen.delete(form)) return ['an instance twice', describe(instance)];
    if (exact && isFirst && expected.shortest && instance.trace?.length !== expected.shortest)
      return ['not a shortest trace', describe(instance)];
  }
  return exact && unseen.size > 0 ? ['a missing instance', describe([...unseen.values()][0])] : undefined;
}

/** The length, the atoms, and the tuples of fields, subset signatures and `var` signatures. */
function sizeOf({ sigs, fields, trace }: Instance): number[] {
  const atoms = new Set(sigs.filter(({ subsetOf }) => !subsetOf).flatMap(({ values }) => values.flat(2)));
  const counted = [...sigs.filter(({ subsetOf, variable }) => subsetOf || variable), ...fields];
  return [trace?.length ?? 1, atoms.size, counted.flatMap(({ values }) => values.flat()).length];
}

/** Goes on from an instance of brute force, whose atoms owe nothing to the engine's. */
function faultOfVariations(search: Search, { instances }: Everything): string[] | undefined {
  const all = [...instances.values()];
  const from = all[all.length >> 1];
  if (!from) return undefined;
  if (from.trace) {
    const configurationOf = ({ sigs, fields }: Instance): string => {
      const [staticSigs, staticFields] = [sigs, fields].map((each) => each.filter(({ variable }) => !variable));
      return canonicalForm({ sigs: staticSigs, fields: staticFields } as Instance);
    };
    const others = [...instances].filter(([, it]) => it !== from && configurationOf(it) === configurationOf(from));
    const expected = { instances: new Map(others) };
    const fault = faultOf(() => search.next({ kind: 'trace', from }), expected, true);
    if (fault) return [`${fault[0]} in a variation`, `${fault[1]}\nfrom ${describe(from)}`];
  }
  const [least] = all.map(sizeOf).sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
  const found = search.find({ kind: 'smallest', from });
  if (found.kind === 'instance' && found.smallest && `${sizeOf(found.instance)}` === `${least}`) return undefined;
  return ['not the smallest', `${JSON.stringify(found)} against ${least}`];
}

/** Judges the model's first command. Forbidding overflow may remove instances, and must add none. */
export function judge(engine: Engine, text: string, limits: Limits, settings = SETTINGS): Judgement {
  const { model, commands } = checkSource({ name: 'random.als', text });
  // `expect 1` only adds a way of finding the first instance, which a `patience` of 1 then takes at once.
  const command = commands[0]?.command && { ...commands[0].command, expect: true };
  if (!model || !command) return { kind: 'ill-typed' };
  const { budget, recursion = 0, canOverflow = true } = limits;
  let expected: Everything | undefined;
  for (const setting of settings) {
    let search;
    let fault: string[] | undefined;
    try {
      const current = (search = engine.search(model, command, { ...setting, recursion }));
      expected ??= bruteForce(model, command, {
        scopes: search.scopes,
        strings: stringsOf(model, command),
        recursion,
        budget,
      });
      if (!expected || expected.instances.size > limits.instances) return { kind: 'too large' };
      fault = faultOf(() => current.next(), expected, setting.overflow !== 'forbid' || !canOverflow);
      if (!fault && setting === settings[0]) {
        search.close();
        fault = faultOfVariations((search = engine.search(model, command, { ...setting, recursion })), expected);
      }
    } catch (error) {
      fault = [(error as Error).constructor.name, `${(error as Error).stack}`];
    } finally {
      search?.close();
    }
    if (fault) return { kind: 'fault', what: fault[0], detail: `${JSON.stringify(setting)}\n${fault[1]}` };
  }
  return { kind: 'exact', instances: expected!.instances.size };
}
