import type { Instance, InstanceRelation } from '../../instance/instance.js';
import { visible } from '../../syntax/excerpt.js';
import { firstMisfit } from './conform.js';
import { SATISFIABLE } from './make.js';
import { RESULT_VERSION, type Result } from './result.js';
import schema from './result.schema.json';

const LONGEST_TRACE = 100_000;

/** Checks stored JSON, after which it is safe to draw. Keys that this release does not know are kept. */
export function readResult(json: unknown): { readonly result: Result } | { readonly notice: string } {
  const version = (json as { version?: unknown } | null | undefined)?.version;
  if (typeof version === 'number' && version > RESULT_VERSION) {
    return {
      notice: 'This result was saved by a later version of Pewter. Upgrade, or run the cell again, to explore it.',
    };
  }
  const path = firstMisfit(json, schema) ?? inconsistency(json as Result);
  if (path === undefined) return { result: json as Result };
  const place = path && ` (at ${visible(path.slice(0, 80))})`;
  return { notice: `The data of this result is damaged${place}. Run the cell again to explore it.` };
}

/** What a schema cannot say. */
function inconsistency({ satisfiable, outcome, instance, shown, explanations }: Result): string | undefined {
  if (satisfiable !== SATISFIABLE[outcome]) return '/satisfiable';
  if (instance && !isSound(instance)) return '/instance';
  if (instance && shown.state >= (instance.trace?.length ?? 1)) return '/shown/state';
  const index = explanations.findIndex(({ example }) => example && !isSound(example.instance));
  return index < 0 ? undefined : `/explanations/${index}/example/instance`;
}

function isSound({ sigs, fields, witnesses, derived = [], trace }: Instance): boolean {
  const states = trace?.length ?? 1;
  if (trace && (trace.loop >= states || states > LONGEST_TRACE)) return false;
  const hasShape = ({ values }: InstanceRelation, arity: number): boolean =>
    (values.length === 1 || values.length === states) &&
    values.every((tuples) => tuples.every((tuple) => tuple.length === arity));

  // With parents first there can be no cycle among them.
  const declared = new Set(['univ', 'Int', 'seq/Int', 'String', 'none']);
  for (const sig of sigs) {
    const above = [...(sig.parent === undefined ? [] : [sig.parent]), ...(sig.subsetOf ?? [])];
    if (declared.has(sig.label) || !above.every((label) => declared.has(label)) || !hasShape(sig, 1)) return false;
    declared.add(sig.label);
  }
  return (
    fields.every((field) => hasShape(field, field.columns.length)) &&
    [...witnesses, ...derived].every((value) => hasShape(value, value.arity))
  );
}
