// %type, %find, %model and %diagram
import { LIBRARY_PATHS, librarySource } from '../../../library/index.js';
import type { Declared } from '../../../model/api.js';
import { describeTerm } from '../../../model/types.js';
import { Refusal } from '../../../syntax/diagnostic.js';
import { parse } from '../../../syntax/parser.js';
import { textOf, type Source } from '../../../syntax/source.js';
import type { CommandParagraph, Paragraph } from '../../../syntax/tree.js';
import type { MagicSegment } from '../../document/cell.js';
import { startsAfresh } from '../../document/context.js';
import { modelText } from '../../document/export.js';
import { CellFailure } from '../../document/failure.js';
import { blockedBy } from '../../document/faults.js';
import { claimsOf } from '../../document/replacement.js';
import { refuseArgument } from '../../document/words.js';
import { tableBundle, textBundle } from '../../results/bundles.js';
import { currentInstance } from '../../results/current.js';
import { leftOutNotices } from '../../results/notices.js';
import type { ExecutionContext } from '../../results/session.js';
import { themeAt } from '../../results/theming.js';
import { needsInstance, readExpression, termOf } from '../expressions.js';

const FINDS_SHOWN = 40;

type Entry = Pick<Declared, 'name' | 'signature' | 'doc'> & { readonly source: Source };

let libraryEntries: Entry[] | undefined;

export async function showType(run: ExecutionContext, { argument, span }: MagicSegment): Promise<void> {
  if (textOf(argument) === '') throw new Refusal('bad-magic', 'Give an expression, as in `%type Node.edge`.', span);
  const expr = readExpression(argument, run);
  const instance = needsInstance(expr) ? (await currentInstance(run)).instance : undefined;
  const { term, warnings } = termOf(run, expr, instance);
  run.display.warn(warnings);
  run.display.value(textBundle(describeTerm(term)));
}

/** Names that are the text come first, then names that hold it, then comments; within each, the user's own. */
export function find({ resolved, display }: ExecutionContext, { argument }: MagicSegment): void {
  const wanted = textOf(argument).toLowerCase();
  const declared = resolved.module.declarations().map((each): Entry => ({ ...each, source: each.span.source }));
  const facts = resolved.effect.context.parts.flatMap((part) => (part.kind === 'fact' ? entriesOf(part) : []));
  const own = [...declared.filter(({ source }) => !source.library), ...facts];
  libraryEntries ??= LIBRARY_PATHS.flatMap((path) =>
    parse(librarySource(path) as Source).paragraphs.flatMap(entriesOf),
  );
  const entries = wanted ? [...own, ...libraryEntries] : own;
  const tests = [
    ({ name }: Entry) => name.toLowerCase() === wanted,
    ({ name }: Entry) => name.toLowerCase().includes(wanted),
    ({ source, signature, doc }: Entry) => `${source.name} ${signature} ${doc ?? ''}`.toLowerCase().includes(wanted),
  ];
  const found = [...new Set(tests.flatMap((test) => entries.filter(test)))];
  if (found.length === 0)
    return display.line(wanted ? `No declaration mentions \`${textOf(argument)}\`.` : 'Nothing is declared.');
  const rowOf = ({ signature, source, doc }: Entry): [string, string] => {
    return [signature, doc ? `${source.name}: ${doc.replaceAll('\n', ' ')}` : source.name];
  };
  display.show(tableBundle(found.slice(0, FINDS_SHOWN).map(rowOf)));
  if (found.length > FINDS_SHOWN) display.line(`… and ${found.length - FINDS_SHOWN} more.`);
}

function entriesOf(paragraph: Paragraph): Entry[] {
  if (paragraph.kind === 'broken' || ('isPrivate' in paragraph && paragraph.isPrivate)) return [];
  const { span, doc } = paragraph;
  const signature = textOf(span).split(/[{=]/, 1)[0].replace(/\s+/g, ' ').trim();
  return claimsOf(paragraph).flatMap(({ name }) => (name ? { name, signature, doc, source: span.source } : []));
}

/** The declarations, and each command since the last `%reset` that still checks. */
export function wholeModel({ session, resolved, segments }: ExecutionContext): string {
  const above = segments.slice(0, segments.indexOf(resolved));
  const since = above.findLastIndex(startsAfresh);
  const written = above.slice(since + 1).flatMap(({ cell, effect }) => (cell.mayFail ? [] : effect.commands));
  const distinct = new Map<unknown, CommandParagraph>(
    written.map((each) => [each.followsUp ? each : textOf(each.span), each]),
  );
  const { context } = resolved.effect;
  const module = session.workspace.check(context, [...distinct.values()]);
  const commands = [...distinct.values()].filter((each) => module.command(each).errors.length === 0);
  return modelText(context.parts, commands, module);
}

export function showModel(run: ExecutionContext, segment: MagicSegment): void {
  refuseArgument(segment);
  const comments = leftOutNotices(run).map((notice) => `// ${notice}\n`);
  const text = comments.join('') + wholeModel(run);
  if (text === '') run.display.line('Nothing is declared.');
  else run.display.value(textBundle(text.trimEnd()));
}

/** Throws where a signature or fact does not check. */
export function requireSoundModel({ resolved }: ExecutionContext, { name, span }: MagicSegment): void {
  const blockers = resolved.module.blockers();
  if (blockers.length > 0) throw new CellFailure([blockedBy({ blockers, uses: [] }, `\`${name}\``, span)]);
}

export async function showDiagram(run: ExecutionContext, segment: MagicSegment): Promise<void> {
  refuseArgument(segment);
  requireSoundModel(run, segment);
  const { resolved, display, session } = run;
  const model = resolved.module.model();
  if (model.sigs.length === 0) return display.line('No signature is declared.');
  for (const notice of leftOutNotices(run)) display.line(notice);
  display.show(await session.solver.run('diagram', { model, theme: await themeAt(resolved) }));
}
