// The state of a counterexample in which the assertion is seen to fail.
import { Evaluator, type Bindings, type Settings } from '../../instance/evaluator.js';
import type { Instance } from '../../instance/instance.js';
import type { Command } from '../../model/model.js';
import type { Formula } from '../../model/terms.js';
import { Refusal } from '../../syntax/diagnostic.js';

/**
 * For `always safe`, the first state in which `safe` is false. For `always (p implies after q)`, the state in which `q`
 * is. Undefined where only the whole trace shows the failure (as for `eventually p`), where the evaluator cannot
 * decide the assertion, and for anything but a temporal check. May throw Interrupted.
 */
export function failingState(command: Command, instance: Instance, settings: Settings = {}): number | undefined {
  if (command.kind !== 'check' || !instance.trace) return undefined;
  const evaluator = new Evaluator(instance, settings);
  try {
    if (evaluator.evaluate(command.formula)) return undefined;
    const position = decidedAt(evaluator, command.formula, 0, evaluator.unbound);
    return position === NEVER ? undefined : evaluator.stateAt(position);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

const NEVER = Infinity;

/** The position that decides a formula. A premise is taken for granted, and a prime belongs to the state that it leaves. */
function decidedAt(evaluator: Evaluator, formula: Formula, position: number, bindings: Bindings): number {
  const holds = (part: Formula, at = position, inner = bindings): boolean => evaluator.evaluate(part, at, inner);
  const follow = (part: Formula, at = position, inner = bindings): number => decidedAt(evaluator, part, at, inner);
  const byAll = (parts: readonly Formula[], at = position): number =>
    parts.reduce((latest, part) => Math.max(latest, follow(part, at)), at);
  const truth = holds(formula);

  switch (formula.kind) {
    case 'variable': {
      const substitute = evaluator.substituteOf(formula.variable, bindings)!;
      return follow(substitute.term as Formula, position, substitute.bindings);
    }
    case 'let':
      return follow(formula.body, position, evaluator.enter(formula, bindings));
    case 'call': {
      const inner = evaluator.enter(formula, bindings);
      return inner ? follow(formula.callee.body, position, inner) : position;
    }
    case 'not':
      return follow(formula.operand);
    case 'if':
      return follow(holds(formula.condition) ? formula.whenTrue : formula.whenFalse);
    case 'implies':
      return follow(holds(formula.left) ? formula.right : formula.left);
    case 'iff':
      return byAll([formula.left, formula.right]);
    case 'and':
    case 'or':
      if (truth === (formula.kind === 'and')) return byAll(formula.operands);
      return firstDecided(formula.operands, (operand) => (holds(operand) === truth ? follow(operand) : NEVER));
    case 'quantified': {
      const { quantifier, declarations, body } = formula;
      const counts = quantifier === 'one' || quantifier === 'lone';
      const needsOneBinding = !counts && truth === (quantifier === 'some');
      let decided = needsOneBinding ? NEVER : position;
      evaluator.forEachBinding(declarations, position, bindings, (inner) => {
        if (!needsOneBinding) decided = Math.max(decided, follow(body, position, inner));
        else if (holds(body, position, inner) === (quantifier !== 'all')) decided = follow(body, position, inner);
        return needsOneBinding === (decided !== NEVER);
      });
      return decided;
    }
    case 'after':
      return follow(formula.operand, position + 1);
    case 'always':
    case 'eventually':
      if (truth === (formula.kind === 'always')) return NEVER;
      return firstDecided(evaluator.future(formula, position, bindings), (at) =>
        holds(formula.operand, at) === truth ? follow(formula.operand, at) : NEVER,
      );
    case 'until':
    case 'releases': {
      const { left, right } = formula;
      const goal = formula.kind === 'until';
      const end = evaluator
        .future(formula, position, bindings)
        .find((at) => holds(right, at) === goal || holds(left, at) !== goal);
      return end === undefined ? NEVER : byAll(truth === goal ? [right] : [left, right], end);
    }
    case 'before':
    case 'once':
    case 'historically':
    case 'since':
    case 'triggered':
    case 'count':
    case 'in':
    case 'equal':
    case 'conforms':
    case 'compare':
    case 'disjoint':
    case 'totalOrder':
      return position;
  }
}

function firstDecided<T>(choices: readonly T[], decide: (choice: T) => number): number {
  for (const choice of choices) {
    const position = decide(choice);
    if (position !== NEVER) return position;
  }
  return NEVER;
}
