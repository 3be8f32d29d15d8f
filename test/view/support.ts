import { readdirSync, readFileSync } from 'node:fs';
import { createEngine } from '../../src/engine/engine.js';
import { checkSource } from '../../src/model/check.js';
import { applyThemeWords, layOut, makeResult, sceneOf, themeTargets } from '../../src/view/index.js';
import type { Box, Element, Frame, Layout, Result, Scene } from '../../src/view/index.js';

const FOLDER = 'test/view/models';
export const MODELS = readdirSync(FOLDER).map((file) => file.replace('.als', ''));

export function modelText(name: string): string {
  return readFileSync(`${FOLDER}/${name}.als`, 'utf8');
}

export function check(text: string) {
  const { model, commands, diagnostics } = checkSource({ name: 'model.als', text });
  if (!model) throw new Error(diagnostics[0].message);
  return { model, command: commands[0].command! };
}

/** The result of a model's first command. */
export async function solve(text: string): Promise<Result> {
  const { model, command } = check(text);
  const search = (await createEngine()).search(model, command);
  const instance = search.next();
  search.close();
  return makeResult({ outcome: instance ? 'found' : 'none', command, scopes: search.scopes, instance });
}

export function overlaps({ nodes, edges }: Pick<Layout, 'nodes' | 'edges'>): string[] {
  const boxes: [string, Box][] = nodes.map((node) => [node.id, node]);
  for (const { id, label } of edges) if (label) boxes.push([id, label]);
  const meet = (a: Box, b: Box) =>
    2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
  return boxes.flatMap(([name, box], index) =>
    boxes.slice(0, index).flatMap(([other, otherBox]) => (meet(box, otherBox) ? [`${name} and ${other}`] : [])),
  );
}

export function descendants(root: Element): Element[] {
  return [root, ...root.children.flatMap((child) => (typeof child === 'string' ? [] : descendants(child)))];
}

/** The first instance of a model, styled by the words of a theme. */
export async function sceneFor(text: string, words = '', frame: Partial<Frame> = {}): Promise<Scene> {
  const instance = (await solve(text)).instance!;
  const theme = applyThemeWords({}, words, themeTargets(instance));
  return sceneOf(instance, theme, await layOut(instance, theme), { state: 0, projection: {}, ...frame });
}

/** A line for each node, edge, box, grid and caption, with `+`, `-` or `~` before what was added, removed or changed. */
export function outline({ nodes, edges, captions, groups, grids }: Scene): string[] {
  const signs = { added: '+', removed: '-', changed: '~' };
  const sign = ({ change }: { change?: keyof typeof signs }) => (change ? signs[change] : '');
  const title = (id: string) => nodes.find((node) => node.id === id)!.title;
  return [
    ...nodes.map((node) => {
      const badges = node.badges.map((badge) => `(${sign(badge)}${badge.text})`);
      return [sign(node) + node.title, ...badges, ...node.attributes.map((each) => `{${sign(each)}${each.text}}`)].join(
        ' ',
      );
    }),
    ...edges.map((edge) => {
      const lines = edge.lines.map((line) => sign(line) + line.text).join(' | ');
      return `${title(edge.from)} ${edge.heads === 'both' ? '<->' : '->'} ${title(edge.to)}: ${lines}`;
    }),
    ...groups.map((group) => {
      const members = nodes.filter(({ id }) => group.members.includes(id));
      return `box ${group.title ?? title(group.header!)}: ${members.map((node) => sign(node) + node.title).join(', ')}`;
    }),
    ...grids.map(({ title, rows, columns, cells, members }) => {
      const written = cells
        .filter(({ text }) => text)
        .map((cell) => `${rows[cell.row].text},${columns[cell.column].text} ${sign(cell)}${cell.text}`);
      const pieces = nodes
        .filter(({ id, cell }) => members.includes(id) && cell)
        .map((node) => `${node.title} at ${node.cell}`);
      return `grid ${title} ${rows.length}×${columns.length}: ${[...written, ...pieces].sort().join(' | ')}`;
    }),
    ...captions.map((caption) => `caption ${sign(caption)}${caption.text}`),
  ].sort();
}
