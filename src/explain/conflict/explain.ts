// Why a command has no instance, and why an assertion has no counterexample.
import { DEFAULT_STEPS } from '../../engine/problem/scopes.js';
import type { Command } from '../../model/model.js';
import type { Explanation, Step } from '../explanation.js';
import type { Inquiry } from '../inquiry.js';
import { type Conflict, findConflict } from './find.js';
import { Members } from './members.js';
import { findNearMiss } from './near-miss.js';
import { scopeWithInstance } from './other-scope.js';

/** A conflict in words, for a summary to introduce. */
export interface Account {
  /** One sentence or more, ending in a colon where steps follow. */
  readonly lead: string;
  readonly steps: readonly Step[];
  readonly example?: Explanation['example'];
  /** Such as "for 4". */
  readonly scopeWithInstance?: string;
}

export function explainNoInstance(inquiry: Inquiry): Explanation[] {
  const { span } = inquiry.outcome.command;
  const account = accountOf(inquiry, inquiry.outcome.command, { nearMiss: true });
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

/** `command` is a run with no instance, over the outcome's own scopes. */
export function accountOf(
  inquiry: Inquiry,
  command: Command,
  { asker, nearMiss }: { asker?: string; nearMiss: boolean },
): Account | undefined {
  const conflict = findConflict(inquiry, command);
  if (!conflict) return undefined;
  const members = new Members(inquiry.outcome, command, conflict, asker);
  const steps = members.steps();
  const count = steps.filter((step) => !step.depth).length;
  const scope = scopeWithInstance(inquiry, command, conflict);
  const breakable = nearMiss && count > 1 ? conflict.formulas.filter((origin) => !members.isWitness(origin)) : [];
  const miss = findNearMiss(inquiry, command, breakable);
  const example = miss && {
    caption: `A near miss, which meets everything except ${members.name(miss.broken)}:`,
    instance: miss.instance,
  };
  return { lead: leadOf(inquiry, conflict, count), steps, example, scopeWithInstance: scope };
}

function leadOf(inquiry: Inquiry, conflict: Conflict, count: number): string {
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

function withinText({ outcome: { scopes } }: Inquiry): string {
  if (scopes.steps?.max !== null) return 'within these scopes';
  return `within these scopes, in traces of up to ${Math.max(scopes.steps.min, DEFAULT_STEPS)} steps`;
}

function doubtsOf({ effort }: Inquiry, { minimal, structure }: Conflict): string | undefined {
  const doubts = [
    ...(minimal ? [] : ['The set may not be minimal']),
    ...(structure ? [] : ['Scopes and declarations of signatures may play a part too']),
  ];
  if (doubts.length === 0) return undefined;
  return doubts.join('. ') + (effort === 'short' ? ' (in a notebook, `%why` looks further)' : '');
}

/** What the assertion rests on: the conflict between the model and its negation. */
export function explainProof(inquiry: Inquiry): Explanation[] {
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
  const summary = [scope && `There is a counterexample \`${scope}\``, claim, doubts].filter(Boolean).join('. ');
  const example = miss && {
    caption: `Without ${members.name(miss.broken)}, this would be a counterexample:`,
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
