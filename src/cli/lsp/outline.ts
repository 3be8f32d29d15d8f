// The paragraphs of a text, as an editor's outline lists them.
import { SymbolKind, type DocumentSymbol, type Range } from 'vscode-languageserver/node';
import { textOf, type Span } from '../../syntax/source.js';
import type { Name, Paragraph } from '../../syntax/tree.js';

export function outline(paragraphs: readonly Paragraph[], rangeOf: (span: Span) => Range): DocumentSymbol[] {
  const symbol = (
    name: Name | undefined,
    detail: string,
    kind: SymbolKind,
    span: Span,
    children?: DocumentSymbol[],
  ): DocumentSymbol => ({
    name: name?.text || detail,
    detail: name ? detail : undefined,
    kind,
    range: rangeOf(span),
    selectionRange: rangeOf(name?.span ?? span),
    children,
  });
  return paragraphs.flatMap((paragraph): DocumentSymbol | DocumentSymbol[] => {
    const { span } = paragraph;
    switch (paragraph.kind) {
      case 'sig': {
        const fields = paragraph.fields.flatMap((field) =>
          field.names.map((name) => symbol(name, 'field', SymbolKind.Field, field.span)),
        );
        return paragraph.names.map((name) => symbol(name, 'sig', SymbolKind.Class, span, fields));
      }
      case 'enum': {
        const members = paragraph.members.map((name) => symbol(name, 'sig', SymbolKind.EnumMember, name.span));
        return symbol(paragraph.name, 'enum', SymbolKind.Enum, span, members);
      }
      case 'fact':
      case 'assert':
        return symbol(paragraph.name, paragraph.kind, SymbolKind.Boolean, span);
      case 'pred':
      case 'fun':
      case 'macro':
        return symbol(paragraph.name, paragraph.kind, SymbolKind.Function, span);
      case 'command': {
        const { label, target, verb } = paragraph;
        const named = target.kind === 'block' ? undefined : { text: textOf(target.span), span: target.span };
        return symbol(label ?? named, verb, SymbolKind.Event, span);
      }
      case 'broken':
        return [];
    }
  });
}
