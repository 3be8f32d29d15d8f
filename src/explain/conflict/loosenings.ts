// The bounds that no switch can lift: the bit width, the length of sequences and the length of traces.
import { largestInteger } from '../../instance/integers.js';
import type { Command } from '../../model/model.js';
import type { Term } from '../../model/terms.js';
import type { SolvedCommand } from '../context.js';
import { widthFor, withBitwidth } from '../integers.js';

export interface Loosening {
  readonly bound: 'bitwidth' | 'maxSeq' | 'steps';
  /** The same command, with that one bound raised. */
  readonly command: Command;
}

const WIDEST = 10;
const MORE_STEPS = 10;

/** For each bound that the terms could feel, ever larger values of it. */
export function looseningsOf({ scopes }: SolvedCommand, command: Command, terms: readonly Term[]): Loosening[][] {
  const { scope, span } = command;
  const { bitwidth, maxSeq, steps } = scopes;
  const literals = terms.flatMap((term) => (term.kind === 'literal' ? [term.value] : []));
  const mentions = (builtin: string): boolean =>
    terms.some((term) => term.sort === 'relation' && term.type.products.flat().some((sig) => sig.builtin === builtin));
  const ladders: Loosening[][] = [];

  if (mentions('Int') || terms.some((term) => term.sort === 'number')) {
    const least = literals.reduce((width, value) => Math.max(width, widthFor(value)), bitwidth + 1);
    const widths = [least, least + 1].filter((width) => width <= WIDEST);
    ladders.push(widths.map((width) => ({ bound: 'bitwidth', command: withBitwidth(command, width) })));
  }
  if (mentions('seq/Int')) {
    const lengths = new Set([maxSeq + 1, ...literals.flatMap((value) => [value, value + 1])]);
    const fitting = [...lengths].filter((count) => count > maxSeq && count <= largestInteger(bitwidth));
    const rungs = fitting.sort((a, b) => a - b).slice(0, 3);
    ladders.push(
      rungs.map((count) => ({
        bound: 'maxSeq',
        command: { ...command, scope: { ...scope, maxSeq: { count, span } } },
      })),
    );
  }
  if (steps?.max) {
    const longer = { min: steps.min, max: steps.max + MORE_STEPS, span };
    ladders.push([{ bound: 'steps', command: { ...command, scope: { ...scope, steps: longer } } }]);
  }
  return ladders;
}
