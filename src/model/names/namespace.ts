// The names of one set of modules, as the checker asks for them.
import { findSymbols, nameableFrom, symbolsOf, type Module } from './module.js';
import type { FieldSymbol, ModuleKey, Names, SigSymbol, Symbol } from './symbols.js';

interface Viewpoint {
  readonly module: Module;
  readonly nameable: Set<Module>;
  readonly found: Map<string, readonly Symbol[]>;
}

export class Namespace implements Names {
  readonly #viewpoints = new Map<ModuleKey, Viewpoint>();
  #order?: Map<Symbol, number>;

  constructor(
    readonly modules: readonly Module[],
    readonly atoms: readonly SigSymbol[],
  ) {}

  #from(key: ModuleKey): Viewpoint | undefined {
    let viewpoint = this.#viewpoints.get(key);
    if (!viewpoint) {
      const module = this.modules.find((candidate) => candidate.key === key);
      if (!module) return undefined;
      viewpoint = { module, nameable: nameableFrom(module, module), found: new Map() };
      this.#viewpoints.set(key, viewpoint);
    }
    return viewpoint;
  }

  lookup(key: ModuleKey, name: string): readonly Symbol[] {
    const viewpoint = this.#from(key);
    if (!viewpoint) return [];
    let symbols = viewpoint.found.get(name);
    if (!symbols) viewpoint.found.set(name, (symbols = findSymbols(viewpoint.module, name, viewpoint.nameable)));
    return symbols;
  }

  declared(key: ModuleKey, name: string): readonly Symbol[] {
    const module = this.#from(key)?.module;
    const symbols = module?.table.get(name) ?? [];
    const argument = module?.arguments.get(name);
    return argument ? [argument, ...symbols] : symbols;
  }

  #everywhere(name: string): Symbol[] {
    const found: Symbol[] = [];
    for (const module of this.modules) for (const symbol of module.table.get(name) ?? []) found.push(symbol);
    return found;
  }

  fieldsNamed(name: string): readonly FieldSymbol[] {
    return this.#everywhere(name).filter((symbol) => symbol.kind === 'field');
  }

  precedes(a: FieldSymbol, b: FieldSymbol): boolean {
    this.#order ??= new Map(this.modules.flatMap(symbolsOf).map((symbol, index) => [symbol, index]));
    return (this.#order.get(a) ?? Infinity) < (this.#order.get(b) ?? Infinity);
  }

  metaAtoms(): readonly SigSymbol[] {
    return this.atoms;
  }

  visible(key: ModuleKey): readonly Symbol[] {
    const viewpoint = this.#from(key);
    if (!viewpoint) return [];
    const symbols = new Set([...viewpoint.nameable].flatMap((module) => [...module.table.values()].flat()));
    return [...symbols].filter((symbol) => symbol.kind !== 'broken' && (symbol.module === key || !symbol.private));
  }

  hidden(name: string): readonly Symbol[] {
    return this.#everywhere(name).filter((symbol) => !symbol.span.source.library);
  }

  aliases(key: ModuleKey): readonly string[] {
    return this.#from(key)?.module.links.flatMap((link) => link.alias ?? []) ?? [];
  }
}
