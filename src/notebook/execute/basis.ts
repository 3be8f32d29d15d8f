// What a cell's value or error depends on, so that a front end can tell when it is stale. None of this solves.
import type { Instance } from '../../instance/instance.js';
import { termFingerprint } from '../../runner/fingerprint.js';
import { digest } from '../../util/digest.js';
import { errorsIn, type ResolvedSegment } from '../document/context.js';
import type { CellAnalysis, ValueBasis } from '../protocol.js';
import { commandsAt, soundQueriesAt } from '../queries/asked.js';
import { lineageOf } from '../queries/lineage.js';
import { defaultQuery, instanceAtHand } from '../results/current.js';
import type { SegmentContext } from '../results/session.js';
import { checkExpression, needsInstance } from './expressions.js';

/** Undefined for a segment that is not an expression. */
export function valueBasisAt(site: SegmentContext): ValueBasis | undefined {
  const { session, resolved } = site;
  const expr = resolved.segment.kind === 'expression' && resolved.segment.parsed.expr;
  if (!expr) return undefined;
  const { origin } = lineageOf(resolved);
  const queries = origin ? soundQueriesAt(session.workspace, origin) : [];
  const instance = instanceAtHand(site);
  const term = instance || !needsInstance(expr) ? (checkExpression(site, expr, instance).term ?? null) : undefined;
  const state =
    (queries.length > 0 && session.shown.get(resolved.anchor?.cell.id, queries.at(-1)!)?.position.state) || 0;
  return {
    // With no command above, the instance is one of the facts.
    query: queries.length > 0 ? digest(queries.map((each) => each.fingerprint).join()) : factsFingerprint(resolved),
    ...(term !== undefined && { term: term ? termFingerprint(term) : 'error' }),
    ...(instance && { instance: digestOf(instance, state) }),
  };
}

function factsFingerprint(resolved: ResolvedSegment): string {
  return resolved.module.blockers().length > 0 ? 'error' : defaultQuery(resolved).fingerprint;
}

function digestOf({ sigs, fields, witnesses, trace }: Instance, state: number): string {
  const values = [...sigs, ...fields, ...witnesses].map(({ label, values }) => [label, values]);
  return digest(JSON.stringify([values, trace?.loop, state]));
}

/** Undefined where the cell is sure to fail. */
export function errorBasisOf(
  analysis: CellAnalysis,
  sites: readonly SegmentContext[],
  value?: ValueBasis,
): string | undefined {
  const isBlocked = ({ resolved }: SegmentContext): boolean =>
    resolved.segment.kind === 'paragraphs'
      ? commandsAt(resolved).some(({ diagnostics }) => errorsIn(diagnostics).length > 0)
      : resolved.module.blockers().length > 0;
  const fails = analysis.diagnostics.some(({ severity }) => severity === 'error') || sites.some(isBlocked);
  return fails
    ? undefined
    : digest(JSON.stringify([analysis.fingerprints, value?.query, sites[0]?.resolved.cell.code]));
}
