// A check that passes because there is nothing to check.
import type { Origin } from '../../engine/contract.js';
import type { Sig } from '../../model/model.js';
import type { Formula } from '../../model/terms.js';
import { someTerm } from '../../model/walk.js';
import type { Span } from '../../syntax/source.js';
import { listed } from '../../util/wording.js';
import { usedScopeOf } from '../conflict/bounds.js';
import { coreTextOf } from '../conflict/explain.js';
import type { ExplainContext } from '../context.js';
import type { Claim, Explanation } from '../explanation.js';
import { conjunction, counted, isTemporal, mutableIn, samePlace, termFor, termsUnder, unary } from '../terms.js';
import { quoted, sentences } from '../wording.js';
import { partsOf, type Guard } from './guards.js';

/** Something that the check needs to be possible, and what to say if it is not. */
interface VacuityProbe {
  readonly formula: Formula;
  /** The same text in its other uses. If it is possible in one of them, it is not dead. */
  readonly twins?: readonly Formula[];
  readonly code: string;
  readonly complaint: string;
  /** Goes before bounds that would do. */
  readonly remedy: string;
  readonly span: Span;
  readonly claim: Claim;
}

const MOST_CHAINS = { short: 4, full: Infinity };

const STATES = { first: ' in the first state', later: ' in the states that the assertion speaks of', all: '' };

export function vacuity(context: ExplainContext): Explanation[] {
  const { span } = context.outcome.command;
  const answers = new Map<Formula, boolean>();
  /** False where that is unknown, too. */
  const isImpossible = (formula: Formula): boolean => {
    if (!answers.has(formula)) answers.set(formula, context.find(context.probe(formula)) === null);
    return answers.get(formula)!;
  };

  const anything = conjunction(span);
  const facts: VacuityProbe = {
    formula: anything,
    code: 'vacuous-facts',
    complaint:
      'This check is vacuous: the model has no instance at all within these scopes, so any assertion would pass.',
    remedy: 'It has one',
    span,
    claim: { kind: 'verdict', command: context.probe(anything), satisfiable: false },
  };
  const chains = chainsOf(context).slice(0, MOST_CHAINS[context.effort]);
  // Each probe implies those before it, so a sound check costs one search for each chain.
  for (const chain of chains.length > 0 ? chains : [[]]) {
    const probes = [facts, ...chain];
    if (!isImpossible(probes.at(-1)!.formula)) continue;
    const first = probes.find(({ formula }) => isImpossible(formula))!;
    if ((first.twins ?? []).every(isImpossible)) return [warningOf(context, first)];
  }
  return [];
}

function warningOf(context: ExplainContext, probe: VacuityProbe): Explanation {
  const { formula, code, complaint, remedy, span, claim } = probe;
  const isSubject = (origin: Origin): boolean => origin.kind === 'command' && samePlace(origin.span, span);
  const wishes =
    code === 'vacuous-facts'
      ? { withExample: true }
      : { asker: code === 'vacuous-premise' ? 'the premise' : 'the assertion', isSubject, withExample: false };
  const text = coreTextOf(context, context.probe(formula), wishes);
  const summary = sentences(complaint, text?.remedy && `${remedy} ${text.remedy}.`, text?.lead);
  const { steps = [], example, claims = [] } = text ?? {};
  return { code, severity: 'warning', summary, span, steps, ...(example && { example }), claims: [claim, ...claims] };
}

function chainsOf(context: ExplainContext): VacuityProbe[][] {
  const { formula } = context.outcome.command;
  const { guards } = partsOf(formula);
  const outers = new Set(guards.map(({ outer }) => outer));
  const chains = guards
    .filter((guard) => !outers.has(guard))
    .slice(0, MOST_CHAINS[context.effort])
    .map((innermost) => chainTo(innermost).map((guard) => guardProbe(context, guard, guards)));
  const isQuantified = guards.some(({ subject }) => 'declaration' in subject);
  const sigs = new Map([...sigsWithNoRoom(context), ...(isQuantified ? [] : ownersIn(formula))]);
  return [...chains, ...[...sigs].map(([sig, span]) => [emptinessProbe(sig, span)])];
}

function chainTo(guard?: Guard): Guard[] {
  return guard ? [...chainTo(guard.outer), guard] : [];
}

function spanOf({ subject }: Guard): Span {
  return 'premise' in subject ? subject.premise.span : subject.declaration.span;
}

function guardProbe(context: ExplainContext, guard: Guard, guards: readonly Guard[]): VacuityProbe {
  const { reached: formula, subject, states, call } = guard;
  const span = spanOf(guard);
  const twins = guards.filter((other) => other !== guard && samePlace(spanOf(other), span)).map((it) => it.reached);
  const copies = context.terms.filter((it) => it.kind === guard.formula.kind && samePlace(it.span, guard.formula.span));
  const use = call ? ` in the call ${quoted(call.span)}` : copies.length > 1 ? ' in one use of its macro' : '';
  const claim = { kind: 'unreached', formula: guard.formula, probe: context.probe(formula), everywhere: !use } as const;

  const before = chainTo(guard.outer);
  const ranges = before.filter((it) => 'declaration' in it.subject).map((it) => quoted(spanOf(it)));
  const varies = isTemporal(formula) || someTerm([formula], (it) => !!mutableIn(it), { throughCalls: true });
  const extent =
    `${use}${varies ? STATES[states] : ''} within these scopes` +
    (ranges.length > 0 ? `, for any ${listed(ranges)}` : '') +
    (ranges.length < before.length ? ', given the premises before it' : '');
  if ('premise' in subject) {
    const complaint = `The premise ${quoted(span)} can never hold${extent}, so what follows it is never checked.`;
    return {
      formula,
      twins,
      code: 'vacuous-premise',
      complaint,
      remedy: 'It can hold',
      span,
      claim,
    };
  }
  const { bound, disjoint } = subject.declaration;
  const isPlain =
    bound.kind === 'within' && bound.multiplicity === 'one' && bound.set.kind === 'sig' && !disjoint && !guard.outer;
  const cause = isPlain ? `${quoted(bound.set.span)} is always empty` : `There is never a value for ${quoted(span)}`;
  const complaint = `${cause}${extent}, so what the assertion says of ${isPlain ? 'its atoms' : 'it'} is never checked.`;
  const remedy = isPlain ? 'It can have atoms' : 'There is one';
  return { formula, twins, code: 'vacuous-range', complaint, remedy, span, claim };
}

function emptinessProbe(sig: Sig, span: Span): VacuityProbe {
  const some = counted('some', termFor(sig, span));
  return {
    formula: sig.variable ? unary('eventually', some) : some,
    code: 'vacuous-range',
    complaint: `\`${sig.label}\` is always empty within these scopes, so the assertion is checked only with ${quoted(span)} empty.`,
    remedy: 'It can have atoms',
    span,
    claim: { kind: 'always-empty', sig },
  };
}

/** An assertion such as `no iden & ^link` ranges over the signatures whose fields it reads. */
function ownersIn(assertion: Formula): [Sig, Span][] {
  return termsUnder([assertion]).flatMap((term): [Sig, Span][] => {
    const isRange = term.kind === 'field' && !term.field.span.source.library && term.field.owner.multiplicity !== 'one';
    return isRange ? [[term.field.owner, term.span]] : [];
  });
}

/**
 * The signatures in the assertion for which the scopes leave no atom. One that only the facts keep empty is left out,
 * since that may be the very thing asserted.
 */
function sigsWithNoRoom(context: ExplainContext): [Sig, Span][] {
  const { model, command } = context.outcome;
  const countOf = (sig: Sig): number => usedScopeOf(context, sig).count;
  const takenFrom = (sig: Sig): number =>
    model.sigs.reduce((sum, child) => sum + (child.parent === sig ? reservedBy(child) : 0), 0);
  const reservedBy = (sig: Sig): number => (usedScopeOf(context, sig).exact ? countOf(sig) : takenFrom(sig));
  const isFull = (sig: Sig): boolean => takenFrom(sig) >= countOf(sig) || hasNoRoom(sig);
  const hasNoRoom = (sig: Sig): boolean =>
    reservedBy(sig) === 0 && (countOf(sig) === 0 || (sig.parent !== undefined && isFull(sig.parent)));
  const places = new Map<Sig, Span>();
  for (const term of termsUnder([command.formula]))
    if (term.kind === 'sig' && !term.span.source.library && !term.sig.builtin && !term.sig.subset)
      places.set(term.sig, term.span);
  return [...places].filter(([sig]) => hasNoRoom(sig));
}
