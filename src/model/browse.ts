// Declarations and references as an editor shows them.
import type { Source, Span } from '../syntax/source.js';
import { oneLine } from './advice/wording.js';
import type { Declared, Reference } from './api.js';
import type { Mention, Named } from './log.js';
import { isCallable, type Symbol, type Version } from './names/symbols.js';
import type { Program } from './program.js';
import type { Type } from './terms.js';
import { printType, typeOfSig } from './types.js';

function describe(named: Named, type: Type | undefined): Declared {
  const { name, label, doc, span, nameSpan } = named;
  const printed = type && printType(type);
  const head = oneLine(named.head).replace(/\s*=$/, '');
  const signature = name === 'this' ? `this: ${printed}` : head;
  return { kind: named.kind as Declared['kind'], name, label, signature, type: printed, doc, span, nameSpan };
}

function typeOfSymbol({ session }: Program, symbol: Symbol): Type | undefined {
  if (isCallable(symbol)) return session.get(symbol.signature).value?.header?.result?.type;
  if (symbol.kind === 'field') return session.get(symbol.unit).value?.type;
  const sig = symbol.kind === 'sig' && session.get(symbol.unit).value;
  return sig ? typeOfSig(sig) : undefined;
}

export function declarationsOf(program: Program): Declared[] {
  return program.names.visible('').map((symbol) => describe(symbol, typeOfSymbol(program, symbol)));
}

export function contains(span: Span, source: Source, offset: number): boolean {
  return span.source === source && span.start <= offset && offset <= span.end;
}

/** Without those in the bodies of macros, which lie elsewhere. */
function within(versions: readonly Version[], pick: (version: Version) => readonly Mention[]): Mention[] {
  return versions.flatMap((version) => {
    const whole = version.unit.part?.span;
    return pick(version).filter(({ span }) => !whole || contains(whole, span.source, span.start));
  });
}

export function referencesOf(versions: readonly Version[]): Reference[] {
  const mentions = new Map(
    within(versions, ({ log }) => log.mentions)
      .toReversed()
      .map((mention) => [mention.span.start, mention]),
  );
  return [...mentions.values()]
    .sort((a, b) => a.span.start - b.span.start)
    .map(({ span, target, type }) => ({ span, target: describe(target, type) }));
}

export function localsOf(versions: readonly Version[], source: Source, offset: number): Declared[] {
  const inScope = within(versions, ({ log }) => log.scopes).filter(({ span }) => contains(span, source, offset));
  inScope.sort((a, b) => a.target.nameSpan.start - b.target.nameSpan.start);
  const innermost = new Map(inScope.map((mention) => [mention.target.name, mention]));
  return [...innermost.values()].reverse().map(({ target, type }) => describe(target, type));
}
