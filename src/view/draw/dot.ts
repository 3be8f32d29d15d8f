// Scenes in Graphviz's DOT language. It has their content and styles, and leaves the layout to Graphviz.
import type { Instance } from '../../instance/instance.js';
import { framesOf } from '../plan/axes.js';
import { planOf } from '../plan/plan.js';
import { layOut, sceneOf } from '../scene/build.js';
import type { Theme } from '../theme/theme.js';
import { groupBy } from '../collections.js';
import type { Scene, SceneEdge, SceneGrid, SceneNode } from '../scene/scene.js';
import { element, printable, serialise, type Element } from './element.js';
import { FAINT, HIGHLIGHT, swatchOf } from './palette.js';
import { signed } from './text.js';

type Attributes = Record<string, string | number | false | undefined>;

const MOST_FRAMES = 400;

/** With a cluster for each state or projection step. Undefined where the instance is too large for a graph. */
export async function instanceDot(instance: Instance, given: Theme = {}): Promise<string | undefined> {
  // A graph that is too dense for Pewter's own picture may still be of use in Graphviz.
  const theme: Theme = { ...given, layout: 'force', positions: undefined };
  const layout = await layOut(instance, theme);
  if (layout.method === 'tables') return undefined;
  const plan = planOf(instance, theme);
  const { frames, total } = framesOf(instance, plan.axes, MOST_FRAMES);
  const { trace } = instance;
  const panels = frames.map((frame) => {
    const isLast = frame.state + 1 === trace?.length;
    const state = trace ? [`State ${frame.state}${isLast ? `, then back to state ${trace.loop}` : ''}`] : [];
    const heading = [...state, ...Object.values(frame.projection).map((atom) => plan.nameOf(atom))].join(', ');
    return { scene: sceneOf(instance, theme, layout, frame), heading: heading || undefined };
  });
  const cut = total > frames.length ? `// The first ${frames.length} of ${total} pictures.\n` : '';
  return cut + dotOf(panels);
}

/** One graph. Each panel with a heading is a cluster in it. */
function dotOf(panels: readonly { readonly scene: Scene; readonly heading?: string }[]): string {
  const body = panels.flatMap(({ scene, heading }, index) => {
    const lines = sceneLines(scene, panels.length > 1 ? `${index}:` : '', heading);
    return heading === undefined ? lines : block(`subgraph cluster_${index}`, lines);
  });
  const fonts = ['graph', 'node', 'edge'].map((kind) => `${kind} [fontname="Helvetica", fontsize=12];`);
  return `${block('digraph instance', [...fonts, ...body]).join('\n')}\n`;
}

function sceneLines(scene: Scene, prefix: string, heading?: string): string[] {
  const id = (name: string): string => quoted(prefix + name);
  const declare = (node: SceneNode): string => `${id(node.id)}${list(nodeAttributes(node))};`;
  const byGroup = groupBy(scene.nodes, (node) =>
    scene.groups.find(({ header, members }) => header === node.id || members.includes(node.id)),
  );
  const reduced = scene.legend.filter((entry) => entry.used && entry.reduced);
  const label = [heading, ...[...scene.captions, ...reduced].map(({ text }) => text)].filter(Boolean).join('\n');
  return [
    ...(label ? [`label=${quoted(label)};`] : []),
    ...(byGroup.get(undefined) ?? []).map(declare),
    ...scene.groups.flatMap((group, index) => {
      const style = `graph${list({ label: group.title ?? '', style: 'rounded', color: swatchOf(group.colour).line[0] })};`;
      // Graphviz leaves out a cluster that has no node.
      const nodes = byGroup.get(group)?.map(declare) ?? [`${id(`group ${index}`)} [shape=point, style=invis];`];
      return block(`subgraph ${quoted(`cluster_${prefix}group ${index}`)}`, [style, ...nodes]);
    }),
    ...scene.grids
      .filter((grid) => grid.relation !== undefined)
      .map((grid, index) => `${id(`grid ${index}`)} [shape=plain, label=<${serialise(gridTable(grid))}>];`),
    ...scene.edges.map((edge) => `${id(edge.from)} -> ${id(edge.to)}${list(edgeAttributes(edge))};`),
  ];
}

/** Graphviz cannot put nodes on a grid, so a node on one says where it is. */
function nodeAttributes(node: SceneNode): Attributes {
  const { fill, line, ink } = swatchOf(node.colour);
  const isPale = node.change === 'removed' || node.faint;
  const lines = [
    signed(node.title || node.atom, node.change),
    ...node.badges.filter(({ change }) => change !== 'removed').map(({ text, change }) => `(${signed(text, change)})`),
    ...node.attributes.filter(({ change }) => change !== 'removed').map(({ text, change }) => signed(text, change)),
    ...(node.cell ? [node.cell] : []),
  ];
  return {
    label: lines.join('\n'),
    shape: node.heading ? 'plaintext' : node.shape === 'trapezoid' ? 'trapezium' : node.shape,
    style: node.change === 'removed' ? 'dashed' : !isPale && !node.heading && 'filled',
    fillcolor: fill[0],
    color: isPale ? FAINT[0] : line[0],
    fontcolor: isPale ? FAINT[0] : ink[0],
    penwidth: node.change === 'added' && 3,
  };
}

function edgeAttributes({ lines, colour, kind, heads, change }: SceneEdge): Attributes {
  const [line] = swatchOf(colour).line;
  const texts = lines.filter((each) => change === 'removed' || each.change !== 'removed');
  return {
    label: kind !== 'order' && texts.map((each) => signed(each.text, each.change)).join('\n'),
    color: line,
    fontcolor: line,
    dir: heads === 'both' && 'both',
    style: change === 'removed' ? 'dashed' : kind === 'order' && 'dotted',
    penwidth: change === 'added' && 3,
  };
}

function gridTable({ title, rows, columns, cells }: SceneGrid): Element {
  // In such a label a backslash still starts an escape.
  const cell = (text: string, attributes = {}): Element =>
    element('td', attributes, text.replaceAll('\\', '\\\\') || ' ');
  const heading = (text: string): Element => cell(text, { border: 0 });
  const filled = groupBy(
    cells.filter(({ change }) => change !== 'removed'),
    ({ row, column }) => `${row} ${column}`,
  );
  const body = rows.map(({ text }, row) =>
    element(
      'tr',
      {},
      heading(text),
      columns.map((_, column) => {
        const [content] = filled.get(`${row} ${column}`) ?? [];
        return cell(content?.text ?? '', { bgcolor: content?.change && HIGHLIGHT[0] });
      }),
    ),
  );
  const head = element(
    'tr',
    {},
    heading(title),
    columns.map(({ text }) => heading(text)),
  );
  return element('table', { border: 0, cellborder: 1, cellspacing: 0, cellpadding: 6 }, head, body);
}

function block(head: string, lines: readonly string[]): string[] {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), '}'];
}

function list(attributes: Attributes): string {
  const present = Object.entries(attributes).filter(([, value]) => value !== undefined && value !== false);
  return ` [${present.map(([name, value]) => `${name}=${typeof value === 'string' ? quoted(value) : value}`).join(', ')}]`;
}

/** Graphviz reads entities in ordinary strings too. */
function quoted(text: string): string {
  return `"${printable(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;').replaceAll('\n', '\\n')}"`;
}
