// A scene for those who go through it by keyboard or hear it read out.
import type { Scene, SceneNode } from '../../../src/view/index.js';

function present<T extends { readonly change?: string }>(items: readonly T[]): T[] {
  return items.filter((item) => item.change !== 'removed');
}

export function spokenSummary({ nodes, edges }: Scene): string {
  return `atoms: ${present(nodes).length}, edges: ${present(edges).length}`;
}

export function readingOrder(scene: Scene | undefined): SceneNode[] {
  return [...(scene?.nodes ?? [])].sort((a, b) => a.y - b.y || a.x - b.x);
}

/** Each node in words, with the edges that leave it, since a screen reader cannot follow a line. */
export function spokenNames(scene: Scene): Map<string, string> {
  const titles = new Map(scene.nodes.map((node) => [node.id, node.title]));
  const parts = new Map<string, (string | undefined)[]>();
  for (const { id, title, change, badges, attributes } of scene.nodes) {
    parts.set(id, [title, change, ...present([...badges, ...attributes]).map((part) => part.text)]);
  }
  for (const { from, to, heads, lines, relation } of present(scene.edges)) {
    const label = lines.map((line) => line.text).join(' ') || relation;
    parts.get(from)?.push(`${label} to ${titles.get(to)}`);
    if (heads === 'both') parts.get(to)?.push(`${label} to ${titles.get(from)}`);
  }
  return new Map([...parts].map(([id, words]) => [id, words.filter(Boolean).join(', ')]));
}
