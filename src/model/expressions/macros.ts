// Macros: a body is checked anew at each use, in the module that declares it, with the checked arguments put in.
import type { Span } from '../../syntax/source.js';
import type { Expr } from '../../syntax/tree.js';
import { macroTooDeep, missingMacroArguments } from '../advice/limit-errors.js';
import { MAX_MACRO_DEPTH } from '../limits.js';
import type { Log } from '../log.js';
import type { MacroSymbol } from '../names/symbols.js';
import type { Formula, Term } from '../terms.js';
import { covered } from './bounds.js';
import { invalid, isMeaningless, settled } from '../typing/unresolved.js';
import { mayGrow } from './sorts.js';
import type { Unresolved, Scope } from '../typing/scope.js';
import { bind } from './variables.js';

/** A macro that is passed to itself may be entered a few times. One that is entered more often will not end. */
const MOST_REENTRIES = 6;

interface Argument {
  at(use: Span): Unresolved;
  /** Absent for a name that waits for arguments. */
  readonly term?: Term;
}

/** An argument is resolved by its own type. Its faults count only if the body uses it. */
function argumentOf(expr: Expr, scope: Scope): Argument {
  const { job } = scope;
  const { session } = job;
  const [before, deepest] = [job.expansion, session.deepest];
  session.deepest = session.nesting;
  let term: Term | undefined;
  const [value, log] = job.aside((): Unresolved => {
    const inferred = scope.infer(expr, { ...scope, expanding: true });
    // The name of a macro, predicate or function waits for the arguments that the body gives it.
    if (inferred.supply || (isMeaningless(inferred) && inferred.candidates?.length === 1)) return inferred;
    term = inferred.resolve(inferred);
    return covered({ ...settled(term, inferred.span), shape: inferred.shape ?? inferred.coveredShape }, inferred.span);
  });
  const [size, depth] = [job.expansion - before, session.deepest - session.nesting];
  session.deepest = Math.max(deepest, session.deepest);
  let loggedIn: Log | undefined;
  const at = (use: Span): Unresolved => {
    if (loggedIn !== job.log) job.log.append(log);
    loggedIn = job.log;
    return mayGrow(job, size, depth, use) ? value : invalid(use);
  };
  return { at, term };
}

function expand(symbol: MacroSymbol, args: readonly Argument[], span: Span, caller: Scope): Unresolved {
  const { job, within } = caller;
  const { params, body } = symbol.paragraph;
  const isRunaway = caller.macros.filter((macro) => macro === symbol).length >= MOST_REENTRIES;
  if (isRunaway || caller.macros.length >= MAX_MACRO_DEPTH) {
    // There is no point in going on with the rest of a runaway expansion.
    if (Number.isFinite(job.expansion)) job.version.log.error(macroTooDeep(symbol, isRunaway, span));
    job.expansion = Infinity;
    return invalid(span);
  }
  let scope: Scope = {
    ...caller,
    module: symbol.module,
    locals: undefined,
    within: within && { ...within, self: undefined },
    macros: [...caller.macros, symbol],
    expanding: true,
  };
  for (const [index, name] of params.entries()) {
    scope = bind(scope, { name, head: name.span, extent: body.span, at: args[index].at });
  }
  const logged = job.log.diagnostics.length;
  const inner = scope.infer(body, scope);
  job.log.attribute(logged, symbol, span);
  // One macro may stand for another: `let while = while3`.
  if (inner.supply) return inner;
  const inferred = covered(inner, span);
  return {
    ...inferred,
    resolve(relevant) {
      const count = job.log.diagnostics.length;
      const term = inferred.resolve(relevant);
      job.log.attribute(count, symbol, span);
      return term?.sort === 'formula' ? marked(term, symbol, args) : term;
    },
  };
}

/** Lets the steps of a trace be named after a macro. With relations as its arguments, the formula is no shared term. */
function marked(formula: Formula, { paragraph }: MacroSymbol, given: readonly Argument[]): Formula {
  const args = given.flatMap(({ term }) => (term?.sort === 'relation' ? term : []));
  if (args.length < given.length) return formula;
  const { name, params } = paragraph;
  return {
    ...formula,
    expansionOf: { name: name.text, nameSpan: name.span, params: params.map(({ text }) => text), args },
  };
}

export function inferMacro(symbol: MacroSymbol, args: readonly Argument[], span: Span, scope: Scope): Unresolved {
  if (args.length === symbol.paragraph.params.length) return expand(symbol, args, span, scope);
  return {
    ...invalid(span),
    resolve: () => scope.job.log.error(missingMacroArguments(symbol, args.length, span)),
    supply: (expr, caller, whole) => inferMacro(symbol, [...args, argumentOf(expr, caller)], whole, caller),
  };
}
