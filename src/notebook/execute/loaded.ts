// An instance from a file can be evaluated with no model: it tells enough of its own declarations.
import type { Instance, InstanceField, InstanceSig } from '../../instance/instance.js';
import type { CheckedModule } from '../../model/api.js';
import { parse } from '../../syntax/parser.js';
import type { Paragraph } from '../../syntax/tree.js';
import { loadsInstance } from '../document/effects.js';
import { lineageOf } from '../queries/lineage.js';
import type { SegmentContext } from '../results/session.js';
import { soundQueriesAt } from '../queries/asked.js';
import { isCommandQuery } from '../queries/query.js';

const paragraphsByInstance = new WeakMap<Instance, readonly Paragraph[]>();

/** The current instance, where it came from a file. */
export function loadedAbove({ session, resolved, inDocument }: SegmentContext): Instance | undefined {
  const origin = loadsInstance(resolved.segment) ? resolved : lineageOf(resolved).origin;
  const fromList = origin && loadsInstance(origin.segment) ? soundQueriesAt(session.workspace, origin)[0] : undefined;
  const query = (inDocument ? undefined : session.shown.latest?.query) ?? fromList;
  return query && !isCommandQuery(query) ? query.loaded : undefined;
}

export function missingDeclarations(instance: Instance, module: CheckedModule): Paragraph[] {
  const declared = new Set(module.model().sigs.map(({ label }) => label));
  return paragraphsOf(instance).filter((each) => each.kind === 'sig' && !declared.has(each.names[0].text));
}

function paragraphsOf(instance: Instance): readonly Paragraph[] {
  let paragraphs = paragraphsByInstance.get(instance);
  if (!paragraphs) {
    // Those of other modules cannot be declared here, and read as `univ` where they are used.
    const sigs = instance.sigs.filter(({ label }) => !/[/$]/.test(label));
    const known = new Set(['Int', 'String', 'seq/Int', ...sigs.map(({ label }) => label)]);
    const union = (labels: readonly string[]): string =>
      labels.length > 0 && labels.every((label) => known.has(label)) ? labels.join(' + ') : 'univ';
    const fieldText = ({ name, columns, variable }: InstanceField): string =>
      `${variable ? 'var ' : ''}${name}: ${columns.length === 2 ? 'set ' : ''}${columns
        .slice(1)
        .map((column) => `(${union(column)})`)
        .join(' -> ')}`;
    const sigText = ({ label, parent, subsetOf, variable }: InstanceSig): string => {
      const parents = subsetOf ? ` in ${union(subsetOf)}` : parent && known.has(parent) ? ` extends ${parent}` : '';
      const fields = instance.fields.filter(({ owner }) => owner === label).map(fieldText);
      return `${variable ? 'var ' : ''}sig ${label}${parents} { ${fields.join(', ')} }`;
    };
    paragraphs = parse({ name: 'the loaded instance', text: sigs.map(sigText).join('\n') }).paragraphs;
    paragraphsByInstance.set(instance, paragraphs);
  }
  return paragraphs;
}
