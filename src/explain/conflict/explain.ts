// Why a command has no instance, and why an assertion has no counterexample.
import type { Origin } from '../../engine/contract.js';
import { DEFAULT_STEPS } from '../../engine/problem/scopes.js';
import type { Command } from '../../model/model.js';
import type { Span } from '../../syntax/source.js';
import type { ExplainContext } from '../context.js';
import type { Explanation, ExplanationLine } from '../explanation.js';
import { samePlace } from '../terms.js';
import { findConflict, type Conflict } from './find.js';
import { Members } from './members.js';
import { findNearMiss } from './near-miss.js';
import { scopeWithInstance, type OtherScope } from './other-scope.js';

/** A conflict in words, for a summary to introduce. */
interface Account {
  /** One sentence or more, ending in a colon where steps follow. */
  readonly lead: string;
  readonly steps: readonly ExplanationLine[];
  readonly example?: Explanation['example'];
  /** Such as "for 4". */
  readonly scopeWithInstance?: string;
}

export function explainNoInstance(inquiry: ExplainContext): Explanation[] {
  const { span } = inquiry.outcome.command;
  const account = accountOf(inquiry, inquiry.outcome.command, { withExample: true });
  if (!account) {
    const advice =
      inquiry.effort === 'short' ? 'quickly. In a notebook, `%why` takes the time to find them' : 'within the limits';
    const summary = `The constraints that conflict could not be singled out ${advice}.`;
    return [{ code: 'conflict-unknown', severity: 'note', summary, span, steps: [] }];
  }
  const { lead, steps, example, scopeWithInstance: scope } = account;
  const summary = scope ? `There is an instance \`${scope}\`. ${lead}` : lead;
  return [{ code: 'conflict', severity: 'note', summary, span, steps, ...(example && { example }) }];
}

interface Telling {
  /** What to call the command's own formula. */
  readonly asker?: string;
  /** A member that the summary has named already. */
  readonly subject?: Span;
  readonly withExample: boolean;
}

/** What a short explanation leaves for `%why`. */
const SHORT = { steps: 12, tuples: 80 };

/** `command` is a run with no instance, over the outcome's own scopes. */
export function accountOf(inquiry: ExplainContext, command: Command, telling: Telling): Account | undefined {
  const conflict = findConflict(inquiry, command);
  if (!conflict) return undefined;
  const members = new Members(inquiry.outcome, command, conflict, telling.asker);
  const isSubject = ({ kind, span }: Origin): boolean =>
    kind === 'command' && !!telling.subject && samePlace(span, telling.subject);
  const steps = members.steps((origin) => !isSubject(origin));
  const count = steps.filter((step) => !step.depth).length;
  const lead = conflict.formulas.some(isSubject)
    ? causesText(inquiry, conflict, count)
    : leadOf(inquiry, conflict, count);
  const scope = scopeWithInstance(inquiry, command, conflict);
  const example = telling.withExample ? exampleOf(inquiry, command, conflict, members, scope) : undefined;
  const account = { lead, steps, example, scopeWithInstance: scope?.text };
  return inquiry.effort === 'short' ? shortened(account) : account;
}

function exampleOf(
  inquiry: ExplainContext,
  command: Command,
  conflict: Conflict,
  members: Members,
  scope?: OtherScope,
): Account['example'] {
  if (scope) return { caption: `A near miss, found with the scope \`${scope.text}\`:`, instance: scope.instance };
  // An instance that ignores all that the command asks is near to nothing.
  const asksMore = conflict.candidates.filter(({ kind }) => kind === 'command').length > 1;
  const breakable = [...conflict.formulas, ...(conflict.structure ?? [])].filter(
    (origin) => !members.isWitness(origin) && (asksMore || origin.kind !== 'command'),
  );
  const miss = findNearMiss(inquiry, command, breakable);
  return miss && { caption: `A near miss, which breaks only ${members.name(miss.broken)}:`, instance: miss.instance };
}

function shortened(account: Account): Account {
  const { steps, example } = account;
  const relations = example ? [...example.instance.sigs, ...example.instance.fields] : [];
  const tuples = relations.reduce((sum, { values }) => sum + values.flat().length, 0);
  const rest = { text: 'The rest is left out. In a notebook, `%why` lists them all.' };
  return {
    ...account,
    steps: steps.length > SHORT.steps ? [...steps.slice(0, SHORT.steps - 1), rest] : steps,
    example: tuples > SHORT.tuples ? undefined : example,
  };
}

function leadOf(inquiry: ExplainContext, conflict: Conflict, count: number): string {
  const within = withinText(inquiry);
  if (count === 0) return `The declarations alone allow no instance ${within}.`;
  const claim =
    count === 1
      ? 'This constraint cannot hold'
      : `These ${count} constraints cannot ${count === 2 ? 'both' : 'all'} hold`;
  const doubts = doubtsOf(inquiry, conflict);
  if (doubts) return `${claim} ${within}. ${doubts}:`;
  return `${claim} ${within}${count > 2 ? `, though any ${count - 1} of them can` : ''}:`;
}

function causesText(inquiry: ExplainContext, conflict: Conflict, count: number): string {
  const doubts = doubtsOf(inquiry, conflict);
  if (count === 0) return doubts ? '' : 'No fact plays a part in that.';
  return `${doubts ? `${doubts}. ` : ''}${count === 1 ? 'The cause' : 'The causes, taken together'}:`;
}

function withinText({ outcome: { scopes } }: ExplainContext): string {
  if (scopes.steps?.max !== null) return 'within these scopes';
  return `within these scopes, in traces of up to ${Math.max(scopes.steps.min, DEFAULT_STEPS)} steps`;
}

function doubtsOf({ effort }: ExplainContext, { minimal, structure }: Conflict): string | undefined {
  const doubts = [
    ...(minimal ? [] : ['The set may not be minimal']),
    ...(structure ? [] : ['Scopes and declarations of signatures may play a part too']),
  ];
  if (doubts.length === 0) return undefined;
  return doubts.join('. ') + (effort === 'short' ? ' (in a notebook, `%why` looks further)' : '');
}

/** What the assertion rests on: the conflict between the model and its negation. */
export function explainProof(inquiry: ExplainContext): Explanation[] {
  const { command } = inquiry.outcome;
  const conflict = findConflict(inquiry, command);
  if (!conflict) return [];
  const members = new Members(inquiry.outcome, command, conflict);
  const steps = members.steps(({ kind }) => kind !== 'command');
  const scope = scopeWithInstance(inquiry, command, conflict);
  const miss = findNearMiss(
    inquiry,
    command,
    conflict.formulas.filter(({ kind }) => kind !== 'command'),
  );
  const doubts = doubtsOf(inquiry, conflict);
  const claim =
    steps.length === 0
      ? `The assertion holds ${withinText(inquiry)} with no help from any fact`
      : `The assertion follows, ${withinText(inquiry)}, from ${steps.length === 1 ? 'this' : 'these'} alone`;
  const summary = [scope && `There is a counterexample \`${scope.text}\``, claim, doubts].filter(Boolean).join('. ');
  const example = miss && {
    caption: `This would be a counterexample, but it breaks ${members.name(miss.broken)}:`,
    instance: miss.instance,
  };
  return [
    {
      code: 'assertion-holds',
      severity: scope ? 'warning' : 'note',
      summary: summary + (steps.length === 0 ? '.' : ':'),
      span: command.span,
      steps,
      ...(example && { example }),
    },
  ];
}
