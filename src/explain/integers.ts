// Bit widths.
import { largestInteger } from '../instance/integers.js';
import type { Command } from '../model/model.js';

/** The least bit width that holds the value. */
export function widthFor(value: number): number {
  let bitwidth = 1;
  while (value > largestInteger(bitwidth) || value < -largestInteger(bitwidth) - 1) bitwidth++;
  return bitwidth;
}

/** Such as "4-bit integers (-8 to 7)". */
export function integersText(bitwidth: number): string {
  const largest = largestInteger(bitwidth);
  return `${bitwidth}-bit integers (${bitwidth === 0 ? 'there are none' : `${-largest - 1} to ${largest}`})`;
}

export function withBitwidth(command: Command, count: number): Command {
  return { ...command, scope: { ...command.scope, bitwidth: { count, span: command.span } } };
}
