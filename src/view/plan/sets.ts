// How the sets that an atom is in change its look: subsets, witnesses, functions, expressions and projected fields.
import { isExpression, type Theme } from '../theme/theme.js';
import type { Catalogue } from './catalogue.js';
import type { Look } from './looks.js';
import type { Relation } from './relations.js';

export interface AtomSet {
  readonly relation: Relation;
  /** The label of the signature that its members are declared to be in. */
  readonly type?: string;
}

/** In the Analyzer every set has a say in whether its members are drawn, and not only those with a style. */
export function setsOf(relations: readonly Relation[], catalogue: Catalogue, theme: Theme): AtomSet[] {
  const analyzer = theme.defaults === 'analyzer';
  return relations.flatMap((relation) => {
    const { kind, label, style, rows } = relation;
    const members = rows.flat().flatMap(({ rest }) => (rest.length === 1 ? rest : []));
    const isStyled = Object.keys(style).some((key) => key !== 'show');
    const isSet =
      kind === 'subset' ? catalogue.sigs.get(label)?.subsetOf : kind === 'field' || theme.witnesses !== false;
    if (members.length === 0 || !(isStyled || (analyzer && isSet))) return [];
    const declared =
      kind === 'field' ? relation.columns[0] : (catalogue.sigs.get(label)?.subsetOf ?? orderedBy(label, catalogue));
    const [first, ...others] = (declared ?? members.map((atom) => catalogue.sigOf(atom))).map((each) => [
      each,
      ...catalogue.lineage(each).map((sig) => sig.label),
    ]);
    return [{ relation, type: first?.find((each) => others.every((lineage) => lineage.includes(each))) }];
  });
}

/** The signature of `Floor/first`. */
function orderedBy(label: string, { sigs }: Catalogue): string[] | undefined {
  const sig = sigs.get(label.slice(0, label.lastIndexOf('/')));
  return sig?.order && label.includes('/') ? [sig.label] : undefined;
}

export function lookInSets(look: Look, sets: readonly AtomSet[], theme: Theme, looks: ReadonlyMap<string, Look>): Look {
  if (sets.length === 0) return look;
  const analyzer = theme.defaults === 'analyzer';
  // Where two sets disagree, the Analyzer follows the first by name, and Pewter the one that comes last.
  const inTurn = analyzer ? sets.toSorted((a, b) => (analyzerName(a) < analyzerName(b) ? -1 : 1)) : sets.toReversed();
  const chosen = <K extends keyof Relation['style']>(key: K): Relation['style'][K] | undefined =>
    inTurn.map(({ relation }) => relation.style[key]).find((value) => value !== undefined);
  const naming = inTurn.find(
    ({ relation }) => !relation.shown && isExpression(relation.label) && relation.style.label !== undefined,
  );
  const styled = {
    ...look,
    colour: chosen('colour') ?? look.colour,
    colourChosen: look.colourChosen || chosen('colour') !== undefined,
    shape: chosen('shape') ?? look.shape,
    emoji: chosen('emoji') ?? look.emoji,
    name: naming?.relation.style.label,
  };
  if (!analyzer) {
    const hidden = sets.some(({ relation }) => relation.style.members === false);
    const hideUnconnected = chosen('hideUnconnected') ?? look.hideUnconnected;
    return { ...styled, shown: !hidden && (chosen('members') ?? look.shown), hideUnconnected };
  }
  // One visible set is enough, and a set takes what it does not say from the signature that it is declared in.
  const inherited = ({ type }: AtomSet): Look => looks.get(type ?? '') ?? look;
  const visible = sets.filter((set) => set.relation.style.members ?? inherited(set).shown);
  const hideUnconnected = visible.every((set) => set.relation.style.hideUnconnected ?? inherited(set).hideUnconnected);
  return { ...styled, shown: !look.secret && visible.length > 0, hideUnconnected };
}

function analyzerName({ relation: { kind, label } }: AtomSet): string {
  return (kind === 'derived' ? `$${label.replace(/.*\//, '')}` : label.slice(label.lastIndexOf('.') + 1)).toLowerCase();
}
