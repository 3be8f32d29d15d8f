// %type, %find, %model and %diagram
import { librarySource, LIBRARY_PATHS } from '../../library/index.js';
import type { Declared } from '../../model/api.js';
import { describeTerm } from '../../model/types.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { parse } from '../../syntax/parser.js';
import { textOf, type Source } from '../../syntax/source.js';
import type { CommandParagraph, Paragraph } from '../../syntax/tree.js';
import type { MagicStep } from '../cells/cell.js';
import { startsAfresh } from '../cells/context.js';
import { blockedBy } from '../cells/faults.js';
import { claimsOf } from '../cells/replacement.js';
import { refuseArgument } from '../cells/words.js';
import { modelText } from '../export.js';
import { tableBundle, textBundle } from '../running/bundles.js';
import { needsInstance, readExpression, termOf } from '../running/expressions.js';
import { CellFailure } from '../running/failure.js';
import { leftOutNotices } from '../running/notices.js';
import { themeAt } from '../running/theming.js';
import type { Run } from '../session.js';
import { currentInstance } from '../solving/current.js';

const FINDS_SHOWN = 40;

type Entry = Pick<Declared, 'name' | 'signature' | 'doc'> & { readonly source: Source };

let libraryEntries: Entry[] | undefined;

export async function showType(run: Run, { argument, span }: MagicStep): Promise<void> {
  if (textOf(argument) === '') throw new Refusal('bad-magic', 'Give an expression, as in `%type Node.edge`.', span);
  const expr = readExpression(argument);
  const instance = needsInstance(expr) ? (await currentInstance(run)).instance : undefined;
  const { term, warnings } = termOf(run, expr, instance);
  run.display.warn(warnings);
  run.display.value(textBundle(describeTerm(term)));
}

/** Names that are the text come first, then names that hold it, then comments; within each, the user's own. */
export function find({ placed, display }: Run, { argument }: MagicStep): void {
  const wanted = textOf(argument).toLowerCase();
  const declared = placed.module.declarations().map((each): Entry => ({ ...each, source: each.span.source }));
  const facts = placed.effect.context.parts.flatMap((part) => (part.kind === 'fact' ? entriesOf(part) : []));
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
export function wholeModel({ session, placed, steps }: Run): string {
  const above = steps.slice(0, steps.indexOf(placed));
  const since = above.findLastIndex(startsAfresh);
  const written = above.slice(since + 1).flatMap(({ cell, effect }) => (cell.mayFail ? [] : effect.commands));
  const distinct = new Map<unknown, CommandParagraph>(
    written.map((each) => [each.followsUp ? each : textOf(each.span), each]),
  );
  const { context } = placed.effect;
  const module = session.workspace.check(context, [...distinct.values()]);
  const commands = [...distinct.values()].filter((each) => module.command(each).errors.length === 0);
  return modelText(context.parts, commands, module);
}

export function showModel(run: Run, step: MagicStep): void {
  refuseArgument(step);
  const comments = leftOutNotices(run).map((notice) => `// ${notice}\n`);
  const text = comments.join('') + wholeModel(run);
  if (text === '') run.display.line('Nothing is declared.');
  else run.display.value(textBundle(text.trimEnd()));
}

/** Throws where a signature or fact does not check. */
export function requireSoundModel({ placed }: Run, { name, span }: MagicStep): void {
  const blockers = placed.module.blockers();
  if (blockers.length > 0) throw new CellFailure([blockedBy({ blockers, uses: [] }, `\`${name}\``, span)]);
}

export async function showDiagram(run: Run, step: MagicStep): Promise<void> {
  refuseArgument(step);
  requireSoundModel(run, step);
  const { placed, display, session } = run;
  const model = placed.module.model();
  if (model.sigs.length === 0) return display.line('No signature is declared.');
  for (const notice of leftOutNotices(run)) display.line(notice);
  display.show(await session.solver.run('diagram', { model, theme: await themeAt(placed) }));
}
