// What a name means: a variable, else a macro, else any of the signatures, fields, predicates and functions in sight.
import type { Span } from '../../syntax/source.js';
import type { NameExpr } from '../../syntax/tree.js';
import { ambiguousName, circular, unusableHere } from '../advice/name-errors.js';
import { warnOfCallInBound } from '../advice/trap-warnings.js';
import { reportUnknown } from '../advice/unknown-name.js';
import type { Named } from '../log.js';
import type { Field, Sig } from '../model.js';
import { hitsBroken, isCallable, lookup } from '../names/symbols.js';
import type { CallableSymbol, FieldSymbol, Symbol, Unit } from '../names/symbols.js';
import type { Relation } from '../terms.js';
import { join, overlaps } from '../types.js';
import { invalid, settled, sigTerm } from '../typing/unresolved.js';
import { inferMacro } from './macros.js';
import { callCandidate, choice } from './overloads.js';
import { findLocal, localNames, type Candidate, type Unresolved, type Scope } from '../typing/scope.js';

export function inherits(sig: Sig, ancestor: Sig): boolean {
  const line = new Set([sig]);
  for (const member of line) {
    if (member === ancestor) return true;
    if (member.parent) line.add(member.parent);
    for (const parent of member.subset?.of ?? []) line.add(parent);
  }
  return false;
}

export function fieldTerm(field: Field, span: Span): Relation {
  return { sort: 'relation', kind: 'field', field, type: field.type, span };
}

/** Bounds are settled before heads, heads before defined fields, and those before bodies. */
function isInSight(symbol: Symbol, { job, place, within }: Scope): boolean {
  if (symbol.kind === 'assert' || symbol.kind === 'macro') return false;
  if (place === 'body') return true;
  if (symbol.kind === 'sig') return !symbol.meta;
  if (symbol.kind !== 'field') return place === 'definition';
  if (!symbol.decl || (symbol.decl.defined && place !== 'definition')) return false;
  if (!within?.field || (place === 'definition' && !symbol.decl.defined)) return true;
  const { sig, field } = within;
  if (symbol.owner === field.owner) return symbol.decl.span.start < (field.decl?.span.start ?? 0);
  const owner = job.use(symbol.owner.unit);
  if (owner && inherits(sig, owner)) return true;
  // A macro is not held to the signature's own fields.
  return (place === 'definition' || !within.self) && job.observe((names) => [names.precedes(symbol, field)])[0];
}

function valueCandidate(target: Named, term: Relation, penalty: number, { job }: Scope): Candidate {
  const { span, type } = term;
  const resolve = (): Relation => {
    job.log.mentions.push({ span, target, type: term.kind === 'join' ? term.right.type : type });
    return term;
  };
  return { state: 'value', inferred: { span, types: [type], formula: false, resolve }, target, penalty };
}

/** In a signature, its own and inherited fields mean `this.f`, and the fields of others come second. */
function fieldCandidate(symbol: FieldSymbol, field: Field, { at, span }: NameExpr, scope: Scope): Candidate {
  const { within } = scope;
  const right = fieldTerm(field, span);
  if (!within?.self) return valueCandidate(symbol, right, 0, scope);
  const isOwn = inherits(within.sig, field.owner);
  if (!isOwn || at) return valueCandidate(symbol, right, isOwn ? 0 : 1, scope);
  const left = within.self(span);
  return valueCandidate(
    symbol,
    { sort: 'relation', kind: 'join', left, right, type: join(left.type, right.type), span },
    0,
    scope,
  );
}

/** Gives nothing where the symbol's own declaration has an error. */
function candidatesOf(symbol: Symbol, expr: NameExpr, scope: Scope): Candidate[] | undefined {
  const { job } = scope;
  const { span } = expr;
  const use = <Value>(unit: Unit<Value>): Value | undefined =>
    job.isWaiting(unit) ? job.log.error(circular(symbol, span)) : job.use(unit);
  if (symbol.kind === 'sig') {
    const sig = use(symbol.unit);
    return sig && [valueCandidate(symbol, sigTerm(sig, span), 0, scope)];
  }
  if (symbol.kind === 'field') {
    const field = use(symbol.unit);
    return field && [fieldCandidate(symbol, field, expr, scope)];
  }
  const header = use((symbol as CallableSymbol).signature)?.header;
  if (!header) return undefined;
  const call = { symbol: symbol as CallableSymbol, header, args: [], nameSpan: span };
  const candidates = [callCandidate(call, 0, span, scope)];
  // In a signature, `this` may be left out as a first argument.
  const self = scope.within?.self?.(span);
  if (self && header.inputs.length > 0 && overlaps(self.type, header.inputs[0].type)) {
    candidates.push(callCandidate({ ...call, args: [settled(self, span)] }, 1, span, scope));
  }
  return candidates;
}

function inferGlobal(expr: NameExpr, scope: Scope): Unresolved | undefined {
  const { job, module } = scope;
  const { text, span } = expr;
  const symbols = lookup(job, module, text);
  if (hitsBroken(job, symbols)) return undefined;

  const macros = expr.at ? [] : symbols.filter((symbol) => symbol.kind === 'macro');
  if (macros.length > 0) {
    if (!macros.every((macro) => job.use(macro.unit))) return undefined;
    if (macros.length > 1) return job.log.error(ambiguousName(expr, macros));
    job.log.mentions.push({ span, target: macros[0] });
    return inferMacro(macros[0], [], span, scope);
  }

  let inSight = symbols.filter((symbol) => isInSight(symbol, scope));
  // The Analyzer allows no call in a field's bound, so a call is the last resort there and changes no model of its.
  if (inSight.length === 0 && scope.place === 'bound' && symbols.length > 0 && symbols.every(isCallable)) {
    inSight = [...symbols];
    warnOfCallInBound(job.log, expr);
  }
  if (inSight.length === 0) {
    if (symbols.length > 0) return job.log.error(unusableHere(expr, symbols, scope));
    const accepts = (symbol: Symbol): boolean => symbol.kind === 'macro' || isInSight(symbol, scope);
    return reportUnknown(job, expr, { module, noun: 'name', accepts, locals: localNames(scope) });
  }
  const candidates: Candidate[] = [];
  for (const symbol of inSight) {
    const found = candidatesOf(symbol, expr, scope);
    if (!found) return undefined;
    candidates.push(...found);
  }
  return choice(candidates, span, scope);
}

export function inferLocal(name: string, span: Span, scope: Scope): Unresolved | undefined {
  const local = findLocal(scope, name);
  if (!local) return undefined;
  local.used = true;
  scope.job.log.mentions.push({ span, target: local, type: local.type });
  return local.at(span);
}

export function inferName(expr: NameExpr, scope: Scope): Unresolved {
  const { text, span } = expr;
  const ofInstance = scope.instance?.(text, span);
  if (ofInstance) return settled(ofInstance, span);
  return (expr.at ? undefined : inferLocal(text, span, scope)) ?? inferGlobal(expr, scope) ?? invalid(span);
}
