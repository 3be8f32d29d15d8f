// For a check of `always P` with no counterexample: whether P is inductive, and if not, why not and what would help.
import type { Induction } from '../../engine/contract.js';
import { Evaluator } from '../../instance/evaluator.js';
import type { Instance } from '../../instance/instance.js';
import { Mismatch } from '../../instance/verify.js';
import { capitalised, listed } from '../../util/wording.js';
import { nameSteps } from '../actions/naming.js';
import type { ExplainContext } from '../context.js';
import type { Explanation, ExplanationLine } from '../explanation.js';
import { Walker } from '../walk/walker.js';
import { claimOf, type InvariantClaim } from './claim.js';
import { lemmasFor } from './lemmas.js';

export function explainInduction(context: ExplainContext): Explanation[] {
  const { engine, model, command, scopes } = context.outcome;
  const claim = scopes.steps && claimOf(command, context.options.overflow === 'forbid');
  if (!claim) return [];
  const { assumptions, invariant } = claim;
  const induction = context.attempt(() =>
    engine.induction(model, assumptions, invariant, context.options, context.control),
  );
  if (!induction) return [];
  try {
    const verdict = context.attempt(() => judge(context, induction, claim));
    if (!verdict?.example) return verdict ? [verdict] : [];
    const lemmas = context.attempt(() => lemmasFor(induction, model, invariant));
    return lemmas ? [verdict, offer(claim, lemmas)] : [verdict];
  } finally {
    induction.close();
  }
}

function judge(context: ExplainContext, induction: Induction, claim: InvariantClaim): Explanation {
  const { invariant, name, readsPast } = claim;
  const note = { severity: 'note', span: invariant.span, steps: [] } as const;
  const subject = subjectOf(claim);
  const isUnbounded = context.outcome.scopes.steps!.max === null;
  if (!induction.holdsAtFirst(invariant)) {
    const summary = `${subject} is not inductive: it is false in a state that meets the initial conditions. This is not a counterexample, since no trace ${isUnbounded ? '' : 'within the bound on steps '}starts there.`;
    return { ...note, code: 'not-inductive', summary };
  }
  const broken = induction.breakingStep();
  if (!broken) {
    const summary = `${subject} is inductive: it is true in every first state, and each step from a state in which it is true keeps it true. So it is true in traces of any length, within these scopes.`;
    return { ...note, code: 'inductive', summary };
  }
  const { step, isUnreachable } = broken;
  const start = readsPast
    ? 'that state cannot be reached with the history that the step assumes'
    : 'that state cannot be reached';
  const consequence = isUnreachable
    ? `This is not a counterexample, since ${start}.`
    : isUnbounded
      ? 'This is not a counterexample, since no trace takes that step.'
      : 'No trace within the bound on steps takes that step. `%prove` checks longer traces.';
  const summary = `${subject} is not inductive: one step can lead from a state in which it is true to a state in which it is false. ${consequence}`;
  const caption = `A step that breaks ${name}${isUnreachable && !readsPast ? ', from a state that cannot be reached' : ''}`;
  const steps = readsPast
    ? [{ text: 'The formula also reads earlier states, which are not shown.' }]
    : whyFalse(context, claim, step);
  return { ...note, code: 'not-inductive', summary, steps, example: { caption, instance: step, step: true } };
}

function whyFalse(
  { outcome, settings, effort }: ExplainContext,
  { invariant, assumptions }: InvariantClaim,
  step: Instance,
): ExplanationLine[] {
  const evaluator = new Evaluator(step, settings);
  if (!evaluator.evaluate(invariant, 0) || evaluator.evaluate(invariant, 1))
    throw new Mismatch('the step does not break the invariant', invariant.span);
  const actions = nameSteps(outcome.model, assumptions, step, settings)?.actions[0] ?? [];
  const named =
    actions.length > 0 ? [{ text: `The step is ${listed(actions.map((action) => `\`${action}\``))}.`, state: 0 }] : [];
  return [...named, ...new Walker(step, settings, effort).walk(invariant, 1)];
}

function subjectOf({ name, hasPremises }: InvariantClaim): string {
  return hasPremises ? `Under the premises of the assertion, ${name}` : capitalised(name);
}

function offer(claim: InvariantClaim, lemmas: readonly string[]): Explanation {
  const these = lemmas.length === 1 ? 'this lemma' : `these ${lemmas.length} lemmas`;
  return {
    code: 'lemmas',
    severity: 'note',
    summary: `${subjectOf(claim)} is inductive together with ${these}, within these scopes. That proves it for traces of any length:`,
    span: claim.invariant.span,
    steps: lemmas.map((lemma) => ({ text: `\`${lemma}\`` })),
  };
}
