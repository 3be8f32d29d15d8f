// A module with its arguments, and how names are found from it.
import type { Span } from '../../syntax/source.js';
import type { Part, Root } from '../api.js';
import type { Fact } from '../model.js';
import type { Features } from './imports.js';
import type { BrokenSymbol, ModuleKey, SigSymbol, Symbol, Unit } from './symbols.js';

/** What one paragraph brings to a module. */
export interface Contribution {
  readonly symbols: readonly Symbol[];
  readonly facts: readonly Unit<Fact>[];
  /** All that there is to check in it, those of its symbols and facts included. */
  readonly units: readonly Unit[];
  /** Those of its units on which every command depends. */
  readonly foundation: readonly Unit[];
}

export interface Link {
  /** Absent where the name that it would have is taken. */
  readonly alias?: string;
  readonly private: boolean;
  target: Module;
}

type SymbolTable = ReadonlyMap<string, readonly Symbol[]>;

export interface Module {
  readonly key: ModuleKey;
  readonly text: Root;
  /** The part of the root through which it was first reached, and the `open` that named it. The root has neither. */
  readonly via?: Part;
  readonly openedAt?: Span;
  readonly contributions: ReadonlyMap<Part, Contribution>;
  readonly features: Features;
  table: SymbolTable;
  readonly links: Link[];
  readonly arguments: Map<string, SigSymbol | BrokenSymbol>;
  /** Stands for all that a failed `open` might have declared. */
  missing?: BrokenSymbol;
}

export function tableOf(symbols: Iterable<Symbol>): SymbolTable {
  const table = new Map<string, Symbol[]>();
  for (const symbol of symbols) {
    const namesakes = table.get(symbol.name);
    if (namesakes) namesakes.push(symbol);
    else table.set(symbol.name, [symbol]);
  }
  return table;
}

export function symbolsOf(module: Module): Symbol[] {
  return [...module.contributions.values()].flatMap(({ symbols }) => symbols);
}

/** `start` and the modules behind it. Only the asker's own private opens are followed. */
export function nameableFrom(start: Module, asker: Module): Set<Module> {
  const modules = new Set([start]);
  for (const module of modules) {
    for (const link of module.links) if (module === asker || !link.private) modules.add(link.target);
  }
  return modules;
}

function search(modules: Iterable<Module>, asker: Module, name: string, qualified: boolean): Symbol[] {
  const found: Symbol[] = [];
  for (const module of modules) {
    const own = module === asker;
    for (const symbol of module.table.get(name) ?? []) {
      if (qualified && symbol.kind === 'field') continue;
      // As in the Analyzer, a private macro is still found by its plain name.
      if (own || !symbol.private || (symbol.kind === 'macro' && !qualified)) found.push(symbol);
    }
    const argument = own && module.arguments.get(name);
    if (argument) found.push(argument);
  }
  return found.length > 1 ? [...new Set(found)] : found;
}

/** A qualified name means what the module that it leads to declares, or else what that module opens. */
function findQualified(asker: Module, name: string): Symbol[] {
  const steps = name.split('/');
  const last = steps.pop() as string;
  let module = asker;
  for (const alias of steps[0] === 'this' ? steps.slice(1) : steps) {
    const link = module.links.find((candidate) => candidate.alias === alias);
    if (!link || (link.private && module !== asker)) return [];
    module = link.target;
  }
  const own = search([module], asker, last, true);
  if (own.length > 0) return own;
  return search(nameableFrom(module, asker), asker, last, true).filter((symbol) => symbol.kind !== 'macro');
}

export function findSymbols(asker: Module, name: string, nameable = nameableFrom(asker, asker)): Symbol[] {
  // The name of a field may itself hold a slash.
  const plain = search(nameable, asker, name, false);
  const found = name.includes('/') ? [...findQualified(asker, name), ...plain] : plain;
  if (found.length > 0) return found;
  const missing = [...nameable].find((module) => module.missing)?.missing;
  return missing ? [missing] : found;
}
