// Predicates, functions and macros.
import type { Builtin, Decl, Expr, FunParagraph, MacroParagraph, Name, PredParagraph } from '../../syntax/tree.js';
import { repeatedParameter, resultMismatch, temporalHead } from '../advice/declaration-errors.js';
import { emptyBody } from '../advice/sort-errors.js';
import { warnOfSetArithmetic } from '../advice/trap-warnings.js';
import { warnOfResult } from '../advice/type-warnings.js';
import { checkBound, isScalar, typeOfBound } from '../expressions/bounds.js';
import { allPresent, emptyTerm, truth } from '../typing/unresolved.js';
import { BUILTIN_SIGS, openScope } from '../expressions/expression.js';
import type { Local, Scope } from '../typing/scope.js';
import { checkRelation } from '../expressions/sorts.js';
import { declare } from '../expressions/variables.js';
import { Unit } from '../incremental.js';
import type { Fun, Predicate } from '../model.js';
import type { Contribution } from '../names/module.js';
import type { CallableSymbol, Header, Job, MacroSymbol, ModuleKey } from '../names/symbols.js';
import type { Relation } from '../terms.js';
import { boundsOf, isTemporalOperator, relationsOf, someTerm } from '../walk.js';
import { checkBlock } from './formulas.js';
import { contribution, identityOf, isDuplicate, member } from './members.js';

type Paragraph = PredParagraph | FunParagraph;
type Mutable<Entity> = { -readonly [Key in keyof Entity]: Entity[Key] };

/** The parameters stay in scope for the body even where the header has an error, so that its own errors are found. */
interface Head {
  readonly header?: Header;
  readonly locals?: Local;
}

function parameterDecls({ receiver, params }: Paragraph): readonly Decl[] {
  if (!receiver) return params;
  const { text, span } = receiver;
  const isBuiltin = Object.hasOwn(BUILTIN_SIGS, text);
  const bound: Expr = isBuiltin
    ? { kind: 'builtin', name: text as Builtin, span }
    : { kind: 'name', text, at: false, span };
  const flags = { isVar: false, isPrivate: false, disjointNames: false, disjointValues: false, defined: false };
  return [{ span, names: [{ text: 'this', span }], bound, ...flags }, ...params];
}

function areDistinct(job: Job, names: readonly Name[]): boolean {
  const seen = new Set<string>();
  const repeated = names.find(({ text }) => seen.has(text) || !seen.add(text));
  if (repeated) job.log.error(repeatedParameter(repeated));
  return !repeated;
}

function isTimeless(job: Job, bounds: readonly Relation[]): boolean {
  const temporal = bounds.find((bound) => someTerm([bound], isTemporalOperator));
  if (temporal) job.log.error(temporalHead(temporal.span));
  return !temporal;
}

function checkHead(job: Job, paragraph: Paragraph, module: ModuleKey): Head {
  const decls = parameterDecls(paragraph);
  const { scope, declarations: parameters } = declare(
    decls,
    openScope(job, module, 'head'),
    paragraph.span,
    'parameter',
  );
  const { locals } = scope;

  const bound = paragraph.kind === 'fun' ? checkBound(paragraph.result, scope, 'result') : undefined;
  const isSound =
    areDistinct(
      job,
      decls.flatMap(({ names }) => names),
    ) && job.log.errors === 0;
  if (!isSound || !allPresent(parameters) || (paragraph.kind === 'fun' && !bound)) return { locals };
  const sets = bound ? relationsOf(bound) : [];
  if (!isTimeless(job, [...boundsOf(parameters), ...sets])) return { locals };
  const inputs = parameters.flatMap(({ variables, bound }) =>
    variables.map((variable) => ({ variable, bound, type: typeOfBound(bound) })),
  );
  const result = bound && {
    bound,
    type: typeOfBound(bound),
    dependent: someTerm(sets, ({ kind }) => kind === 'variable'),
  };
  return { header: { parameters, inputs, result }, locals };
}

function checkResult(
  { body, result: declared }: FunParagraph,
  result: Header['result'],
  scope: Scope,
): Relation | undefined {
  const { log } = scope.job;
  if (body.items.length === 0) return log.error(emptyBody(body.span));
  const term = checkRelation(body, scope, "A function's result");
  if (!term || !result) return undefined;
  if (term.type.arity !== result.type.arity) return log.error(resultMismatch(term, declared.span, result.type));
  warnOfResult(log, term, declared.span, result.type);
  if (isScalar(result.bound)) warnOfSetArithmetic(log, term);
  return term;
}

/** The entity exists before its body does, so that calls can be recursive. */
function define(
  job: Job,
  symbol: CallableSymbol,
  paragraph: Paragraph,
  { header, locals }: Head,
): Predicate | Fun | undefined {
  const overloads = job
    .observe((names) => names.declared(symbol.module, symbol.name))
    .filter(({ kind }) => kind === symbol.kind);
  const index = overloads.indexOf(symbol);
  const label = index > 0 ? `${symbol.label}#${index + 1}` : symbol.label;
  const shared = { ...identityOf(symbol), label, parameters: header?.parameters ?? [] };
  const scope = { ...openScope(job, symbol.module), locals };
  const { span } = paragraph.body;
  job.log.mentions.push({ span: symbol.nameSpan, target: symbol, type: header?.result?.type });
  if (paragraph.kind === 'pred') {
    const pred: Mutable<Predicate> = { kind: 'pred', ...shared, body: truth(span) };
    job.session.defer(() => (pred.body = checkBlock(paragraph.body, scope) ?? pred.body));
    return header && pred;
  }
  const result = header?.result;
  const fun: Mutable<Fun> | undefined = result && {
    kind: 'fun',
    ...shared,
    result: result.bound,
    body: emptyTerm(result.type, span),
  };
  job.session.defer(() => {
    const body = checkResult(paragraph, result, scope);
    if (fun && body) fun.body = body;
  });
  return fun;
}

export function declareCallable(paragraph: Paragraph, module: ModuleKey): Contribution {
  const signature = new Unit(paragraph, (job: Job) => checkHead(job, paragraph, module), true);
  const unit = new Unit(paragraph, (job: Job) => define(job, symbol, paragraph, job.use(signature) ?? {}));
  const common = member(paragraph.name, paragraph, module, paragraph.body.span.start);
  const symbol: CallableSymbol = { kind: paragraph.kind, ...common, signature, unit };
  return contribution({ symbols: [symbol], units: [signature] });
}

/** Its body is checked only where it is used. */
export function declareMacro(paragraph: MacroParagraph, module: ModuleKey): Contribution {
  const unit = new Unit(paragraph, (job: Job): true | undefined => {
    job.log.mentions.push({ span: symbol.nameSpan, target: symbol });
    return (!isDuplicate(job, symbol) && areDistinct(job, paragraph.params)) || undefined;
  });
  const symbol: MacroSymbol = {
    kind: 'macro',
    ...member(paragraph.name, paragraph, module, paragraph.body.span.start),
    paragraph,
    unit,
  };
  return contribution({ symbols: [symbol] });
}
