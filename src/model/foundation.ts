// What every command depends on: the signatures, fields and facts, their faults, and the model that they make.
// It takes in the root's paragraphs as they are appended, so that a notebook's cell costs only what it adds.
import type { Diagnostic } from '../syntax/diagnostic.js';
import { reachable, type Session } from './incremental.js';
import type { Fact, Field, Model, Sig } from './model.js';
import type { Contribution } from './names/module.js';
import type { Names, Unit, Version } from './names/symbols.js';

export const hasFailed = (version: Version): boolean => version.log.errors > 0;

/** Whether the version and all that it uses are free of errors. */
export function isSound(version: Version): boolean {
  return version.value !== undefined && ![...reachable([version])].some(hasFailed);
}

/** What comes from outside the root's paragraphs, and does not change. */
export interface Surroundings {
  readonly contributions: readonly Contribution[];
  /** All that must check, which for a user's module is more than its signatures and facts. */
  readonly units: readonly Unit[];
  readonly exact: readonly Unit<Model['exact']>[];
  readonly unreachable: readonly string[];
}

export class Foundation {
  /** In a fixed order: those of the surroundings, and then those of each paragraph. */
  readonly failed: Version[] = [];
  /** Those that every command reaches. The predicates of an opened module are checked, but not reached unless called. */
  readonly refusals: Diagnostic[] = [];
  readonly #checked = new Set<Version>();
  readonly #reached = new Set<Version>();
  readonly #sigs = new DependencyOrder<Sig>((sig) => (sig.parent ? [sig.parent] : (sig.subset?.of ?? [])));
  readonly #fields = new DependencyOrder<Version>((field) => [...reachable(field.uses)]);
  readonly #facts: Fact[] = [];
  #unassembled: Contribution[] = [];
  #outer?: { sigs: Sig[]; fields: Version[]; facts: Fact[]; exact: Model['exact'] };
  #model?: Model;

  constructor(
    private readonly session: Session<Names>,
    private readonly surroundings: Surroundings,
  ) {
    this.#examine(
      surroundings.units,
      surroundings.contributions.flatMap(({ foundation }) => foundation),
    );
  }

  get versions(): ReadonlySet<Version> {
    return this.#checked;
  }

  /** Nothing that was added before may use it. */
  add(contribution: Contribution): void {
    this.#examine(contribution.foundation, contribution.foundation);
    this.#unassembled.push(contribution);
    this.#model = undefined;
  }

  /** Of what checks. The root's declarations come first, each after those that it needs. */
  model(): Model {
    if (this.#model) return this.#model;
    if (!this.#outer) {
      const exact = valuesOf(this.#sound(this.surroundings.exact)).flat();
      this.#outer = { ...this.#declared(this.surroundings.contributions), exact };
    }
    const { sigs, fields, facts } = this.#declared(this.#unassembled);
    this.#unassembled = [];
    this.#sigs.add(sigs);
    this.#fields.add(fields);
    for (const fact of facts) this.#facts.push(fact);
    const { unreachable } = this.surroundings;
    return (this.#model = {
      sigs: this.#sigs.followedBy(this.#outer.sigs),
      fields: valuesOf(this.#fields.followedBy(this.#outer.fields)) as Field[],
      facts: this.#facts.concat(this.#outer.facts),
      exact: this.#outer.exact,
      ...(unreachable.length > 0 && { unreachable }),
    });
  }

  #examine(checked: readonly Unit[], reached: readonly Unit[]): void {
    for (const version of this.#newIn(this.#checked, checked)) if (hasFailed(version)) this.failed.push(version);
    for (const { log } of this.#newIn(this.#reached, reached)) this.refusals.push(...log.refusals);
  }

  #newIn(seen: Set<Version>, units: readonly Unit[]): Set<Version> {
    const found = new Set(units.map((unit) => this.session.get(unit)).filter((version) => !seen.has(version)));
    for (const version of found) {
      seen.add(version);
      for (const used of version.uses) if (!seen.has(used)) found.add(used);
    }
    return found;
  }

  #declared(contributions: readonly Contribution[]): { sigs: Sig[]; fields: Version[]; facts: Fact[] } {
    const symbols = contributions.flatMap((contribution) => contribution.symbols);
    const sigs = valuesOf(this.#sound(symbols.flatMap((symbol) => (symbol.kind === 'sig' ? symbol.unit : []))));
    const fields = this.#sound(symbols.flatMap((symbol) => (symbol.kind === 'field' ? symbol.unit : [])));
    this.#sigs.admit(sigs);
    this.#fields.admit(fields);
    return { sigs, fields, facts: valuesOf(this.#sound(contributions.flatMap(({ facts }) => facts))) };
  }

  #sound<Value>(units: readonly Unit<Value>[]): Version<Value>[] {
    const versions = units.map((unit) => this.session.get(unit));
    return versions.filter((version) => version.value !== undefined && (this.failed.length === 0 || isSound(version)));
  }
}

function valuesOf<Value>(versions: readonly Version<Value>[]): Value[] {
  return versions.map(({ value }) => value as Value);
}

/** Keeps the order given, but puts each item after those that it needs. A cycle is cut anywhere. */
class DependencyOrder<Item> {
  readonly #unplaced = new Set<Item>();
  readonly #ordered: Item[] = [];

  constructor(private readonly needs: (item: Item) => readonly Item[]) {}

  /** Only admitted items are placed. */
  admit(items: readonly Item[]): void {
    for (const item of items) this.#unplaced.add(item);
  }

  add(items: readonly Item[]): void {
    this.#place(items, this.#unplaced, this.#ordered);
  }

  /** The order so far and then `items`, which are not added. */
  followedBy(items: readonly Item[]): Item[] {
    return this.#place(items, new Set(items.filter((item) => this.#unplaced.has(item))), this.#ordered.slice());
  }

  #place(items: readonly Item[], unplaced: Set<Item>, ordered: Item[]): Item[] {
    const stack = items.toReversed().map((item) => ({ item, isReady: false }));
    for (let top; (top = stack.pop());) {
      if (top.isReady) ordered.push(top.item);
      else if (unplaced.delete(top.item)) {
        stack.push({ item: top.item, isReady: true });
        for (const item of this.needs(top.item).toReversed()) stack.push({ item, isReady: false });
      }
    }
    return ordered;
  }
}
