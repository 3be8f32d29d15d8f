// The functions that a result can draw as derived relations. No command depends on them, so they have fingerprints of their own.
import type { Fun } from '../../model/model.js';
import type { Formula } from '../../model/terms.js';
import { fingerprintOf } from '../../runner/fingerprint.js';
import type { CommandQuery } from './query.js';

export function drawableFunctions({ module }: CommandQuery): Fun[] {
  return module.derived().filter((fun) => !fun.private);
}

/** By label. Each is that of `run { some BODY }` in an empty model: the question's own fingerprint covers the rest. */
export function functionFingerprints(query: CommandQuery): Record<string, string> {
  const { model, command, options } = query.problem;
  const empty = { ...model, sigs: [], fields: [], facts: [] };
  const { span } = command;
  const entries = drawableFunctions(query).map(({ label, body }) => {
    const formula: Formula = { sort: 'formula', kind: 'count', test: 'some', operand: body, span };
    const probe = { kind: 'run', label, anonymous: false, formula, scope: { sigs: [] }, span } as const;
    return [label, fingerprintOf(empty, probe, { ...options, smallest: false })];
  });
  return Object.fromEntries(entries);
}
