// Quantifiers, comprehensions and `let`.
import type { Span } from '../../syntax/source.js';
import type { ComprehensionExpr, LetExpr, QuantifiedExpr } from '../../syntax/tree.js';
import { tooManyColumns } from '../advice/arity-errors.js';
import { disjointAfterColon, privateVariable, notAtoms } from '../advice/sort-errors.js';
import { noteVariable, warnOfUnused } from '../advice/trap-warnings.js';
import { MAX_ARITY, MAX_NESTING } from '../limits.js';
import type { Sig } from '../model.js';
import type { Declaration, Formula, Relation, Term, Variable } from '../terms.js';
import { emptyType, isEmpty, overlaps, product, typeOfSig } from '../types.js';
import { isScalar, typeOfBound } from './bounds.js';
import { allPresent, emptyTerm, invalid, settled, sigTerm, truth, unionOf } from '../typing/unresolved.js';
import type { Unresolved, Local, Scope } from '../typing/scope.js';
import { checkFormula, checkNumber, isValue } from './sorts.js';
import { bind, declare, useOf } from './variables.js';
import { tooDeep } from '../advice/limit-errors.js';

function rangeOverAtoms(declarations: readonly Declaration[], user: string, scope: Scope): boolean {
  const wide = declarations.find(({ bound }) => !isScalar(bound));
  if (wide) scope.job.log.error(notAtoms(wide, user));
  return !wide;
}

export function binder(expr: QuantifiedExpr | ComprehensionExpr, outer: Scope): Term | undefined {
  const { span } = expr;
  const { job } = outer;
  const { scope, declarations, locals } = declare(expr.decls, outer, span, 'variable');
  for (const decl of expr.decls) if (decl.disjointValues) job.log.refuseWhenRun(disjointAfterColon(decl));
  for (const decl of expr.decls) if (decl.isPrivate) job.log.refuseWhenRun(privateVariable(decl));
  const isSound = allPresent(declarations);
  const expansion = isSound && expandOverMeta(expr, declarations, outer);
  if (expansion) return expansion.term;

  if (expr.kind === 'comprehension') {
    const body = expr.body ? checkFormula(expr.body, scope) : truth(span);
    if (!isSound || !rangeOverAtoms(declarations, 'a comprehension', scope) || !body) return undefined;
    if (locals.length > MAX_ARITY) return job.log.error(tooManyColumns(span));
    const columns = declarations.flatMap(({ variables, bound }) => variables.map(() => typeOfBound(bound)));
    return { sort: 'relation', kind: 'comprehension', declarations, body, type: columns.reduce(product), span };
  }
  const { quantifier } = expr;
  const body = quantifier === 'sum' ? checkNumber(expr.body, scope, '`sum`') : checkFormula(expr.body, scope);
  if (!isSound || !body) return undefined;
  warnOfUnused(job.log, locals);
  if (body.sort === 'formula' && quantifier !== 'sum') {
    return { sort: 'formula', kind: 'quantified', quantifier, declarations, body, span };
  }
  if (body.sort !== 'number' || !rangeOverAtoms(declarations, '`sum`', scope)) return undefined;
  return { sort: 'number', kind: 'sum', declarations, body, span };
}

function metaAtoms({ job }: Scope, range: Relation): Sig[] {
  return job
    .observe((names) => names.metaAtoms())
    .flatMap((symbol) => job.use(symbol.unit) ?? [])
    .filter((sig) => overlaps(typeOfSig(sig), range.type));
}

/**
 * `all f: A$.fields | some f.value` is typed once for each meta atom, since `value` is another field for each.
 * Gives nothing where the binder is an ordinary one.
 */
function expandOverMeta(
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

function letTerm(variable: Variable, value: Term, body: Term, span: Span): Term {
  const shared = { kind: 'let', variable, value, span } as const;
  if (body.sort === 'relation') return { sort: 'relation', ...shared, body, type: body.type };
  return body.sort === 'number' ? { sort: 'number', ...shared, body } : { sort: 'formula', ...shared, body };
}

export function inferLet({ bindings, body: bodyExpr, span }: LetExpr, outer: Scope): Unresolved {
  const { job } = outer;
  if (job.session.nesting + bindings.length > MAX_NESTING) return job.log.error(tooDeep(span)) ?? invalid(span);
  let scope = outer;
  const locals: Local[] = [];
  const steps = bindings.map(({ name, value: expr }) => {
    const inferred = scope.infer(expr, scope);
    const value = isValue(inferred, scope) ? inferred.resolve(inferred) : undefined;
    const variable = { name: name.text, span: name.span };
    if (value) noteVariable(variable, value);
    const head = { ...name.span, end: expr.span.end };
    const type = value?.sort === 'relation' ? value.type : undefined;
    const at = (use: Span): Unresolved => useOf(variable, value, use);
    const inner = bind(scope, { name, head, extent: { ...span, start: head.end }, type, at });
    locals.push(inner.locals);
    scope = inner;
    return value && { variable, value };
  });
  job.session.nesting += bindings.length - 1;
  const body = scope.infer(bodyExpr, scope);
  job.session.nesting -= bindings.length - 1;
  if (!isValue(body, scope) || !allPresent(steps)) return invalid(span);
  warnOfUnused(job.log, locals);
  return {
    span,
    types: body.types,
    formula: body.formula,
    resolve(relevant) {
      const term = body.resolve(relevant);
      return term && steps.reduceRight((inner, { variable, value }) => letTerm(variable, value, inner, span), term);
    },
  };
}
