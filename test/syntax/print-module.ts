// Whole modules as text that parses to the same trees, for round trips and for shrinking. Comments are not kept.
import { blockItems, listItem, nameList, printDecl, printExpr, words } from '../../src/syntax/printer.js';
import { textOf } from '../../src/syntax/source.js';
import type {
  BlockExpr,
  CommandParagraph,
  Decl,
  ModuleHeader,
  Open,
  Paragraph,
  ParsedModule,
  SigParagraph,
  TypeScope,
} from '../../src/syntax/tree.js';

const bracketed = (list: string) => list && `[${list}]`;
const printDecls = (decls: readonly Decl[]) => decls.map(printDecl).join(', ');

function indented(lines: readonly string[], separator = ''): string {
  return lines.length === 0 ? '{}' : `{\n  ${lines.join(`${separator}\n  `)}\n}`;
}

function printBlock(block: BlockExpr): string {
  return block.items.length > 1 ? indented(blockItems(block)) : printExpr(block);
}

function printParagraph(paragraph: Paragraph): string {
  const privacy = 'isPrivate' in paragraph && paragraph.isPrivate && 'private';
  switch (paragraph.kind) {
    case 'sig':
      return words(privacy, printSig(paragraph));
    case 'enum':
      return words(privacy, 'enum', paragraph.name.text, `{ ${nameList(paragraph.members)} }`);
    case 'fact':
    case 'assert':
      return words(paragraph.kind, paragraph.name?.text, printBlock(paragraph.body));
    case 'pred':
    case 'fun': {
      const { receiver, name, params, body } = paragraph;
      const head = (receiver ? `${receiver.text}.` : '') + name.text + bracketed(printDecls(params));
      const result = paragraph.kind === 'fun' ? `: ${listItem(paragraph.result)}` : '';
      return words(privacy, paragraph.kind, head + result, printBlock(body));
    }
    case 'macro': {
      const { name, params, body } = paragraph;
      const definition = body.kind === 'block' ? printBlock(body) : `= ${printExpr(body)}`;
      return words(privacy, 'let', name.text + bracketed(nameList(params)), definition);
    }
    case 'command':
      return printCommand(paragraph);
    case 'broken':
      return textOf(paragraph.span);
  }
}

function printSig({ isVar, isAbstract, multiplicity, names, parents, fields, appendedFact }: SigParagraph): string {
  return words(
    isVar && 'var',
    isAbstract && 'abstract',
    multiplicity,
    `sig ${nameList(names)}`,
    parents && `${parents.relation} ${nameList(parents.names, ' + ')}`,
    indented(fields.map(printDecl), ','),
    appendedFact && printBlock(appendedFact),
  );
}

function printCommand({ followsUp, verb, label, target, scope, expect }: CommandParagraph): string {
  const overall = scope?.overall === undefined ? undefined : String(scope.overall);
  const types = scope?.types.map(printTypeScope).join(', ');
  return words(
    followsUp && '=>',
    verb,
    label?.text,
    target.kind === 'block' ? printBlock(target) : target.text,
    scope && words('for', overall, overall && types && 'but', types),
    expect !== undefined && `expect ${expect}`,
  );
}

function printTypeScope({ exactly, count, upTo, increment, name }: TypeScope): string {
  const range = upTo === undefined ? '' : `..${upTo === Infinity ? '' : upTo}`;
  return words(exactly && 'exactly', `${count}${range}${increment === undefined ? '' : `:${increment}`}`, name.text);
}

function printHeader({ name, params }: ModuleHeader): string {
  const list = params.map((param) => words(param.exactly && 'exactly', param.name.text)).join(', ');
  return `module ${name.text}${bracketed(list)}`;
}

function printOpen({ isPrivate, path, args, alias }: Open): string {
  return words(isPrivate && 'private', 'open', path.text + bracketed(nameList(args)), alias && `as ${alias.text}`);
}

export function printModule({ header, opens, paragraphs }: Omit<ParsedModule, 'diagnostics'>): string {
  const parts = [header && printHeader(header), opens.map(printOpen).join('\n'), ...paragraphs.map(printParagraph)];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
