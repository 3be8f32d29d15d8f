import type { Atom, Instance, InstanceField, InstanceSig } from '../../instance/instance.js';
import { groupBy } from '../collections.js';
import { entryOf, type SigStyle, type Theme, type ThemeTargets } from '../theme/theme.js';

/** An instance's signatures and atoms, indexed. Integers and strings have no signature here. */
export class Catalogue {
  readonly sigs: ReadonlyMap<string, InstanceSig>;
  /** Every atom of every state, with the signature that it is named after. In the order of the signatures. */
  readonly homes = new Map<Atom, InstanceSig>();
  private readonly knownRoots = new Map<string, readonly string[]>();
  private readonly sigNames: ReadonlyMap<string, string>;

  constructor(
    readonly instance: Instance,
    private readonly theme: Theme,
  ) {
    this.sigs = new Map(instance.sigs.map((sig) => [sig.label, sig]));
    this.sigNames = shortNames(instance.sigs.map((sig) => sig.label));
    for (const sig of instance.sigs.filter((each) => !each.subsetOf)) {
      for (const atom of atomsOf(sig)) {
        const namedAfterHome = this.homes.get(atom)?.label === stem(atom);
        if (!namedAfterHome || !sig.variable) this.homes.set(atom, sig);
      }
    }
  }

  /** The signature, then the ones that it extends. */
  lineage(label: string | undefined): InstanceSig[] {
    const sig = label === undefined ? undefined : this.sigs.get(label);
    return sig ? [sig, ...this.lineage(sig.parent)] : [];
  }

  extensions(label: string): InstanceSig[] {
    return this.instance.sigs.filter((sig) => sig.parent === label);
  }

  /** The top-level signatures whose atoms a column of these labels may hold. */
  roots(labels: readonly string[]): readonly string[] {
    return labels.length === 1 ? this.rootsOf(labels[0]) : labels.flatMap((label) => this.rootsOf(label));
  }

  private rootsOf(label: string): readonly string[] {
    let roots = this.knownRoots.get(label);
    if (!roots) {
      const supersets = this.sigs.get(label)?.subsetOf;
      roots = supersets ? this.roots(supersets) : [this.lineage(label).at(-1)?.label ?? label];
      this.knownRoots.set(label, roots);
    }
    return roots;
  }

  /** The label of the signature that it is named after. */
  sigOf(atom: Atom): string {
    return this.homes.get(atom)?.label ?? (atom.startsWith('"') ? 'String' : 'Int');
  }

  /** The column is one `one` signature. */
  isSingleton(column: readonly string[]): boolean {
    return column.length === 1 && this.sigs.get(column[0])?.multiplicity === 'one';
  }

  /** The nearest setting of the signature, or of one that it extends. */
  inherited<K extends keyof SigStyle>(label: string, key: K): SigStyle[K] {
    const labels = [label, ...this.lineage(label).map((sig) => sig.label)];
    return labels.map((each) => entryOf(this.theme.sigs, each)?.[key]).find((value) => value !== undefined);
  }

  sigName(label: string): string {
    return entryOf(this.theme.sigs, label)?.label ?? this.sigNames.get(label) ?? label;
  }

  /** The only atom of a `one` signature goes by the signature's name. */
  atomName(atom: Atom): string {
    const home = this.homes.get(atom);
    if (!home) return atom;
    if (home.multiplicity === 'one' && !home.variable) return this.sigName(home.label) || atom;
    if (stem(atom) !== home.label) return atom;
    const name = this.sigName(home.label);
    if (this.inherited(home.label, 'numbered') === false) return name;
    return name + atom.slice(home.label.length + (name ? 0 : 1));
  }
}

/** Its atoms in any state, in its order where it has one. */
export function atomsOf(sig: InstanceSig): readonly Atom[] {
  return sig.order ?? [...new Set(sig.values.flatMap((tuples) => tuples.map((tuple) => tuple[0])))];
}

/** The machinery of the library and of meta signatures, which the user did not write. */
export function isInternal(sig: InstanceSig | undefined): boolean {
  return !!sig && (!!sig.meta || (!!sig.library && !!sig.private));
}

function stem(atom: Atom): string {
  return atom.slice(0, atom.lastIndexOf('$'));
}

/** Drops each module path that is not needed to tell two labels apart. */
function shortNames(labels: readonly string[]): Map<string, string> {
  const last = (label: string): string => label.slice(label.lastIndexOf('/') + 1);
  const uses = groupBy(labels, last);
  return new Map(labels.map((label) => [label, uses.get(last(label))?.length === 1 ? last(label) : label]));
}

/** `functions` are those that the model can work out, whether or not the instance has their values. */
export function themeTargets(instance: Instance, functions: readonly Typed[] = []): ThemeTargets {
  const { sigs, fields, witnesses, derived = [] } = instance;
  const catalogue = new Catalogue(instance, {});
  const above = (label: string): string[] => {
    const { parent, subsetOf = [] } = catalogue.sigs.get(label) ?? {};
    return [label, ...[...subsetOf, ...(parent === undefined ? [] : [parent])].flatMap(above)];
  };
  // Where the types are not given, the atoms tell them.
  const observed = [...witnesses, ...derived].flatMap(({ label, values, arity }): Typed[] => {
    const sigsAt = (at: number): string[] => [...new Set(values.flat().map((tuple) => catalogue.sigOf(tuple[at])))];
    return values.flat().length > 0 ? [{ label, columns: Array.from({ length: arity }, (_, at) => sigsAt(at)) }] : [];
  });
  const labels = (list: readonly { label: string }[]): string[] => [...new Set(list.map(({ label }) => label))];
  return {
    sigs: labels(sigs),
    relations: labels([...fields, ...witnesses, ...functions, ...derived]),
    columns: new Map(
      [...observed, ...fields, ...functions].map(({ label, columns }) => [
        label,
        columns.map((column) => column.flatMap(above)),
      ]),
    ),
    ordered: labels(sigs.filter((sig) => sig.order)),
    subsets: labels(sigs.filter((sig) => sig.subsetOf)),
    extensions: labels(sigs.filter((sig) => sig.parent)),
  };
}

type Typed = Pick<InstanceField, 'label' | 'columns'>;
