// A minimal set of constraints that have no instance together: first among the formulas, with the declarations and
// scopes as they are; then among those, with just these formulas; and last, whether another bound would lift it.
import type { CoreExtractor, CoreGranularity, CoreOutcome, Origin } from '../../engine/contract.js';
import type { Command } from '../../model/model.js';
import type { Term } from '../../model/terms.js';
import type { ExplainContext } from '../context.js';
import { termsOf, termsWithin } from '../terms.js';
import { looseningsOf, type Loosening } from './loosenings.js';

export interface Conflict {
  /** Facts, parts of the command and declarations of fields. */
  readonly formulas: readonly Origin[];
  /** Declarations of signatures, and scopes. Undefined where it is not known which of them take part. */
  readonly structure?: readonly Origin[];
  /** Each would give the members an instance. */
  readonly loosenings: readonly Loosening[];
  /** It is known that each member is needed. */
  readonly minimal: boolean;
  /** The atoms beyond its scope that a signature was offered. */
  readonly spare: number;
  /** Every formula of the problem, in the conflict or not. */
  readonly candidates: readonly Origin[];
}

interface Core {
  readonly members: readonly Origin[];
  readonly minimal: boolean;
}

const SPARE = { least: 2, most: 10 };

/** Undefined where the budget does not reach. The command must have no instance. */
export function findConflict(inquiry: ExplainContext, command: Command): Conflict | undefined {
  const first = inquiry.withBoard(command, { kind: 'formulas' }, (board) => {
    const core = minimise(inquiry, board, [], board.constraints);
    return core && { ...core, candidates: board.constraints };
  });
  if (!first) return undefined;
  const { members: formulas, candidates } = first;
  const terms = termsWithin(
    termsOf(inquiry.outcome.model, command),
    formulas.map(({ span }) => span),
  );
  const spare = spareFor(inquiry, terms);
  const loose: CoreGranularity = { kind: 'declarations', spare, only: keysOf(formulas) };
  const second = inquiry.withBoard(command, loose, (board) => {
    const taken = new Set(keysOf(candidates));
    const structure = board.constraints.filter(({ key }) => !taken.has(key));
    return minimise(inquiry, board, among(board, formulas), structure);
  });

  const members = [...formulas, ...(second?.members ?? [])];
  const hasInstance = (loosened: Command): boolean | undefined =>
    inquiry.withBoard(loosened, second ? loose : { kind: 'formulas' }, (board) =>
      inquiry.attempt(() => board.solve(among(board, members)).kind === 'instance'),
    );
  const loosenings = looseningsOf(inquiry.outcome, command, terms).flatMap(
    (ladder) => ladder.find(({ command }) => hasInstance(command)) ?? [],
  );
  const minimal = first.minimal && second?.minimal !== false;
  return { formulas, structure: second?.members, loosenings, minimal, spare, candidates };
}

/** The board's own constraints that match these, which may come from another board of the same model. */
export function among(board: CoreExtractor, origins: readonly Origin[]): Origin[] {
  const keys = new Set(keysOf(origins));
  return board.constraints.filter(({ key }) => keys.has(key));
}

function keysOf(origins: readonly Origin[]): string[] {
  return origins.map(({ key }) => key);
}

/** Deletion with clause-set refinement (Marques-Silva and Lynce, 2011). `fixed` stays on throughout. */
function minimise(
  inquiry: ExplainContext,
  board: CoreExtractor,
  fixed: readonly Origin[],
  suspects: readonly Origin[],
): Core | undefined {
  const solve = (on: readonly Origin[]): CoreOutcome | undefined =>
    inquiry.attempt(() => board.solve([...fixed, ...on]), { essential: true });
  const whole = solve(suspects);
  if (whole?.kind !== 'conflict') return undefined;
  let members = suspects.filter((suspect) => whole.members.includes(suspect));
  let minimal = true;
  for (const member of members.toSorted((a, b) => DROP_FIRST.indexOf(a.kind) - DROP_FIRST.indexOf(b.kind))) {
    if (!members.includes(member)) continue;
    const rest = members.filter((other) => other !== member);
    const outcome = solve(rest);
    if (outcome?.kind === 'conflict') members = rest.filter((other) => outcome.members.includes(other));
    else if (outcome?.kind !== 'instance') minimal = false;
  }
  return { members, minimal };
}

/** Where there is a choice, a conflict that needs no scope says more, and one that needs no command says most. */
const DROP_FIRST: readonly Origin['kind'][] = [
  'scope', 'exactScope', 'command', 'fact', 'fieldDisjoint', 'fieldBound', 'fieldMultiplicity', 'abstract', 'sigMultiplicity',
]; // prettier-ignore

/** Enough atoms for the largest number that the formulas name, and for their longest row of distinct variables. */
function spareFor({ outcome }: ExplainContext, terms: readonly Term[]): number {
  let wanted = 0;
  for (const term of terms)
    if (term.kind === 'literal' && term.value < 2 * SPARE.most) wanted = Math.max(wanted, term.value + 1);
  for (const term of termsOf(outcome.model, outcome.command))
    if (term.kind === 'quantified')
      for (const { variables, disjoint } of term.declarations)
        if (disjoint) wanted = Math.max(wanted, variables.length);
  const counts = outcome.scopes.sigs
    .filter(({ from, hidden }) => from !== 'multiplicity' && !hidden)
    .map(({ count }) => count);
  return Math.min(SPARE.most, Math.max(SPARE.least, wanted - Math.min(...counts)));
}
