// An instance or trace as a command that has that instance and no other, for `%pin` and "Copy as test".
// It reads only what a stored result has, so the viewer can call it with no kernel. Each atom becomes a variable, and
// each signature and field gets an equation, as in the tests of AUnit (Sullivan et al., 2014).
import { KEYWORDS } from '../syntax/token.js';
import { listed } from '../util/wording.js';
import {
  tuplesAt,
  type Atom,
  type Instance,
  type InstanceField,
  type InstanceRelation,
  type InstanceSig,
  type Tuple,
} from './instance.js';

/** A stored result that has an instance is one. */
export interface Pinnable {
  readonly instance: Instance;
  readonly command?: { readonly kind: 'run' | 'check'; readonly label: string; readonly anonymous?: boolean };
  /** Without them, each signature gets as many atoms as it has. */
  readonly scopes?: { readonly sigs: readonly SigScope[]; readonly unused?: readonly string[] };
  readonly walked?: boolean;
}

interface SigScope {
  readonly sig: string;
  readonly count: number;
  readonly exact: boolean;
  readonly from: string;
  readonly exactBy?: string;
}

/** Functions of util/ordering and util/integer that take no argument, and so compete with a field of the same name. */
const LIBRARY_NAMES = ['first', 'last', 'next', 'prev', 'min', 'max'];
/** A longer union is cut into groups, since both analyzers limit the depth of an expression. */
const LONGEST_UNION = 40;
const WIDTH = 100;

export function isCommandName(name: string): boolean {
  return /^\p{L}[\p{L}\d_]*$/u.test(name) && !(KEYWORDS as readonly string[]).includes(name);
}

/** What the model keeps private cannot be stated, and a comment in the text says so. Witnesses are not stated. */
export function pinnedCommand(result: Pinnable, name = 'pinned'): string {
  const pin = new Pin(result.instance);
  const body = pin.body();
  const unstated = [...pin.unstated];
  const comments = [
    ...originOf(result),
    ...(unstated.length > 0 ? [`This command cannot name, and so leaves open, ${listed(unstated)}.`] : []),
  ];
  const lines = [...comments.map((line) => `// ${line}`), ...block(`run ${name} `, body)];
  return `${lines.flatMap(wrapped).join('\n')} for ${pin.scope(result.scopes)} expect 1\n`;
}

function originOf({ command, instance, walked }: Pinnable): string[] {
  const thing = instance.trace ? 'trace' : 'instance';
  if (command?.kind !== 'check' || walked) return [`The facts allow exactly this ${thing}.`];
  const claim = command.anonymous ? 'a check' : `check ${command.label.replace(/\s/g, ' ')}`;
  return [
    `The facts allow exactly this ${thing}, a counterexample to ${claim}.`,
    'Once they rule it out, write expect 0.',
  ];
}

function block(head: string, lines: readonly string[]): string[] {
  return [`${head}{`, ...lines.map((line) => `  ${line}`), '}'];
}

/** Breaks after a `+` or a comma, outside strings. */
function wrapped(line: string): string[] {
  if (line.length <= WIDTH || line.startsWith('//')) return [line];
  const indent = ' '.repeat(line.search(/\S/) + 4);
  const lines = [''];
  for (const [piece] of line.matchAll(/(?:"(?:[^"\\]|\\.)*"|[^"+,])+(?:[+,] ?)?|[^]/g)) {
    if (lines.at(-1)!.length + piece.length > WIDTH && lines.at(-1)!.trim() !== '') lines.push(indent);
    lines[lines.length - 1] += piece;
  }
  return lines.map((each) => each.trimEnd());
}

const lastStep = (label: string): string => label.slice(label.lastIndexOf('/') + 1);
const prefixOf = (label: string): string => label.slice(0, label.lastIndexOf('/') + 1);
const atomsOf = ({ values }: InstanceRelation): Set<Atom> => new Set(values.flat(2));
const primed = (text: string, times: number): string =>
  times > 0 && text.includes(' ') ? `(${text})${"'".repeat(times)}` : text + "'".repeat(times);

function union(terms: readonly string[]): string {
  if (terms.length <= LONGEST_UNION) return terms.join(' + ');
  const groups = Array.from({ length: Math.ceil(terms.length / LONGEST_UNION) }, (_, at) =>
    terms.slice(at * LONGEST_UNION, (at + 1) * LONGEST_UNION),
  );
  return union(groups.map((group) => `(${group.join(' + ')})`));
}

class Pin {
  readonly unstated = new Set<string>();
  private readonly sigs: ReadonlyMap<string, InstanceSig>;
  /** How often each name is declared. */
  private readonly uses = new Map<string, number>();
  private readonly names = new Map<Atom, string>();
  /** The atoms that need a variable, by the signature that bounds it. Those of no signature that can be named are last. */
  private readonly variables = new Map<InstanceSig | undefined, Atom[]>();
  /** For each atom, the most specific signature that can be named and that it never leaves. */
  private readonly homes = new Map<Atom, InstanceSig>();

  constructor(private readonly instance: Instance) {
    this.sigs = new Map(instance.sigs.map((sig) => [sig.label, sig]));
    const declared = [...instance.sigs.map(({ label }) => lastStep(label)), ...instance.fields.map(({ name }) => name)];
    for (const name of [...declared, ...LIBRARY_NAMES]) this.uses.set(name, (this.uses.get(name) ?? 0) + 1);
    for (const sig of instance.sigs) {
      if (sig.subsetOf || !this.canName(sig)) continue;
      for (const atom of atomsOf(sig)) {
        if (!sig.variable || !this.homes.has(atom)) this.homes.set(atom, sig);
        if (!sig.variable && sig.multiplicity === 'one') this.names.set(atom, this.nameOf(sig));
      }
    }
    // So that variables are declared in the order of their signatures.
    for (const atom of this.homes.keys()) this.atom(atom);
  }

  body(): string[] {
    const { strings, sigs, fields, trace } = this.instance;
    const relations = [
      ...sigs.flatMap((sig) => this.statedSig(sig)),
      ...fields.flatMap((field) => this.statedField(field)),
    ];
    const equations = (variable: boolean, state: number): string[] =>
      relations
        .filter(({ relation }) => !!relation.variable === variable)
        .map(({ text, relation }) => this.equation(text, tuplesAt(relation, state)));
    const lines = [
      // A `$` anywhere brings in the meta signatures, and a string exists only where it is written.
      ...(sigs.some(({ meta }) => meta) ? ['some sig$ or no sig$'] : []),
      ...(strings.length > 0 ? [`String = ${union(strings.map((atom) => this.atom(atom)))}`] : []),
      ...equations(false, 0),
      ...fields.flatMap((field) => this.order(field)),
    ];
    const changing = relations.filter(({ relation }) => relation.variable);
    if (trace && changing.length > 0) {
      const period = trace.length - trace.loop;
      const repeats = block(
        'always ',
        changing.map(({ text }) => `${text} = ${primed(text, period)}`),
      );
      const states = Array.from({ length: trace.length }, (_, state) => {
        const loop =
          state === trace.loop ? [`// The trace returns here after state ${trace.length - 1}.`, ...repeats] : [];
        return [`// State ${state}`, ...equations(true, state), ...loop].map((line) => `  ${line}`);
      });
      lines.push('{', ...states.flatMap((state, at) => (at > 0 ? ['} ; {', ...state] : state)), '}');
    }
    // A variable for an atom of a signature that cannot be named could as well stand for one of another.
    const unnamed = this.childrenOf(undefined).filter((sig) => !this.canName(sig) && atomsOf(sig).size > 0);
    if (this.variables.has(undefined) && unnamed.length > 1) for (const { label } of unnamed) this.unstated.add(label);
    const declarations = this.declarations();
    return declarations.length > 0 ? block(`some ${declarations.join(', ')} `, lines) : lines;
  }

  /** The scopes that were used, since an ordered or private signature may depend on them. */
  scope({ sigs: used, unused }: NonNullable<Pinnable['scopes']> = { sigs: this.tightScopes() }): string {
    const { bitwidth, maxSeq, trace, sigs, fields } = this.instance;
    const defaults = used.filter(({ from }) => from === 'overall').map(({ count }) => count);
    const overall = defaults.length > 0 ? Math.min(...defaults) : 3;
    // An ordered extension is exactly as large as its scope, which it may have from relatives.
    const needsAll = used.some(({ sig, exactBy, from }) => exactBy && from === 'derived' && !this.sigs.get(sig)?.enum);
    const limits = used.flatMap(({ sig: label, count, exact, exactBy, from }) => {
      const sig = this.sigs.get(label);
      const takesScope = sig && !sig.enum && !sig.meta && from !== 'multiplicity' && !(sig.variable && sig.parent);
      if (!takesScope || !this.canName(sig) || (from !== 'written' && !needsAll)) return [];
      return `${exact && !exactBy ? 'exactly ' : ''}${count} ${this.nameOf(sig)}`;
    });
    if (bitwidth !== 4) limits.push(`${bitwidth} Int`);
    if (bitwidth > 0 && !unused?.includes('seq') && maxSeq !== Math.min(overall, 2 ** (bitwidth - 1) - 1))
      limits.push(`${maxSeq} seq`);
    // The Analyzer crashes on some commands with a bound of one step.
    if (trace && [...sigs, ...fields].some(({ variable }) => variable))
      limits.push(`${Math.max(2, trace.length)} steps`);
    return limits.length > 0 ? `${overall} but ${limits.join(', ')}` : `${overall}`;
  }

  private tightScopes(): SigScope[] {
    return this.instance.sigs.flatMap((sig) => {
      if (sig.subsetOf || (sig.multiplicity === 'one' && !sig.variable)) return [];
      const from = this.canName(sig) ? 'written' : sig.parent ? 'derived' : 'overall';
      return { sig: sig.label, count: atomsOf(sig).size, exact: false, from };
    });
  }

  /** A module with no alias has a `$` in its prefix. */
  private canName(sig: InstanceSig): boolean {
    return this.canReach(sig) && !(sig.private && prefixOf(sig.label) !== '');
  }

  private canReach({ label, unreachable }: InstanceSig): boolean {
    return !unreachable && !prefixOf(label).includes('$');
  }

  private nameOf({ label }: InstanceSig): string {
    return label.includes('/') || this.uses.get(label) === 1 ? label : `this/${label}`;
  }

  private childrenOf(sig: InstanceSig | undefined): InstanceSig[] {
    return this.instance.sigs.filter(({ parent, subsetOf }) => !subsetOf && parent === sig?.label);
  }

  /** Nothing where the declaration already fixes the value, or where it cannot be named. */
  private statedSig(sig: InstanceSig): { text: string; relation: InstanceRelation }[] {
    if (sig.meta || sig.equal) return [];
    const children = this.childrenOf(sig);
    if (sig.abstract && children.length > 0 && children.every((child) => this.canName(child))) return [];
    if (!sig.variable && !sig.subsetOf && sig.multiplicity === 'one' && (!sig.parent || this.canName(sig))) return [];
    if (this.canName(sig)) return [{ text: this.nameOf(sig), relation: sig }];
    this.unstated.add(sig.label);
    return [];
  }

  private statedField(field: InstanceField): { text: string; relation: InstanceRelation }[] {
    const owner = this.sigs.get(field.owner);
    if (!owner || field.meta || field.defined || this.keepsOrder(owner)) return [];
    const isHidden = !this.canName(owner) || (field.private && prefixOf(owner.label) !== '');
    if (isHidden || this.clashesWithOrdering(field)) {
      this.unstated.add(field.label);
      return [];
    }
    return [
      {
        text: this.uses.get(field.name) === 1 ? field.name : `${this.nameOf(owner)} <: ${field.name}`,
        relation: field,
      },
    ];
  }

  /** Alloy has no way to tell such a field from the function of util/ordering. */
  private clashesWithOrdering({ name, columns }: InstanceField): boolean {
    if ((name !== 'next' && name !== 'prev') || columns.length !== 2) return false;
    const orders = this.instance.sigs.filter(({ order }) => order);
    return orders.some((ordered) =>
      columns.every((column) => column.some((label) => this.overlap(label, ordered.label))),
    );
  }

  private overlap(a: string, b: string): boolean {
    const isUnder = (label: string | undefined, ancestor: string): boolean => {
      const sig = label === undefined ? undefined : this.sigs.get(label);
      return label === ancestor || (!!sig && (sig.subsetOf ?? [sig.parent]).some((each) => isUnder(each, ancestor)));
    };
    return a === 'univ' || isUnder(a, b) || isUnder(b, a);
  }

  /** The hidden signature of util/ordering, or of a project's own copy of it. */
  private keepsOrder({ label, private: isPrivate }: InstanceSig): boolean {
    if (!isPrivate || !label.endsWith('/Ord')) return false;
    const own = this.instance.fields.filter(({ owner }) => owner === label);
    return own.map(({ name, columns }) => `${name} ${columns.length}`).join() === 'First 2,Next 3';
  }

  /** Variables can stand for the atoms in any order, so an order is stated too. util/ordering keeps it in `Ord.Next`. */
  private order(field: InstanceField): string[] {
    const owner = this.sigs.get(field.owner);
    const steps = tuplesAt(field, 0).map((tuple) => tuple.slice(1));
    if (!owner || !this.keepsOrder(owner) || field.name !== 'Next' || steps.length === 0) return [];
    const ordered = this.sigs.get(field.columns[1][0]);
    if (ordered?.enum || this.sigs.get(ordered?.parent ?? '')?.enum) return [];
    const prefix = prefixOf(owner.label);
    if (this.canReach(owner)) return [this.equation(`${prefix}next`, steps)];
    // util/natural hides its order, and offers `inc`.
    if (ordered?.library && lastStep(ordered.label) === 'Natural' && this.canName(ordered)) {
      return steps.map(([from, to]) => `${prefixOf(ordered.label)}inc[${this.atom(from)}] = ${this.atom(to)}`);
    }
    // With no alias, the function is chosen by its type.
    const rivals = this.instance.fields.filter(({ name, columns }) => {
      const column = name === 'Next' ? columns[1] : name === 'next' ? columns[0] : undefined;
      return ordered && column?.some((label) => this.overlap(label, ordered.label));
    });
    if (ordered && this.canName(ordered) && !owner.unreachable && rivals.length === 1) {
      return [this.equation(`${this.nameOf(ordered)} <: next`, steps)];
    }
    this.unstated.add(`the order of ${field.columns[1][0]}`);
    return [];
  }

  private equation(text: string, tuples: readonly Tuple[]): string {
    return tuples.length === 0 ? `no ${text}` : `${text} = ${this.expression(tuples)}`;
  }

  /** Tuples that start alike share their start: `a->(b + c)`. */
  private expression(tuples: readonly Tuple[]): string {
    const rests = new Map<Atom, Tuple[]>();
    for (const [first, ...rest] of tuples) {
      if (!rests.get(first)?.push(rest)) rests.set(first, [rest]);
    }
    const terms = [...rests].map(([first, rest]) => {
      if (rest[0].length === 0) return this.atom(first);
      const tail = this.expression(rest);
      const isUnion = rest.some(([second]) => second !== rest[0][0]);
      return `${this.atom(first)}->${isUnion || tail.startsWith('-') ? `(${tail})` : tail}`;
    });
    return union(terms);
  }

  private atom(atom: Atom): string {
    if (/^-?\d+$/.test(atom)) return atom;
    if (atom.startsWith('"')) return `"${atom.slice(1, -1).replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n')}"`;
    let name = this.names.get(atom);
    if (!name) {
      name = lastStep(atom)
        .replace(/(?<=\d)\$/, '_')
        .replace(/[^\p{L}\d_]/gu, '')
        .replace(/^(?!\p{L})/u, 'atom');
      while (this.uses.has(name) || !isCommandName(name)) name += '_';
      this.uses.set(name, 1);
      this.names.set(atom, name);
      const home = this.homes.get(atom);
      if (!this.variables.get(home)?.push(atom)) this.variables.set(home, [atom]);
    }
    return name;
  }

  /** The bounds of two declarations share no atom, so `disj` within each keeps all the variables apart. */
  private declarations(): string[] {
    const narrower = (sig: InstanceSig | undefined): InstanceSig[] =>
      this.childrenOf(sig).flatMap((child) =>
        this.canName(child) && !(sig && child.variable) ? [child] : narrower(child),
      );
    return [...this.variables].map(([home, atoms]) => {
      const others = narrower(home).filter((sig) => atomsOf(sig).size > 0 && (!sig.meta || !sig.parent));
      const excluded = [...(home ? [] : ['Int', 'String']), ...others.map((sig) => this.nameOf(sig))];
      const bound = [home ? this.nameOf(home) : 'univ', ...excluded].join(' - ');
      // An atom of a `var` signature may first appear in a later state.
      const holders = home ? [home] : this.childrenOf(undefined);
      const firstState = (atom: Atom): number =>
        Math.max(
          0,
          ...holders.map(({ values }) => values.findIndex((tuples) => tuples.some(([each]) => each === atom))),
        );
      const states = holders.some(({ variable }) => variable)
        ? [...new Set(atoms.map(firstState))].sort((a, b) => a - b)
        : [0];
      const whole = states.map((state) =>
        state === 0 && states.length > 1 && excluded.length > 0 ? `(${bound})` : primed(bound, state),
      );
      return `${atoms.length > 1 ? 'disj ' : ''}${atoms.map((atom) => this.names.get(atom)).join(', ')}: ${whole.join(' + ')}`;
    });
  }
}
