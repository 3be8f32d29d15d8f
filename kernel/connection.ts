// The connection file, in which Jupyter tells a kernel where to listen and how to sign.
import { getHashes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isJsonObject, type JsonObject } from './message.js';

export const CHANNELS = ['shell', 'control', 'stdin', 'iopub', 'hb'] as const;
export type Channel = (typeof CHANNELS)[number];

export interface Connection {
  readonly addresses: Readonly<Record<Channel, string>>;
  readonly key: string;
  readonly digest: string;
  /** The Z85 key for CurveZMQ, where the traffic is to be encrypted. */
  readonly curveSecretKey?: string;
}

/** A fault in the kernel's surroundings. Its message is complete, and meant for the user. */
export class SetupError extends Error {}

export function readConnection(path: string): Connection {
  try {
    return parseConnection(JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, '')));
  } catch (error) {
    throw new SetupError(`Cannot use the connection file ${path}: ${(error as Error).message}`);
  }
}

export function parseConnection(json: unknown): Connection {
  if (!isJsonObject(json)) throw new SetupError('it is not a JSON object');
  const { key, signature_scheme: scheme = 'hmac-sha256' } = json;
  if (typeof key !== 'string') throw new SetupError('it has no "key"');
  const digest = /^hmac-(.+)$/.exec(String(scheme))?.[1];
  if (!digest || !getHashes().includes(digest)) throw new SetupError(`the signature scheme "${scheme}" is unknown`);
  const addresses = Object.fromEntries(CHANNELS.map((channel) => [channel, addressOf(json, channel)]));
  return { addresses: addresses as Connection['addresses'], key, digest, curveSecretKey: curveKeyOf(json) };
}

/** A file that asks for encryption is never served in the clear. */
function curveKeyOf({ curve_publickey: publicKey, curve_secretkey: secretKey }: JsonObject): string | undefined {
  if (!publicKey && !secretKey) return undefined;
  if (typeof secretKey === 'string' && /^[\da-zA-Z.\-:+=^!/*?&<>()[\]{}@%$#]{40}$/.test(secretKey)) return secretKey;
  throw new SetupError('"curve_secretkey" is not a key of 40 Z85 characters');
}

function addressOf(json: JsonObject, channel: Channel): string {
  const { transport = 'tcp', ip = '127.0.0.1', [`${channel}_port`]: port } = json;
  if (typeof port !== 'number' || !Number.isInteger(port) || port < 1 || port > 65_535) {
    throw new SetupError(`"${channel}_port" is not a port number`);
  }
  if (typeof ip !== 'string') throw new SetupError('"ip" is not a string');
  if (transport === 'ipc') return `ipc://${ip}-${port}`;
  if (transport !== 'tcp') throw new SetupError(`the transport "${transport}" is neither tcp nor ipc`);
  // zeromq binds to addresses and interfaces, not to host names.
  const host = ip === 'localhost' ? '127.0.0.1' : ip;
  return `tcp://${host.includes(':') && !host.startsWith('[') ? `[${host}]` : host}:${port}`;
}
