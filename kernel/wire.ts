// Jupyter messages as frames: identities, the delimiter, a signature, four JSON objects, then binary buffers.
import { createHmac, timingSafeEqual } from 'node:crypto';
import { isJsonObject, type Header, type JsonObject, type Message } from './message.js';

/** `identities` are the route back to the sender. */
type Decoded = { readonly identities: readonly Buffer[]; readonly message: Message } | { readonly ignored: string };

const DELIMITER = Buffer.from('<IDS|MSG>');
/** Between this many and twice as many of the latest signatures are remembered; jupyter_client keeps as many. */
const REMEMBERED_SIGNATURES = 65_536;
/** A header is echoed in every answer, so a monstrous one must not get as far as JSON.stringify. */
const MAX_HEADER_BYTES = 4096;

export class Wire {
  private seen = new Set<string>();
  private seenEarlier = new Set<string>();

  /** An empty key switches signing off, as the protocol says. */
  constructor(
    private readonly key: string,
    private readonly digest = 'sha256',
  ) {}

  encode(identities: readonly Buffer[], { header, parent, metadata, content }: Message): Buffer[] {
    const parts = [header, parent, metadata, content].map((part) => Buffer.from(JSON.stringify(part, wellFormed)));
    return [...identities, DELIMITER, this.sign(parts), ...parts];
  }

  /** Never throws. Nothing is parsed before its signature has been checked. */
  decode(frames: readonly Buffer[]): Decoded {
    const at = frames.findIndex((frame) => frame.equals(DELIMITER));
    if (at < 0 || frames.length < at + 6) return { ignored: 'it lacks the frames of a Jupyter message' };
    const signature = frames[at + 1];
    const parts = frames.slice(at + 2, at + 6);
    if (this.key) {
      const expected = this.sign(parts);
      const genuine = signature.length === expected.length && timingSafeEqual(signature, expected);
      if (!genuine) return { ignored: 'its signature is wrong' };
      if (this.isReplay(signature.toString('latin1'))) return { ignored: 'it is a replay of an earlier one' };
    }
    if (parts[0].length > MAX_HEADER_BYTES) return { ignored: 'its header is too long' };
    const [header, parent, metadata, content] = parts.map(parseObject);
    if (!header || !parent || !metadata || !content) return { ignored: 'one of its parts is not a JSON object' };
    if (!isHeader(header)) return { ignored: 'its header lacks msg_id or msg_type' };
    return { identities: frames.slice(0, at), message: { header, parent, metadata, content } };
  }

  private sign(parts: readonly Buffer[]): Buffer {
    if (!this.key) return Buffer.alloc(0);
    const hmac = createHmac(this.digest, this.key);
    for (const part of parts) hmac.update(part);
    return Buffer.from(hmac.digest('hex'));
  }

  private isReplay(signature: string): boolean {
    if (this.seen.has(signature) || this.seenEarlier.has(signature)) return true;
    if (this.seen.size === REMEMBERED_SIGNATURES) [this.seenEarlier, this.seen] = [this.seen, new Set()];
    this.seen.add(signature);
    return false;
  }
}

/** Python cannot write half of a surrogate pair as UTF-8, so one in an output would make the notebook unsaveable. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === 'string' ? value.replace(/\p{Surrogate}/gu, '\ufffd') : value;
}

function parseObject(frame: Buffer): JsonObject | undefined {
  try {
    // Some clients send null for an empty part.
    const value: unknown = JSON.parse(frame.toString()) ?? {};
    return isJsonObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function isHeader(header: JsonObject): header is Header {
  return typeof header.msg_id === 'string' && typeof header.msg_type === 'string';
}
