// Every instance of a command, found by trying each value of each relation and asking the evaluator.
import type { UsedScopes } from '../../src/engine/contract.js';
import { canonicalForm } from '../../src/instance/canonical.js';
import type { Atom, Instance, InstanceField, InstanceSig, Tuple } from '../../src/instance/instance.js';
import { largestInteger, smallestInteger } from '../../src/instance/integers.js';
import { brokenConstraint } from '../../src/instance/verify.js';
import type { Command, Field, Model, Sig } from '../../src/model/model.js';

export interface Everything {
  /** By canonical form, each as its shortest lasso. */
  readonly instances: ReadonlyMap<string, Instance>;
  /** The length of a shortest trace. */
  readonly shortest?: number;
}

export interface BruteForceOptions {
  readonly scopes: UsedScopes;
  readonly strings: readonly Atom[];
  readonly recursion?: number;
  /** How many candidates to try before giving up. */
  readonly budget: number;
}

class OverBudget extends Error {}

function* choices<T>(options: readonly (readonly T[])[]): Generator<T[]> {
  if (options.length === 0) return yield [];
  for (const rest of choices(options.slice(1))) for (const first of options[0]) yield [first, ...rest];
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const isUnder = (sig: Sig | undefined, above: Sig): boolean => !!sig && (sig === above || isUnder(sig.parent, above));

/** Undefined where there are more candidates than the budget. */
export function bruteForce(model: Model, command: Command, options: BruteForceOptions): Everything | undefined {
  const { scopes, strings, recursion } = options;
  const primaries = model.sigs.filter((sig) => !sig.subset);
  const rest = [...model.sigs.filter((sig) => sig.subset), ...model.fields];
  const anything: Command = {
    ...command,
    kind: 'run',
    formula: { sort: 'formula', kind: 'and', operands: [], span: command.span },
  };
  const instances = new Map<string, Instance>();
  let shortest: number | undefined;
  let budget = options.budget;

  function spend(amount: number): void {
    if ((budget -= amount) < 0) throw new OverBudget();
  }

  /** For each state, or once for a static relation, each subset of the tuples. */
  function* histories(tuples: readonly Tuple[], variable: boolean, length: number): Generator<Tuple[][]> {
    const states = variable ? length : 1;
    spend(2 ** (tuples.length * states));
    const subsets = upTo(2 ** tuples.length).map((bits) => tuples.filter((_, bit) => (bits >> bit) & 1));
    yield* choices(upTo(states).map(() => subsets));
  }

  /** How many atoms have each signature as their most specific one, within the scopes. */
  function populations(index: number, counts: readonly number[]): (readonly number[])[] {
    const fits = primaries.every((sig) => {
      const scope = scopes.sigs.find((each) => each.sig === sig.label);
      const total = counts.reduce((sum, count, i) => sum + (isUnder(primaries[i], sig) ? count : 0), 0);
      return !scope || (scope.exact && index === primaries.length ? total === scope.count : total <= scope.count);
    });
    if (!fits) return [];
    if (index === primaries.length) return [counts];
    const most = Math.max(1, ...scopes.sigs.map(({ count }) => count));
    return upTo(most + 1).flatMap((count) => populations(index + 1, [...counts, count]));
  }

  function atomsOf(sig: Sig, instance: Instance): Atom[] {
    const min = smallestInteger(scopes.bitwidth);
    const integers = upTo(largestInteger(scopes.bitwidth) - min + 1).map((offset) => String(min + offset));
    if (sig.builtin === 'Int') return integers;
    if (sig.builtin === 'seq/Int') return upTo(scopes.maxSeq).map(String);
    if (sig.builtin === 'String') return [...strings];
    const sigs = instance.sigs.filter(({ label }) => sig.builtin === 'univ' || label === sig.label);
    const atoms = new Set(sigs.flatMap(({ values }) => values.flat(2)));
    return [...atoms, ...(sig.builtin === 'univ' ? [...integers, ...strings] : [])];
  }

  function tuplesFor(relation: Sig | Field, instance: Instance): Tuple[] {
    const products =
      relation.kind === 'field' ? relation.type.products : (relation.subset?.of ?? []).map((sig) => [sig]);
    const tuples = products.flatMap((product) => [...choices(product.map((sig) => atomsOf(sig, instance)))]);
    const owners = relation.kind === 'field' ? atomsOf(relation.owner, instance) : undefined;
    const possible = tuples.filter(([first]) => owners?.includes(first) ?? true);
    return [...new Map(possible.map((tuple) => [tuple.join(), tuple])).values()];
  }

  /** Gives the relations values one by one, and drops a candidate as soon as it breaks a declaration. */
  function extend(instance: Instance, done: number): void {
    if (done === rest.length) {
      if (brokenConstraint(model, command, instance, { recursion })) return;
      const form = canonicalForm(instance);
      if (!instances.has(form)) instances.set(form, instance);
      shortest ??= instance.trace?.length;
      return;
    }
    const declared = [...primaries, ...rest.slice(0, done)];
    const sigs = declared.filter((each) => each.kind === 'sig');
    const fields = declared.filter((each) => each.kind === 'field');
    if (brokenConstraint({ ...model, sigs, fields, facts: [] }, anything, instance, { recursion })) return;
    const next = rest[done];
    for (const values of histories(tuplesFor(next, instance), next.variable, instance.trace?.length ?? 1)) {
      if (next.kind === 'sig') extend({ ...instance, sigs: [...instance.sigs, sigOf(next, values)] }, done + 1);
      else extend({ ...instance, fields: [...instance.fields, fieldOf(next, values)] }, done + 1);
    }
  }

  function tryLasso(trace: Instance['trace']): void {
    for (const counts of populations(0, [])) {
      // An atom belongs to one most specific signature, in the states in which it exists.
      const lives = primaries.map((sig, index) => {
        const atoms = upTo(counts[index]).map((number) => [`${sig.label}$${number}`]);
        if (!sig.variable) return [[atoms]];
        const all = [...histories(atoms, true, trace?.length ?? 1)];
        return all.filter((values) => new Set(values.flat(2)).size === atoms.length);
      });
      for (const own of choices(lives)) {
        spend(1);
        const sigs = primaries.map((sig) => {
          const below = own.filter((_, index) => isUnder(primaries[index], sig));
          const states = upTo(Math.max(...below.map((values) => values.length)));
          return sigOf(
            sig,
            states.map((state) => below.flatMap((values) => values[state] ?? values[0])),
          );
        });
        extend(
          { bitwidth: scopes.bitwidth, maxSeq: scopes.maxSeq, strings, sigs, fields: [], witnesses: [], trace },
          0,
        );
      }
    }
  }

  try {
    if (!scopes.steps) tryLasso(undefined);
    for (let length = scopes.steps?.min ?? 1; length <= (scopes.steps?.max ?? 0); length++) {
      for (const loop of upTo(length)) tryLasso({ length, loop });
    }
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
  return { instances, shortest };
}

function sigOf({ label, parent, subset, abstract, variable }: Sig, values: Tuple[][]): InstanceSig {
  return { label, values, abstract, variable, parent: parent?.label, subsetOf: subset?.of.map((sig) => sig.label) };
}

function fieldOf({ label, name, owner, variable }: Field, values: Tuple[][]): InstanceField {
  return { label, name, owner: owner.label, columns: [], variable, values };
}
