// Holds JSON to the part of JSON Schema that result.schema.json uses, so that the schema is the one statement of the
// format. The usual validators compile to code, which a page's content security policy may forbid.

interface Schema {
  readonly $ref?: string;
  readonly $defs?: Readonly<Record<string, Schema>>;
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly minimum?: number;
  readonly pattern?: string;
  readonly items?: Schema;
  readonly minItems?: number;
  readonly required?: readonly string[];
  readonly properties?: Readonly<Record<string, Schema | undefined>>;
  readonly additionalProperties?: Schema;
}

/** The path, such as "/shown/state", of the first value that does not conform. */
export function firstMisfit(value: unknown, schema: Schema, root = schema): string | undefined {
  const definition = schema.$ref && root.$defs?.[schema.$ref.slice('#/$defs/'.length)];
  if (definition) return firstMisfit(value, definition, root);
  if (!fits(value, schema)) return '';
  for (const [key, part, partSchema] of partsOf(value, schema)) {
    const path = firstMisfit(part, partSchema, root);
    if (path !== undefined) return `/${key}${path}`;
  }
  return undefined;
}

function typeOf(value: unknown): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return Number.isSafeInteger(value) ? 'integer' : typeof value;
}

function fits(value: unknown, { type, enum: choices, minimum, pattern, minItems }: Schema): boolean {
  if (choices) return choices.includes(value);
  if (typeof type === 'string' ? type !== typeOf(value) : !type?.includes(typeOf(value))) return false;
  if (minimum !== undefined) return (value as number) >= minimum;
  if (pattern !== undefined) return new RegExp(pattern).test(value as string);
  return minItems === undefined || (value as unknown[]).length >= minItems;
}

/** A key that is required and absent is a part too, and then fails. */
function partsOf(value: unknown, schema: Schema): [string | number, unknown, Schema][] {
  const { items, properties = {}, required = [], additionalProperties } = schema;
  if (items) return Array.from(value as unknown[], (item, index) => [index, item, items]);
  if (schema.type !== 'object') return [];
  const object = value as Record<string, unknown>;
  if (additionalProperties) return Object.keys(object).map((key) => [key, object[key], additionalProperties]);
  return Object.keys(properties)
    .filter((key) => object[key] !== undefined || required.includes(key))
    .map((key) => [key, object[key], properties[key] as Schema]);
}
