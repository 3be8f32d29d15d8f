// What each kind of step does to the context. None of it depends on whether the cell was run.
import type { ParsedSource } from '../../model/api.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { parse } from '../../syntax/parser.js';
import { textOf, type Source, type Span } from '../../syntax/source.js';
import type { ParsedModule } from '../../syntax/tree.js';
import { extensionOf, folderOf, joinPath } from '../files/paths.js';
import { isMagic, type MagicStep, type Step } from './cell.js';
import { emptyContext, errorsIn, type Context, type Effect } from './context.js';
import { declaredIn, withoutName, withParts } from './replacement.js';
import { withOption } from './settings.js';
import { fileNameOf, refuseArgument, wordsOf } from './words.js';

/** A file's declarations; for a notebook, its module cells too. */
export interface ModelFile extends ParsedSource {
  readonly modules?: Context['modules'];
}

export interface FileReader {
  /** Throws a Refusal at `span` where the file is missing or cannot be read. */
  text(path: string, span: Span): Source;
  model(path: string, span: Span): ModelFile;
}

type Rule = (context: Context, step: MagicStep, files: FileReader) => Partial<Effect>;

const RULES = new Map<string, Rule>([
  ['%set', (context, { argument }) => ({ context: { ...context, settings: withOption(context.settings, argument) } })],
  ['%reset', reset],
  ['%forget', forget],
  ['%theme', theme],
  ['%load', load],
  ['%%module', defineModule],
]);

const modulesByStep = new WeakMap<MagicStep, ParsedSource>();

export function effectOf(step: Step, context: Context, files: FileReader): Effect {
  const none: Effect = { context, added: [], removed: [], commands: [], diagnostics: [] };
  if (step.kind === 'expression') return { ...none, diagnostics: step.parsed.diagnostics };
  if (step.kind === 'paragraphs') return { ...none, ...declare(context, step.parsed, step.span, 'does not parse') };
  try {
    return { ...none, ...RULES.get(step.name)?.(context, step, files) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const declares = step.name === '%load' && !loadsInstance(step) && !namesTheme(step);
    const after = declares ? leaveOut(context, step.span, 'loads a file that cannot be read') : context;
    return { ...none, context: after, diagnostics: [error.diagnostic] };
  }
}

export function pathOf({ argument }: MagicStep): string {
  return joinPath(folderOf(argument.source.name), fileNameOf(argument));
}

export function loadsInstance(step: Step): boolean {
  return isMagic(step, '%load') && extensionOf(pathOf(step)) === 'xml';
}

export function namesTheme(step: MagicStep): boolean {
  return extensionOf(pathOf(step)) === 'thm';
}

/** After its percent signs, the cell is a module as any file would hold it. */
export function moduleOf(step: MagicStep): ParsedSource {
  let module = modulesByStep.get(step);
  if (!module) {
    const { source, start } = step.span;
    module = { source, parsed: parse(source, { start: start + '%%'.length, end: step.body.end }, { cell: true }) };
    modulesByStep.set(step, module);
  }
  return module;
}

function leaveOut(context: Context, span: Span, reason: string): Context {
  return { ...context, leftOut: [...context.leftOut, { span, reason }] };
}

function declare(context: Context, parsed: ParsedModule, span: Span, reason: string): Partial<Effect> {
  const { diagnostics } = parsed;
  const added = declaredIn(parsed);
  if (errorsIn(diagnostics).length > 0) {
    return { context: added.length > 0 ? leaveOut(context, span, reason) : context, diagnostics };
  }
  const commands = parsed.paragraphs.filter((paragraph) => paragraph.kind === 'command');
  if (added.length === 0) return { commands, diagnostics };
  const { parts, removed } = withParts(context.parts, added);
  return { context: { ...context, parts }, added, removed, commands, diagnostics };
}

function reset({ defaults }: Context, step: MagicStep): Partial<Effect> {
  refuseArgument(step);
  return { context: emptyContext(defaults) };
}

function forget(context: Context, step: MagicStep): Partial<Effect> {
  const words = wordsOf(step.argument);
  if (words.length === 0) throw new Refusal('bad-magic', 'Say what to forget, as in `%forget acyclic`.', step.span);
  const modules = new Map(context.modules);
  let { parts } = context;
  const removed = words.flatMap(({ text, span }) => {
    const change = withoutName(parts, text.includes('[') ? text.replaceAll(' ', '') : text);
    parts = change.parts;
    const module = modules.get(text)?.parsed.header;
    modules.delete(text);
    if (module) return [...change.removed, { key: text, kind: module.kind, name: text, span: module.span }];
    if (change.removed.length > 0) return change.removed;
    const advice =
      'It takes the name of a signature, predicate, function, fact, assertion or module, or a cell: `cell 3`.';
    throw new Refusal(
      'unknown-name',
      `No cell above declares \`${text}\`, so it cannot be forgotten.\n${advice}`,
      span,
    );
  });
  return { context: { ...context, parts, modules }, removed };
}

function theme(context: Context, step: MagicStep, files: FileReader): Partial<Effect> {
  if (textOf(step.argument) === '') return {};
  const change = namesTheme(step) ? files.text(pathOf(step), step.argument) : step.argument;
  return { context: { ...context, theming: [...context.theming, change] } };
}

function load(context: Context, step: MagicStep, files: FileReader): Partial<Effect> {
  if (textOf(step.argument) === '') throw new Refusal('bad-magic', 'Name a file, as in `%load a.als`.', step.span);
  if (namesTheme(step)) return theme(context, step, files);
  if (loadsInstance(step)) {
    files.text(pathOf(step), step.argument);
    return {};
  }
  const { parsed, modules = [] } = files.model(pathOf(step), step.argument);
  const withModules = { ...context, modules: new Map([...context.modules, ...modules]) };
  return { ...declare(withModules, parsed, step.span, 'loads a file that does not parse'), commands: [] };
}

function defineModule(context: Context, step: MagicStep): Partial<Effect> {
  if (textOf(step.argument) === '') {
    throw new Refusal('bad-magic', 'Name the module, as in `%%module stack[Item]`.', step.span);
  }
  const module = moduleOf(step);
  const { header, diagnostics } = module.parsed;
  if (!header) return { context: leaveOut(context, step.span, 'does not parse'), diagnostics };
  const name = header.name.text;
  const old = context.modules.get(name)?.parsed.header;
  return {
    context: { ...context, modules: new Map(context.modules).set(name, module) },
    removed: old ? [{ key: name, kind: old.kind, name, span: old.span }] : [],
    diagnostics,
  };
}
