// The signatures that an assertion ranges over without a quantifier, each with the place that brings it in.
import { deriveScopes } from '../../engine/problem/scopes.js';
import type { Command, Model, Sig } from '../../model/model.js';
import type { Formula } from '../../model/terms.js';
import type { Span } from '../../syntax/source.js';
import { termsUnder } from '../terms.js';

/** An assertion such as `no iden & ^link` ranges over the signatures whose fields it reads. */
export function ownersIn(assertion: Formula): [Sig, Span][] {
  return termsUnder([assertion]).flatMap((term): [Sig, Span][] => {
    const isRange = term.kind === 'field' && !term.field.span.source.library && term.field.owner.multiplicity !== 'one';
    return isRange ? [[term.field.owner, term.span]] : [];
  });
}

/**
 * The signatures in the assertion for which the scopes leave no atom. One that only the facts keep empty is left out,
 * since that may be the very thing asserted.
 */
export function starvedIn(model: Model, command: Command): [Sig, Span][] {
  const { sigs, children } = deriveScopes(model, command);
  const isFull = (sig: Sig): boolean => {
    const taken = children.get(sig)!.reduce((sum, child) => sum + sigs.get(child)!.reserved, 0);
    return taken >= sigs.get(sig)!.count || isStarved(sig);
  };
  const isStarved = (sig: Sig): boolean => {
    const scope = sigs.get(sig);
    return scope?.reserved === 0 && (scope.count === 0 || (sig.parent !== undefined && isFull(sig.parent)));
  };
  return termsUnder([command.formula]).flatMap((term): [Sig, Span][] =>
    term.kind === 'sig' && !term.span.source.library && isStarved(term.sig) ? [[term.sig, term.span]] : [],
  );
}
