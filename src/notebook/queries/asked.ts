// The queries that a segment asks, worked out without solving.
import { capitalised } from '../../util/wording.js';
import { readInstanceXml } from '../../instance/xml-reader.js';
import type { CheckedCommand } from '../../model/api.js';
import { Refusal, type Diagnostic } from '../../syntax/diagnostic.js';
import { digest } from '../../util/digest.js';
import type { MagicSegment, Segment } from '../document/cell.js';
import type { Effect, ResolvedSegment } from '../document/context.js';
import { loadsInstance, pathOf } from '../document/effects.js';
import { CellFailure } from '../document/failure.js';
import { blockedBy } from '../document/faults.js';
import type { Workspace } from '../document/workspace.js';
import { comparisonAt } from './comparison.js';
import { deepened, depthOf, secondsOf } from './deepening.js';
import { exerciseAt } from './exercise.js';
import { lineageOf } from './lineage.js';
import { optimiseQuery } from './optimising.js';
import { proveQuery } from './proving.js';
import { isCommandQuery, queryOf, titleOf, type CommandQuery, type Query } from './query.js';

export interface AskedCommand {
  readonly checked: CheckedCommand;
  /** Absent exactly where `diagnostics` has an error. */
  readonly query?: CommandQuery;
  readonly diagnostics: readonly Diagnostic[];
}

const commandsByEffect = new WeakMap<Effect, readonly AskedCommand[]>();
const queriesByEffect = new WeakMap<Effect, readonly Query[]>();
const followUpsByEffect = new WeakMap<Effect, { readonly above: Query; readonly query: CommandQuery }>();

export function commandsAt(resolved: ResolvedSegment): readonly AskedCommand[] {
  const { effect } = resolved;
  let asked = commandsByEffect.get(effect);
  if (!asked) {
    asked = effect.commands.length === 0 ? [] : resolved.module.commands().map((each, at) => ask(resolved, each, at));
    commandsByEffect.set(effect, asked);
  }
  return asked;
}

function ask({ module, effect }: ResolvedSegment, checked: CheckedCommand, ordinal: number): AskedCommand {
  const { command, errors, blockers, paragraph, span } = checked;
  const warnings = paragraph ? module.report(paragraph).diagnostics.filter(({ severity }) => severity !== 'error') : [];
  if (command) {
    const query = { ...queryOf(module, command, effect.context, { ordinal }), paragraph };
    return { checked, query, diagnostics: module.withFixes(warnings) };
  }
  const refusal = blockers.length > 0 ? [blockedBy(checked, capitalised(titleOf(checked)), span)] : [];
  return { checked, diagnostics: [...refusal, ...module.withFixes(errors)] };
}

/** Those of a magic or a cell of commands. Throws where a magic cannot be understood. */
export function queriesAt(workspace: Workspace, resolved: ResolvedSegment): readonly Query[] {
  const { segment, effect } = resolved;
  if (isFollowUp(segment)) {
    const above = queryAbove(workspace, resolved);
    if (!above) return [];
    // A command changes no context, so the effect alone does not tell whether the one above was edited.
    let known = followUpsByEffect.get(effect);
    if (known?.above !== above)
      followUpsByEffect.set(effect, (known = { above, query: followUpOf(above, segment, resolved) }));
    const { query } = known;
    return [segment.name === '%deepen' ? deepened(query, depthOf(workspace, resolved.cell.id, query)) : query];
  }
  let queries = queriesByEffect.get(resolved.effect);
  if (!queries) queriesByEffect.set(resolved.effect, (queries = findQueries(workspace, resolved)));
  return queries;
}

/** The same, or none where the segment has an error, which is for its own cell to report. */
export function soundQueriesAt(workspace: Workspace, resolved: ResolvedSegment): readonly Query[] {
  try {
    return queriesAt(workspace, resolved);
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof CellFailure)) throw error;
    // A follow-up that fails leaves the command above in place.
    const above = isFollowUp(resolved.segment) && queryAbove(workspace, resolved);
    return above ? [above] : [];
  }
}

/** The magics that ask the command above again, in another way. */
const FOLLOW_UPS: Readonly<Record<string, typeof proveQuery>> = {
  '%prove': proveQuery,
  '%deepen': (above, magic) => (secondsOf(magic), above),
  '%minimize': optimiseQuery,
  '%maximize': optimiseQuery,
};

function isFollowUp(segment: Segment): segment is MagicSegment {
  return segment.kind === 'magic' && Object.hasOwn(FOLLOW_UPS, segment.name);
}

function queryAbove(workspace: Workspace, resolved: ResolvedSegment): Query | undefined {
  const { origin } = lineageOf(resolved);
  return origin && soundQueriesAt(workspace, origin).at(-1);
}

/** Throws where the magic cannot be understood, or does not suit that query. */
export function followUpOf(above: Query, magic: MagicSegment, resolved: ResolvedSegment): CommandQuery {
  if (isCommandQuery(above)) return FOLLOW_UPS[magic.name](above, magic, resolved);
  throw new Refusal('no-command', 'The instance above is from a file, not a command.', magic.span);
}

function findQueries(workspace: Workspace, resolved: ResolvedSegment): readonly Query[] {
  const { segment, effect } = resolved;
  if (segment.kind !== 'magic') return commandsAt(resolved).flatMap(({ query }) => query ?? []);
  if (segment.name === '%compare') return comparisonAt(resolved, segment);
  if (segment.name === '%%exercise') return exerciseAt(workspace, resolved, segment).queries;
  const file = loadsInstance(segment) && effect.diagnostics.length === 0 && workspace.files.get(pathOf(segment));
  return file
    ? [{ loaded: readInstanceXml(file), fingerprint: digest(file.text), ordinal: 0, span: segment.span }]
    : [];
}
