import type { Cursor } from './cursor.js';
import { parseBlock, parseNumber } from './expressions.js';
import { startsLabel, takeName } from './names.js';
import type { TokenKind } from './token.js';
import type { CommandParagraph, Name, Scope, TypeScope } from './tree.js';

const SCOPE_TARGETS: Partial<Record<TokenKind, TypeScope['target']>> = {
  name: 'sig',
  univ: 'sig',
  none: 'sig',
  Int: 'Int',
  int: 'Int',
  seq: 'seq',
  String: 'String',
  steps: 'steps',
};

export function parseCommand(cursor: Cursor): CommandParagraph {
  const followsUp = cursor.accept('implies');
  const first = cursor.token;
  let label: Name | undefined;
  if (startsLabel(cursor, cursor.at)) {
    label = takeName(cursor);
    cursor.take();
  }
  if (!cursor.is('run') && !cursor.is('check')) cursor.fail('command');
  const verb = cursor.take().kind as 'run' | 'check';
  if (!label && cursor.is('name') && (cursor.peek(1) === '{' || atName(cursor, 1))) label = takeName(cursor);
  const target = parseTarget(cursor);
  const scope = cursor.is('for') ? parseScope(cursor) : undefined;
  const expected = cursor.accept('expect') ? parseNumber(cursor) : -1;
  const expect = expected < 0 ? undefined : Math.min(expected, 1);
  const span = cursor.spanFrom(first);
  return { kind: 'command', verb, label, target, scope, expect, followsUp, span, doc: cursor.docOf(span) };
}

/** A name that is not the label of the next command. */
function atName(cursor: Cursor, distance: number): boolean {
  return cursor.peek(distance) === 'name' && !startsLabel(cursor, cursor.at + distance);
}

function parseTarget(cursor: Cursor): CommandParagraph['target'] {
  if (cursor.is('{')) return parseBlock(cursor);
  return atName(cursor, 0) ? { kind: 'name', ...takeName(cursor), at: false } : cursor.fail('target');
}

function parseScope(cursor: Cursor): Scope {
  const first = cursor.take();
  const next = cursor.peek(1);
  const isTyped = cursor.is('exactly') || next === '.' || next === ':' || atScopeTarget(cursor, 1);
  const overall = isTyped ? undefined : parseCount(cursor);
  const types = isTyped || cursor.accept('but') ? cursor.commaSeparated(parseTypeScope) : [];
  return { overall, types, span: cursor.spanFrom(first) };
}

function atScopeTarget(cursor: Cursor, distance: number): boolean {
  return cursor.peek(distance) in SCOPE_TARGETS && !startsLabel(cursor, cursor.at + distance);
}

function parseCount(cursor: Cursor): number {
  const first = cursor.token;
  const count = parseNumber(cursor);
  return count < 0 ? cursor.refuse('invalid-scope', 'A scope cannot be negative.', cursor.spanFrom(first)) : count;
}

function parseTypeScope(cursor: Cursor): TypeScope {
  const first = cursor.token;
  const exactly = cursor.accept('exactly');
  const count = parseCount(cursor);
  let upTo: number | undefined;
  if (cursor.is('.') && cursor.peek(1) === '.') {
    cursor.moveTo(cursor.at + 2);
    upTo = cursor.is('number') ? parseCount(cursor) : Infinity;
  }
  const increment = cursor.accept(':') ? parseCount(cursor) : undefined;
  if (increment !== undefined) upTo ??= Infinity;
  if (!atScopeTarget(cursor, 0)) cursor.fail('scope-target');
  const target = SCOPE_TARGETS[cursor.token.kind]!;
  const name = takeName(cursor);
  const span = cursor.spanFrom(first);
  const scope = { target, name, exactly, count, upTo, increment, span };
  const fault = faultOf(scope);
  return fault ? cursor.refuse('invalid-scope', fault, span) : scope;
}

function faultOf({ target, name, exactly, count, upTo, increment }: TypeScope): string | undefined {
  if (name.text === 'univ') return '`univ` cannot be given a scope.\nTo bound every signature, write `for 3`.';
  if (name.text === 'none') return '`none` is always empty, and cannot be given a scope.';
  if (upTo !== undefined && upTo < count) return `This range ends at ${upTo}, before its start at ${count}.`;
  if (increment === 0) return 'A range cannot grow in steps of 0.';
  if ((target === 'Int' || target === 'seq') && (exactly || upTo !== undefined)) {
    const meaning = target === 'Int' ? 'the bit width of integers' : 'the greatest length of a sequence';
    return `The scope of \`${target}\` takes no \`exactly\` and no range.\nIt is ${meaning}: write \`${count} ${target}\`.`;
  }
  return undefined;
}
