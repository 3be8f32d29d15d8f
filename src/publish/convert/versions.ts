// A notebook as model files. Its commands may have seen different models, so there is one version for each run of
// commands that mean the same in one file.
import type { CheckedModule, Part } from '../../model/api.js';
import { featuresOf } from '../../model/names/imports.js';
import { isMagic } from '../../notebook/document/cell.js';
import { emptyContext, errorsIn, type Context, type ResolvedSegment } from '../../notebook/document/context.js';
import { loadsInstance } from '../../notebook/document/effects.js';
import { partText } from '../../notebook/document/export.js';
import { blockedBy, describePart } from '../../notebook/document/faults.js';
import type { Notebook, NotebookCell } from '../../notebook/document/ipynb.js';
import type { Workspace } from '../../notebook/document/workspace.js';
import { frontMatterOf } from '../../syntax/literate.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { CommandParagraph } from '../../syntax/tree.js';
import { isObject, stringsIn } from '../../util/json.js';
import { refuseErrors, resolveNotebook, type Read } from '../input.js';
import { asProse } from './comments.js';
import { codeBlock, prose, type Block } from './outline.js';
import { partsOf, piecesOf, tidy, type Piece } from './pieces.js';

export interface Version {
  readonly context: Context;
  readonly blocks: readonly Block[];
  readonly commands: readonly CommandParagraph[];
  /** What was left out, and the options that the Analyzer must be given. */
  readonly notes: readonly string[];
}

interface Group {
  context: Context;
  module: CheckedModule;
  /** Each with what it meant where it stood. */
  readonly commands: Map<CommandParagraph, string>;
  lastCell?: string;
}

/**
 * The last is the model as a cell at the end would see it; a notebook that is opened as a module has only that one,
 * with no command. Throws where a constraint would be lost, or a command that is meant to run cannot.
 */
export async function versionsOf(
  notebook: Notebook,
  read: Read,
  { openedAs }: { openedAs?: string } = {},
): Promise<Version[]> {
  const { workspace, byCell } = await resolveNotebook(notebook, read, openedAs && `${openedAs}, `);
  const segments = [...byCell.values()].flat();
  const final = segments.at(-1)?.effect.context ?? emptyContext();
  const leftOut = segments.filter(({ segment }) => final.leftOut.some(({ span }) => span === segment.span));
  refuseErrors(leftOut.flatMap(({ effect }) => effect.diagnostics));
  const groups = groupsOf(openedAs ? [] : segments, final, workspace);
  const front = frontMatterIn(notebook);
  let start = 0;
  return groups.map((group, index) => {
    const last = notebook.cells.findIndex(({ id }) => id === group.lastCell);
    const end = index === groups.length - 1 ? notebook.cells.length : last + 1;
    const { parts, dropped } = soundParts(group.context, workspace);
    const kept = new Map([...parts, ...group.commands.keys()].map((part) => [part.span, part]));
    const blocks = notebook.cells.flatMap((cell, at): Block[] => {
      const isOwn = at >= start && at < end;
      if (cell.type !== 'code') return isOwn && cell !== front.cell ? prose(cell.source) : [];
      const own = byCell.get(cell.id) ?? [];
      if (own.length === 0) return isOwn ? prose(asProse(cell.source) ?? '') : [];
      return own.flatMap((resolved) => blocksOf(resolved, kept, isOwn));
    });
    if (front.text) blocks.unshift({ kind: 'front matter', text: front.text });
    start = end;
    const notes = dropped.map(
      (part) => `${describePart(part)} (${part.span.source.name}) does not check here, and is left out`,
    );
    return {
      context: group.context,
      blocks,
      commands: [...group.commands.keys()],
      notes: [...notes, ...optionNotes(group.context)],
    };
  });
}

/** A raw cell at the top, or else what Jupyter keeps as the notebook's title and authors. */
function frontMatterIn({ cells: [first], metadata: { title, authors } }: Notebook): {
  text: string;
  cell?: NotebookCell;
} {
  const text = first?.type === 'raw' ? first.source.trim() : '';
  if (text !== '' && frontMatterOf(text) === text) return { text, cell: first };
  const names = [authors].flat().flatMap((author) => stringsIn([isObject(author) ? author.name : author]));
  const fields = [
    ...(typeof title === 'string' ? [`title: ${JSON.stringify(title)}`] : []),
    ...(names.length > 0 ? [`author: ${JSON.stringify(names)}`] : []),
  ];
  return { text: fields.length > 0 ? ['---', ...fields, '---'].join('\n') : '' };
}

function groupsOf(segments: readonly ResolvedSegment[], final: Context, workspace: Workspace): Group[] {
  const groups: Group[] = [];
  const groupFor = (context: Context, module: CheckedModule): Group => {
    const last = groups.at(-1);
    const holds = ([command, meaning]: [CommandParagraph, string]): boolean =>
      meaningOf(command, module, context) === meaning;
    if (
      last &&
      ((last.module === module && last.context.settings === context.settings) || [...last.commands].every(holds))
    )
      return Object.assign(last, { context, module });
    groups.push({ context, module, commands: new Map() });
    return groups[groups.length - 1];
  };
  // A name with a `$`, even in a command, adds the meta signatures to the whole model.
  const moduleFor = (context: Context, commands: Iterable<CommandParagraph>): CheckedModule =>
    workspace.check(
      context,
      [...commands].filter((command) => featuresOf(command).meta),
    );

  for (const { cell, segment, effect } of segments) {
    if (cell.mayFail || segment.kind === 'expression' || loadsInstance(segment) || isMagic(segment, '%theme')) continue;
    refuseErrors(effect.diagnostics);
    if (effect.commands.length === 0) continue;
    const module = moduleFor(effect.context, effect.commands);
    const group = groupFor(effect.context, module);
    group.lastCell = cell.id;
    for (const command of effect.commands) {
      const checked = module.command(command);
      refuseErrors(
        checked.blockers.length > 0 ? [blockedBy(checked, `This ${command.verb}`, command.span)] : checked.errors,
      );
      group.commands.set(command, meaningOf(command, module, effect.context));
    }
  }
  const module = moduleFor(final, groups.at(-1)?.commands.keys() ?? []);
  refuseErrors(module.blockers().flatMap(({ diagnostics }) => diagnostics));
  if (final.parts.length > 0 || groups.length === 0) groupFor(final, module);
  return groups;
}

/** Equal for two contexts only where the command asks the same in both. */
function meaningOf(command: CommandParagraph, module: CheckedModule, context: Context): string {
  const { uses, errors, blockers } = module.command(command);
  const opens = context.parts.filter(({ kind }) => kind === 'open' || kind === 'module');
  const parts = [...new Set([...opens, ...module.foundation(), ...uses])];
  const texts = parts.map((part) => (part.kind === 'sig' ? partText(part) : textOf(part.span)));
  return JSON.stringify([
    errors.length + blockers.length,
    module.model().sigs.length,
    optionNotes(context),
    texts.sort(),
  ]);
}

function optionNotes({ settings: { overflow, recursion } }: Context): string[] {
  return [
    ...(overflow === 'forbid' ? ['the notebook forbids overflow, so turn on "Prevent overflows" in the Analyzer'] : []),
    ...(recursion > 0
      ? [`the notebook allows recursion, so set "Recursion depth" to ${recursion} in the Analyzer`]
      : []),
  ];
}

/** A notebook may hold a predicate that does not check, so long as no command calls it. A file may not. */
function soundParts(context: Context, workspace: Workspace): { parts: readonly Part[]; dropped: Part[] } {
  const dropped: Part[] = [];
  for (let { parts } = context; ;) {
    const module = workspace.check({ ...context, parts });
    const faulty = parts.filter((part) => errorsIn(module.report(part).diagnostics).length > 0);
    if (faulty.length === 0) return { parts, dropped };
    dropped.push(...faulty);
    parts = parts.filter((part) => !faulty.includes(part));
  }
}

/**
 * Takes the segment's parts out of `kept`, so that a file that is loaded twice is written once.
 * `isOwn`: the segment is in the part of the notebook that this version covers.
 */
function blocksOf({ cell, segment, effect }: ResolvedSegment, kept: Map<Span, Part>, isOwn: boolean): Block[] {
  const surviving = (piece: Piece): Piece[] => {
    const part = kept.get(piece.part.span);
    if (!part) return [];
    kept.delete(part.span);
    // `sig A, B` may have lost a name to a later cell.
    return [part === piece.part ? piece : { part, lead: '\n', text: partText(part) }];
  };
  if (effect.added.length > 0 && isMagic(segment, '%load')) {
    const pieces = effect.added.flatMap((part) => surviving({ part, lead: '\n\n', text: partText(part) }));
    return [{ kind: 'code', pieces }];
  }
  if (isMagic(segment, '%%module')) return [];
  if (segment.kind === 'paragraphs') {
    const { pieces, rest } = piecesOf(segment.span, partsOf(segment.parsed));
    const own = pieces.flatMap(surviving);
    if (own.length > 0 || !cell.mayFail) return [codeBlock(own, rest)];
  }
  const end = segment.kind === 'magic' ? segment.body.end : segment.span.end;
  return isOwn ? [{ kind: 'aside', text: tidy(textOf({ ...segment.span, end })) }] : [];
}
