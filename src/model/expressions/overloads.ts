// Choosing among the meanings of a name, and applying arguments to each: `a.f`, `f[a]` and `b.(a.f)`.
import { textOf, type Span } from '../../syntax/source.js';
import { ambiguity, explainNoMeaning, hiddenField, joinedFormula, noMeaningFits } from '../advice/overload-errors.js';
import type { Log } from '../log.js';
import type { Term } from '../terms.js';
import { emptyType, isEmpty, overlaps } from '../types.js';
import { inferCall } from './calls.js';
import { emptyTerm, fits, isMeaningless, merge, NOTHING, ofArity, typingOf } from '../typing/unresolved.js';
import { mayGrow } from './sorts.js';
import { binary } from './relations.js';
import type { Call, Candidate, Unresolved, Scope, Typing } from '../typing/scope.js';

type Value = Extract<Candidate, { state: 'value' }>;

/** Those that overlap the relevant type; failing that, those of its arity. */
function fitting<Item>(items: readonly Item[], typing: (item: Item) => Typing, relevant: Typing): Item[] {
  const overlapping = items.filter((item) => {
    const { types, formula } = typing(item);
    return (formula && relevant.formula) || types.some((a) => relevant.types.some((b) => overlaps(a, b)));
  });
  if (overlapping.length > 0) return overlapping;
  return items.filter((item) => typing(item).types.some(({ arity }) => ofArity(relevant.types, arity)));
}

function cheapest<Item>(items: readonly Item[], penalty: (item: Item) => number): Item[] {
  const lowest = items.reduce((least, item) => Math.min(least, penalty(item)), Infinity);
  return items.filter((item) => penalty(item) === lowest);
}

/** Each is resolved on trial, since the names within it may leave it no meaning or a narrower type. */
function breakTie(tied: readonly Value[], relevant: Typing, span: Span, { job }: Scope): Term | undefined {
  const trials: { candidate: Value; term: Term; log: Log }[] = [];
  let failure: Log | undefined;
  for (const candidate of tied) {
    if (!mayGrow(job, 1, 0, span)) return undefined;
    const [term, log] = job.aside(() => candidate.inferred.resolve(relevant));
    if (term) trials.push({ candidate, term, log });
    else failure ??= log;
  }
  const fit = fitting(trials, ({ term }) => typingOf(term), relevant);
  const survivors = cheapest(fit, ({ log }) => log.penalty);
  if (survivors.length === 0)
    return failure ? void job.log.append(failure) : job.log.error(noMeaningFits(tied, relevant, span));
  const [{ term, log }] = survivors;
  const arity = term.sort === 'relation' ? term.type.arity : 0;
  const areEmpty = survivors.every(
    (other) => other.term.sort === 'relation' && other.term.type.arity === arity && isEmpty(other.term.type),
  );
  if (survivors.length > 1 && !areEmpty)
    return job.log.error(
      ambiguity(
        survivors.map(({ candidate }) => candidate),
        span,
      ),
    );
  job.log.append(log);
  return survivors.length === 1 ? term : emptyTerm(emptyType(arity), span);
}

/** In a signature, `^next` cannot be the field, which is `this.next` there, and so it is silently the library's `next`. */
function warnOfHiddenField(chosen: Value, values: readonly Value[], span: Span, { job, within }: Scope): void {
  const { name } = chosen.target;
  const field = values.find(({ target, penalty }) => target.kind === 'field' && penalty === 0);
  if (!within?.self || !field || !chosen.target.span.source.library || textOf(span) !== name) return;
  if (!/[~^*]\s*\(?\s*$/.test(span.source.text.slice(Math.max(0, span.start - 8), span.start))) return;
  job.log.warn(hiddenField(chosen.target, within.sig, span));
}

export function choice(candidates: readonly Candidate[], span: Span, scope: Scope): Unresolved {
  const values = candidates.filter((candidate) => candidate.state === 'value');
  if (values.length === 0) {
    return { span, types: [], formula: false, candidates, resolve: () => explainNoMeaning(candidates, span, scope) };
  }
  if (candidates.length === 1 && values[0].penalty === 0) {
    const { types, formula, resolve } = values[0].inferred;
    return { span, types, formula, candidates, resolve };
  }
  const resolve = (relevant: Typing): Term | undefined => {
    const fit = candidates.length === 1 ? values : fitting(values, ({ inferred }) => inferred, relevant);
    if (fit.length === 0) return scope.job.log.error(noMeaningFits(values, relevant, span));
    const best = cheapest(fit, ({ penalty }) => penalty);
    scope.job.log.penalty += best[0].penalty;
    if (best.length === 1) warnOfHiddenField(best[0], values, span, scope);
    return best.length === 1 ? best[0].inferred.resolve(relevant) : breakTie(best, relevant, span, scope);
  };
  const types = merge(values.flatMap(({ inferred }) => inferred.types));
  return { span, types, formula: values.some(({ inferred }) => inferred.formula), candidates, resolve };
}

export function callCandidate(call: Call, penalty: number, span: Span, scope: Scope): Candidate {
  const { symbol: target, header, args } = call;
  const applies =
    args.length === header.inputs.length && args.every((arg, index) => fits(arg, header.inputs[index].type));
  if (applies) return { state: 'value', inferred: inferCall(call, span, scope), target, penalty };
  return { state: 'call', call, target, penalty };
}

function applyToCandidate(candidate: Candidate, argument: Unresolved, span: Span, scope: Scope): Candidate {
  if (candidate.state === 'stuck') return candidate;
  const { target, penalty } = candidate;
  if (candidate.state === 'call') {
    return callCandidate({ ...candidate.call, args: [...candidate.call.args, argument] }, penalty, span, scope);
  }
  if (candidate.inferred.formula) {
    return { state: 'stuck', explain: () => scope.job.log.error(joinedFormula(target, span)), target, penalty };
  }
  const inferred = binary('join', argument, candidate.inferred, span, scope);
  if (!isMeaningless(inferred)) return { state: 'value', inferred, target, penalty };
  return { state: 'stuck', explain: () => void inferred.resolve(NOTHING), target, penalty };
}

/** An argument beyond those that a call takes is joined to its result. */
export function applyToCandidates(
  candidates: readonly Candidate[],
  argument: Unresolved,
  span: Span,
  scope: Scope,
): Unresolved {
  return choice(
    candidates.map((candidate) => applyToCandidate(candidate, argument, span, scope)),
    span,
    scope,
  );
}
