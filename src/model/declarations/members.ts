// What all kinds of declaration share.
import type { Span } from '../../syntax/source.js';
import type { Name, Paragraph } from '../../syntax/tree.js';
import { duplicate } from '../advice/name-errors.js';
import type { Contribution } from '../names/module.js';
import type { Job, ModuleKey, Symbol } from '../names/symbols.js';

interface Declaring {
  readonly span: Span;
  readonly doc?: string;
  readonly isPrivate?: boolean;
}

type Common = Omit<Symbol, 'kind' | 'unit'>;

/** The head ends where `body` starts. */
export function member(name: Name, { span, doc, isPrivate }: Declaring, module: ModuleKey, body?: number): Common {
  const head = body === undefined ? span : { ...span, end: body };
  const { text } = name;
  return {
    name: text,
    label: module + text,
    span,
    nameSpan: name.span,
    head,
    doc,
    module,
    private: isPrivate ?? false,
  };
}

/** The part of a symbol that its entity in the model keeps. */
export function identityOf(symbol: Symbol): Pick<Symbol, 'name' | 'label' | 'span' | 'nameSpan' | 'private' | 'doc'> {
  const { name, label, span, nameSpan, doc } = symbol;
  return { name, label, span, nameSpan, doc, private: symbol.private };
}

/** Reports the symbol if its module already has one of that kind and name. */
export function isDuplicate(job: Job, symbol: Symbol): boolean {
  const namesakes = job.observe((names) => names.declared(symbol.module, symbol.name));
  const first = namesakes.find(({ kind }) => kind === symbol.kind);
  if (!first || first === symbol) return false;
  job.log.error(duplicate(symbol, first));
  return true;
}

export function contribution(parts: Partial<Contribution>): Contribution {
  const { symbols = [], facts = [], foundation = [] } = parts;
  const units = [...symbols.map(({ unit }) => unit), ...facts, ...(parts.units ?? [])];
  return { symbols, facts, units, foundation: [...foundation, ...facts] };
}

export function openingBrace({ span }: Paragraph, after: Span): number | undefined {
  const at = span.source.text.indexOf('{', after.end);
  return at >= 0 && at < span.end ? at : undefined;
}
