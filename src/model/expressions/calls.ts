// Calls of predicates and functions.
import type { Span } from '../../syntax/source.js';
import { warnOfSetArithmetic } from '../advice/trap-warnings.js';
import type { Header } from '../names/symbols.js';
import type { Relation, Term, Type, Variable } from '../terms.js';
import { includesInt, product } from '../types.js';
import { relationsOf } from '../walk.js';
import { isScalar, typeOfBound } from './bounds.js';
import { allPresent, ofArity, resolveRelation } from '../typing/unresolved.js';
import { UNARY_RULES } from './relations.js';
import { BINARY_RULES } from '../typing/relevance.js';
import type { Call, Unresolved, Scope } from '../typing/scope.js';

/** The type of a term, were its variables of the given types. */
function retype(term: Relation, given: ReadonlyMap<Variable, Type>): Type {
  switch (term.kind) {
    case 'variable':
      return given.get(term.variable) ?? term.type;
    case 'transpose':
    case 'closure':
      return UNARY_RULES[term.kind](retype(term.operand, given));
    case 'if':
      return BINARY_RULES.union(retype(term.whenTrue, given), retype(term.whenFalse, given)) ?? term.type;
    case 'comprehension':
      return term.declarations
        .flatMap(({ variables, bound }) =>
          variables.map(() => (bound.kind === 'within' ? retype(bound.set, given) : typeOfBound(bound))),
        )
        .reduce(product);
    case 'union':
    case 'intersection':
    case 'difference':
    case 'override':
    case 'join':
    case 'product':
    case 'domain':
    case 'range':
      return BINARY_RULES[term.kind](retype(term.left, given), retype(term.right, given)) ?? term.type;
    case 'let':
    case 'sig':
    case 'field':
    case 'empty':
    case 'iden':
    case 'successor':
    case 'string':
    case 'atom':
    case 'witness':
    case 'reflexiveClosure':
    case 'prime':
    case 'call':
    case 'singleton':
      return term.type;
  }
}

/** A result declared in terms of the parameters, as in `fun dom[r: univ -> univ]: set r.univ`, follows the arguments. */
function resultType({ inputs, result }: Header, args: readonly (Type | undefined)[]): Type | undefined {
  if (!result?.dependent) return result?.type;
  const given = new Map(inputs.map(({ variable, type }, index) => [variable, args[index] ?? type]));
  const type = relationsOf(result.bound)
    .map((set) => retype(set, given))
    .reduce(product);
  return includesInt(type) ? result.type : type;
}

/** Of a call whose arguments are all there, and fit. */
export function inferCall({ symbol, header, args, nameSpan }: Call, span: Span, { job }: Scope): Unresolved {
  const { inputs } = header;
  const result = resultType(
    header,
    args.map((arg, index) => ofArity(arg.types, inputs[index].type.arity)),
  );
  const resolve = (): Term | undefined => {
    job.log.mentions.push({ span: nameSpan, target: symbol, type: header.result?.type });
    const resolved = args.map((arg, index) => resolveRelation(arg, [inputs[index].type]));
    const callee = job.use(symbol.unit);
    if (!callee || !allPresent(resolved)) return undefined;
    for (const [index, { bound, type }] of inputs.entries()) {
      if (isScalar(bound) && includesInt(type)) warnOfSetArithmetic(job.log, resolved[index]);
    }
    if (callee.kind === 'pred') return { sort: 'formula', kind: 'call', callee, args: resolved, span };
    const type = resultType(
      header,
      resolved.map((arg) => arg.type),
    ) as Type;
    return { sort: 'relation', kind: 'call', callee, args: resolved, type, span };
  };
  return { span, types: result ? [result] : [], formula: !result, resolve };
}
