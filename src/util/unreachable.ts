/** For the `default` of a switch that must be exhaustive: a missing case does not compile. */
export function unreachable(value: never): never {
  throw new Error(`Unexpected case: ${String((value as { kind?: unknown } | undefined)?.kind ?? value)}.`);
}
