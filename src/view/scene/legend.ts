import { groupBy } from '../collections.js';
import { isInternal } from '../plan/catalogue.js';
import { BUILT_IN_SIGS } from '../plan/looks.js';
import type { Marked, Plan } from '../plan/plan.js';
import { entryOf } from '../theme/theme.js';
import { edgeId, ofKind } from './content.js';
import type { Layout, LegendEntry } from './scene.js';

/** Every frame has the same entries. `isPainted` tells the nodes of this one that do not have their signature's colour. */
export function legendOf(plan: Plan, layout: Layout, isPainted: (id: string) => boolean): LegendEntry[] {
  const placed = new Set(layout.edges.map((edge) => edge.id));
  const byName = groupBy(plan.marked, (relation) => relation.name);
  const relations = plan.marked
    .filter((relation) => relation.kind !== 'order' || relation.marks[0].length > 0)
    .map((relation) => relationEntry(relation, placed, byName.get(relation.name)?.length !== 1));
  return [...sigEntries(plan, layout, isPainted), ...relations];
}

function sigEntries(plan: Plan, layout: Layout, isPainted: (id: string) => boolean): LegendEntry[] {
  const { catalogue, theme } = plan;
  // Named individuals stand under their kind, unless the theme sets one apart.
  const entryFor = (label: string): string => {
    const sig = catalogue.sigs.get(label);
    return sig?.parent && sig.multiplicity === 'one' && !entryOf(theme.sigs, label) ? sig.parent : label;
  };
  const used = groupBy(layout.nodes, (node) => entryFor(plan.sigOf(node.id)));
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
        ...(used.get(label)?.every(({ id }) => isPainted(id)) && { painted: true }),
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
