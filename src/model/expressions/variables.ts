// Bringing variables into scope.
import type { Span } from '../../syntax/source.js';
import type { Decl, Name } from '../../syntax/tree.js';
import { noteVariable, warnOfPrimedName } from '../advice/trap-warnings.js';
import type { Bound, Declaration, Term, Type, Variable } from '../terms.js';
import { checkBound, typeOfBound } from './bounds.js';
import { invalid, settled } from '../typing/unresolved.js';
import type { Unresolved, Local, Scope } from '../typing/scope.js';

interface Binding {
  readonly name: Name;
  /** Its declaration, and where it can be used. */
  readonly head: Span;
  readonly extent: Span;
  readonly type?: Type;
  readonly at: (span: Span) => Unresolved;
  readonly rigid?: Variable;
  readonly bound?: Bound;
}

export function bind(scope: Scope, { name, head, extent, type, at, rigid, bound }: Binding): Scope & { locals: Local } {
  const { text, span } = name;
  const local: Local = {
    kind: 'variable',
    name: text,
    label: text,
    span: head,
    nameSpan: span,
    head,
    type,
    at,
    rigid,
    bound,
    used: false,
    outer: scope.locals,
  };
  const { log } = scope.job;
  log.scopes.push({ span: extent, target: local, type });
  if (text !== 'this') log.mentions.push({ span, target: local, type });
  warnOfPrimedName(log, name);
  return { ...scope, locals: local };
}

/** A use of a variable that has the sort and type of `like`. */
export function useOf(variable: Variable, like: Term | Type | undefined, span: Span): Unresolved {
  if (!like) return invalid(span);
  if (!('sort' in like)) return settled({ sort: 'relation', kind: 'variable', variable, type: like, span }, span);
  if (like.sort === 'relation') return useOf(variable, like.type, span);
  return settled({ sort: like.sort, kind: 'variable', variable, span }, span);
}

export interface Declared {
  readonly scope: Scope;
  /** Each is absent where its bound has an error. */
  readonly declarations: readonly (Declaration | undefined)[];
  readonly locals: readonly Local[];
}

/** Each bound sees the variables of the declarations before it. `whole` is the quantifier or paragraph. */
export function declare(decls: readonly Decl[], outer: Scope, whole: Span, of: 'variable' | 'parameter'): Declared {
  let scope = outer;
  const locals: Local[] = [];
  const declarations = decls.map((decl): Declaration | undefined => {
    const bound = checkBound(decl.bound, scope, of);
    const type = bound && typeOfBound(bound);
    const extent = { ...whole, start: decl.span.end };
    const variables = decl.names.map((name) => {
      const variable = { name: name.text, span: name.span };
      if (bound) noteVariable(variable, bound);
      const at = (span: Span): Unresolved => useOf(variable, type, span);
      const inner = bind(scope, {
        name,
        head: decl.span,
        extent,
        type,
        at,
        bound,
        rigid: of === 'variable' ? variable : undefined,
      });
      locals.push(inner.locals);
      scope = inner;
      return variable;
    });
    return bound && { variables, disjoint: decl.disjointNames, bound, span: decl.span };
  });
  return { scope, declarations, locals };
}
