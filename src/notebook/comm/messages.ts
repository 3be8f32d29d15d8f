// Checks what arrives on the comm, which any client may write to.
import { isObject, stringsIn, type JsonObject } from '../../util/json.js';
import type { Move } from '../../view/index.js';
import { makeResult } from '../../view/result/make.js';
import { readResult } from '../../view/result/read.js';
import type { DocumentCell, ResultRef } from '../protocol.js';
import { VARIATIONS } from '../results/navigation.js';

const MAX_INDEX = 1_000_000;

export function isIndex(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_INDEX;
}

export function documentIn({ cells }: JsonObject): DocumentCell[] | undefined {
  const isCell = (cell: unknown): cell is DocumentCell =>
    isObject(cell) && typeof cell.id === 'string' && typeof cell.source === 'string';
  if (!Array.isArray(cells) || !cells.every(isCell)) return undefined;
  return cells.map(({ id, type, source, tags, theme, name }) => ({
    id,
    type,
    source,
    tags: stringsIn(tags),
    theme,
    ...(typeof name === 'string' && { name }),
  }));
}

export function resultIn({ cellId, resume, index, instance, scopes, walked }: JsonObject): ResultRef | undefined {
  if (typeof cellId !== 'string' || !isIndex(index) || !isObject(resume)) return undefined;
  const { fingerprint, ordinal, moves } = resume;
  if (typeof fingerprint !== 'string' || !isIndex(ordinal) || !Array.isArray(moves) || !moves.every(isMove))
    return undefined;
  const ref = { cellId, index, walked: walked === true, resume: { fingerprint, ordinal, moves } };
  if (instance === undefined) return ref;
  const read = readResult({ ...makeResult({ outcome: 'found' }), instance, scopes });
  return 'result' in read ? { ...ref, instance: read.result.instance, scopes: read.result.scopes } : undefined;
}

function isMove(move: unknown): move is Move {
  if (!isObject(move) || !isIndex(move.index) || !isIndex(move.from) || move.from >= move.index) return false;
  if (move.action !== undefined && typeof move.action !== 'string') return false;
  return VARIATIONS.some((kind) => kind === move.kind) && (move.state === undefined || isIndex(move.state));
}
