// A model's signatures and fields as a scene.
import type { Instance } from '../../instance/instance.js';
import type { Field, Model, Sig } from '../../model/model.js';
import type { Type } from '../../model/terms.js';
import { textOf } from '../../syntax/source.js';
import { groupBy, keyOf, largest } from '../collections.js';
import { arrange } from '../layout/layout.js';
import type { GraphEdge } from '../layout/graph.js';
import { Plan } from '../plan/plan.js';
import { labelSize, sizedNode } from './graph.js';
import { badgeWidth, SMALL, textWidth, wrapList } from './measure.js';
import type { LegendEntry, PlacedEdge, PlacedNode, Scene, SceneEdge, SceneNode } from './scene.js';
import type { Theme } from '../theme/theme.js';

type NodeContent = Omit<SceneNode, keyof PlacedNode> & Pick<PlacedNode, 'id' | 'shape'>;
type EdgeContent = Omit<SceneEdge, keyof PlacedEdge> & Pick<PlacedEdge, 'id' | 'from' | 'to'>;

/** Signatures are styled as their atoms are in an instance with no projection. */
export async function diagramScene(model: Model, theme: Theme): Promise<Scene> {
  const plan = new Plan(emptyInstance(model), { ...theme, project: [] });
  const sigs = model.sigs.filter((sig) => isInDiagram(sig) && (plan.looks.get(sig.label)?.shown ?? true));
  const drawn = new Set(sigs.map((sig) => sig.label));
  const fields = model.fields.filter((field) => drawn.has(field.owner.label));
  const targets = (field: Field): string[] => {
    const ends = field.type.products.map((product) =>
      product.findLast((sig, index) => index > 0 && drawn.has(sig.label)),
    );
    return ends.every((end) => end !== undefined) ? [...new Set(ends.map((end) => end.label))] : [];
  };
  const written = fields.filter((field) => targets(field).length === 0);
  const nodes = sigs.map((sig) => nodeOf(sig, written, model, plan));
  const links = groupBy(
    fields.flatMap((field) => targets(field).map((to) => ({ field, to }))),
    ({ field, to }) => keyOf([field.owner.label, to]),
  );
  const edges = [
    ...sigs.flatMap((sig) => inheritanceOf(sig).filter((edge) => drawn.has(edge.to))),
    ...[...links.values()].map((same) =>
      fieldsEdge(
        same.map(({ field }) => field),
        same[0].to,
        plan,
      ),
    ),
  ];
  const layout = await arrange(
    { nodes: nodes.map(measured), edges: edges.map(measuredEdge) },
    { direction: theme.direction ?? 'down', automatic: { shapes: false } },
  );
  return {
    ...layout,
    nodes: layout.nodes.map((placed) => ({ ...(nodes.find(({ id }) => id === placed.id) as NodeContent), ...placed })),
    edges: layout.edges.map((placed) => ({ ...(edges.find(({ id }) => id === placed.id) as EdgeContent), ...placed })),
    legend: (['extends', 'in'] as const).map((kind): LegendEntry => ({
      target: 'relations',
      label: kind,
      text: kind,
      drawnAs: 'edge',
      kind,
      colour: 'gray',
      shown: true,
      used: edges.some((edge) => edge.kind === kind),
    })),
    captions: [],
    groups: [],
    grids: [],
  };
}

/** The user's own. The members of an enum are listed inside it. */
export function isInDiagram(sig: Sig): boolean {
  return !sig.meta && !sig.span.source.library && !sig.parent?.enum;
}

/** The model's declarations, with no atoms. */
export function emptyInstance(model: Model): Instance {
  const sigs = model.sigs.map((sig) => ({
    ...sig,
    values: [[]],
    parent: sig.parent?.builtin ? undefined : sig.parent?.label,
    subsetOf: sig.subset?.of.map((each) => each.label),
    library: sig.span.source.library,
    order:
      sig.enum || model.exact.some((each) => each.sig.label === sig.label && each.module === 'util/ordering')
        ? []
        : undefined,
  }));
  const fields = model.fields.map(({ label, name, owner, type }) => ({
    label,
    name,
    owner: owner.label,
    values: [[]],
    columns: columnsOf(type),
  }));
  return { bitwidth: 0, maxSeq: 0, strings: [], sigs, fields, witnesses: [] };
}

export function columnsOf({ arity, products }: Type): string[][] {
  return Array.from({ length: arity }, (_, index) => [...new Set(products.map((product) => product[index].label))]);
}

export function qualifiers(sig: Sig): string[] {
  if (sig.enum) return ['enum'];
  return [sig.variable && 'var', sig.abstract && 'abstract', sig.multiplicity].filter(
    (word) => typeof word === 'string',
  );
}

/** As declared, on one line: "var next: lone Node". */
export function fieldText({ name, variable, value }: Field): string {
  const source = textOf(value.kind === 'bounded' ? value.bound.span : value.definition.span).replace(/\s+/g, ' ');
  return `${variable ? 'var ' : ''}${name}${value.kind === 'bounded' ? ':' : ' ='} ${source}`;
}

function nodeOf(sig: Sig, written: readonly Field[], model: Model, plan: Plan): NodeContent {
  const look = plan.looks.get(sig.label);
  const lines = [membersText(sig, model), ...written.filter((field) => field.owner.label === sig.label).map(fieldText)];
  const ordered = !sig.enum && plan.catalogue.sigs.get(sig.label)?.order ? ['ordered'] : [];
  return {
    id: sig.label,
    atom: sig.label,
    sig: sig.label,
    title: plan.catalogue.sigName(sig.label) || sig.label,
    shape: look?.shape ?? plan.looks.get(plan.catalogue.roots([sig.label])[0])?.shape ?? 'box',
    colour: look?.colour ?? 'gray',
    badges: [...qualifiers(sig), ...ordered].map((text) => ({
      kind: 'subset',
      relation: sig.label,
      text,
      colour: 'gray',
    })),
    attributes: lines.filter(Boolean).map((text) => ({ relation: sig.label, text, tuples: [] })),
  };
}

function inheritanceOf({ label, parent, subset }: Sig): EdgeContent[] {
  return (subset?.of ?? (parent ? [parent] : [])).map((to) => ({
    id: keyOf([label, to.label]),
    from: label,
    to: to.label,
    relation: `${label} ${subset ? 'in' : 'extends'} ${to.label}`,
    lines: [],
    tuples: [],
    colour: 'gray',
    kind: subset ? 'in' : 'extends',
    heads: 'forward',
  }));
}

/** Fields between the same two signatures share an edge, since their labels are too long to stand side by side. */
function fieldsEdge(fields: readonly Field[], to: string, plan: Plan): EdgeContent {
  const [{ label, owner }] = fields;
  const colour = plan.marked.find((relation) => relation.label === label)?.colour ?? 'gray';
  const lines = fields.map((field) => ({ text: fieldText(field) }));
  return {
    id: keyOf([label, to]),
    from: owner.label,
    to,
    relation: label,
    lines,
    tuples: [],
    colour,
    kind: 'field',
    heads: 'forward',
  };
}

function measured({ id, title, shape, badges, attributes }: NodeContent): ReturnType<typeof sizedNode> {
  const lines = attributes.flatMap(({ text }) => wrapList(text));
  const width = largest(lines.map((line) => textWidth(line, SMALL.size)));
  return sizedNode(id, [title], [shape], {
    width,
    lines: lines.length,
    badges: badges.map(({ text }) => badgeWidth(text)),
  });
}

function measuredEdge({ id, from, to, kind, lines }: EdgeContent): GraphEdge {
  if (kind !== 'field') return { id, from, to, role: 'inherits' };
  return { id, from, to, role: 'directed', labelSize: labelSize(lines.map(({ text }) => text)) };
}

export function membersText(sig: Sig, model: Model): string {
  const members = model.sigs.filter((each) => sig.enum && each.parent?.label === sig.label);
  return members.map((each) => each.name).join(', ');
}
