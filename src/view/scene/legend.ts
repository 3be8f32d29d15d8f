import { groupBy } from '../collections.js';
import { isInternal } from '../plan/catalogue.js';
import { ofKind } from '../plan/marks.js';
import type { Marked, Plan } from '../plan/plan.js';
import { BUILT_IN_SIGS, entryOf } from '../theme/theme.js';
import { Places } from './regions.js';
import type { Layout, LegendEntry, SceneNode } from './scene.js';

/** Every frame has the same entries. `nodes` are those of this one. */
export function legendOf(plan: Plan, layout: Layout, nodes: readonly SceneNode[]): LegendEntry[] {
  const placed = new Set(layout.edges.map((edge) => (JSON.parse(edge.id) as string[])[0]));
  const byName = groupBy(plan.marked, (relation) => relation.name);
  const relations = plan.marked
    .filter((relation) => relation.kind !== 'order' || relation.marks[0].length > 0)
    .map((relation) => relationEntry(relation, plan, placed, byName.get(relation.name)?.length !== 1));
  return [...sigEntries(plan, layout, nodes), ...relations];
}

function sigEntries(plan: Plan, layout: Layout, nodes: readonly SceneNode[]): LegendEntry[] {
  const { catalogue, theme } = plan;
  // Named individuals stand under their kind, unless the theme sets one apart.
  const entryFor = (label: string): string => {
    const sig = catalogue.sigs.get(label);
    return sig?.parent && sig.multiplicity === 'one' && !entryOf(theme.sigs, label) ? sig.parent : label;
  };
  const used = groupBy(layout.nodes, (node) => entryFor(plan.sigOf(Places.of(plan).atomOf(node.id))));
  const present = groupBy(nodes, (node) => entryFor(node.sig));
  const held = new Set(plan.relations.flatMap((relation) => relation.columns.flat()));
  return [...plan.looks].flatMap(([label, look]): LegendEntry[] => {
    const projected = plan.axes.some((axis) => axis.sig === catalogue.roots([label])[0]);
    const unremarkable = BUILT_IN_SIGS.includes(label) ? !held.has(label) : isInternal(catalogue.sigs.get(label));
    if (projected || entryFor(label) !== label || (unremarkable && !entryOf(theme.sigs, label))) return [];
    const { shown, colour, shape, hideUnconnected } = look;
    const drawnAs = look.value ? 'attribute' : 'node';
    return [
      {
        target: 'sigs',
        label,
        text: catalogue.sigName(label) || label,
        drawnAs,
        ...(catalogue.isSingleton([label]) && { kindOf: catalogue.sigs.get(label)?.parent }),
        shown,
        used: used.has(label),
        colour,
        ...(present.get(label)?.every((node) => node.painted) && { painted: true }),
        shape,
        hideUnconnected,
      },
    ];
  });
}

function relationEntry(
  relation: Marked,
  { structure }: Plan,
  placed: ReadonlySet<string>,
  ambiguous: boolean,
): LegendEntry {
  const marks = relation.marks.flat();
  const edges = ofKind(marks, 'edge');
  const likely = relation.kind === 'field' ? 'edge' : 'badge';
  const form = structure.forms.get(relation.source);
  const reduced = structure.reduced.has(relation.source);
  const name = ambiguous || !relation.name ? relation.label : relation.name;
  const drawnAs = form ?? (edges.length > 0 ? 'edge' : (marks[0]?.kind ?? likely));
  const used = drawnAs === 'edge' ? placed.has(relation.label) : !!form || marks.length > 0;
  const isReflexive = edges.some(({ from, to, implied }) => from === to && implied);
  return {
    target: relation.kind === 'subset' ? 'sigs' : 'relations',
    label: relation.label,
    text: reduced ? `${name} (transitive${isReflexive ? ' and reflexive' : ''}; implied arrows omitted)` : name,
    ...(reduced && { reduced }),
    drawnAs,
    kind: relation.kind,
    shown: relation.shown,
    used: relation.shown && used,
    colour: relation.colour,
  };
}
