// An expression or formula on its own, which may name the atoms and witnesses of an instance.
import type { Span } from '../syntax/source.js';
import type { Expr } from '../syntax/tree.js';
import type { CheckedExpression, InstanceNames } from './api.js';
import { referencesOf } from './browse.js';
import { openScope } from './expressions/expression.js';
import { isValue } from './expressions/sorts.js';
import { Unit } from './incremental.js';
import { tidy } from './log.js';
import type { Model, Sig } from './model.js';
import type { Job } from './names/symbols.js';
import type { Program } from './program.js';
import type { Relation, Term } from './terms.js';
import { INT, STRING, topOf, typeOf, typeOfSig, UNIV } from './types.js';

function instanceTerms(
  { atoms, witnesses }: InstanceNames,
  model: Model,
): (name: string, span: Span) => Relation | undefined {
  const sigs = new Map(model.sigs.map((sig) => [sig.label, sig]));
  const sigOf = (atom: string): Sig => {
    if (/^-?\d+$/.test(atom)) return INT;
    if (atom.startsWith('"')) return STRING;
    return sigs.get(atom.slice(0, atom.lastIndexOf('$'))) ?? UNIV;
  };
  return (name, span) => {
    if (atoms?.has(name)) return { sort: 'relation', kind: 'atom', name, type: typeOfSig(sigOf(name)), span };
    const witness = witnesses?.get(name);
    if (!witness) return undefined;
    const { arity, tuples } = witness;
    // Its atoms show only some of what it could hold, so each stands for its top-level signature.
    const products = tuples.map((tuple) => tuple.map((atom) => topOf(sigOf(atom))));
    const type = typeOf(arity, products.length > 0 ? products : [Array.from({ length: arity }, () => UNIV)]);
    return { sort: 'relation', kind: 'witness', name, type, span };
  };
}

export function checkBareExpression(
  program: Program,
  model: () => Model,
  expr: Expr,
  names: InstanceNames,
): CheckedExpression {
  const instance = names.atoms || names.witnesses ? instanceTerms(names, model()) : undefined;
  const unit = new Unit(undefined, (job: Job): Term | undefined => {
    const scope = { ...openScope(job, ''), instance };
    const inferred = scope.infer(expr, scope);
    return isValue(inferred, scope) ? inferred.resolve(inferred) : undefined;
  });
  const version = program.session.get(unit);
  program.session.forget(unit);
  const { blockers, uses } = program.dependencies([version]);
  const { diagnostics, refusals, unknown } = version.log;
  const term = program.isSound(version) && refusals.length === 0 ? version.value : undefined;
  return {
    term,
    diagnostics: tidy([...diagnostics, ...refusals]),
    unknown,
    blockers,
    uses,
    references: referencesOf([version]),
  };
}
