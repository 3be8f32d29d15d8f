import type { Expr, PrimeExpr } from './tree.js';

/**
 * The reading of `s'` (or `~s'`, `s''`) in which every prime is part of the name, if that name is declared.
 * A checker asks this at each prime node, outermost first, so the longest declared name wins.
 */
export function claimPrimes(expr: PrimeExpr, isDeclared: (name: string) => boolean): Expr | undefined {
  let primes = 0;
  let inner: Expr = expr;
  for (; inner.kind === 'prime'; inner = inner.operand) primes++;

  const claim = (operand: Expr): Expr | undefined => {
    const span = { ...operand.span, end: expr.span.end };
    if (operand.kind === 'unary') {
      const claimed = claim(operand.operand);
      return claimed && { ...operand, operand: claimed, span };
    }
    // Any space or bracket between the name and the last prime makes the distance greater.
    if (operand.kind !== 'name' || expr.span.end - operand.span.end !== primes) return undefined;
    const text = operand.text + "'".repeat(primes);
    return isDeclared(text) ? { ...operand, text, span } : undefined;
  };
  return claim(inner);
}
