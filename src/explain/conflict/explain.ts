// Why a command has no instance, and why an assertion has no counterexample.
import type { Origin } from '../../engine/contract.js';
import type { Command, Scope } from '../../model/model.js';
import type { Formula } from '../../model/terms.js';
import { listed } from '../../util/wording.js';
import type { ExplainContext } from '../context.js';
import type { Claim, Explanation, ExplanationLine } from '../explanation.js';
import { unwrapped } from '../terms.js';
import { sentences } from '../wording.js';
import {
  blameIn,
  dimensionsOf,
  growthDimensions,
  relaxed,
  scopeText,
  searchBounds,
  smallerScopeThatWorks,
  usedScopeOf,
  withSigs,
  type BoundName,
  type WorkingBounds,
} from './bounds.js';
import { findConflict, growableSigs, scopesIn, type Conflict } from './core.js';
import { CoreFormatter } from './members.js';
import { findNearMiss, type NearMiss } from './near-miss.js';

/** A conflict in words, for a summary to introduce. */
interface CoreText {
  /** One sentence or more, ending in a colon where steps follow. */
  readonly lead: string;
  readonly steps: readonly ExplanationLine[];
  readonly example?: Explanation['example'];
  /** Bounds with which there is an instance, such as "`for 4`". */
  readonly remedy?: string;
  readonly claims: readonly Claim[];
}

interface Wishes {
  /** What to call the command's own formula. */
  readonly asker?: string;
  /** A member that the summary has named already. */
  readonly isSubject?: (origin: Origin) => boolean;
  readonly withExample: boolean;
}

/** What a short explanation leaves for `%why`. */
const SHORT = { steps: 12, tuples: 80 };

/** The check has passed, so this is not worth waiting for without end: about 10 seconds. */
const PROOF_ALLOWANCE = 15_000_000;

export function explainNoInstance(context: ExplainContext): Explanation[] {
  const { command } = context.outcome;
  const { span } = command;
  const text = coreTextOf(context, command, { withExample: true });
  if (!text) {
    const advice =
      context.effort === 'short' ? 'quickly. `%why` or `--why` takes the time to find them' : 'within the limits';
    const summary = `The constraints that conflict could not be found ${advice}.`;
    return [{ code: 'conflict-unknown', severity: 'note', summary, span, steps: [] }];
  }
  const { lead, steps, example, remedy, claims } = text;
  const summary = sentences(remedy && `There is an instance ${remedy}.`, lead);
  return [{ code: 'conflict', severity: 'note', summary, span, steps, ...(example && { example }), claims }];
}

/** `command` is a run with no instance, over the outcome's own scopes. */
export function coreTextOf(context: ExplainContext, command: Command, wishes: Wishes): CoreText | undefined {
  const conflict = findConflict(context, command);
  if (!conflict) return undefined;
  const { isSubject = () => false } = wishes;
  const formatter = new CoreFormatter(context, command, conflict, wishes.asker);
  const steps = formatter.lines((origin) => !isSubject(origin));
  const count = steps.filter((step) => !step.depth).length;
  const reach = reachOf(context, command, conflict);
  const working = findWorkingBounds(context, command, conflict);
  const miss = wishes.withExample && !working ? nearMissOf(context, command, conflict) : undefined;
  const example = miss
    ? { caption: `A near miss, which breaks only ${formatter.name(miss.broken)}:`, instance: miss.instance }
    : wishes.withExample && working && { caption: `An instance ${working.text}:`, instance: working.instance };
  const text = {
    lead: sentences(reach.text, (conflict.formulas.some(isSubject) ? causesText : leadOf)(context, conflict, count)),
    steps,
    example: example || undefined,
    remedy: working?.text,
    claims: [...claimsOf(command, conflict, working, miss), ...reach.claims],
  };
  return context.effort === 'short' ? shortened(text) : text;
}

/** What the assertion rests on: the conflict between the model and its negation. */
export function explainProof(context: ExplainContext): Explanation[] {
  const { command } = context.outcome;
  const conflict = context.searching(() => findConflict(context, command), PROOF_ALLOWANCE);
  if (!conflict) {
    const summary = 'The facts that the assertion rests on could not be found within the limits.';
    return [{ code: 'conflict-unknown', severity: 'note', summary, span: command.span, steps: [] }];
  }
  const formatter = new CoreFormatter(context, command, conflict);
  const isGiven = ({ kind }: Origin): boolean => kind !== 'command';
  const steps = formatter.lines(isGiven);
  const count = steps.filter((step) => !step.depth).length;
  const reach = reachOf(context, command, conflict);
  const working = findWorkingBounds(context, command, conflict);
  const miss = context.searching(() => findNearMiss(context, command, conflict.formulas.filter(isGiven)));
  const within = withinText(context, conflict);
  const order = usesBuiltInOrder(context, conflict) ? ', given what a total order means' : '';
  const basis =
    count === 0
      ? `The assertion holds ${within} with no help from any fact${order}`
      : `The assertion follows, ${within}, from ${count === 1 ? 'this' : 'these'} alone${order}`;
  const summary = sentences(
    working && `There is a counterexample ${working.text}.`,
    reach.text,
    [basis, doubtsOf(context, conflict)].filter(Boolean).join('. ') + (count === 0 ? '.' : ':'),
  );
  const example = miss && {
    caption: `This would be a counterexample, but it breaks ${formatter.name(miss.broken)}:`,
    instance: miss.instance,
  };
  const claims = [...claimsOf(command, conflict, working, miss), ...reach.claims];
  const severity = working ? 'warning' : 'note';
  return [
    { code: 'assertion-holds', severity, summary, span: command.span, steps, ...(example && { example }), claims },
  ];
}

function claimsOf(command: Command, conflict: Conflict, working?: WorkingBounds, miss?: NearMiss): Claim[] {
  const { formulas, structure, minimal, slack } = conflict;
  return [
    { kind: 'conflict', command, formulas, structure, minimal, slack },
    ...(working ? [working.claim] : []),
    ...(miss ? [{ kind: 'near-miss', command, ...miss } as const] : []),
  ];
}

/** First the scopes that the conflict names, and then all bounds, since there may be another conflict behind it. */
function findWorkingBounds(context: ExplainContext, command: Command, conflict: Conflict): WorkingBounds | undefined {
  if (conflict.search) return conflict.search.working;
  const blame = blameIn(scopesIn(conflict));
  const growth = growthDimensions(context, command, blame);
  const others = dimensionsOf(context, command, context.terms);
  const needsAtoms = blame.tooSmall.length > 0 || !conflict.structure;
  return (
    searchBounds(context, command, needsAtoms ? growth : []).working ??
    context.searching(() => smallerScopeThatWorks(context, command, blame)) ??
    (needsAtoms && others.length > 0 ? searchBounds(context, command, [...others, growth.at(-1)!]).working : undefined)
  );
}

const UNTRIED: Record<BoundName, string> = {
  atoms: 'more atoms',
  steps: 'more steps',
  bitwidth: 'wider integers',
  maxSeq: 'longer sequences',
  strings: 'more strings',
  recursion: 'deeper recursion',
};

/** Where no bound was found to take part, how far each was raised. */
function reachOf(context: ExplainContext, command: Command, conflict: Conflict): { text?: string; claims: Claim[] } {
  const { search, structure, terms } = conflict;
  if (!search || search.found) return { claims: [] };
  const claims: Claim[] = [];
  const limits = [...search.tried].map(([dimension, value]) => {
    const claim = (scope: Scope, recursion?: number): void => {
      const written = scope === command.scope ? undefined : scopeText(scope);
      claims.push({ kind: 'verdict', command, scope: written, recursion, satisfiable: false });
    };
    const { scope, recursion } = relaxed(command, new Map([[dimension, value]]));
    if (dimension.name !== 'atoms' || !structure) claim(scope, recursion);
    switch (dimension.name) {
      case 'atoms': {
        if (!structure) return `\`${scopeText(scope)}\``;
        const { span } = command;
        const sigs = growableSigs(context, terms).map((sig) => {
          const { count, exact, exactBy } = usedScopeOf(context, sig);
          return { sig, count: count + value, exact: exact && !exactBy, span };
        });
        claim(withSigs(context, command.scope, sigs));
        const least = Math.min(...sigs.map(({ count }) => count));
        return sigs.length === 1 ? `\`${least} ${sigs[0].sig.label}\`` : `${least} atoms in each signature`;
      }
      case 'steps':
        return `\`${value} steps\``;
      case 'bitwidth':
        return `\`${value} Int\``;
      case 'maxSeq':
        return `\`${value} seq\``;
      case 'strings':
        return `\`exactly ${value} String\``;
      case 'recursion':
        return `a recursion depth of ${value}`;
    }
  });
  const untried = search.dimensions.filter((it) => !search.tried.has(it)).map(({ name }) => UNTRIED[name]);
  const text = sentences(
    limits.length > 0 && `Larger bounds change nothing, as far as they were tried: up to ${listed(limits)}.`,
    untried.length > 0 && `It is not known whether ${listed(untried, 'or')} would change the result.`,
  );
  return { text, claims };
}

function nearMissOf(context: ExplainContext, command: Command, conflict: Conflict): NearMiss | undefined {
  // An instance that ignores all that the command asks is near to nothing.
  const asksMore = conflict.candidates.filter(({ kind }) => kind === 'command').length > 1;
  const members = [...conflict.formulas, ...(conflict.structure ?? [])];
  return findNearMiss(
    context,
    command,
    members.filter(({ kind }) => asksMore || kind !== 'command'),
  );
}

function shortened(text: CoreText): CoreText {
  const { steps, example } = text;
  const relations = example ? [...example.instance.sigs, ...example.instance.fields] : [];
  const tuples = relations.reduce((sum, { values }) => sum + values.flat().length, 0);
  const rest = { text: 'The rest is left out. `%why` or `--why` lists them all.' };
  return {
    ...text,
    steps: steps.length > SHORT.steps ? [...steps.slice(0, SHORT.steps - 1), rest] : steps,
    example: tuples > SHORT.tuples ? undefined : example,
  };
}

function leadOf(context: ExplainContext, conflict: Conflict, count: number): string {
  const within = withinText(context, conflict);
  if (count === 0) return `The declarations alone allow no instance ${within}.`;
  const claim =
    count === 1
      ? 'This constraint cannot hold'
      : `These ${count} constraints cannot ${count === 2 ? 'both' : 'all'} hold`;
  const doubts = doubtsOf(context, conflict);
  if (doubts) return `${claim} ${within}. ${doubts}:`;
  return `${claim} ${within}${count > 2 ? `, though any ${count - 1} of them can` : ''}:`;
}

function causesText(context: ExplainContext, conflict: Conflict, count: number): string {
  const doubts = doubtsOf(context, conflict);
  const traces = isUnbounded(context) ? ` in traces of up to ${conflict.states} steps` : '';
  if (count === 0) return doubts || usesBuiltInOrder(context, conflict) ? '' : `No fact plays a part in that${traces}.`;
  return `${doubts ? `${doubts}. ` : ''}${count === 1 ? `The cause${traces}` : `The causes${traces}, taken together`}:`;
}

function isUnbounded({ outcome }: ExplainContext): boolean {
  return outcome.scopes.steps?.max === null;
}

function withinText(context: ExplainContext, { states }: Conflict): string {
  return `within these scopes${isUnbounded(context) ? `, in traces of up to ${states} steps` : ''}`;
}

/** The fact of util/ordering has no selector, so it may be needed and yet not be a member. */
function usesBuiltInOrder({ outcome }: ExplainContext, { terms, candidates }: Conflict): boolean {
  const isOrder = (formula: Formula): boolean => unwrapped(formula).kind === 'totalOrder';
  const holders = outcome.model.facts
    .filter((fact) => isOrder(fact.formula) && !candidates.some((it) => it.fact === fact))
    .map(({ appended }) => appended?.sig);
  return terms.some((term) => term.kind === 'field' && holders.includes(term.field.owner));
}

function doubtsOf({ effort }: ExplainContext, { minimal, structure }: Conflict): string | undefined {
  const doubts = [
    ...(minimal ? [] : ['The set may not be minimal']),
    ...(structure ? [] : ['Scopes and declarations of signatures may play a part too']),
  ];
  if (doubts.length === 0) return undefined;
  return doubts.join('. ') + (effort === 'short' ? ' (`%why` or `--why` looks further)' : '');
}
