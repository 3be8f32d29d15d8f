export const PROTOCOL_VERSION = '5.5';

export type JsonObject = Readonly<Record<string, unknown>>;

export interface Header extends JsonObject {
  readonly msg_id: string;
  readonly msg_type: string;
}

export interface Message {
  readonly header: Header;
  readonly parent: JsonObject;
  readonly metadata: JsonObject;
  readonly content: JsonObject;
}

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
