// The names of one set of modules, as the checker asks for them.
import { lastStep } from './imports.js';
import { findSymbols, nameableFrom, symbolsOf, type Module } from './module.js';
import type { FieldSymbol, ModuleKey, Names, SigSymbol, Symbol } from './symbols.js';

interface Viewpoint {
  readonly module: Module;
  readonly nameable: Set<Module>;
  readonly found: Map<string, readonly Symbol[]>;
  visible?: readonly Symbol[];
}

interface Namesakes {
  readonly fields: readonly FieldSymbol[];
  /** Present where no two of the owners can overlap. */
  readonly byOwner?: Map<SigSymbol, FieldSymbol[]>;
}

export class Namespace implements Names {
  readonly #viewpoints = new Map<ModuleKey, Viewpoint>();
  readonly #namesakes = new Map<string, Namesakes>();
  #order?: Map<Symbol, number>;

  constructor(
    readonly modules: readonly Module[],
    readonly atoms: readonly SigSymbol[],
    /** Gains each name that an answer depends on. A symbol of any other name can come or go unnoticed. */
    readonly asked = new Set<string>(),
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
    if (!symbols) {
      viewpoint.found.set(name, (symbols = findSymbols(viewpoint.module, name, viewpoint.nameable)));
      this.asked.add(name).add(lastStep(name));
    }
    return symbols;
  }

  declared(key: ModuleKey, name: string): readonly Symbol[] {
    this.asked.add(name);
    const module = this.#from(key)?.module;
    const symbols = module?.table.get(name) ?? [];
    const argument = module?.arguments.get(name);
    return argument ? [argument, ...symbols] : symbols;
  }

  #everywhere(name: string): Symbol[] {
    this.asked.add(name);
    const found: Symbol[] = [];
    for (const module of this.modules) for (const symbol of module.table.get(name) ?? []) found.push(symbol);
    return found;
  }

  rivalsOf({ name, owner }: FieldSymbol): readonly FieldSymbol[] {
    let namesakes = this.#namesakes.get(name);
    if (!namesakes) {
      const fields = this.#everywhere(name).filter((symbol) => symbol.kind === 'field');
      namesakes = { fields, byOwner: fields.every((field) => field.owner.topLevel) ? new Map() : undefined };
      for (const field of fields)
        namesakes.byOwner?.set(field.owner, [...(namesakes.byOwner.get(field.owner) ?? []), field]);
      this.#namesakes.set(name, namesakes);
    }
    return namesakes.byOwner?.get(owner) ?? namesakes.fields;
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
    if (viewpoint.visible) return viewpoint.visible;
    const symbols = new Set([...viewpoint.nameable].flatMap((module) => [...module.table.values()].flat()));
    const isVisible = (symbol: Symbol): boolean =>
      symbol.kind !== 'broken' && (symbol.module === key || !symbol.private);
    return (viewpoint.visible = [...symbols].filter(isVisible));
  }

  hidden(name: string): readonly Symbol[] {
    return this.#everywhere(name).filter((symbol) => !symbol.span.source.library);
  }

  aliases(key: ModuleKey): readonly string[] {
    return this.#from(key)?.module.links.flatMap((link) => link.alias ?? []) ?? [];
  }
}
