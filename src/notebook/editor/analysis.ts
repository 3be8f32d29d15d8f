// What the editor shows of a cell without running it: its faults, and which of its results still hold.
import { Refusal, type Diagnostic } from '../../syntax/diagnostic.js';
import { textOf, type Source } from '../../syntax/source.js';
import type { Expr } from '../../syntax/tree.js';
import type { MagicSegment } from '../document/cell.js';
import { errorsIn, type ResolvedSegment } from '../document/context.js';
import { CellFailure } from '../document/failure.js';
import { declarationFaults, placeOf } from '../document/faults.js';
import { checkExpression, faultsOf, needsInstance, readExpression } from '../execute/expressions.js';
import { checkTheme } from '../execute/magics/housekeeping.js';
import { magicNamed } from '../execute/magics/table.js';
import type { CellAnalysis, CellDiagnostic } from '../protocol.js';
import { commandsAt, queriesAt, soundQueriesAt } from '../queries/asked.js';
import { functionFingerprints } from '../queries/functions.js';
import { themeAt } from '../results/theming.js';
import { isCommandQuery, type Query } from '../queries/query.js';
import { lineageOf, STEPPING_MAGICS } from '../queries/lineage.js';
import { defaultQuery } from '../results/current.js';
import { navigationOf } from '../results/navigation.js';
import type { SegmentContext, Session } from '../results/session.js';

const DIAGNOSTICS_FOR_EACH_CELL = 100;

export async function analyseCell(
  session: Session,
  own: readonly ResolvedSegment[],
  segments: readonly ResolvedSegment[],
): Promise<CellAnalysis> {
  const diagnostics: CellDiagnostic[] = [];
  const fingerprints = new Set<string>();
  let functions: CellAnalysis['functions'];
  for (const resolved of own) {
    const site = { session, resolved, segments, inDocument: true };
    try {
      const queries = queriesShownBy(site);
      for (const { fingerprint } of queries) fingerprints.add(fingerprint);
      const solved = hasTheme(resolved) && queries.find(isCommandQuery);
      if (solved) functions = { ...functions, ...functionFingerprints(solved, await themeAt(resolved)) };
      for (const fault of await faultsAt(site)) diagnostics.push(inCell(fault, resolved));
    } catch (error) {
      // A fault of Pewter's own is left for a run of the cell to report.
      const thrown =
        error instanceof CellFailure ? error.diagnostics : error instanceof Refusal ? [error.diagnostic] : [];
      for (const fault of thrown) diagnostics.push(inCell(fault, resolved));
    }
  }
  // A fault is marked where it lies, and not again at each command that it blocks.
  const causes = diagnostics.filter(({ code }) => code !== 'model-does-not-check');
  return {
    diagnostics: causes.slice(0, DIAGNOSTICS_FOR_EACH_CELL),
    fingerprints: [...fingerprints],
    ...(functions && { functions }),
  };
}

const hasTheme = ({ cell, effect }: ResolvedSegment): boolean =>
  cell.theme !== undefined || effect.context.theming.length > 0;

/** The queries whose results the segment could show, were it run now. */
export function queriesShownBy({ session, resolved }: SegmentContext): readonly Query[] {
  const { segment } = resolved;
  const { workspace } = session;
  if (segment.kind !== 'magic' || !(STEPPING_MAGICS.has(segment.name) || segment.name === '%why')) {
    return soundQueriesAt(workspace, resolved);
  }
  const { origin } = lineageOf(resolved);
  const asked = origin ? soundQueriesAt(workspace, origin) : [];
  const above = origin?.segment.kind === 'paragraphs' ? asked.slice(-1) : asked;
  const mayFindItsOwn =
    segment.name !== '%next' && segment.name !== '%previous' && resolved.module.blockers().length === 0;
  return mayFindItsOwn ? [...above, defaultQuery(resolved)] : above;
}

async function faultsAt(site: SegmentContext): Promise<Diagnostic[]> {
  const { resolved, segments } = site;
  const { segment } = resolved;
  const faults = declarationFaults(resolved, segments);
  if (segment.kind === 'expression') return segment.parsed.expr ? expressionFaults(site, segment.parsed.expr) : faults;
  if (segment.kind === 'magic')
    return errorsIn(faults).length > 0 ? faults : [...faults, ...(await magicFaults(site, segment))];
  return [...faults, ...commandsAt(resolved).flatMap(({ diagnostics }) => diagnostics)];
}

function expressionFaults(site: SegmentContext, expr: Expr): Diagnostic[] {
  return needsInstance(expr) ? [] : faultsOf(checkExpression(site, expr), expr);
}

async function magicFaults(site: SegmentContext, segment: MagicSegment): Promise<Diagnostic[]> {
  const { name, argument } = segment;
  magicNamed(segment);
  queriesAt(site.session.workspace, site.resolved);
  if (STEPPING_MAGICS.has(name)) navigationOf(segment);
  if (textOf(argument) === '') return [];
  if (name === '%theme') await checkTheme(site);
  return name === '%type' || name === '%why' ? expressionFaults(site, readExpression(argument, site)) : [];
}

/** A fault that lies in a file or another cell is marked where this cell brings it in. */
function inCell(
  { severity, code, message, span, fixes = [] }: Diagnostic,
  { cell, segment, effect }: ResolvedSegment,
): CellDiagnostic {
  const isHere = span.source === cell.source;
  const { start, end } = isHere ? span : (openOf(effect.added, span.source) ?? segment).span;
  return {
    severity,
    code,
    message: isHere ? message : `${placeOf(span)}: ${message}`,
    start,
    end,
    fixes: fixes.flatMap(({ title, replacement, span: { source, start, end } }) =>
      source.cellId === undefined ? [] : { title, replacement, cellId: source.cellId, start, end },
    ),
  };
}

function openOf(
  parts: ResolvedSegment['effect']['added'],
  { name }: Source,
): ResolvedSegment['effect']['added'][number] | undefined {
  const opens = parts.filter((part) => part.kind === 'open').filter(({ span }) => span.source.cellId !== undefined);
  return opens.find(({ path }) => name.includes(path.text)) ?? opens[0];
}
