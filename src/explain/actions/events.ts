// The event idiom: an action is not a predicate but an atom, with
// one field for the ordered state before it and one for the state after. Its other fields are its arguments.
import type { History, Mutable } from '../../instance/history.js';
import type { Atom, Instance } from '../../instance/instance.js';
import { tuplesText, type Action, type Step } from './action.js';

/** Undefined unless some pair of fields gives every step an event, and something else depends on the state. */
export function eventSteps(instance: Instance, { atoms, relations }: History): Step[] | undefined {
  if (!atoms || relations.length < 3) return undefined;
  const ownerOf = ({ label }: Mutable): string | undefined => instance.fields.find((it) => it.label === label)?.owner;
  const stamps = relations.filter(({ column, states }) => {
    const owners = states.flat();
    return column === 1 && owners.every((it) => it.length === 1) && new Set(owners.flat()).size === owners.length;
  });
  for (const before of stamps) {
    for (const after of stamps.filter((it) => it !== before && ownerOf(it) === ownerOf(before))) {
      const events = atoms.map((_, state) =>
        before.states[state].flat().filter((event) => after.states[state + 1]?.some(([atom]) => atom === event)),
      );
      if (events.slice(0, -1).some((some) => some.length === 0)) continue;
      const stamped = [before.label, after.label];
      return events.map((some) => ({ actions: some.map((event) => actionOf(event, instance, stamped)) }));
    }
  }
  return undefined;
}

function actionOf(event: Atom, { fields }: Instance, stamped: readonly string[]): Action {
  const args = fields.flatMap(({ label, name, values }) => {
    const tuples = values[0].filter(([owner]) => owner === event).map((tuple) => tuple.slice(1));
    return tuples.length > 0 && !stamped.includes(label) ? { name, text: tuplesText(tuples), tuples } : [];
  });
  return { text: event, name: event.slice(event.lastIndexOf('/') + 1, event.lastIndexOf('$')), args };
}
