// A command's written scope -> a number for every signature, by the Analyzer's rules.
import type { Command, Model, Sig } from '../../model/model.js';
import { Refusal } from '../../syntax/diagnostic.js';
import type { Span } from '../../syntax/source.js';
import type { UsedScopes } from '../contract.js';
import { ENGINE_LIMITS, grouped } from '../limits.js';

export const DEFAULT_OVERALL = 3;
const DEFAULT_BITWIDTH = 4;
const DEFAULT_MAX_SEQ = 4;
export const DEFAULT_STEPS = 10;

export interface SigScope {
  count: number;
  exact: boolean;
  readonly from: UsedScopes['sigs'][number]['from'];
  readonly span: Span;
  exactBy?: Model['exact'][number];
  /** The atoms that it keeps to itself and its extensions: all, if it is exact, and else those of exact descendants. */
  reserved: number;
}

export interface Scopes {
  readonly sigs: ReadonlyMap<Sig, SigScope>;
  readonly children: ReadonlyMap<Sig, readonly Sig[]>;
  readonly bitwidth: number;
  readonly maxSeq: number;
  readonly strings: number;
}

export function deriveScopes(model: Model, command: Command): Scopes {
  const sigs = model.sigs.filter((sig) => !sig.subset);
  const children = new Map<Sig, Sig[]>(sigs.map((sig) => [sig, []]));
  for (const sig of sigs) if (sig.parent) children.get(sig.parent)!.push(sig);

  const scopes = new Map<Sig, SigScope>();
  const give = (sig: Sig, count: number, from: SigScope['from'], span: Span, exact = false): true => {
    scopes.set(sig, { count, exact, from, span, reserved: 0 });
    return true;
  };

  for (const { sig, count, exact, span } of command.scope.sigs) {
    const earlier = scopes.get(sig);
    const fault = faultOfScope(sig, count, exact, earlier?.count);
    if (fault) throw new Refusal('impossible-scope', fault, span);
    give(sig, count, 'written', span, exact || earlier?.exact);
  }
  const strings = command.scope.sigs.find(({ sig }) => sig.builtin === 'String');
  if (strings) scopes.delete(strings.sig);

  for (const sig of sigs) {
    if (sig.variable) continue;
    if (sig.multiplicity === 'one') give(sig, 1, 'multiplicity', sig.span, true);
    else if (sig.multiplicity === 'lone' && !scopes.has(sig)) give(sig, 1, 'multiplicity', sig.span);
  }

  const fromChildrenOrSiblings = (sig: Sig): boolean => {
    const kids = children.get(sig)!;
    if (!sig.abstract || kids.length === 0) return false;
    const unscoped = kids.filter((kid) => !scopes.has(kid));
    const sum = kids.reduce((total, kid) => total + (scopes.get(kid)?.count ?? 0), 0);
    const own = scopes.get(sig);
    if (!own) return unscoped.length === 0 && give(sig, sum, 'derived', command.span);
    return unscoped.length === 1 && give(unscoped[0], Math.max(0, own.count - sum), 'derived', own.span);
  };
  const fromOverall = (sig: Sig): boolean => {
    if (sig.parent || scopes.has(sig)) return false;
    if (sig.enum || sig.meta) return give(sig, 0, 'derived', command.span);
    const { overall } = command.scope;
    if (overall || command.scope.sigs.length === 0)
      return give(sig, overall?.count ?? DEFAULT_OVERALL, 'overall', overall?.span ?? command.span);
    throw new Refusal(
      'missing-scope',
      `This command gives no scope to \`${sig.label}\`.\n` +
        `A list of scopes must cover every top-level signature. Add \`3 ${sig.label}\` to it, ` +
        'or start it with `for 3 but`, which gives 3 to all that are not listed.',
      command.span,
    );
  };
  const fromParent = (sig: Sig): boolean => {
    const parent = sig.parent && scopes.get(sig.parent);
    return parent !== undefined && !scopes.has(sig) && give(sig, parent.count, 'derived', parent.span);
  };
  const exhaust = (rule: (sig: Sig) => boolean): boolean => {
    let changed = false;
    while (sigs.filter(rule).length > 0) changed = true;
    return changed;
  };
  while (exhaust(fromChildrenOrSiblings) || exhaust(fromOverall) || exhaust(fromParent));

  for (const exactBy of model.exact) {
    const scope = scopes.get(exactBy.sig);
    if (scope && !scope.exact) Object.assign(scope, { exact: true, exactBy });
  }
  for (const sig of sigs.toReversed()) {
    const scope = scopes.get(sig)!;
    const below = children.get(sig)!.reduce((total, kid) => total + scopes.get(kid)!.reserved, 0);
    scope.count = Math.max(scope.count, below);
    scope.reserved = scope.exact ? scope.count : below;
  }

  const derived = { sigs: scopes, children, ...integerScopes(command), strings: strings?.count ?? 0 };
  checkAtoms(derived, command);
  return derived;
}

function faultOfScope(sig: Sig, count: number, exact: boolean, earlier: number | undefined): string | undefined {
  const name = `\`${sig.label}\``;
  if (earlier !== undefined && earlier !== count)
    return `${name} is given two scopes, ${earlier} and ${count}. Keep one of them.`;
  if (sig.builtin === 'String')
    return exact ? undefined : `The scope of \`String\` must be exact: write \`exactly ${count} String\`.`;
  if (sig.builtin) return `${name} is built in and takes no scope.`;
  if (sig.subset)
    return `${name} is a subset signature, so it has no atoms of its own and takes no scope.\nScope its parent, and limit its size with a formula such as \`#${sig.name} ${exact ? '=' : '<='} ${count}\`.`;
  if (sig.enum) return `${name} is an enum, so its members fix its size. Remove this scope.`;
  if (sig.variable && sig.parent)
    return `${name} is a \`var\` extension, which takes no scope. Scope its top-level signature instead.`;
  if (sig.variable && exact)
    return `${name} is \`var\`, so its size can change and its scope cannot be exact. Remove \`exactly\`.`;
  if (sig.multiplicity === 'some' && count === 0)
    return `${name} is declared \`some\`, so its scope must be at least 1.`;
  if (sig.variable) return undefined;
  if (sig.multiplicity === 'one' && count !== 1) return `${name} is declared \`one\`, so its scope can only be 1.`;
  if (sig.multiplicity === 'lone' && count > 1) return `${name} is declared \`lone\`, so its scope can only be 0 or 1.`;
  return undefined;
}

function integerScopes({ scope }: Command): { bitwidth: number; maxSeq: number } {
  const bitwidth = scope.bitwidth?.count ?? DEFAULT_BITWIDTH;
  if (bitwidth > ENGINE_LIMITS.bitwidth)
    throw new Refusal(
      'limit',
      `\`${bitwidth} Int\` is past the limit of ${ENGINE_LIMITS.bitwidth} on the bit width.\n` +
        `The number is a width in bits, so it asks for ${grouped(2 ** bitwidth)} integer atoms. Reduce it: \`6 Int\` gives -32 to 31.`,
      scope.bitwidth!.span,
    );
  const largest = bitwidth === 0 ? 0 : 2 ** (bitwidth - 1) - 1;
  if (scope.maxSeq && bitwidth === 0)
    throw new Refusal(
      'impossible-scope',
      'With a bit width of 0 there are no integers to index a sequence.\nRemove this scope, or raise the bit width.',
      scope.maxSeq.span,
    );
  if (scope.maxSeq && scope.maxSeq.count > largest)
    throw new Refusal(
      'impossible-scope',
      `With a bit width of ${bitwidth}, a sequence can have at most ${largest} elements.\n` +
        `Add \`${Math.ceil(Math.log2(scope.maxSeq.count + 1)) + 1} Int\` to the scope, or shorten the sequences.`,
      scope.maxSeq.span,
    );
  return { bitwidth, maxSeq: Math.min(largest, scope.maxSeq?.count ?? scope.overall?.count ?? DEFAULT_MAX_SEQ) };
}

function checkAtoms(scopes: Scopes, command: Command): void {
  let atoms = scopes.strings;
  for (const [sig, { count }] of scopes.sigs) if (!sig.parent) atoms += count;
  if (atoms <= ENGINE_LIMITS.atoms) return;
  throw new Refusal(
    'limit',
    `This scope has ${grouped(atoms)} atoms, past the limit of ${grouped(ENGINE_LIMITS.atoms)} atoms. Reduce the scope.`,
    command.span,
  );
}

/** The range of trace lengths, or undefined for a command that is not temporal. */
export function stepsOf(command: Command, temporal: boolean): UsedScopes['steps'] {
  const { steps } = command.scope;
  if (!steps) return temporal ? { min: 1, max: DEFAULT_STEPS } : undefined;
  const refuse = (message: string, code = 'impossible-scope'): never => {
    throw new Refusal(code, message, steps.span);
  };
  if (!temporal)
    refuse(
      '`steps` bounds the length of a trace, but nothing here changes over time.\n' +
        'Declare a signature or field `var`, or remove this bound.',
    );
  const min = Math.max(1, steps.min);
  if (steps.max < min)
    refuse('These bounds allow no trace: a trace has at least one state, and the range must ascend.');
  if ((steps.max === Infinity ? min : steps.max) > ENGINE_LIMITS.steps)
    refuse(
      `This is past the limit of ${grouped(ENGINE_LIMITS.steps)} steps. Reduce it, or write \`1.. steps\`.`,
      'limit',
    );
  return { min, max: steps.max === Infinity ? null : steps.max };
}

export function describeScopes(model: Model, scopes: Scopes, steps: UsedScopes['steps']): UsedScopes {
  const isFixed = (sig: Sig): boolean => {
    const children = scopes.children.get(sig)!;
    return sig.multiplicity === 'one' || (sig.abstract && children.length > 0 && children.every(isFixed));
  };
  const sigs = model.sigs.flatMap((sig) => {
    const scope = scopes.sigs.get(sig);
    if (!scope) return [];
    const hidden = sig.meta || sig.enum || sig.parent?.enum || isFixed(sig);
    const { count, exact, from, exactBy } = scope;
    return {
      sig: sig.label,
      count,
      exact,
      from,
      ...(exactBy && { exactBy: exactBy.module }),
      ...(hidden && { hidden }),
    };
  });
  return { sigs, bitwidth: scopes.bitwidth, maxSeq: scopes.maxSeq, ...(steps && { steps }) };
}
