// Kleene's three values, as numbers: `and` is the minimum, `or` the maximum, and `not` the negation.
// A formula is undecided where it rests on a quantifier over more sets than can be tried.
export type Truth = number;

export const TRUE: Truth = 1;
export const UNDECIDED: Truth = 0;
export const FALSE: Truth = -1;

export function truthOf(holds: boolean): Truth {
  return holds ? TRUE : FALSE;
}
