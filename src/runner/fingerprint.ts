// Names a question by its meaning: the checked model, one command, all that they call, and the options.
// Places and comments do not count, nor does a predicate that nothing uses. Saved results hold fingerprints,
// so a change to the encoding marks all of them as stale.
import type { EngineOptions } from '../engine/options.js';
import type { Command, Fact, Field, Fun, Model, Predicate, Sig } from '../model/model.js';
import { digest } from '../util/digest.js';

type Callable = Predicate | Fun;
type Entity = Sig | Field | Fact | Callable | Command;

interface Summary {
  readonly hash: string;
  readonly callees: readonly Callable[];
}

const IGNORED = new Set(['span', 'nameSpan', 'doc', 'type', 'sort', 'anonymous']);
const BY_LABEL = new Set(['sig', 'field', 'callee', 'owner', 'parent', 'of', 'disjointFrom']);
const VARIABLES = new Set(['variable', 'variables', 'self']);

const summaries = new WeakMap<Entity, Summary>();
const modelHashes = new WeakMap<Model, string>();

export function fingerprintOf(model: Model, command: Command, options: EngineOptions): string {
  const { overflow, symmetry, recursion, smallest = false } = options;
  return digest(`${overflow} ${symmetry} ${recursion} ${smallest} ${hashOfModel(model)} ${hashWithCallees([command])}`);
}

function hashOfModel(model: Model): string {
  let hash = modelHashes.get(model);
  if (!hash) {
    const exact = model.exact.map(({ sig }) => sig.label);
    hash = digest(`${exact} ${hashWithCallees([...model.sigs, ...model.fields, ...model.facts])}`);
    modelHashes.set(model, hash);
  }
  return hash;
}

function hashWithCallees(roots: readonly Entity[]): string {
  const entities = new Set(roots);
  let text = '';
  // A set's iterator also visits what is added on the way.
  for (const entity of entities) {
    const { hash, callees } = summaryOf(entity);
    text += hash;
    for (const callee of callees) entities.add(callee);
  }
  return text;
}

function summaryOf(entity: Entity): Summary {
  let summary = summaries.get(entity);
  if (!summary) summaries.set(entity, (summary = summarise(entity)));
  return summary;
}

function summarise(entity: Entity): Summary {
  const callees = new Set<Callable>();
  // Expanded macros share subterms, so an object is written once and then referred to by number. So are variables.
  const seen = new Map<object, number>();
  let text = '';
  const write = (key: string, value: unknown): void => {
    if (typeof value !== 'object' || value === null) {
      text += typeof value === 'string' ? JSON.stringify(value) : `${value},`;
    } else if (Array.isArray(value)) {
      text += '[';
      for (const item of value) write(key, item);
      text += ']';
    } else if (BY_LABEL.has(key)) {
      if (key === 'callee') callees.add(value as Callable);
      text += `<${(value as Sig).label}>`;
    } else if (seen.has(value)) {
      text += `#${seen.get(value)},`;
    } else {
      seen.set(value, seen.size);
      if (VARIABLES.has(key)) write('name', (value as { name: string }).name);
      else writeMembers(value as Record<string, unknown>);
    }
  };
  const writeMembers = (members: Record<string, unknown>): void => {
    text += '{';
    for (const key in members) {
      if (IGNORED.has(key) || members[key] === undefined) continue;
      text += key;
      write(key, members[key]);
    }
    text += '}';
  };
  // The label of an unnamed command only counts the commands before it.
  write('', 'anonymous' in entity && entity.anonymous ? { ...entity, label: '' } : entity);
  return { hash: digest(text), callees: [...callees] };
}
