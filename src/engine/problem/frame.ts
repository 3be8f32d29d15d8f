import type { Fun, Predicate } from '../../model/model.js';
import type { Formula, Variable } from '../../model/terms.js';
import type { Node } from '../logic/node.js';

/** A formula named by `let`. It is lowered where it is used, since what can be skolemized depends on that place. */
export interface Postponed {
  readonly formula: Formula;
  readonly frame: Frame;
  readonly lowered: Map<number, Node>;
}

interface Binding {
  readonly variable: Variable;
  readonly value: Node | Postponed;
  readonly outer?: Binding;
}

interface Activation {
  readonly callee: Predicate | Fun;
  readonly caller?: Activation;
}

/** What is in scope while a term is lowered. Immutable. */
export class Frame {
  constructor(
    /** The predicate or command that witnesses are named after. */
    readonly owner: string | undefined,
    /** The lowest level that a new variable may take. */
    readonly level = 0,
    private readonly bindings?: Binding,
    private readonly activation?: Activation,
  ) {}

  lookUp(variable: Variable): Node | Postponed {
    let binding = this.bindings!;
    while (binding.variable !== variable) binding = binding.outer!;
    return binding.value;
  }

  with(variable: Variable, value: Node | Postponed): Frame {
    return new Frame(this.owner, this.level, { variable, value, outer: this.bindings }, this.activation);
  }

  /** The frame inside a binder of this frame's level. */
  deeper(): Frame {
    return new Frame(this.owner, this.level + 1, this.bindings, this.activation);
  }

  /** The callee's frame. Its levels start just above those of the arguments, so that equal calls give one node. */
  enter(callee: Predicate | Fun, args: readonly Node[]): Frame {
    let level = 0;
    let bindings: Binding | undefined;
    let index = 0;
    for (const { variables } of callee.parameters) {
      for (const variable of variables) {
        const value = args[index++];
        if (value.free.length > 0) level = Math.max(level, value.free[value.free.length - 1] + 1);
        bindings = { variable, value, outer: bindings };
      }
    }
    return new Frame(callee.name, level, bindings, { callee, caller: this.activation });
  }

  activationsOf(callee: Predicate | Fun): number {
    let count = 0;
    for (let at = this.activation; at; at = at.caller) if (at.callee === callee) count++;
    return count;
  }
}

/** The polarity of a formula, and what decides whether it can be skolemized, as bits. */
export const enum SkolemContext {
  /** Its truth and its falsity both matter: under `iff`, or in a condition or comprehension. */
  Mixed = 0,
  /** It is only ever needed true. */
  Monotone = 1,
  /** It is needed under one binding and in one state, so one witness serves. */
  Once = 2,
  /** Every instance satisfies it. */
  Certain = 4,
  /** It speaks of the first state. */
  Initial = 8,
  Top = 15,
}
