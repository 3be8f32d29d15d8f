// A lemma about particular atoms -> formulas that say the same of all atoms. They are guesses, until they are checked.
import type { Lemma, LemmaAtom, Membership } from '../../engine/contract.js';
import type { Field, Model, Sig } from '../../model/model.js';
import type { Declaration, Formula, Relation, Variable } from '../../model/terms.js';
import type { Span } from '../../syntax/source.js';

/** A term and its text are built together, so that what is shown is what was checked. */
interface Written<T> {
  readonly term: T;
  readonly text: string;
}

export type Candidate = Written<Formula>;

/** A membership, or with an open column: that no tuple has the other atoms. */
interface Pattern extends Omit<Membership, 'tuple'> {
  readonly tuple: readonly (LemmaAtom | undefined)[];
}

type SigAtom = LemmaAtom & { readonly kind: 'atom' };

const MOST_VARIABLES = 4;
const MOST_PARTS = 5;

export class Lifter {
  private readonly takenNames: ReadonlySet<string>;

  constructor(
    private readonly model: Model,
    private readonly span: Span,
  ) {
    this.takenNames = new Set([...model.sigs, ...model.fields].map(({ name }) => name));
  }

  candidatesFor(lemma: Lemma): Candidate[] {
    // A quantifier ranges over the atoms that exist.
    const parts = lemma.filter((part) => !isExistence(part));
    if (parts.some(({ relation }) => relation.private || relation.span.source.library)) return [];
    const quantified = [parts, withOpenColumns(parts)].flatMap((patterns) => {
      const atoms = [...new Set(patterns.flatMap(({ tuple }) => tuple))].filter(needsVariable);
      if (patterns.length === 0 || patterns.length > MOST_PARTS || atoms.length > MOST_VARIABLES) return [];
      // Of all ways to name the variables the first in the alphabet is taken, so that renamed lemmas get one text.
      return [false, true].map((withOrder) =>
        permutations(atoms)
          .map((order) => this.write(patterns, order, withOrder))
          .reduce((best, other) => (other.text < best.text ? other : best)),
      );
    });
    return [...this.withoutVariables(parts), ...quantified];
  }

  /** The commonest lemmas of two parts have shorter forms: `A in B`, `no A & B` and `lone A`. */
  private withoutVariables(parts: readonly Membership[]): Candidate[] {
    if (parts.length !== 2 || !parts.every(({ tuple }) => tuple.every(needsVariable))) return [];
    const [a, b] = parts.toSorted((x, y) => Number(y.isIn) - Number(x.isIn));
    const [left, right] = [this.named(a.relation), this.named(b.relation)];
    const term = { sort: 'formula', span: this.span } as const;
    if (!a.isIn || a.tuple.length !== b.tuple.length) return [];
    if (a.relation === b.relation)
      return b.isIn
        ? [{ term: { ...term, kind: 'count', test: 'lone', operand: left.term }, text: `lone ${left.text}` }]
        : [];
    if (a.tuple.some((atom, column) => atom !== b.tuple[column])) return [];
    const sides = { left: left.term, right: right.term };
    if (!b.isIn) return [{ term: { ...term, kind: 'in', ...sides }, text: `${left.text} in ${right.text}` }];
    const operand: Relation = { ...this.shape(a.tuple.length), kind: 'intersection', ...sides };
    return [{ term: { ...term, kind: 'count', test: 'no', operand }, text: `no ${left.text} & ${right.text}` }];
  }

  private write(patterns: readonly Pattern[], atoms: readonly SigAtom[], withOrder: boolean): Candidate {
    const { span } = this;
    const groups = new Map<Sig, Variable[]>();
    const names = new Map<LemmaAtom, Written<Relation>>();
    for (const atom of atoms) {
      const variable = {
        name: this.newName(
          atom.sig,
          [...names.values()].map(({ text }) => text),
        ),
        span,
      };
      groups.set(atom.sig, [...(groups.get(atom.sig) ?? []), variable]);
      names.set(atom, { term: { ...this.shape(1), kind: 'variable', variable }, text: variable.name });
    }
    const termOf = (atom: LemmaAtom): Written<Relation> => names.get(atom) ?? this.constant(atom);
    const byText = (a: Candidate, b: Candidate): number => (a.text < b.text ? -1 : Number(a.text > b.text));
    const said = (pattern: Pattern, isIn: boolean): Candidate => this.membership(pattern, isIn, termOf);

    const present = patterns.filter(({ isIn }) => isIn).sort((a, b) => byText(said(a, true), said(b, true)));
    const absent = patterns.filter(({ isIn }) => !isIn).map((pattern) => said(pattern, true));
    const conclusion = this.junction('or', absent.length > 0 ? absent.sort(byText) : [said(present.pop()!, false)]);
    const premises = [...(withOrder ? this.orderOf(atoms, termOf) : []), ...present.map((it) => said(it, true))];
    const premise = this.junction('and', premises);
    const body: Candidate =
      premises.length === 0
        ? conclusion
        : {
            term: { sort: 'formula', span, kind: 'implies', left: premise.term, right: conclusion.term },
            text: `${bracketed(premise, premises.length)} implies ${bracketed(conclusion, absent.length)}`,
          };
    if (atoms.length === 0) return body;

    const declarations = [...groups].map(([sig, variables]): Written<Declaration> => {
      const bound = { kind: 'within', span, multiplicity: 'one', set: this.named(sig).term } as const;
      const disjoint = variables.length > 1;
      const text = `${disjoint ? 'disj ' : ''}${variables.map(({ name }) => name).join(', ')}: ${sig.label}`;
      return { term: { variables, disjoint, bound, span }, text };
    });
    const quantified = {
      kind: 'quantified',
      quantifier: 'all',
      declarations: declarations.map(({ term }) => term),
    } as const;
    return {
      term: { sort: 'formula', span, ...quantified, body: body.term },
      text: `all ${declarations.map(({ text }) => text).join(', ')} | ${body.text}`,
    };
  }

  /** Such as `a in S`, `b in a.f`, `a.f = b`, `c in a.f[b]` or `some a.f`. */
  private membership(pattern: Pattern, isIn: boolean, termOf: (atom: LemmaAtom) => Written<Relation>): Candidate {
    const { relation, tuple } = pattern;
    const term = { sort: 'formula', span: this.span } as const;
    const isOpen = tuple.includes(undefined);
    const leading = tuple.slice(0, isOpen ? tuple.indexOf(undefined) : -1).map((atom) => termOf(atom!));
    const trailing = isOpen ? tuple.slice(tuple.lastIndexOf(undefined) + 1).map((atom) => termOf(atom!)) : [];
    let set = this.named(relation, leading.length > 0);
    leading.forEach(
      (atom, i) => (set = this.join(atom, set, i === 0 ? `${atom.text}.${set.text}` : `${set.text}[${atom.text}]`)),
    );
    for (const atom of trailing.reverse())
      set = this.join(set, atom, `${leading.length > 1 ? `(${set.text})` : set.text}.${atom.text}`);
    if (isOpen) {
      const test = isIn ? 'some' : 'no';
      return { term: { ...term, kind: 'count', test, operand: set.term }, text: `${test} ${set.text}` };
    }
    const last = termOf(tuple.at(-1)!);
    const holds: Candidate = isSingleValued(relation)
      ? {
          term: { ...term, kind: 'equal', left: set.term, right: last.term },
          text: `${set.text} ${isIn ? '=' : '!='} ${last.text}`,
        }
      : {
          term: { ...term, kind: 'in', left: last.term, right: set.term },
          text: `${last.text} ${isIn ? 'in' : 'not in'} ${set.text}`,
        };
    return isIn ? holds : { ...holds, term: { ...term, kind: 'not', operand: holds.term } };
  }

  /** That the ordered atoms come in the order that they have in the lemma. */
  private orderOf(atoms: readonly SigAtom[], termOf: (atom: LemmaAtom) => Written<Relation>): Candidate[] {
    const ordered = atoms.filter(({ order }) => order).sort((a, b) => a.order!.rank - b.order!.rank);
    return ordered.slice(1).flatMap((atom, i): Candidate[] => {
      const { next } = atom.order!;
      if (ordered[i].order!.next !== next || !next.span.source.library) return [];
      const [earlier, later] = [termOf(ordered[i]), termOf(atom)];
      const steps = this.join(this.named(next.owner), this.named(next), '').term;
      const closure: Relation = { ...this.shape(2), kind: 'closure', operand: steps };
      const right = this.join(earlier, { term: closure, text: '' }, '').term;
      const module = next.owner.label.slice(0, next.owner.label.lastIndexOf('/'));
      const text = `${module}/lt[${earlier.text}, ${later.text}]`;
      return [{ term: { sort: 'formula', span: this.span, kind: 'in', left: later.term, right }, text }];
    });
  }

  private junction(kind: 'and' | 'or', parts: readonly Candidate[]): Candidate {
    const operands = parts.map(({ term }) => term);
    return {
      term: { sort: 'formula', span: this.span, kind, operands },
      text: parts.map(({ text }) => text).join(` ${kind} `),
    };
  }

  private join(left: Written<Relation>, right: Written<Relation>, text: string): Written<Relation> {
    const arity = left.term.type.arity + right.term.type.arity - 2;
    return { term: { ...this.shape(arity), kind: 'join', left: left.term, right: right.term }, text };
  }

  private named(relation: Sig | Field, followsOwner = false): Written<Relation> {
    if (relation.kind === 'sig')
      return { term: { ...this.shape(1), kind: 'sig', sig: relation }, text: relation.label };
    const text = this.isAmbiguous(relation, followsOwner)
      ? `(${relation.owner.label} <: ${relation.name})`
      : relation.name;
    return { term: { ...this.shape(relation.type.arity), kind: 'field', field: relation }, text };
  }

  /** After an atom, a field is told from one of the same name in another top-level signature. */
  private isAmbiguous(field: Field, followsOwner: boolean): boolean {
    const topOf = (sig: Sig): Sig | undefined => (sig.parent ? topOf(sig.parent) : sig.subset ? undefined : sig);
    const isApart = ({ owner }: Field): boolean =>
      followsOwner && new Set([topOf(owner), topOf(field.owner), undefined]).size === 3;
    return this.model.fields.some((other) => other !== field && other.name === field.name && !isApart(other));
  }

  private constant(atom: LemmaAtom): Written<Relation> {
    if (atom.kind === 'atom') return this.named(atom.sig);
    const operand = { sort: 'number', span: this.span, kind: 'literal', value: atom.value } as const;
    return {
      term: { ...this.shape(1), kind: 'singleton', operand },
      text: atom.value < 0 ? `(${atom.value})` : `${atom.value}`,
    };
  }

  /** The engine reads only the arity of a type. */
  private shape(arity: number): Pick<Relation, 'sort' | 'span' | 'type'> {
    return { sort: 'relation', span: this.span, type: { arity, products: [] } };
  }

  private newName(sig: Sig, used: readonly string[]): string {
    const letter = /[a-z]/.exec(sig.name.toLowerCase())?.[0] ?? 'x';
    for (let count = 1; ; count++) {
      const name = count === 1 ? letter : `${letter}${count}`;
      if (!used.includes(name) && !this.takenNames.has(name)) return name;
    }
  }
}

function bracketed({ text }: Candidate, parts: number): string {
  return parts > 1 ? `(${text})` : text;
}

function needsVariable(atom: LemmaAtom | undefined): atom is SigAtom {
  return atom?.kind === 'atom' && (atom.sig.multiplicity !== 'one' || atom.sig.variable);
}

function isExistence({ relation, tuple: [atom] }: Membership): boolean {
  return atom.kind === 'atom' && atom.sig === relation && !relation.variable;
}

function isSingleValued(relation: Sig | Field): boolean {
  if (relation.kind === 'sig' || relation.value.kind !== 'bounded' || relation.type.arity !== 2) return false;
  const { bound } = relation.value;
  return bound.kind === 'within' && (bound.multiplicity === 'one' || bound.multiplicity === 'lone');
}

/** "Neither a nor b is in S", where a and b occur nowhere else, is taken to mean that nothing is. */
function withOpenColumns(parts: readonly Membership[]): Pattern[] {
  const isIdle = (atom: LemmaAtom, relation: Sig | Field): boolean =>
    needsVariable(atom) &&
    parts.every((part) => !part.tuple.includes(atom) || (!part.isIn && part.relation === relation));
  const patterns: Pattern[] = [];
  for (const part of parts) {
    const siblings = parts.filter(({ relation, isIn }) => !isIn && relation === part.relation);
    const varies = (column: number): boolean => siblings.some(({ tuple }) => tuple[column] !== part.tuple[column]);
    const isOpen = part.tuple.map(
      (atom, column) =>
        !part.isIn &&
        varies(column) &&
        (isIdle(atom, part.relation) || siblings.some(({ tuple }) => isIdle(tuple[column], part.relation))),
    );
    const tuple = part.tuple.map((atom, column) =>
      column >= isOpen.indexOf(true) && column <= isOpen.lastIndexOf(true) ? undefined : atom,
    );
    const isSame = (other: Pattern): boolean =>
      other.relation === part.relation && other.isIn === part.isIn && other.tuple.every((atom, i) => atom === tuple[i]);
    if (!patterns.some(isSame)) patterns.push({ ...part, tuple });
  }
  return patterns;
}

function permutations<T>(items: readonly T[]): T[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
}
