// Follows the opens of a root module, binds module parameters, and merges each file that has the same arguments twice.
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Source } from '../syntax/source.js';
import type { Name, Open } from '../syntax/tree.js';
import { ambiguousName } from './advice/name-errors.js';
import { counted } from '../util/wording.js';
import type { ModuleResolver, OpenedModule, ParsedSource, Part, Root } from './api.js';
import { argumentChecks, rootExactness, type Exactness } from './declarations/arguments.js';
import { brokenSymbol, type Declarer } from './declarations/declarer.js';
import { builtinSymbol } from './declarations/sigs.js';
import { Unit } from './incremental.js';
import { MAX_MODULES } from './limits.js';
import type { Problem } from './log.js';
import type { OpenedFiles } from './names/files.js';
import { importsOf, lastStep, type Import } from './names/imports.js';
import { findSymbols, type Link, type Module } from './names/module.js';
import type { Names } from './names/symbols.js';
import { joinPath } from './paths.js';

export interface Loaded {
  /** The root first, then by their distance from it. */
  readonly modules: readonly Module[];
  readonly tree: OpenedModule;
  /** What there is to say of each `open`, by the part of the root that leads to it. */
  readonly checks: readonly { readonly via?: Part; readonly unit: Unit<Names, readonly Exactness[]> }[];
  /** One for each file of the user's that the root opens with no `open`. The file's faults are reported there. */
  readonly implicitOpens: readonly Open[];
}

interface Opening {
  readonly opener: Module;
  readonly entry: Import;
  readonly link: Link;
}

const fileOf = (source: Source): string => (source.library ? source.name : `/${joinPath('', source.name)}`);

const implicitOpens = new WeakMap<Source, Open>();

/** Always the same object for a file, since parts are compared by identity. */
function implicitOpen(source: Source, path: string): Open {
  const span = { source, start: 0, end: 0 };
  const open = implicitOpens.get(source) ?? {
    kind: 'open',
    isPrivate: false,
    path: { text: path, span },
    args: [],
    span,
  };
  implicitOpens.set(source, open);
  return open;
}

export class Loader {
  readonly #modules: Module[] = [];
  readonly #openers = new Map<Module, Module>();
  readonly #withoutParameters = new Map<string, Module>();
  readonly #openings: Opening[] = [];
  readonly #checks: Loaded['checks'][number][] = [];
  readonly #implicitOpens: Open[] = [];

  constructor(
    readonly declarer: Declarer,
    readonly files: OpenedFiles,
    readonly resolver: ModuleResolver | undefined,
  ) {}

  load(root: Root): Loaded {
    this.#modules.push({ key: '', text: root, ...this.declarer.root(root), links: [], arguments: new Map() });
    for (const module of this.#modules) {
      for (const [index, entry] of importsOf(module.text, module.features).entries()) this.#open(module, entry, index);
    }
    this.#bindArguments();
    const modules = this.#merge();
    for (const { opener, entry, link } of this.#openings) {
      if (!modules.has(opener) || !entry.part) continue;
      this.#checkAlias(opener, entry, link);
      if (entry.args.length === 0) continue;
      const unit = argumentChecks(opener.key, entry, link.target);
      this.#checks.push({ via: opener.via ?? entry.part, unit });
    }
    if (root.header?.params.length) this.#checks.push({ via: root.header, unit: rootExactness(this.#modules[0]) });
    return { modules: [...modules], tree: this.#tree(), checks: this.#checks, implicitOpens: this.#implicitOpens };
  }

  #tree(): OpenedModule {
    const nodes = new Map(
      this.#modules.map((module) => [module, { text: module.text, opens: new Map<string, OpenedModule>() }]),
    );
    for (const { opener, entry, link } of this.#openings) {
      if (!link.target.text.source.library) nodes.get(opener)!.opens.set(entry.path.text, nodes.get(link.target)!);
    }
    return nodes.get(this.#modules[0])!;
  }

  #report(via: Part | undefined, diagnostics: readonly (Problem | Diagnostic)[]): Unit<Names, never> {
    const unit = new Unit<Names, never>(via, ({ log }) => {
      for (const problem of diagnostics) {
        if ('severity' in problem && problem.severity === 'warning') log.warn(problem);
        else log.error(problem);
      }
      return undefined;
    });
    this.#checks.push({ via, unit });
    return unit;
  }

  #open(opener: Module, entry: Import, index: number): void {
    let via = opener.via ?? entry.part;
    const file = this.files.find(entry.path, opener.text, this.resolver);
    if ('parsed' in file && !file.source.library) {
      if (entry.implicit && fileOf(file.source) === fileOf(opener.text.source)) return;
      if (!via) this.#implicitOpens.push((via = implicitOpen(file.source, entry.path.text)));
      const { warning: message } = file;
      if (message) this.#report(via, [{ severity: 'warning', code: 'not-portable', message, span: entry.path.span }]);
    }
    const problem = 'parsed' in file ? this.#obstacle(opener, entry, file) : file;
    if (problem || !('parsed' in file)) {
      const unit = this.#report(via, problem ? [problem] : []);
      opener.missing ??= brokenSymbol(entry.path, opener.key, unit);
      return;
    }
    let target = this.#withoutParameters.get(fileOf(file.source));
    if (!target) {
      const isFree = entry.alias && !opener.links.some((link) => link.alias === entry.alias);
      const key = `${opener.key}${isFree ? entry.alias : `${lastStep(entry.path.text)}$${index}`}/`;
      const text = { ...file.parsed, source: file.source };
      const place = { via, openedAt: entry.part?.span };
      target = { key, text, ...place, ...this.declarer.opened(text, key), links: [], arguments: new Map() };
      this.#modules.push(target);
      this.#openers.set(target, opener);
      if (entry.args.length === 0) this.#withoutParameters.set(fileOf(file.source), target);
      if (file.parsed.diagnostics.length > 0) this.#report(via, file.parsed.diagnostics);
    }
    const link = { alias: entry.alias, private: entry.private, target };
    opener.links.push(link);
    this.#openings.push({ opener, entry, link });
  }

  #obstacle(opener: Module, { path, args, implicit }: Import, file: ParsedSource): Problem | undefined {
    const { span } = path;
    const params = file.parsed.header?.params.map(({ name }) => name.text) ?? [];
    if (params.length !== args.length) {
      const advice = params.length
        ? `\`open ${path.text}[${params.join(', ')}]\`, with your own signatures`
        : `\`open ${path.text}\``;
      const message = `The module \`${path.text}\` takes ${counted(params.length, 'signature')}, and is given ${args.length || 'none'}.\nWrite ${advice}.`;
      return { code: 'module-arguments', message, span };
    }
    if (implicit && args.length === 0 && file.source.library) return undefined;
    if (this.#modules.length > MAX_MODULES) {
      const message = `This model opens more than ${MAX_MODULES.toLocaleString('en')} modules, which is the limit.\nEach list of arguments, and each enum, counts as one.`;
      return { code: 'too-many-modules', message, span };
    }
    const cycle = this.#cycle(opener, file.source);
    if (!cycle) return undefined;
    const message = `These modules open one another in a cycle: ${cycle.join(' opens ')}.\nMove what they share into a module that opens none of them.`;
    return { code: 'module-cycle', message, span };
  }

  /** The files from `source` round to itself, were the opener to open it. */
  #cycle(opener: Module, source: Source): string[] | undefined {
    if (source.library) return undefined;
    const chain = [source.name];
    for (let module: Module | undefined = opener; module; module = this.#openers.get(module)) {
      chain.unshift(module.text.source.name);
      if (fileOf(module.text.source) === fileOf(source)) return chain;
    }
    // A module that is loaded once may have been reached by another way first.
    const shared = this.#withoutParameters.get(fileOf(source));
    const paths = new Map(shared ? [[shared, [source.name]]] : []);
    for (const [module, path] of paths) {
      if (fileOf(module.text.source) === fileOf(opener.text.source)) return [...path, source.name];
      for (const { target } of module.links)
        if (!paths.has(target)) paths.set(target, [...path, target.text.source.name]);
    }
    return undefined;
  }

  /** Openers come first, so an argument that is itself a parameter is bound by then. */
  #bindArguments(): void {
    for (const { opener, entry, link } of this.#openings) {
      const { target } = link;
      for (const [index, name] of entry.args.entries()) {
        const parameter = target.text.header?.params[index].name as Name;
        const found = findSymbols(opener, name.text).filter((symbol) => symbol.kind === 'sig');
        const sig = builtinSymbol(name.text) ?? (entry.implicit || found.length === 1 ? found.at(0) : undefined);
        const via = opener.via ?? entry.part;
        // As in the Analyzer, copies of one module count apart here even if they are then merged.
        if (!sig && found.some(({ module }) => module !== found[0].module))
          this.#report(via, [ambiguousName(name, found)]);
        const failure = (): Unit<Names, never> => new Unit<Names, never>(via, ({ log }) => log.failQuietly());
        target.arguments.set(parameter.text, sig ?? brokenSymbol(name, opener.key, failure()));
      }
    }
  }

  /** To merge two modules makes their signatures one, which may make the arguments of two more the same. */
  #merge(): Set<Module> {
    let modules = new Set(this.#modules);
    for (;;) {
      const survivors = new Map<string, Module>();
      const merged = new Map<string, Module>();
      for (const module of modules) {
        if (module.arguments.size === 0) continue;
        const labels = [...module.arguments.values()].map(({ label }) => label);
        const identity = `${fileOf(module.text.source)}[${labels}]`;
        const survivor = survivors.get(identity);
        if (survivor) merged.set(module.key, survivor);
        else survivors.set(identity, module);
      }
      if (merged.size === 0) return modules;
      for (const module of modules) {
        for (const link of module.links) link.target = merged.get(link.target.key) ?? link.target;
        for (const [parameter, sig] of module.arguments) {
          const twin = merged
            .get(sig.module)
            ?.table.get(sig.name)
            ?.find((symbol) => symbol.kind === 'sig');
          if (twin) module.arguments.set(parameter, twin);
        }
      }
      modules = new Set([...modules].filter((module) => !merged.has(module.key)));
    }
  }

  #checkAlias(opener: Module, entry: Import, link: Link): void {
    const first = link.alias && opener.links.find(({ alias }) => alias === link.alias);
    if (!first || first.target === link.target) return;
    const message = `The alias \`${link.alias}\` already stands for an earlier \`open\` of ${first.target.text.source.name}.\nGive each \`open\` its own name with \`as\`.`;
    const span = (entry.part?.kind === 'open' && entry.part.alias?.span) || entry.path.span;
    this.#report(opener.via ?? entry.part, [{ code: 'duplicate-alias', message, span }]);
  }
}
