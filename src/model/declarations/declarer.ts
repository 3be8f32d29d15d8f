// Gives each paragraph its symbols and units, the same ones for as long as the paragraph lasts.
import type { CommandParagraph, ModuleHeader, Name, Paragraph } from '../../syntax/tree.js';
import type { Part, Root } from '../api.js';
import { Unit } from '../incremental.js';
import { NO_FEATURES, withFeaturesOf } from '../names/imports.js';
import { tableOf, type Contribution, type Module } from '../names/module.js';
import type * as symbols from '../names/symbols.js';
import type { BrokenSymbol, ModuleKey } from '../names/symbols.js';
import { declareCallable, declareMacro } from './callables.js';
import { commandUnit, type CommandBody } from './commands.js';
import { declareSigs } from './fields.js';
import { declareAssertion, declareFact } from './formulas.js';
import { contribution, member } from './members.js';
import { declareEnum, declareRootParameters } from './sigs.js';

type Contents = Pick<Module, 'contributions' | 'features' | 'table' | 'missing'>;

export function brokenSymbol(name: Name, module: ModuleKey, unit: symbols.Unit<never>): BrokenSymbol {
  return { kind: 'broken', ...member(name, name, module), unit };
}

const HARMLESS = new Set(['assert', 'pred', 'fun', 'macro', 'command']);

function declare(part: Paragraph | ModuleHeader, module: ModuleKey): Contribution {
  switch (part.kind) {
    case 'module':
      return declareRootParameters(part);
    case 'sig':
      return declareSigs(part, module);
    case 'enum':
      return declareEnum(part, module);
    case 'fact':
      return declareFact(part, module);
    case 'assert':
      return declareAssertion(part, module);
    case 'pred':
    case 'fun':
      return declareCallable(part, module);
    case 'macro':
      return declareMacro(part, module);
    case 'command':
      return contribution({ units: [commandUnit(part, module)] });
    case 'broken': {
      const unit = new Unit<symbols.Names, never>(part, (job) => job.log.failQuietly());
      const declared = part.names.map((name) => brokenSymbol(name, module, unit));
      return contribution({
        symbols: declared,
        units: [unit],
        foundation: HARMLESS.has(part.intended ?? '') ? [] : [unit],
      });
    }
  }
}

export class Declarer {
  readonly #contributions = new WeakMap<Part, Map<ModuleKey, Contribution>>();
  readonly #opened = new WeakMap<Root['paragraphs'], Map<ModuleKey, Contents>>();

  root(text: Root): Contents {
    return this.#contents(text.header ? [text.header, ...text.paragraphs] : text.paragraphs, '');
  }

  opened({ paragraphs }: Root, module: ModuleKey): Contents {
    return remembered(this.#opened, paragraphs, module, () => this.#contents(paragraphs, module));
  }

  command(paragraph: CommandParagraph): symbols.Unit<CommandBody> {
    return this.#contribution(paragraph, '').units[0] as symbols.Unit<CommandBody>;
  }

  #contribution(part: Paragraph | ModuleHeader, module: ModuleKey): Contribution {
    return remembered(this.#contributions, part, module, () => declare(part, module));
  }

  #contents(parts: readonly (Paragraph | ModuleHeader)[], module: ModuleKey): Contents {
    const contributions = new Map<Part, Contribution>();
    const declared: symbols.Symbol[] = [];
    let features = NO_FEATURES;
    let missing: BrokenSymbol | undefined;
    for (const part of parts) {
      const brought = this.#contribution(part, module);
      contributions.set(part, brought);
      if (part.kind !== 'module') features = withFeaturesOf(features, part);
      for (const symbol of brought.symbols) declared.push(symbol);
      if (part.kind !== 'broken' || (part.intended !== 'open' && part.intended !== 'module')) continue;
      missing ??= brokenSymbol({ text: '', span: part.span }, module, brought.units.at(-1) as symbols.Unit<never>);
    }
    return { contributions, features, table: tableOf(declared), missing };
  }
}

function remembered<Key extends object, Value>(
  cache: WeakMap<Key, Map<ModuleKey, Value>>,
  key: Key,
  module: ModuleKey,
  make: () => Value,
): Value {
  let byModule = cache.get(key);
  if (!byModule) cache.set(key, (byModule = new Map()));
  let value = byModule.get(module);
  if (!value) byModule.set(module, (value = make()));
  return value;
}
