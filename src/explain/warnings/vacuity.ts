// A check that passes because there is nothing to check.
import type { Command, Sig } from '../../model/model.js';
import type { Formula, Relation } from '../../model/terms.js';
import { typeOfSig } from '../../model/types.js';
import type { Span } from '../../syntax/source.js';
import { accountOf } from '../conflict/explain.js';
import type { ExplainContext, SolvedCommand } from '../context.js';
import type { Explanation } from '../explanation.js';
import { termsUnder } from '../terms.js';
import { quoted } from '../wording.js';
import { conjunction, innermostGuards, type Guard } from './guards.js';
import { ownersIn, starvedIn } from './ranges.js';
import { mutableIn } from './transitions.js';

/** Something that the check needs to be possible, and what to say if it is not. */
interface Need {
  readonly formula: Formula;
  readonly code: string;
  readonly complaint: string;
  /** Goes before a scope that would do. */
  readonly remedy: string;
  readonly span: Span;
}

const MOST_CHAINS = { short: 4, full: Infinity };

const STATES = { first: ' in the first state', later: ' in the states that the assertion speaks of', all: '' };

export function vacuity(inquiry: ExplainContext): Explanation[] {
  const { command } = inquiry.outcome;
  const answers = new Map<Formula, boolean | undefined>();
  const isPossible = ({ formula }: Need): boolean | undefined => {
    if (!answers.has(formula)) {
      const instance = inquiry.find(probeOf(inquiry.outcome, formula));
      answers.set(formula, instance === undefined ? undefined : instance !== null);
    }
    return answers.get(formula);
  };

  const facts: Need = {
    formula: conjunction(command.span),
    code: 'vacuous-facts',
    complaint:
      'This check is vacuous: the model has no instance at all within these scopes, so any assertion would pass.',
    remedy: 'It has one',
    span: command.span,
  };
  const chains = needsOf(inquiry.outcome).slice(0, MOST_CHAINS[inquiry.effort]);
  // Each need implies those before it, so a sound check costs one search for each chain.
  for (const chain of chains.length > 0 ? chains : [[]]) {
    const needs = [facts, ...chain];
    if (isPossible(needs.at(-1)!) !== false) continue;
    return [
      warningOf(
        inquiry,
        needs.find((need) => isPossible(need) === false)!,
      ),
    ];
  }
  return [];
}

function warningOf(inquiry: ExplainContext, { formula, code, complaint, remedy, span }: Need): Explanation {
  const telling =
    code === 'vacuous-facts'
      ? { withExample: true }
      : { asker: code === 'vacuous-premise' ? 'the premise' : 'the assertion', subject: span, withExample: false };
  const account = accountOf(inquiry, probeOf(inquiry.outcome, formula), telling);
  const scope = account?.scopeWithInstance && `${remedy} \`${account.scopeWithInstance}\`.`;
  const summary = [complaint, scope, account?.lead].filter(Boolean).join(' ');
  const { steps = [], example } = account ?? {};
  return { code, severity: 'warning', summary, span, steps, ...(example && { example }) };
}

function needsOf({ model, command }: SolvedCommand): Need[][] {
  const { formula } = command;
  const chainTo = (guard?: Guard): Need[] => (guard ? [...chainTo(guard.outer), needOf(guard)] : []);
  const guards = innermostGuards(formula);
  const chains = guards.map(chainTo);
  const isQuantified = (guard?: Guard): boolean =>
    !!guard && ('declaration' in guard.subject || isQuantified(guard.outer));
  const sigs = new Map([...starvedIn(model, command), ...(guards.some(isQuantified) ? [] : ownersIn(formula))]);
  return [...chains, ...[...sigs].map(([sig, span]) => [inhabited(sig, span)])];
}

function needOf({ reached: formula, subject, outer, states }: Guard): Need {
  const isAfterPremise = (guard?: Guard): boolean =>
    !!guard && ('premise' in guard.subject || isAfterPremise(guard.outer));
  const given = isAfterPremise(outer) ? ', given the premises before it' : '';
  const when = termsUnder([formula]).some(mutableIn) ? STATES[states] : '';
  if ('premise' in subject) {
    const { span } = subject.premise;
    const complaint = `The premise ${quoted(span)} can never hold${when} within these scopes${given}, so what follows it is never checked.`;
    return { formula, code: 'vacuous-premise', complaint, remedy: 'It can hold', span };
  }
  const { span, bound, disjoint } = subject.declaration;
  const isPlain = bound.kind === 'within' && bound.set.kind === 'sig' && !disjoint && !outer;
  const cause = isPlain ? `${quoted(bound.set.span)} is always empty` : `There is never a value for ${quoted(span)}`;
  const complaint = `${cause}${when} within these scopes${given}, so what the assertion says of ${isPlain ? 'its atoms' : 'it'} is never checked.`;
  return { formula, code: 'vacuous-range', complaint, remedy: isPlain ? 'It can have atoms' : 'There is one', span };
}

function inhabited(sig: Sig, span: Span): Need {
  const operand: Relation = { sort: 'relation', kind: 'sig', sig, type: typeOfSig(sig), span };
  const some: Formula = { sort: 'formula', kind: 'count', test: 'some', operand, span };
  return {
    formula: sig.variable ? { sort: 'formula', kind: 'eventually', operand: some, span } : some,
    code: 'vacuous-range',
    complaint: `\`${sig.label}\` is always empty within these scopes, so the assertion is checked only with ${quoted(span)} empty.`,
    remedy: 'It can have atoms',
    span,
  };
}

/** A run of the formula with the check's own bounds. Those depend on its strings, and on whether it is temporal. */
function probeOf({ command, scopes }: SolvedCommand, formula: Formula): Command {
  const { span } = command;
  const operands = [formula];
  for (const operand of termsUnder([command.formula]))
    if (operand.kind === 'string') operands.push({ sort: 'formula', kind: 'count', test: 'some', operand, span });
  if (scopes.steps) operands.push({ sort: 'formula', kind: 'always', operand: conjunction(span), span });
  return { ...command, kind: 'run', formula: conjunction(span, ...operands), expect: undefined };
}
