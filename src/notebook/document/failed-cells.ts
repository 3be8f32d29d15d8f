// A cell with no id that fails is not in the model, and cannot be edited. So each result below says that it is missing,
// until a later cell declares what it would have.
import type { ParsedSource, Part } from '../../model/api.js';
import { textOf } from '../../syntax/source.js';
import type { Segment } from './cell.js';
import { changed, type Context, type Effect } from './context.js';
import { declaredIn, keysOf } from './replacement.js';

/** In place of `effect`, for a segment of such a cell. `module` is given for a `%%module`. */
export function lostEffect(segment: Segment, context: Context, effect: Effect, module?: ParsedSource): Effect {
  const none: Effect = { context, added: [], removed: [], commands: [], diagnostics: [] };
  const written = segment.kind === 'paragraphs' ? declaredIn(segment.parsed) : effect.added;
  const header = effect.removed.length > 0 ? module?.parsed.header : undefined;
  const taken = new Set(context.parts.flatMap(identitiesOf));
  // A new predicate cannot be missed in silence, since a use of it is an error.
  const matters = (part: Part): boolean =>
    !NOT_CONSTRAINTS.has(kindOf(part) ?? '') || identitiesOf(part).some((identity) => taken.has(identity));
  const isRepeated = (part: Part): boolean => context.parts.some(({ span }) => textOf(span) === textOf(part.span));
  const parts = [...(header ? [header] : []), ...written.filter((part) => matters(part) && !isRepeated(part))];
  const isUnread = written.length === 0 && effect.context.leftOut.length > context.leftOut.length;
  if (parts.length === 0 && !isUnread) return none;
  const { span } = segment;
  const reason = `failed. Run it again once it is corrected, or dismiss this with \`%forget ${span.source.name}\``;
  const lost = isUnread ? [UNREAD] : parts.flatMap(identitiesOf);
  return { ...none, context: changed(context, { leftOut: [...context.leftOut, { span, reason, lost }] }) };
}

const NOT_CONSTRAINTS = new Set(['pred', 'fun', 'macro', 'assert', 'module']);
/** Nothing can make up for text of which it is not known what it declares. */
const UNREAD = '';

const kindOf = (part: Part): string | undefined => (part.kind === 'broken' ? part.intended : part.kind);

/** Equal for a declaration that failed and its correction: by name, or else by its text apart from brackets and spaces. */
function identitiesOf(part: Part): string[] {
  const text = textOf(part.span);
  const isFact = kindOf(part) === 'fact' || kindOf(part) === 'assert';
  const name = isFact ? /^\w+\s+[^\s{]+/.exec(text)?.[0].replace(/\s+/, ' ') : undefined;
  const names = name ? [name] : part.kind === 'module' ? [`module ${part.name.text}`] : [];
  if (part.kind === 'broken' && !isFact) names.push(...part.names.slice(0, 1).map((each) => each.text));
  else if (!isFact && part.kind !== 'module') names.push(...keysOf([part]));
  return names.length > 0 ? names : [text.replace(/[\s{}()[\]]/g, '')];
}

/** What is still missing once `added` is declared. */
export function stillLeftOut({ leftOut }: Context, added: readonly Part[]): Context['leftOut'] {
  if (!leftOut.some(({ lost }) => lost)) return leftOut;
  const supplied = new Set(added.flatMap(identitiesOf));
  return leftOut.flatMap((each) => {
    const lost = each.lost?.filter((identity) => !supplied.has(identity));
    return lost?.length === 0 ? [] : { ...each, lost };
  });
}
