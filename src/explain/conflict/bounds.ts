// The search for larger bounds: scopes, steps, the bit width, sequences, strings and the recursion depth.
import { ENGINE_LIMITS, type Origin, type UsedScopes } from '../../engine/contract.js';
import type { Instance } from '../../instance/instance.js';
import { largestInteger } from '../../instance/integers.js';
import type { Command, Count, Scope, Sig, SigScope } from '../../model/model.js';
import type { Term } from '../../model/terms.js';
import type { ExplainContext } from '../context.js';
import type { Claim } from '../explanation.js';
import { recursiveCalls } from '../terms.js';

export type BoundName = 'atoms' | 'steps' | 'bitwidth' | 'maxSeq' | 'strings' | 'recursion';

/** A command's bounds, with some of them changed. */
export interface Relaxation {
  readonly scope: Scope;
  readonly recursion?: number;
}

/** One bound, and the way to raise it. */
export interface Dimension {
  readonly name: BoundName;
  /** The value that is known not to help. */
  readonly from: number;
  /** Ascending. */
  readonly values: readonly number[];
  apply(relaxation: Relaxation, value: number): Relaxation;
}

export type Values = ReadonlyMap<Dimension, number>;

/** How many times a bound is doubled, if the budget lasts. */
const DOUBLINGS = { short: 4, full: 6 };

/** What a command with no scope has, once a signature is given one of its own. */
const DEFAULT_OVERALL = 3;

/** The least bit width that holds the value. */
export function widthFor(value: number): number {
  let bitwidth = 1;
  while (value > largestInteger(bitwidth) || value < -largestInteger(bitwidth) - 1) bitwidth++;
  return bitwidth;
}

function upFrom(context: ExplainContext, value: (doubling: number) => number, more = 0): number[] {
  return Array.from({ length: DOUBLINGS[context.effort] + more }, (_, doubling) => value(doubling));
}

/** The bounds that these terms could feel, other than the scopes of signatures. */
export function dimensionsOf(context: ExplainContext, command: Command, terms: readonly Term[]): Dimension[] {
  const { bitwidth, maxSeq, steps } = context.outcome.scopes;
  const { recursion = 0 } = context.options;
  const { span } = command;
  const count = (value: number): Count => ({ count: value, span });
  const sigs = [...new Set(terms.flatMap((term) => (term.sort === 'relation' ? term.type.products.flat() : [])))];
  const builtin = (name: Sig['builtin']): Sig | undefined => sigs.find((sig) => sig.builtin === name);
  const dimensions: Dimension[] = [];
  const add = (name: BoundName, from: number, values: number[], set: (value: number, scope: Scope) => object): void => {
    const apply: Dimension['apply'] = (it, value) => ({ ...it, scope: { ...it.scope, ...set(value, it.scope) } });
    dimensions.push({ name, from, values, apply });
  };
  const above = (from: number): number[] => upFrom(context, (doubling) => from + 2 ** doubling, 1);

  if (steps?.max) {
    const { min, max } = steps;
    const values = upFrom(context, (doubling) => Math.max(max, 2) * 2 ** (doubling + 1));
    add('steps', max, values, (value) => ({ steps: { min, max: value, span } }));
  }
  const string = builtin('String');
  if (string) {
    const from = stringCount(context, command);
    add('strings', from, above(from), (value, scope) =>
      withSigs(context, scope, [{ sig: string, count: value, exact: true, span }]),
    );
  }
  if (recursion > 0 && recursiveCalls(terms).length > 0)
    dimensions.push({
      name: 'recursion',
      from: recursion,
      values: above(recursion),
      apply: (relaxation, value) => ({ ...relaxation, recursion: value }),
    });
  if (builtin('Int') || terms.some((term) => term.sort === 'number')) {
    const least = terms.reduce(
      (width, term) => (term.kind === 'literal' ? Math.max(width, widthFor(term.value)) : width),
      bitwidth + 1,
    );
    const values = upFrom(context, (doubling) => least + doubling).filter((width) => width <= ENGINE_LIMITS.bitwidth);
    add('bitwidth', bitwidth, values, (value) => ({ bitwidth: count(value) }));
  }
  if (builtin('seq/Int'))
    add('maxSeq', maxSeq, above(maxSeq), (value, scope) => ({
      maxSeq: count(value),
      ...(widthFor(value) > (scope.bitwidth?.count ?? bitwidth) && { bitwidth: count(widthFor(value)) }),
    }));
  return dimensions;
}

/** The atoms of `String`: those in the text, or more where the scope asks for more. */
export function stringCount({ terms }: ExplainContext, { scope }: Command): number {
  const literals = new Set(terms.flatMap((term) => (term.kind === 'string' ? [term.value] : [])));
  return Math.max(literals.size, scope.sigs.find(({ sig }) => sig.builtin === 'String')?.count ?? 0);
}

/** Writes these scopes, in place of any that their signatures had. Every other bound keeps its value. */
export function withSigs({ outcome }: ExplainContext, scope: Scope, sigs: readonly SigScope[]): Scope {
  if (sigs.length === 0) return scope;
  const kept = scope.sigs.filter(({ sig }) => !sigs.some((it) => it.sig.label === sig.label));
  if (scope.overall || scope.sigs.length > 0) return { ...scope, sigs: [...kept, ...sigs] };
  const { span } = outcome.command;
  const { maxSeq, unused } = outcome.scopes;
  const seq = !scope.maxSeq && !unused?.includes('seq') && maxSeq > 0 && { maxSeq: { count: maxSeq, span } };
  return { ...scope, ...seq, overall: { count: DEFAULT_OVERALL, span }, sigs };
}

export function relaxed({ scope }: Command, values: Values): Relaxation {
  return [...values].reduce<Relaxation>((it, [dimension, value]) => dimension.apply(it, value), { scope });
}

interface Raised {
  /** Values that help. None of the bounds could be left as it was. */
  readonly found?: Values;
  /** For each bound, the largest value that is known not to help alone. */
  readonly tried: Values;
}

/** Raises each bound alone, and then all together, a doubling at a time. `helps` gives undefined for "unknown". */
function raise(dimensions: readonly Dimension[], helps: (values: Values) => boolean | undefined): Raised {
  const tried = new Map<Dimension, number>();
  let open = dimensions;
  let triesAll = true;
  for (let round = 0; open.length > 0; round++) {
    open = open.filter(({ values }) => round < values.length);
    for (const dimension of open) {
      const alone = new Map([[dimension, dimension.values[round]]]);
      const answer = helps(alone);
      if (answer) return { found: alone, tried };
      if (answer === false) tried.set(dimension, dimension.values[round]);
      else open = open.filter((other) => other !== dimension);
    }
    if (!triesAll || open.length === 0 || tried.size < 2) continue;
    let all: Values = new Map(tried);
    const answer = helps(all);
    triesAll = answer !== undefined;
    if (!answer) continue;
    for (const dimension of tried.keys()) {
      const rest = new Map([...all].filter(([other]) => other !== dimension));
      if (rest.size > 1 && helps(rest)) all = rest;
    }
    return { found: all, tried };
  }
  return { tried };
}

/** Bounds under which a command has an instance. */
export interface WorkingBounds {
  /** Such as "`for 4 but 2 Lecture`", to follow "There is an instance". */
  readonly text: string;
  readonly instance: Instance;
  readonly claim: Claim;
}

export interface BoundSearch extends Raised {
  readonly dimensions: readonly Dimension[];
  readonly working?: WorkingBounds;
}

/**
 * Searches upwards, and then bisects. Each candidate is really solved, but for those of a `proxy`: a dimension for
 * which, when it is raised alone, another question is asked.
 */
export function searchBounds(
  context: ExplainContext,
  command: Command,
  dimensions: readonly Dimension[],
  proxy?: { readonly dimension: Dimension; helps(value: number): boolean | undefined },
): BoundSearch {
  let best: { values: Values; instance: Instance } | undefined;
  const helps = (values: Values): boolean | undefined => {
    if (proxy && values.size === 1 && values.has(proxy.dimension)) return proxy.helps(values.get(proxy.dimension)!);
    const instance = findWith(context, command, relaxed(command, values));
    if (instance) best = { values, instance };
    return instance === undefined ? undefined : instance !== null;
  };
  const { found, tried } = context.searching(() => raise(dimensions, helps));
  if (!found || !best) return { dimensions, found, tried };
  context.searching(() => {
    for (const dimension of found.keys()) {
      let low = (found.size === 1 && tried.get(dimension)) || dimension.from;
      for (let high = found.get(dimension)!; dimension.name !== 'steps' && high - low > 1;) {
        const middle = (low + high) >> 1;
        if (helps(new Map(best!.values).set(dimension, middle))) high = middle;
        else low = middle;
      }
    }
  });
  // The trace found is a shortest one, so its length is the bound that is needed.
  const { values, instance } = best;
  const needed = [...values].map(([it, value]) => [it, it.name === 'steps' ? instance.trace!.length : value] as const);
  return { dimensions, found, tried, working: workingBounds(command, relaxed(command, new Map(needed)), instance) };
}

function findWith(context: ExplainContext, command: Command, it: Relaxation): Instance | null | undefined {
  return context.find({ ...command, scope: it.scope }, { recursion: it.recursion ?? context.options.recursion });
}

function workingBounds(command: Command, { scope, recursion }: Relaxation, instance: Instance): WorkingBounds {
  const written = scope === command.scope ? undefined : scopeText(scope);
  const text = [written && `\`${written}\``, recursion && `with ${recursionText(recursion)}`].filter(Boolean).join(' ');
  return { text, instance, claim: { kind: 'verdict', command, scope: written, recursion, satisfiable: true } };
}

export function recursionText(depth: number): string {
  return `a recursion depth of ${depth} (\`%set recursion ${depth}\` or \`--recursion ${depth}\`)`;
}

/** What a conflict says of the scopes of signatures. */
interface Blame {
  readonly tooSmall: readonly Sig[];
  readonly tooLarge: readonly Sig[];
}

export function blameIn(structure: readonly Origin[]): Blame {
  const sigsOf = (kind: Origin['kind']): Sig[] => structure.flatMap((it) => (it.kind === kind ? [it.sig!] : []));
  const tooSmall = sigsOf('scope');
  return { tooSmall, tooLarge: sigsOf('exactScope').filter((sig) => !tooSmall.includes(sig)) };
}

export function usedScopeOf({ outcome }: ExplainContext, sig: Sig): UsedScopes['sigs'][number] {
  return outcome.scopes.sigs.find((used) => used.sig === sig.label)!;
}

/** More atoms for every signature, where it is known that `slack` more do not lift a conflict. */
export function growthBeyond(context: ExplainContext, command: Command, slack: number): Dimension {
  const [all] = growthDimensions(context, command, { tooSmall: [], tooLarge: [] });
  return { ...all, values: all.values.filter((more) => more > slack) };
}

/** Ways to add atoms: to the signatures that are too small, and to all that are free to grow. */
export function growthDimensions(context: ExplainContext, command: Command, blame: Blame): Dimension[] {
  const { tooSmall, tooLarge } = blame;
  const { span } = command;
  const used = (sig: Sig): UsedScopes['sigs'][number] => usedScopeOf(context, sig);
  const pinned = tooLarge
    .filter((sig) => used(sig).from !== 'written')
    .map((sig) => ({ sig, count: used(sig).count, exact: false, span }));
  // The last extension of an abstract signature gets the atoms that its siblings leave.
  const isRemainderBeside = (sig: Sig, sibling: Sig): boolean =>
    used(sig).from === 'derived' && sig.parent?.abstract === true && sig.parent === sibling.parent;
  const canGrow = ({ sig, exact }: SigScope): boolean =>
    !exact &&
    !tooLarge.includes(sig) &&
    !tooSmall.some((it) => isRemainderBeside(it, sig)) &&
    sig.multiplicity !== 'one' &&
    sig.multiplicity !== 'lone';
  // A larger exact scope may lose the instances of a smaller one, so no size is skipped at first.
  const doubled = upFrom(context, (doubling) => 2 ** doubling, 2);
  const isExact = tooSmall.some((sig) => used(sig).exact);
  const values = isExact ? Array.from({ length: doubled.at(-1)! }, (_, i) => i + 1) : doubled;

  const growing = (everything: boolean): Dimension => ({
    name: 'atoms',
    from: 0,
    values,
    apply(relaxation, more) {
      const scope = withSigs(context, relaxation.scope, pinned);
      const overall = scope.overall?.count ?? (scope.sigs.length === 0 ? DEFAULT_OVERALL : undefined);
      const grows = (each: SigScope): boolean => tooSmall.includes(each.sig) || (everything && canGrow(each));
      const sigs = scope.sigs.map((each) => (grows(each) ? { ...each, count: each.count + more } : each));
      const rest = everything && overall !== undefined && { overall: { count: overall + more, span } };
      return { ...relaxation, scope: { ...scope, ...rest, sigs } };
    },
  });
  const areWritten = tooSmall.length > 0 && tooSmall.every((sig) => used(sig).from === 'written');
  return areWritten ? [growing(false), growing(true)] : [growing(true)];
}

/** Drops `exactly` from the scopes that are too large. One that a module makes exact is lowered instead. */
export function smallerScopeThatWorks(
  context: ExplainContext,
  command: Command,
  { tooLarge }: Blame,
): WorkingBounds | undefined {
  const isForced = (sig: Sig): boolean => context.outcome.model.exact.some((it) => it.sig === sig);
  const countOf = (sig: Sig): number => usedScopeOf(context, sig).count;
  if (tooLarge.length === 0) return undefined;
  const most = Math.max(1, ...tooLarge.filter(isForced).map((sig) => countOf(sig) - 1));
  for (let fewer = 1; fewer <= most; fewer++) {
    const sigs = tooLarge.map((sig) => {
      const count = isForced(sig) ? Math.max(1, countOf(sig) - fewer) : countOf(sig);
      return { sig, count, exact: false, span: command.span };
    });
    const relaxation = { scope: withSigs(context, command.scope, sigs) };
    const instance = findWith(context, command, relaxation);
    if (instance !== null) return instance && workingBounds(command, relaxation, instance);
  }
  return undefined;
}

export function scopeText({ overall, sigs, bitwidth, maxSeq, steps }: Scope): string {
  const range = steps && (steps.min > 1 || steps.max === Infinity ? `${steps.min}..` : '');
  const parts = [
    ...sigs.map(({ sig, count, exact }) => `${exact ? 'exactly ' : ''}${count} ${sig.label}`),
    bitwidth && `${bitwidth.count} Int`,
    maxSeq && `${maxSeq.count} seq`,
    steps && `${range}${steps.max === Infinity ? '' : steps.max} steps`,
  ].filter(Boolean);
  return `for ${[overall?.count, parts.join(', ') || undefined].filter((part) => part !== undefined).join(' but ')}`;
}
