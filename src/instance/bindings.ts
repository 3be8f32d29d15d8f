// What the variables in scope stand for: a chain of frames, innermost first, that starts anew at each call.
import type { Fun, Predicate } from '../model/model.js';
import type { Term, Variable } from '../model/terms.js';
import type { TupleSet } from './tuples.js';

type ByPosition = (TupleSet | number | undefined)[];

interface Calls {
  readonly callee: Fun | Predicate;
  readonly outer: Calls | undefined;
}

/** A `let` value or an argument, which is read at the position where it is used. */
interface Substitute {
  readonly term: Term;
  readonly bindings: Bindings;
  readonly values: ByPosition;
}

export class Bindings {
  /** The values of terms whose innermost variable this frame binds. */
  private memo: Map<Term, ByPosition> | undefined = undefined;

  constructor(
    readonly outer?: Bindings,
    private readonly calls?: Calls,
    readonly variable?: Variable,
    readonly value?: TupleSet,
    readonly substitute?: Substitute,
  ) {}

  with(variable: Variable, value: TupleSet): Bindings {
    return new Bindings(this, this.calls, variable, value);
  }

  withTerm(variable: Variable, term: Term, bindings: Bindings = this): Bindings {
    return new Bindings(this, this.calls, variable, undefined, { term, bindings, values: [] });
  }

  /** The bindings of a callee's body. */
  enter(callee: Fun | Predicate, args: readonly Term[]): Bindings {
    let inner = new Bindings(undefined, { callee, outer: this.calls });
    let index = 0;
    for (const { variables } of callee.parameters) {
      for (const variable of variables) inner = inner.withTerm(variable, args[index++], this);
    }
    return inner;
  }

  activations(callee: Fun | Predicate): number {
    let count = 0;
    for (let call = this.calls; call; call = call.outer) if (call.callee === callee) count++;
    return count;
  }

  valuesOf(term: Term): ByPosition {
    this.memo ??= new Map();
    let values = this.memo.get(term);
    if (!values) this.memo.set(term, (values = []));
    return values;
  }
}

export function frameOf(variable: Variable, bindings: Bindings): Bindings {
  for (let frame: Bindings | undefined = bindings; frame; frame = frame.outer) {
    if (frame.variable === variable) return frame;
  }
  throw new Error(`The variable "${variable.name}" has no value.`);
}

/** The innermost frame that binds one of the variables, or else the outermost. */
export function innermostOf(variables: readonly Variable[], bindings: Bindings): Bindings {
  let frame = bindings;
  while (frame.outer && !variables.includes(frame.variable as Variable)) frame = frame.outer;
  return frame;
}
