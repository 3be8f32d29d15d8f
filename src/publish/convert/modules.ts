// The modules that a model opens, other than the library's: module cells, and .als, .md and .ipynb files.
import { librarySource } from '../../library/index.js';
import type { ModuleResolver } from '../../model/api.js';
import { relativePath } from '../../model/names/files.js';
import { extensionOf, folderOf, joinPath, MODULE_EXTENSIONS } from '../../model/paths.js';
import type { Context } from '../../notebook/document/context.js';
import { readNotebook } from '../../notebook/document/ipynb.js';
import { decodeText } from '../../syntax/decode.js';
import { isLiterate } from '../../syntax/literate.js';
import { parse } from '../../syntax/parser.js';
import type { Source } from '../../syntax/source.js';
import type { Read } from '../steps.js';
import { outlineOf } from './outline.js';
import { versionsOf } from './versions.js';
import { writeModel } from './write.js';

export interface Module {
  readonly source: Source;
  /** By the path that is written after `open`. One that cannot be found is absent, for the checker to report. */
  readonly opens: Map<string, Module>;
}

/** `context` is given where the root comes from a notebook. Every module but the root is given as plain Alloy. */
export async function loadModules(root: Source, read: Read, context?: Context): Promise<Module> {
  const known = new Map<unknown, Module>();

  async function load(key: unknown, source: Source, folder: string, context?: Context): Promise<Module> {
    const module: Module = { source, opens: new Map() };
    known.set(key, module);
    const parsed = { ...parse(source), source };
    for (const { text: path } of parsed.opens.map((open) => open.path)) {
      // An `open` that came by `%load` starts from its own file.
      const written = context?.parts.find((part) => part.kind === 'open' && part.path.text === path);
      const from = written ? folderOf(written.span.source.name) : folder;
      const opened = await (cell(path, folder, context) ?? file(path, relativePath(parsed, path), from));
      if (opened) module.opens.set(path, opened);
    }
    return module;
  }

  function cell(path: string, folder: string, context?: Context): Module | Promise<Module> | undefined {
    const found = context?.modules.get(path);
    if (!context || !found) return undefined;
    const text = `${found.source.text.slice(found.parsed.header?.span.start).trimEnd()}\n`;
    return known.get(found) ?? load(found, { name: `${path}.als`, text }, folder, { ...context, parts: [] });
  }

  async function file(path: string, relative: string, folder: string): Promise<Module | undefined> {
    if (librarySource(path)) return undefined;
    for (const name of [relative, path].flatMap((stem) =>
      MODULE_EXTENSIONS.map((end) => joinPath(folder, stem + end)),
    )) {
      if (known.has(name)) return known.get(name);
      const bytes = read(name);
      if (!bytes) continue;
      if (extensionOf(name) !== 'ipynb') return load(name, plain({ name, text: decodeText(bytes) }), folderOf(name));
      const beside: Read = (other) => read(joinPath(folderOf(name), other));
      const [whole] = await versionsOf(readNotebook(bytes, name), beside, { openedAs: name });
      const source = { name: `${name}.als`, text: writeModel(whole.blocks, 'als', name) };
      return load(name, source, folderOf(name), { ...whole.context, parts: [] });
    }
    return undefined;
  }

  return load(root, root, '', context);
}

function plain(source: Source): Source {
  if (!isLiterate(source)) return source;
  return { name: `${source.name}.als`, text: writeModel(outlineOf(source).blocks, 'als', source.name) };
}

/** Each once, with those that it opens before it, and the root last. */
export function modulesUnder(root: Module, seen = new Set<Module>()): Module[] {
  if (seen.has(root)) return [];
  seen.add(root);
  return [...[...root.opens.values()].flatMap((module) => modulesUnder(module, seen)), root];
}

/** For checking `source`, which is the text of `module` or a rewriting of it. */
export function resolverFor(module: Module, source: Source = module.source): ModuleResolver {
  const modules = new Map(modulesUnder(module).map((each) => [each.source, each])).set(source, module);
  return ({ path, from }) => modules.get(from)?.opens.get(path)?.source;
}
