// Gives each opened module a path from the output's folder, and makes every `open` say that path.
import { lastStep } from '../../model/names/imports.js';
import { withoutDots } from '../../model/paths.js';
import { parse } from '../../syntax/parser.js';
import type { Source } from '../../syntax/source.js';
import { edited, replacing } from './edits.js';
import { modulesUnder, type Module } from './modules.js';

interface Placement {
  readonly root: Source;
  /** By path, with no extension. Each comes after those that it opens. */
  readonly modules: ReadonlyMap<string, Source>;
  /** What each of those paths stood for. */
  readonly opened: Map<string, Module>;
}

/**
 * A module keeps the path by which it was first opened, unless `accepts` refuses that. It then goes into a folder,
 * which leaves its alias as it was.
 */
export function placeModules(
  root: Module,
  textOf: (module: Module) => Source,
  accepts: (path: string, text: string) => boolean,
): Placement {
  const all = modulesUnder(root);
  const wishes = new Map(
    all.flatMap(({ opens }) => [...opens].map(([path, module]) => [module, withoutDots(path)] as const)),
  );
  const paths = new Map<Module, string>();
  const modules = new Map<string, Source>();
  const repointed = (module: Module, own?: string): Source => {
    const source = textOf(module);
    if (module.opens.size === 0) return source;
    const { header, opens } = parse(source);
    const edits = opens.flatMap(({ path }) => {
      const opened = module.opens.get(path.text);
      return opened && paths.has(opened) ? [replacing(path.span, paths.get(opened)!)] : [];
    });
    // The folders in a `module` line say how far above the file its paths start.
    if (header) return edited(source, [replacing(header.name.span, own ?? lastStep(header.name.text)), ...edits]);
    const line = own?.includes('/') ? `module ${own}\n\n` : '';
    return edited(source, [replacing({ start: 0, end: 0 }, line), ...edits]);
  };
  for (const module of all.slice(0, -1)) {
    for (let attempt = 1; !paths.has(module); attempt++) {
      const path = attempt === 1 ? wishes.get(module)! : `version${attempt}/${wishes.get(module)}`;
      const { text } = repointed(module, path);
      if (modules.has(path) || !accepts(path, text)) continue;
      paths.set(module, path);
      modules.set(path, { name: `${path}.als`, text });
    }
  }
  return { root: repointed(root), modules, opened: new Map([...paths].map(([module, path]) => [path, module])) };
}
