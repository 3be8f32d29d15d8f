// A few short formulas that make an invariant inductive.
import type { Induction } from '../../engine/contract.js';
import type { Model } from '../../model/model.js';
import type { Formula } from '../../model/terms.js';
import { Lifter, type Candidate } from './lifting.js';

const MOST_CANDIDATES = 300;
const MOST_LEMMAS = 8;

/** They hold in every first state, each step preserves them and the invariant together, and none can be left out. */
export function lemmasFor(induction: Induction, model: Model, invariant: Formula): string[] | undefined {
  const lifter = new Lifter(model, invariant.span);
  const lifted = (induction.lemmas() ?? []).flatMap((lemma) => lifter.candidatesFor(lemma));
  const candidates = [...new Map(lifted.map((candidate) => [candidate.text, candidate])).values()]
    .sort((a, b) => a.text.length - b.text.length)
    .slice(0, MOST_CANDIDATES)
    .filter(({ term }) => induction.holdsAtFirst(term));

  /** The largest part that is inductive with the invariant (Flanagan and Leino's Houdini), if there is one. */
  function inductivePart(given: readonly Candidate[]): readonly Candidate[] | undefined {
    const assumed = [invariant, ...given.map(({ term }) => term)];
    if (!induction.preserves(assumed, invariant)) return undefined;
    const kept = given.filter(({ term }) => induction.preserves(assumed, term));
    return kept.length === given.length ? given : inductivePart(kept);
  }

  let lemmas = inductivePart(candidates);
  if (!lemmas) return undefined;
  for (const lemma of lemmas.toReversed())
    if (lemmas.includes(lemma)) lemmas = inductivePart(lemmas.filter((other) => other !== lemma)) ?? lemmas;
  return lemmas.length <= MOST_LEMMAS ? lemmas.map(({ text }) => text) : undefined;
}
