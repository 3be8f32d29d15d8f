// The body of a `%%mark` cell: a teacher's code cells and the files that they read, sealed. Courses store it.
import { Refusal } from '../../syntax/diagnostic.js';
import { textOf } from '../../syntax/source.js';
import { isObject } from '../../util/json.js';
import type { MagicSegment } from '../document/cell.js';
import type { DocumentCell } from '../protocol.js';
import { seal, unseal } from '../queries/seal.js';

export interface Packet {
  readonly cells: readonly DocumentCell[];
  /** Texts by path. */
  readonly files: Readonly<Record<string, string>>;
}

export function writePacket({ cells, files }: Packet): string {
  return seal(
    JSON.stringify({ cells: cells.map(({ id, type, source, tags }) => ({ id, type, source, tags })), files }),
  );
}

/** Comment lines are passed over, since nbgrader's markers stand around it. */
export function readPacket({ body, span }: MagicSegment): Packet {
  try {
    const packet: unknown = JSON.parse(unseal(textOf(body).replace(/^\s*\/\/ .*/gm, '')) ?? '');
    if (isObject(packet) && Array.isArray(packet.cells) && isObject(packet.files)) return packet as unknown as Packet;
  } catch {
    // Reported below.
  }
  throw new Refusal('bad-exercise', 'This cell has been altered. Write it again with `pewter mark --nbgrader`.', span);
}
