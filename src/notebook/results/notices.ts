// What a reader must know beside a result, lest it be taken to answer another query.
import { fingerprintOf } from '../../runner/fingerprint.js';
import { placeOf } from '../document/faults.js';
import { isCommandQuery, queryOf, type Query } from '../queries/query.js';
import { lineageOf } from '../queries/lineage.js';
import type { SegmentContext } from './session.js';

const OUTDATED = 'The model has changed since this command ran. Run the command again to see it as it now stands.';

/** Where the answer to the query may not be what the reader takes it for. */
export function noticesOf(site: SegmentContext, query: Query): string[] {
  const facts = isCommandQuery(query) ? site.session.lists.factsNotices(site.resolved) : [];
  return [
    ...leftOutNotices(site),
    ...(isOutdated(site, query) ? [OUTDATED] : []),
    ...passedOver(site, query),
    ...facts,
  ];
}

/** For a value, which has no result beside it to carry the notice. */
export function outdatedNotice(site: SegmentContext, query: Query): string | undefined {
  if (!isOutdated(site, query)) return undefined;
  return `The model has changed since this instance was found (${placeOf(query.span)}). Run a command for a new one.`;
}

export function leftOutNotices({ resolved }: SegmentContext): string[] {
  return resolved.effect.context.leftOut.map(({ span, reason }) => {
    const place = span.start === 0 ? span.source.name : placeOf(span);
    return `Left out of the model: ${place}, which ${reason}.`;
  });
}

/** Only outside a document does a result outlive its model. */
function isOutdated(site: SegmentContext, query: Query): boolean {
  if (isCommandQuery(query) && query.deepens) return isOutdated(site, query.deepens);
  const { inDocument, resolved } = site;
  if (
    inDocument ||
    !isCommandQuery(query) ||
    query.module === resolved.module ||
    query.span.source === resolved.cell.source
  ) {
    return false;
  }
  const { module, effect } = resolved;
  const { paragraph, problem } = query;
  const command = paragraph ? module.command(paragraph).command : problem.command;
  if (!command || module.blockers().length > 0) return true;
  const { model, options } = queryOf(module, command, effect.context, problem.options).problem;
  return fingerprintOf(model, command, { ...options, objective: problem.options.objective }) !== query.fingerprint;
}

/** Outside a document a magic speaks of the latest result, though a command that gave none may have run since. */
function passedOver({ inDocument, resolved, segments }: SegmentContext, query: Query): string[] {
  const paragraph = isCommandQuery(query) && query.paragraph;
  if (inDocument || resolved.segment.kind !== 'magic' || !paragraph) return [];
  const nearest = lineageOf(resolved).origin?.effect.commands.at(-1);
  if (!nearest || nearest === paragraph || !segments.some(({ effect }) => effect.commands.includes(paragraph)))
    return [];
  return [`This is about an earlier command (${placeOf(paragraph.span)}): the last one gave no result.`];
}
