import { groupBy, isInternal } from '../plan/catalogue.js';
import { BUILT_IN_SIGS } from '../plan/looks.js';
import type { Marked, Plan } from '../plan/plan.js';
import { entryOf } from '../theme/theme.js';
import { edgeId, ofKind } from './content.js';
import type { Layout, LegendEntry } from './scene.js';

/** The same for every frame. */
export function legendOf(plan: Plan, layout: Layout): LegendEntry[] {
  const placed = new Set(layout.edges.map((edge) => edge.id));
  const byName = groupBy(plan.marked, (relation) => relation.name);
  const relations = plan.marked
    .filter((relation) => relation.kind !== 'order' || relation.marks[0].length > 0)
    .map((relation) => relationEntry(relation, placed, byName.get(relation.name)?.length !== 1));
  return [...sigEntries(plan, layout), ...relations];
}

function sigEntries(plan: Plan, layout: Layout): LegendEntry[] {
  const { catalogue, theme } = plan;
  // Named individuals stand under their kind, unless the theme sets one apart.
  const entryFor = (label: string): string => {
    const sig = catalogue.sigs.get(label);
    return sig?.parent && sig.multiplicity === 'one' && !entryOf(theme.sigs, label) ? sig.parent : label;
  };
  const used = new Set(layout.nodes.map((node) => entryFor(plan.sigOf(node.id))));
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
        shown,
        used: used.has(label),
        colour,
        shape,
        hideUnconnected,
      },
    ];
  });
}

function relationEntry(relation: Marked, placed: ReadonlySet<string>, ambiguous: boolean): LegendEntry {
  const marks = relation.marks.flat();
  const edges = ofKind(marks, 'edge');
  const likely = relation.kind === 'field' ? 'edge' : 'badge';
  const drawnAs = edges.length > 0 ? 'edge' : (marks[0]?.kind ?? likely);
  const used = drawnAs === 'edge' ? edges.some((mark) => placed.has(edgeId(relation, mark))) : marks.length > 0;
  return {
    target: relation.kind === 'subset' ? 'sigs' : 'relations',
    label: relation.label,
    text: ambiguous || !relation.name ? relation.label : relation.name,
    drawnAs,
    kind: relation.kind,
    shown: relation.shown,
    used: relation.shown && used,
    colour: relation.colour,
  };
}
