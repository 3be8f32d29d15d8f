export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function stringsIn(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

/** A copy of a tree of plain data. Where `replace` gives a value for a node, that value takes its place, uncopied. */
export function mapTree<T>(tree: T, replace: (node: object) => unknown): T {
  if (typeof tree !== 'object' || tree === null) return tree;
  const replacement = replace(tree);
  if (replacement !== undefined) return replacement as T;
  if (Array.isArray(tree)) return tree.map((item) => mapTree(item, replace)) as T;
  return Object.fromEntries(Object.entries(tree).map(([key, value]) => [key, mapTree(value, replace)])) as T;
}
