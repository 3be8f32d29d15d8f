// An instance that breaks one member of a conflict, and nothing else.
import type { Origin } from '../../engine/contract.js';
import type { Instance } from '../../instance/instance.js';
import type { Command } from '../../model/model.js';
import type { Inquiry } from '../inquiry.js';
import { among } from './find.js';

export interface NearMiss {
  readonly broken: Origin;
  readonly instance: Instance;
}

const MOST_TRIES = { short: 3, full: Infinity };

/** A near miss that breaks a fact still shows what the command asked for, so those are tried first. */
const PREFERRED: readonly Origin['kind'][] = ['fact', 'command', 'fieldMultiplicity', 'fieldDisjoint', 'fieldBound'];

/** Undefined where every try runs into another conflict, or out of budget. */
export function findNearMiss(inquiry: Inquiry, command: Command, breakable: readonly Origin[]): NearMiss | undefined {
  if (breakable.length === 0) return undefined;
  return inquiry.withBoard(command, { kind: 'formulas' }, (board) => {
    const inOrder = among(board, breakable).sort((a, b) => PREFERRED.indexOf(a.kind) - PREFERRED.indexOf(b.kind));
    for (const broken of inOrder.slice(0, MOST_TRIES[inquiry.effort])) {
      const instance = inquiry.attempt(() => board.example(board.constraints.filter((other) => other !== broken)));
      if (instance) return { broken, instance };
    }
    return undefined;
  });
}
