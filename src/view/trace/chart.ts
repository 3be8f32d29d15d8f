// A trace as a message sequence chart: a lane for each process, its actions in order, and an arrow from the step that
// added a tuple to a step of another process that could not have happened without it.
// Which atoms are processes and which are messages is read from the structure of the model, and never from names.
import type { Action, Argument, Use } from '../../explain/actions/action.js';
import { changesAt, type Change } from '../../instance/history.js';
import { tuplesAt, type Atom, type InstanceField, type Tuple } from '../../instance/instance.js';
import { groupBy } from '../collections.js';
import { actionLabel, tupleLabel, type Story } from './story.js';

const LIMITS = { lanes: 12, idleLanes: 6, steps: 100 };

export interface Chart {
  readonly lanes: readonly Lane[];
  /** Row `i` is the step from state `i` to the next. */
  readonly rows: readonly (readonly ChartEvent[])[];
  readonly messages: readonly Message[];
}

export interface Lane {
  /** Absent for the lane of the actions that belong to no process. */
  readonly atom?: Atom;
  readonly title: string;
}

export interface ChartEvent {
  readonly lane: number;
  readonly label: string;
  /** What the step changed of the lane's own state, such as "st = Prepared". */
  readonly notes: readonly string[];
}

/** Between two rows that have one event each. */
export interface Message {
  readonly from: number;
  readonly to: number;
  readonly label: string;
}

/** Undefined where the trace does not have several processes that act. */
export function chartOf(story: Story): Chart | undefined {
  if (!story.hasActions || story.length > LIMITS.steps) return undefined;
  const cast = new Cast(story);
  const { catalogue } = story.plan;
  const count = story.length - Number(story.loop === undefined || story.steps[story.length - 1].stutters === true);
  const acts: Map<Atom | undefined, Action>[] = [];
  for (let step = 0; step < count; step++) {
    const actions = story.steps[step].stutters ? [] : story.actions(step);
    const senders = (story.steps[step].uses ?? []).flatMap(({ from }) => [...(acts[from]?.keys() ?? [])]);
    const byActor = groupBy(actions, (action) => cast.actorOf(action, step, senders));
    acts.push(new Map([...byActor].map(([actor, [first]]) => [actor, first])));
  }

  const actors = new Set(acts.flatMap((row) => [...row.keys()]));
  if (actors.size < 2 || actors.size > LIMITS.lanes) return undefined;
  const families = new Set([...actors].map((actor) => cast.familyOf(actor)));
  const kin = [...catalogue.homes.keys()].filter((atom) => families.has(cast.familyOf(atom)));
  const processes = kin.filter((atom) => actors.has(atom) || kin.length <= LIMITS.idleLanes);
  const atoms = [...(actors.has(undefined) ? [undefined] : []), ...processes];

  const rows = acts.map((row, step) =>
    [...row].map(([actor, action]) => ({
      lane: atoms.indexOf(actor),
      label: actionLabel(action, catalogue),
      notes: actor === undefined ? [] : cast.notesOn(actor, step),
    })),
  );
  const messages = rows.flatMap((row, to) => {
    // Where several processes act at once, it is not known which of them added or used a tuple.
    const crosses = ({ from }: Use): boolean =>
      from < to && row.length === 1 && rows[from].length === 1 && rows[from][0].lane !== row[0].lane;
    const uses = groupBy(cast.latest(story.steps[to].uses ?? []).filter(crosses), ({ from }) => from);
    return [...uses].map(([from, some]) => {
      const ends = [from, to].map((step) => atoms[rows[step][0].lane]);
      return { from, to, label: [...new Set(some.map((use) => cast.describe(use, ends, to)))].join(', ') };
    });
  });
  const lanes = atoms.map((atom) =>
    atom === undefined ? { title: 'System' } : { atom, title: catalogue.atomName(atom) },
  );
  return { lanes, rows, messages };
}

/** The parts that atoms play. A family is a top-level signature. */
class Cast {
  private readonly changes: readonly (readonly Change[])[];
  private readonly processes = new Set<string | undefined>();
  private readonly messages = new Set<string | undefined>();

  constructor(private readonly story: Story) {
    const { catalogue, instance } = story.plan;
    this.changes = story.steps.map((_, step) => changesAt(story.history, step));
    const changed = this.changes.flat().flatMap(({ added, removed }) => [...added, ...removed]);
    const isLasting = (family: string | undefined): boolean => {
      const sig = catalogue.sigs.get(family ?? '');
      return !!sig && !sig.variable && !sig.enum && family !== story.over;
    };
    const familiesOf = (atoms: readonly (Atom | undefined)[]): Set<string | undefined> =>
      new Set(atoms.map((atom) => this.familyOf(atom)));

    // A process has state of its own, or is an argument of actions without being a message.
    const owners = [...familiesOf(changed.map((tuple) => this.ownerOf(tuple)))].filter(isLasting);
    const named = [
      ...familiesOf(story.steps.flatMap(({ actions }) => actions.flatMap(({ args }) => atomsIn(args)))),
    ].filter(isLasting);
    // A message comes and goes, or is put into something that changes and has a field that names a process.
    // Failing that, two fields into one signature are taken for its sender and receiver.
    for (const family of familiesOf(changed.flatMap((it) => this.fromOwner(it)))) {
      const targets = instance.fields.flatMap(({ columns }) => {
        const [owner, ...rest] = columns.map((column) => catalogue.roots(column)[0]);
        return owner === family ? rest.filter((it) => it !== family && isLasting(it)) : [];
      });
      const known = targets.filter((it) => [...owners, ...named].includes(it));
      const parties = known.length > 0 ? known : targets.filter((it, index) => targets.indexOf(it) < index);
      const isTransient = catalogue.sigs.get(family ?? '')?.variable;
      if (!isTransient && (!isLasting(family) || owners.includes(family) || parties.length === 0)) continue;
      this.messages.add(family);
      for (const party of parties) this.processes.add(party);
    }
    for (const family of [...owners, ...named]) this.processes.add(family);
    for (const family of this.messages) this.processes.delete(family);
  }

  familyOf(atom: Atom | undefined): string | undefined {
    const { catalogue } = this.story.plan;
    return catalogue.lineage(catalogue.homes.get(atom ?? '')?.label).at(-1)?.label;
  }

  /** The process that takes the step. `senders` took the steps that it depends on. */
  actorOf(action: Action, step: number, senders: readonly (Atom | undefined)[]): Atom | undefined {
    const isProcess = (atom: Atom | undefined): atom is Atom => this.processes.has(this.familyOf(atom));
    const changed = this.changes[step].flatMap(({ added, removed }) => [...added, ...removed]);
    // To put a message into a mailbox, or into a shared network, is no act of its owner.
    const isMail = (tuple: Tuple): boolean => tuple.some((atom) => this.isMessage(atom));
    const ownersOf = (tuples: readonly Tuple[]): Atom[] => tuples.map((it) => this.ownerOf(it)).filter(isProcess);
    const touched = ownersOf(changed.filter((tuple) => !isMail(tuple))).filter((atom) => !this.isContainer(atom));
    const consulted = [...this.story.plan.catalogue.homes]
      .flatMap(([atom, { label }]) => (action.reads?.includes(label) ? atom : []))
      .filter((atom) => isProcess(atom) && !this.isContainer(atom));
    const mailed = ownersOf(changed.filter(isMail));
    const atoms = atomsIn([...action.args, ...(action.chosen ?? [])]);
    const direct = atoms.filter(isProcess);
    const addressed = atoms
      .filter((atom) => this.isMessage(atom))
      .flatMap((message) => this.valuesOf(message, step))
      .filter(isProcess);
    const isKin = (atom: Atom): boolean => touched.some((it) => this.familyOf(it) === this.familyOf(atom));
    return (
      direct.find(isKin) ??
      addressed.find((atom) => touched.includes(atom)) ??
      touched[0] ??
      consulted[0] ??
      direct[0] ??
      addressed.find((atom) => !senders.includes(atom)) ??
      addressed[0] ??
      (mailed.length === 1 && senders.length > 0 ? mailed[0] : undefined)
    );
  }

  notesOn(actor: Atom, step: number): string[] {
    const { catalogue } = this.story.plan;
    return this.changes[step].flatMap(({ relation: { label, states }, added, removed }) => {
      const name = this.nameOf(label);
      const isOwn = (tuple: Tuple): boolean => (this.ownerOf(tuple) ?? tuple[0]) === actor;
      const valuesOf = (tuples: readonly Tuple[]): string[] =>
        tuples.filter(isOwn).map((tuple) => tupleLabel(tuple.slice(tuple.indexOf(actor) + 1), catalogue));
      const [gained, lost] = [valuesOf(added), valuesOf(removed)];
      if (gained[0] === '') return `in ${name}`;
      if (lost[0] === '') return `not in ${name}`;
      if (gained.length === 1 && states.every((tuples) => valuesOf(tuples).length <= 1))
        return `${name} = ${gained[0]}`;
      const parts = [...gained.map((value) => `+ ${value}`), ...lost.map((value) => `− ${value}`)];
      return parts.length > 0 ? `${name} ${parts.join(' ')}` : [];
    });
  }

  /** A message that was passed on comes from where it was last. */
  latest(uses: readonly Use[]): Use[] {
    const messageOf = ({ tuple }: Use): Atom | undefined => tuple.find((atom) => this.isMessage(atom));
    return uses.filter((use) => {
      const message = messageOf(use);
      return message === undefined || !uses.some((other) => messageOf(other) === message && other.from > use.from);
    });
  }

  /** What an arrow carries, without the processes at its ends. */
  describe({ relation, tuple }: Use, ends: readonly (Atom | undefined)[], step: number): string {
    const { catalogue } = this.story.plan;
    const message = tuple.find((atom) => this.isMessage(atom));
    if (message !== undefined) {
      const contents = this.valuesOf(message, step).filter((value) => !ends.includes(value));
      const texts = contents.map((value) => catalogue.atomName(value));
      return catalogue.atomName(message) + (texts.length > 0 ? ` (${texts.join(', ')})` : '');
    }
    const rest = this.fromOwner(tuple).filter((atom) => !ends.includes(atom));
    return this.nameOf(relation) + (rest.length > 0 ? `: ${tupleLabel(rest, catalogue)}` : '');
  }

  private isMessage(atom: Atom): boolean {
    return this.messages.has(this.familyOf(atom));
  }

  /** A lone atom with no state but sets, such as a network, only stores what the processes put there. */
  private isContainer(atom: Atom): boolean {
    const home = this.story.plan.catalogue.homes.get(atom);
    const hasScalar = this.story.history.relations.some(({ states }) =>
      states.every((tuples) => tuples.filter((tuple) => tuple.length === 2 && tuple[0] === atom).length === 1),
    );
    return home?.multiplicity === 'one' && !home.parent && !hasScalar;
  }

  /** Whose state a changing tuple is. */
  private ownerOf(tuple: Tuple): Atom | undefined {
    return tuple.length < 2 ? undefined : this.fromOwner(tuple)[0];
  }

  /** The tuple without a single atom that only has a table of others, as `Sys` in `Sys.pc[p]`. */
  private fromOwner(tuple: Tuple): Tuple {
    const { homes } = this.story.plan.catalogue;
    const home = homes.get(tuple[0]);
    const isTable = tuple.length > 2 && home?.multiplicity === 'one' && !home.parent && homes.has(tuple[1]);
    return isTable ? tuple.slice(1) : tuple;
  }

  /** The atom's value in each field where it has just one: before the step or, for a new atom, after it. */
  private valuesOf(atom: Atom, step: number): Atom[] {
    const { history, plan } = this.story;
    const valuesAt = (field: InstanceField, state: number): Tuple[] => {
      const mutable = history.relations.find(({ label }) => label === field.label);
      return (mutable?.states[state] ?? tuplesAt(field, 0)).filter((tuple) => tuple.length === 2 && tuple[0] === atom);
    };
    return plan.instance.fields.flatMap((field) => {
      const before = valuesAt(field, step);
      const tuples = before.length > 0 ? before : valuesAt(field, history.next(step) ?? step);
      return tuples.length === 1 ? tuples[0][1] : [];
    });
  }

  private nameOf(label: string): string {
    return this.story.plan.relations.find((relation) => relation.label === label)?.name || label;
  }
}

/** The arguments that are single atoms. */
function atomsIn(args: readonly Argument[]): Atom[] {
  return args.flatMap(({ tuples = [], state }) =>
    !state && tuples.length === 1 && tuples[0].length === 1 ? tuples[0] : [],
  );
}
