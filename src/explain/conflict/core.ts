// A minimal unsat core: first among the formulas, with the declarations and scopes as they are; then among those, with
// just these formulas; and last, whether a larger bound would lift it.
import type { CoreExtractor, CoreGranularity, CoreOutcome, Origin } from '../../engine/contract.js';
import type { Command, Scope, Sig } from '../../model/model.js';
import type { Formula, Term } from '../../model/terms.js';
import { topOf } from '../../model/types.js';
import { boundsOf } from '../../model/walk.js';
import type { ExplainContext } from '../context.js';
import { declaredBy, termFor, termsUnder } from '../terms.js';
import {
  dimensionsOf,
  growthBeyond,
  searchBounds,
  usedScopeOf,
  withSigs,
  type BoundSearch,
  type Dimension,
} from './bounds.js';

export interface Conflict {
  /** Facts, parts of the command and declarations of fields. */
  readonly formulas: readonly Origin[];
  /** Declarations of signatures, and scopes. Undefined where it is not known which of them take part. */
  readonly structure?: readonly Origin[];
  /** Members that make a scope exact, but of which the conflict needs only that there is an atom. */
  readonly nonEmpty: readonly Origin[];
  /** The other bounds that take part. The members have an instance once all of these are raised. */
  readonly bounds: readonly Dimension[];
  /** The search for a bound that takes part, where no scope is among the members. */
  readonly search?: BoundSearch;
  /** It is known that each member is needed. */
  readonly minimal: boolean;
  /** The atoms beyond its scope that a signature was offered. */
  readonly slack: number;
  /** Every formula of the problem, in the conflict or not. */
  readonly candidates: readonly Origin[];
  /** What the formulas read. */
  readonly terms: readonly Term[];
  /** The most states that a trace had. */
  readonly states: number;
}

interface Core {
  readonly members: readonly Origin[];
  readonly minimal: boolean;
}

const SLACK = { least: 2, most: 10 };

/** Undefined where the budget does not reach. The command must have no instance. */
export function findConflict(context: ExplainContext, command: Command): Conflict | undefined {
  const first = context.withExtractor(command, { kind: 'formulas' }, (extractor) => {
    const core = minimise(context, extractor, [], [extractor.constraints]);
    return core && { ...core, candidates: extractor.constraints, states: extractor.states };
  });
  if (!first) return undefined;
  const { members: formulas, candidates, states } = first;
  const terms = termsUnder(formulas.flatMap(termsOfMember));
  const granularity = (slack: number): CoreGranularity => ({
    kind: 'declarations',
    spare: slack,
    only: keysOf(formulas),
  });

  /** Whether these have an instance together, with this scope and these atoms beyond it. */
  const hasInstance = (members: readonly Origin[], scope: Scope, slack: number): boolean | undefined =>
    context.withExtractor({ ...command, scope }, granularity(slack), (extractor) =>
      context.attempt(() => extractor.solve(among(extractor, [...formulas, ...members])).kind === 'instance'),
    );

  function structureWith(slack: number): Core | undefined {
    // With no integer atoms, the width of numbers depends on the number of atoms, so none can be added.
    if (context.outcome.scopes.bitwidth === 0 && terms.some(({ sort }) => sort === 'number')) return undefined;
    return context.withExtractor(command, granularity(slack), (extractor) => {
      const taken = new Set(keysOf(candidates));
      const structure = extractor.constraints.filter(({ key }) => !taken.has(key));
      const declared = structure.filter((origin) => !isScope(origin));
      const chosen = structure.filter((origin) => !isScope(origin) || !isImplied(context, origin.sig!));
      return minimise(context, extractor, among(extractor, formulas), [declared, chosen, structure]);
    });
  }

  function conflictWith(slack: number): Conflict {
    const second = context.effort === 'full' ? structureWith(slack) : context.searching(() => structureWith(slack));
    const structure = second?.members;
    const needsOnlyOneAtom = ({ kind, sig, span }: Origin): boolean => {
      if (kind !== 'exactScope' || !usedScopeOf(context, sig!).exactBy) return false;
      const one = withSigs(context, command.scope, [{ sig: sig!, count: 1, exact: false, span }]);
      return hasInstance(structure!, one, Math.max(slack, usedScopeOf(context, sig!).count - 1)) === false;
    };
    const nonEmpty =
      structure && !structure.some(({ kind }) => kind === 'scope') ? structure.filter(needsOnlyOneAtom) : [];
    const minimal = first!.minimal && second?.minimal !== false;
    return { formulas, structure, nonEmpty, bounds: [], minimal, slack, candidates, terms, states };
  }

  const conflict = conflictWith(slackFor(context, terms));
  const { structure, slack } = conflict;
  if (scopesIn(conflict).length > 0) return conflict;

  // Only the members are solved with more atoms, which is cheaper and needs no guess at which signature wants them.
  const atoms = growthBeyond(context, command, structure ? slack : 0);
  const proxy = structure && { dimension: atoms, helps: (more: number) => hasInstance(structure, command.scope, more) };
  const canGrow = growableSigs(context, terms).length > 0;
  const search = searchBounds(
    context,
    command,
    [...dimensionsOf(context, command, terms), ...(canGrow ? [atoms] : [])],
    proxy,
  );
  const { found, working } = search;
  if (found && !working) return conflictWith(found.get(atoms)!);
  const tried = new Map(structure && canGrow ? [[atoms, slack], ...search.tried] : search.tried);
  return { ...conflict, bounds: [...(found?.keys() ?? [])], search: { ...search, tried } };
}

/** The members that are scopes of signatures, and that another number would lift. */
export function scopesIn({ structure = [], nonEmpty }: Conflict): Origin[] {
  return structure.filter((origin) => isScope(origin) && !nonEmpty.includes(origin));
}

/** The top-level signatures that the terms read, and that a larger scope would give more atoms. */
export function growableSigs(context: ExplainContext, terms: readonly Term[]): Sig[] {
  const read = new Set(terms.flatMap((term) => (term.sort === 'relation' ? term.type.products.flat() : [])));
  const tops = new Set([...read].map(topOf));
  const readsAll = [...read].some(({ builtin }) => builtin === 'univ');
  return context.outcome.model.sigs.filter((sig) => {
    if (sig.parent || sig.subset || !(readsAll || tops.has(sig))) return false;
    const { hidden, from } = usedScopeOf(context, sig);
    return !hidden && from !== 'multiplicity';
  });
}

/** What a member reads: its own text, and the arguments, `let` values and ranges on the way to it. */
export function termsOfMember({ trail = [], declaration, fact, field, sig, span }: Origin): Term[] {
  const onTheWay = (formula: Formula): readonly Term[] => {
    if (formula.kind === 'call') return formula.args;
    if (formula.kind === 'quantified') return boundsOf(formula.declarations);
    return formula.kind === 'let' ? [formula.value] : [];
  };
  const owner = sig ?? fact?.appended?.sig;
  return [
    ...(declaration ? [] : trail.slice(-1)),
    ...trail.flatMap(onTheWay),
    ...(field ? [termFor(field, span), ...declaredBy(field)] : []),
    ...(owner ? [termFor(owner, span)] : []),
  ];
}

/** The extractor's own constraints that match these, which may come from another extractor of the same command. */
function among(extractor: CoreExtractor, origins: readonly Origin[]): Origin[] {
  const keys = new Set(keysOf(origins));
  return extractor.constraints.filter(({ key }) => keys.has(key));
}

function keysOf(origins: readonly Origin[]): string[] {
  return origins.map(({ key }) => key);
}

function isScope({ kind }: Origin): boolean {
  return kind === 'scope' || kind === 'exactScope';
}

/** Whether a signature's scope only repeats what its multiplicity, or the scopes of its extensions, already say. */
function isImplied(context: ExplainContext, sig: Sig): boolean {
  const { count, hidden, exact } = usedScopeOf(context, sig);
  if (hidden) return true;
  if (exact || sig.variable) return false;
  if (sig.multiplicity === 'lone') return count > 0;
  const children = context.outcome.model.sigs.filter(({ parent }) => parent === sig);
  const below = children.reduce((sum, child) => sum + usedScopeOf(context, child).count, 0);
  return sig.abstract && children.length > 0 && count >= below;
}

/**
 * Deletion with clause-set refinement (Marques-Silva and Lynce, 2011), within the first of the ever larger sets of
 * suspects that has no instance. `fixed` stays on throughout.
 */
function minimise(
  context: ExplainContext,
  extractor: CoreExtractor,
  fixed: readonly Origin[],
  tiers: readonly (readonly Origin[])[],
): Core | undefined {
  const solve = (on: readonly Origin[]): CoreOutcome | undefined =>
    context.attempt(() => extractor.solve([...fixed, ...on]), { essential: true });
  let members: readonly Origin[] | undefined;
  for (const [i, suspects] of tiers.entries()) {
    if (members || suspects.length === tiers[i - 1]?.length) continue;
    const outcome = solve(suspects);
    if (!outcome) return undefined;
    if (outcome.kind === 'conflict') members = suspects.filter((suspect) => outcome.members.includes(suspect));
  }
  if (!members) return undefined;
  let minimal = true;
  for (const member of members.toSorted((a, b) => DROP_FIRST.indexOf(a.kind) - DROP_FIRST.indexOf(b.kind))) {
    if (!members.includes(member)) continue;
    const rest: Origin[] = members.filter((other) => other !== member);
    const outcome = solve(rest);
    if (outcome?.kind === 'conflict') members = rest.filter((other) => outcome.members.includes(other));
    else if (!outcome) minimal = false;
  }
  return { members, minimal };
}

/** Where there is a choice, a conflict that needs no scope says more, and one that needs no command says most. */
const DROP_FIRST: readonly Origin['kind'][] = [
  'scope', 'exactScope', 'command', 'fact', 'fieldDisjoint', 'fieldBound', 'fieldMultiplicity', 'abstract', 'sigMultiplicity',
]; // prettier-ignore

/** Enough atoms for the largest number that the formulas name. */
function slackFor({ outcome }: ExplainContext, terms: readonly Term[]): number {
  let wanted = 0;
  for (const term of terms)
    if (term.kind === 'literal' && term.value < 2 * SLACK.most) wanted = Math.max(wanted, term.value + 1);
  const counts = outcome.scopes.sigs
    .filter(({ from, hidden }) => from !== 'multiplicity' && !hidden)
    .map(({ count }) => count);
  return Math.min(SLACK.most, Math.max(SLACK.least, wanted - Math.min(...counts)));
}
