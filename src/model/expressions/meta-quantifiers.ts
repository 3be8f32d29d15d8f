// `all f: A$.fields | some f.value` is typed once for each meta atom, since `value` is another field for each.
import type { Span } from '../../syntax/source.js';
import type { ComprehensionExpr, QuantifiedExpr } from '../../syntax/tree.js';
import type { Sig } from '../model.js';
import type { Declaration, Formula, Relation, Term } from '../terms.js';
import { emptyType, isEmpty, overlaps, typeOfSig } from '../types.js';
import { allPresent, emptyTerm, settled, sigTerm, unionOf } from './unresolved.js';
import type { Unresolved, Scope } from './scope.js';
import { checkFormula } from './sorts.js';
import { bind } from './variables.js';

function metaAtoms({ job }: Scope, range: Relation): Sig[] {
  return job
    .observe((names) => names.metaAtoms())
    .flatMap((symbol) => job.use(symbol.unit) ?? [])
    .filter((sig) => overlaps(typeOfSig(sig), range.type));
}

/** Gives nothing where the binder is an ordinary one. */
export function expandOverMeta(
  expr: QuantifiedExpr | ComprehensionExpr,
  declarations: readonly Declaration[],
  scope: Scope,
): { term?: Term } | undefined {
  const [{ variables, bound }] = declarations;
  if (bound.kind !== 'within' || bound.multiplicity !== 'one' || !bound.set.type.products[0]?.[0].meta)
    return undefined;
  const { span, body } = expr;
  const range = bound.set;
  const kind = expr.kind === 'quantified' ? expr.quantifier : 'comprehension';
  const isMeta = !isEmpty(range.type) && range.type.products.every(([sig]) => sig.meta);
  const isExpanded = kind === 'all' || kind === 'some' || kind === 'comprehension';
  if (!isMeta || !isExpanded || !body || declarations.length > 1 || variables.length > 1) return undefined;

  const atoms = metaAtoms(scope, range);
  const cases = atoms.map((sig): Formula | undefined => {
    const [decl] = expr.decls;
    const at = (use: Span): Unresolved => settled(sigTerm(sig, use), use);
    const inner = bind(scope, { name: decl.names[0], head: decl.span, extent: body.span, type: range.type, at });
    const [formula, log] = scope.job.aside(() => checkFormula(body, { ...inner, expanding: true }));
    // A warning that holds for one atom alone is noise.
    if (!formula) return void scope.job.log.append(log);
    const isMember: Formula = { sort: 'formula', kind: 'in', left: sigTerm(sig, range.span), right: range, span };
    if (kind === 'all') return { sort: 'formula', kind: 'implies', left: isMember, right: formula, span };
    return { sort: 'formula', kind: 'and', operands: [isMember, formula], span };
  });
  if (!allPresent(cases)) return {};
  if (kind !== 'comprehension')
    return { term: { sort: 'formula', kind: kind === 'all' ? 'and' : 'or', operands: cases, span } };
  const members = cases.map((condition, index): Relation => {
    const whenTrue = sigTerm(atoms[index], span);
    return {
      sort: 'relation',
      kind: 'if',
      condition,
      whenTrue,
      whenFalse: emptyTerm(emptyType(1), span),
      type: whenTrue.type,
      span,
    };
  });
  return { term: unionOf(members, span) };
}
