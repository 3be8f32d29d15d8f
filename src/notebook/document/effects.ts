// What each kind of segment does to the context. None of it depends on whether the cell was run.
import { librarySource } from '../../library/index.js';
import { nearest } from '../../syntax/spelling.js';
import type { ParsedSource } from '../../model/api.js';
import { extensionOf, folderOf, joinPath } from '../../model/paths.js';
import type { ModelFile } from '../../model/resolver.js';
import { Refusal, type Diagnostic } from '../../syntax/diagnostic.js';
import { parse } from '../../syntax/parser.js';
import { textOf, type Source, type Span } from '../../syntax/source.js';
import type { Open, ParsedModule } from '../../syntax/tree.js';
import { isMagic, openComment, type MagicSegment, type Segment } from './cell.js';
import { changed, emptyContext, errorsIn, partListOf, type Context, type Effect } from './context.js';
import { stillLeftOut } from './failed-cells.js';
import { declaredIn, PartList, withoutName, withParts, type DeclaredName } from './replacement.js';
import { withOption } from './settings.js';
import { fileNameOf, refuseArgument, wordsOf } from './words.js';

export interface FileReader {
  /** Throws a Refusal at `span` where the file is missing or cannot be read. */
  text(path: string, span: Span): Source;
  model(path: string, span: Span): ModelFile;
  /** The user's module that an `open` among the context's parts means; undefined for the library's, or for none. */
  opened(open: Open, context: Context): Source | undefined;
}

type Rule = (context: Context, segment: MagicSegment, files: FileReader) => Partial<Effect>;

const RULES = new Map<string, Rule>([
  [
    '%set',
    (context, { argument }) => ({ context: changed(context, { settings: withOption(context.settings, argument) }) }),
  ],
  ['%reset', reset],
  ['%forget', forget],
  ['%theme', theme],
  ['%load', load],
  ['%%module', defineModule],
]);

const CELL_MAGICS = ['%%module', '%%exercise'];

const modulesBySegment = new WeakMap<MagicSegment, ParsedSource>();

export function effectOf(segment: Segment, context: Context, files: FileReader): Effect {
  const effect = plainEffect(segment, context, files);
  const changesOpens = effect.context.modules !== context.modules || effect.removed.some(({ kind }) => kind === 'open');
  const warnings = changesOpens ? displacedModules(segment, context, effect.context, files) : [];
  return warnings.length > 0 ? { ...effect, diagnostics: [...effect.diagnostics, ...warnings] } : effect;
}

/** The same `open` may mean another file after a segment. The facts of the first then leave the model with no name replaced. */
function displacedModules({ span }: Segment, before: Context, after: Context, files: FileReader): Diagnostic[] {
  const [earlier, later] = [before, after].map(({ parts }) => parts.filter((part) => part.kind === 'open'));
  return earlier.flatMap((open) => {
    const { text } = open.path;
    const successor = later.find((each) => each.path.text === text && each.alias?.text === open.alias?.text);
    // A module cell that replaces another is reported as any replacement is.
    if (!successor || before.modules.has(text)) return [];
    const [old, now] = [files.opened(open, before), files.opened(successor, after)];
    if (old === now || (!old && !librarySource(text))) return [];
    const [from, to] = [old, now].map((source) => source?.name ?? `the library's ${text}`);
    const message = `From here on, \`open ${text}\` means ${to}, and no longer ${from}.\nThe signatures and facts of ${from} are no longer in the model.`;
    return now || librarySource(text) ? [{ severity: 'warning', code: 'replaces-module', message, span }] : [];
  });
}

function plainEffect(segment: Segment, context: Context, files: FileReader): Effect {
  const none: Effect = { context, added: [], removed: [], commands: [], diagnostics: [] };
  if (segment.kind !== 'magic') return { ...none, ...alloyText(context, segment) };
  if (!CELL_MAGICS.includes(segment.name) && holdsDeclaration(segment.body))
    return { ...none, ...unknownMagic(context, segment) };
  try {
    return { ...none, ...RULES.get(segment.name)?.(context, segment, files) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const declares = segment.name === '%load' && !loadsInstance(segment) && !namesTheme(segment);
    const after = declares ? leaveOut(context, segment.span, 'loads a file that cannot be read') : context;
    return { ...none, context: after, diagnostics: [error.diagnostic] };
  }
}

export function pathOf({ argument }: MagicSegment): string {
  return joinPath(folderOf(argument.source.name), fileNameOf(argument));
}

export function loadsInstance(segment: Segment): boolean {
  return isMagic(segment, '%load') && extensionOf(pathOf(segment)) === 'xml';
}

export function namesTheme(segment: MagicSegment): boolean {
  return extensionOf(pathOf(segment)) === 'thm';
}

/** After its percent signs, the cell is a module as any file would hold it. */
export function moduleOf(segment: MagicSegment): ParsedSource {
  let module = modulesBySegment.get(segment);
  if (!module) {
    const { source, start } = segment.span;
    module = { source, parsed: parse(source, { start: start + '%%'.length, end: segment.body.end }, { cell: true }) };
    modulesBySegment.set(segment, module);
  }
  return module;
}

function leaveOut(context: Context, span: Span, reason: string): Context {
  return changed(context, { leftOut: [...context.leftOut, { span, reason }] });
}

function alloyText(context: Context, segment: Exclude<Segment, MagicSegment>): Partial<Effect> {
  const { diagnostics } = segment.parsed;
  if (errorsIn(diagnostics).length === 0) {
    return segment.kind === 'paragraphs' ? declare(context, segment.parsed) : { diagnostics };
  }
  const comment = openComment(segment.span);
  const declares =
    (segment.kind === 'paragraphs' && declaredIn(segment.parsed).length > 0) || (comment && holdsDeclaration(comment));
  return { context: declares ? leaveOut(context, segment.span, 'does not parse') : context, diagnostics };
}

/** For text that is not read as Alloy, and may be prose. */
function holdsDeclaration({ source, start, end }: Span): boolean {
  if (start === end) return false;
  return declaredIn(parse(source, { start, end }, { cell: true })).some(
    (part) => part.kind !== 'broken' || part.intended,
  );
}

function unknownMagic(context: Context, { name, span }: MagicSegment): Partial<Effect> {
  const [near] = nearest(name, CELL_MAGICS);
  const advice = near ? `Did you mean \`${near}\`?` : 'The declarations below it count only once this line is gone.';
  const message = `There is no magic \`${name}\`.\n${advice}`;
  return {
    context: leaveOut(context, span, 'has an unknown magic'),
    diagnostics: [{ severity: 'error', code: 'unknown-magic', message, span }],
  };
}

/** `parsed` has no error. */
function declare(context: Context, parsed: ParsedModule): Partial<Effect> {
  const { diagnostics } = parsed;
  const added = declaredIn(parsed);
  const commands = parsed.paragraphs.filter((paragraph) => paragraph.kind === 'command');
  if (added.length === 0) return { commands, diagnostics };
  const leftOut = stillLeftOut(context, added);
  const longer = partListOf(context).followedBy(added);
  if (longer) return { context: changed(context, { leftOut }, longer), added, commands, diagnostics };
  const { parts, shadowed, removed } = withParts(context, added);
  return {
    context: changed(context, { leftOut, shadowed }, new PartList(parts)),
    added,
    removed,
    commands,
    diagnostics,
  };
}

function reset({ defaults }: Context, segment: MagicSegment): Partial<Effect> {
  refuseArgument(segment);
  return { context: emptyContext(defaults) };
}

function forget(context: Context, segment: MagicSegment): Partial<Effect> {
  const words = wordsOf(segment.argument);
  if (words.length === 0) throw new Refusal('bad-magic', 'Say what to forget, as in `%forget acyclic`.', segment.span);
  const modules = new Map(context.modules);
  let { parts, shadowed, leftOut } = context;
  const removed = words.flatMap(({ text, span }) => {
    const change = withoutName({ parts, shadowed }, text.includes('[') ? text.replaceAll(' ', '') : text);
    ({ parts, shadowed } = change);
    const named = [...modules].filter(([name, { source }]) => name === text || source.name === text);
    for (const [name] of named) modules.delete(name);
    const failed = leftOut.filter((each) => each.lost && each.span.source.name === text);
    leftOut = leftOut.filter((each) => !failed.includes(each));
    const lost: DeclaredName[] = [
      ...change.removed,
      ...named.flatMap(([, module]) => moduleClaims(module)),
      ...failed.map((each) => ({ key: text, kind: 'broken' as const, name: '', span: each.span })),
    ];
    if (lost.length > 0) return lost;
    const advice =
      'It takes the name of a signature, predicate, function, fact, assertion or module, or a cell: `cell 3`.';
    throw new Refusal(
      'unknown-name',
      `No cell above declares \`${text}\`, so it cannot be forgotten.\n${advice}`,
      span,
    );
  });
  return { context: changed(context, { shadowed, modules, leftOut }, new PartList(parts)), removed };
}

function theme(context: Context, segment: MagicSegment, files: FileReader): Partial<Effect> {
  if (textOf(segment.argument) === '') return {};
  const change = namesTheme(segment) ? files.text(pathOf(segment), segment.argument) : segment.argument;
  return { context: changed(context, { theming: [...context.theming, change] }) };
}

function load(context: Context, segment: MagicSegment, files: FileReader): Partial<Effect> {
  if (textOf(segment.argument) === '')
    throw new Refusal('bad-magic', 'Name a file, as in `%load a.als`.', segment.span);
  if (namesTheme(segment)) return theme(context, segment, files);
  if (loadsInstance(segment)) {
    files.text(pathOf(segment), segment.argument);
    return {};
  }
  const { parsed, modules } = files.model(pathOf(segment), segment.argument);
  const withModules = modules ? changed(context, { modules: new Map([...context.modules, ...modules]) }) : context;
  const { diagnostics } = parsed;
  if (errorsIn(diagnostics).length === 0) return { ...declare(withModules, parsed), commands: [] };
  return { context: leaveOut(withModules, segment.span, 'loads a file that does not parse'), diagnostics };
}

function defineModule(context: Context, segment: MagicSegment): Partial<Effect> {
  if (textOf(segment.argument) === '') {
    throw new Refusal('bad-magic', 'Name the module, as in `%%module stack[Item]`.', segment.span);
  }
  const module = moduleOf(segment);
  const { header, diagnostics } = module.parsed;
  if (!header) return { context: leaveOut(context, segment.span, 'does not parse'), diagnostics };
  const name = header.name.text;
  return {
    context: changed(context, {
      modules: new Map(context.modules).set(name, module),
      leftOut: stillLeftOut(context, [header]),
    }),
    removed: moduleClaims(context.modules.get(name)),
    diagnostics,
  };
}

function moduleClaims(module: ParsedSource | undefined): DeclaredName[] {
  const header = module?.parsed.header;
  return header ? [{ key: header.name.text, kind: header.kind, name: header.name.text, span: header.span }] : [];
}
