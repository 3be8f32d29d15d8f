// Nodes whose colour in a frame is not that of their signature.
import type { Atom } from '../../instance/instance.js';
import { groupBy } from '../collections.js';
import { atomsOf } from '../plan/catalogue.js';
import { COLOUR_SIG } from '../plan/looks.js';
import type { Mark } from '../plan/marks.js';
import type { Marked, Plan } from '../plan/plan.js';
import { COLOURS, type Colour } from '../theme/theme.js';
import { ofKind } from './content.js';

const COLOUR_WORDS = new Map<string, Colour>([
  ...COLOURS.map((colour) => [colour, colour] as const),
  ['amber', 'orange'],
  ['grey', 'gray'],
  ['black', '#333333'],
  ['white', '#ffffff'],
]);

/** A node takes the colour that one of its attributes names (`light: Red`), or that the theme gives one of its badges. */
export function paintsOf(steps: readonly { relation: Marked; now: readonly Mark[] }[], plan: Plan): Map<Atom, Colour> {
  const paints = new Map<Atom, Colour>();
  for (const { now } of steps) {
    for (const [node, [{ value }, another]] of groupBy(ofKind(now, 'attribute'), (mark) => mark.node)) {
      if (node === undefined || another || value.length !== 1 || plan.lookOf(node).colourChosen) continue;
      const colour = colourNamedBy(value[0], plan);
      if (colour) paints.set(node, colour);
    }
  }
  for (const { relation, now } of steps) {
    const { colour } = relation.style;
    if (colour) for (const { node } of ofKind(now, 'badge')) paints.set(node, colour);
  }
  return paints;
}

function colourNamedBy(atom: Atom, plan: Plan): Colour | undefined {
  const named = COLOUR_WORDS.get(plan.catalogue.atomName(atom).toLowerCase());
  const root = plan.catalogue.lineage(plan.sigOf(atom)).at(-1);
  if (named || !root || !COLOUR_SIG.test(root.label)) return named;
  // Only bare atoms are numbered through the palette: `Pink` must not come out green.
  return plan.sigOf(atom) === root.label ? COLOURS[atomsOf(root).indexOf(atom)] : 'gray';
}
