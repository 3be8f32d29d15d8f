// A model file as a notebook. In a file everything sees everything, and a cell sees only those above it. So a command
// waits until all that it depends on has been declared, and a declaration joins the first cell that needs it.
import type { CheckedModule, Part } from '../../model/api.js';
import { featuresOf } from '../../model/names/imports.js';
import { NOTEBOOK_METADATA, type Notebook, type NotebookCell } from '../../notebook/document/ipynb.js';
import { claimsOf } from '../../notebook/document/replacement.js';
import { asComment } from './comments.js';
import { followsUp, isPreamble, withTitleShown, type Block, type Outline } from './outline.js';
import { joinPieces, type Piece } from './pieces.js';

export interface Arrangement {
  readonly notebook: Notebook;
  /** The cells' ids, with each command where its author put it. */
  readonly readingOrder: readonly string[];
}

interface CellOptions {
  /** The text is a narrative: a name is left to wait for a later cell wherever that cannot change its meaning. */
  readonly literate: boolean;
  /** The sources of the module cells that go first. */
  readonly modules?: readonly string[];
}

interface Draft {
  readonly type: NotebookCell['type'];
  readonly source: string;
  /** For a cell with commands: what must stand above it. */
  readonly needs?: readonly Part[];
  readonly declares: readonly Part[];
}

export function cellsOf({ blocks }: Outline, module: CheckedModule, options: CellOptions): Arrangement {
  const drafts = draftsOf(withTitleShown(blocks), module, options);
  const first = Math.max(
    0,
    drafts.findIndex(({ type }) => type === 'code'),
  );
  drafts.splice(first, 0, ...(options.modules ?? []).map((source): Draft => ({ type: 'code', source, declares: [] })));
  const ids = new Map(drafts.map((draft, index) => [draft, `cell-${index + 1}`]));
  const cells = inRunningOrder(drafts).map((draft): NotebookCell => {
    const { type, source } = draft;
    return { id: ids.get(draft)!, type, source, tags: [], metadata: {}, outputs: [], executionCount: null };
  });
  return { notebook: { cells, metadata: NOTEBOOK_METADATA }, readingOrder: [...ids.values()] };
}

function draftsOf(blocks: readonly Block[], module: CheckedModule, { literate }: CellOptions): Draft[] {
  const pieces = blocks.flatMap((block) => (block.kind === 'code' ? block.pieces : []));
  const companionsOf = companions(pieces, module, literate);
  const foundation = new Set(module.foundation());
  const everyCommandNeeds = pieces
    .map(({ part }) => part)
    .filter(
      (part) =>
        foundation.has(part) ||
        isPreamble(part) ||
        (part.kind !== 'command' && (brings(part, 'meta') || brings(part, 'sequences'))),
    );
  const taken = new Set<Piece>();
  const drafts: Draft[] = [];
  /** The prose just above each piece that starts a block. In a plain file it was a comment, and moves with the piece. */
  const remarks = new Map<Piece, Block & { kind: 'prose' }>();
  blocks.forEach((block, index) => {
    const before = blocks[index - 1];
    if (!literate && block.kind === 'code' && before?.kind === 'prose') remarks.set(block.pieces[0], before);
  });
  const moved = new Set<Block>();
  const withRemark = (piece: Piece): Piece => {
    const remark = remarks.get(piece);
    const movable = remark && !/^#|\n\n/.test(remark.text);
    if (movable) moved.add(remark);
    return { ...piece, lead: `\n\n${movable ? `${asComment(remark.text)}\n` : piece.lead.trimStart()}` };
  };

  for (const block of blocks) {
    if (block.kind !== 'code') {
      // Quarto and jupytext too keep front matter in a raw cell.
      const type = block.kind === 'front matter' ? 'raw' : 'markdown';
      if (!moved.has(block)) drafts.push({ type, source: block.text, declares: [] });
      continue;
    }
    for (const own of runsOf(block.pieces.filter((piece) => !taken.has(piece)))) {
      const group = new Set(own.filter((piece) => !taken.has(piece)));
      const count = group.size;
      for (const piece of group) for (const other of companionsOf(piece)) if (!taken.has(other)) group.add(other);
      for (const piece of group) taken.add(piece);
      if (count === 0) continue;
      const all = [...group];
      const joining = all.slice(count).sort((a, b) => a.part.span.start - b.part.span.start);
      const commands = all.flatMap(({ part }) => (part.kind === 'command' ? [module.command(part)] : []));
      const needs = commands.length > 0 ? [...everyCommandNeeds, ...commands.flatMap(({ uses }) => uses)] : undefined;
      const source = joinPieces([...all.slice(0, count), ...joining.map(withRemark)]);
      drafts.push({ type: 'code', source, needs, declares: all.map(({ part }) => part) });
    }
  }
  return drafts;
}

/** Commands get a cell of their own, so that they can move. */
function runsOf(pieces: readonly Piece[]): Piece[][] {
  const runs: Piece[][] = [];
  pieces.forEach((piece, index) => {
    const isCommand = ({ part }: Piece): boolean => part.kind === 'command';
    if (index === 0 || (isCommand(piece) !== isCommand(pieces[index - 1]) && !followsUp(piece.part))) runs.push([]);
    runs[runs.length - 1].push(piece);
  });
  return runs;
}

/** The pieces that may not stand in a later cell than a given one. */
function companions(pieces: readonly Piece[], module: CheckedModule, literate: boolean): (piece: Piece) => Piece[] {
  const byKey = new Map<string, Piece[]>();
  for (const piece of pieces) {
    for (const { key } of claimsOf(piece.part)) byKey.set(key, [...(byKey.get(key) ?? []), piece]);
  }
  const meanings = new Map<string, number>();
  for (const { name } of module.declarations()) meanings.set(name, (meanings.get(name) ?? 0) + 1);
  const homes = new Map<number, Piece>();
  for (const piece of pieces) {
    for (const { span } of [...claimsOf(piece.part), ...innerNames(piece.part)]) homes.set(span.start, piece);
  }

  // Where only commands bring the meta signatures in, a command in a cell of its own would not see them.
  const withMeta = pieces.filter(({ part }) => brings(part, 'meta'));
  const areCommands = withMeta.length > 0 && withMeta.every(({ part }) => part.kind === 'command');
  const inseparable = areCommands ? pieces.filter(({ part }) => part.kind === 'command') : [];

  return ({ part }) => {
    if (part.kind === 'command') return inseparable;
    // In separate cells, one overload would replace another.
    const namesakes = claimsOf(part).flatMap(({ key }) => byKey.get(key) ?? []);
    if (part.kind === 'open') return [...namesakes, ...part.args.flatMap(({ text }) => argumentHomes(text))];
    const used = module.references(part).flatMap(({ target: { name, kind, nameSpan } }) => {
      const mayWait = literate && meanings.get(name) === 1;
      if (mayWait || kind === 'variable' || nameSpan.source !== part.span.source) return [];
      return homes.get(nameSpan.start) ?? [];
    });
    return [...namesakes, ...used];
  };

  function argumentHomes(name: string): Piece[] {
    return literate ? [] : (byKey.get(name.replace(/^this\//, '')) ?? []);
  }
}

/** Whether the part changes the model beyond itself. */
function brings(part: Part, feature: 'meta' | 'sequences'): boolean {
  return part.kind !== 'open' && part.kind !== 'module' && featuresOf(part)[feature];
}

function innerNames(part: Part): readonly { readonly span: Part['span'] }[] {
  if (part.kind === 'sig') return part.fields.flatMap(({ names }) => names);
  return part.kind === 'enum' ? part.members : [];
}

/** Commands keep their order, since unnamed ones are known by it. The prose just above one goes with it. */
function inRunningOrder(drafts: readonly Draft[]): Draft[] {
  const pending = new Set(drafts.flatMap(({ declares }) => declares));
  const isReady = ({ needs = [] }: Draft): boolean => needs.every((part) => !pending.has(part));
  const ordered: Draft[] = [];
  const waiting: Draft[][] = [];
  drafts.forEach((draft, index) => {
    if (draft.needs && (waiting.length > 0 || !isReady(draft))) {
      const above = drafts[index - 1];
      const hasRemark = index > 1 && above.type === 'markdown' && !above.source.startsWith('#');
      waiting.push(hasRemark ? [ordered.pop()!, draft] : [draft]);
      return;
    }
    ordered.push(draft);
    for (const part of draft.declares) pending.delete(part);
    while (waiting.length > 0 && waiting[0].every(isReady)) ordered.push(...waiting.shift()!);
  });
  return [...ordered, ...waiting.flat()];
}
