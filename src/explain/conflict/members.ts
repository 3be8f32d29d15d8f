// The members of a conflict, in words.
import type { Origin } from '../../engine/contract.js';
import type { Command, Field, Sig } from '../../model/model.js';
import type { Declaration, Formula } from '../../model/terms.js';
import { textOf, type Span } from '../../syntax/source.js';
import { capitalised, listed, plural } from '../../util/wording.js';
import type { ExplainContext } from '../context.js';
import type { ExplanationLine } from '../explanation.js';
import { contains, termsUnder, unwrapped } from '../terms.js';
import { idenTrap, sumTrap } from '../walk/traps.js';
import { integersText, quoted } from '../wording.js';
import { stringCount, usedScopeOf, type BoundName } from './bounds.js';
import { termsOfMember, type Conflict } from './core.js';

export class CoreFormatter {
  /** `asker` is what to call the command's own formula. */
  constructor(
    private readonly context: ExplainContext,
    private readonly command: Command,
    private readonly conflict: Conflict,
    private readonly asker = 'the command',
  ) {}

  /** One line for each member, and under it any trap that it has fallen into. */
  lines(isShown: (origin: Origin) => boolean = () => true): ExplanationLine[] {
    const { formulas, structure = [] } = this.conflict;
    const isAsked = ({ kind }: Origin): number => Number(kind === 'command');
    const origins = [...formulas.toSorted((a, b) => isAsked(b) - isAsked(a)), ...structure].filter(
      (origin) => isShown(origin) && !this.isFolded(origin),
    );
    return [
      ...origins.flatMap((origin) => {
        const whole = this.asWritten(origin);
        return [{ text: this.describe(whole), span: placeOf(whole) }, ...this.remarks(origin, whole)];
      }),
      ...this.bounds(),
    ];
  }

  /** A name for a member, to follow "it breaks". */
  name(origin: Origin): string {
    const { kind, field, sig } = origin;
    if (field) return `the declaration of \`${field.name}\``;
    if (sig) return `the \`${kind === 'abstract' ? kind : sig.multiplicity}\` of \`${sig.label}\``;
    return `${this.owner(origin)}, at ${quoted(this.asWritten(origin).span)}`;
  }

  /** A conjunct that is the whole body of a quantifier or an `always` reads best with that in front of it. */
  private asWritten(origin: Origin): Origin {
    const { trail = [], negated, declaration } = origin;
    const at = trail.slice(0, -1).findLastIndex((formula) => unwrapped(formula) === formula);
    const outer = trail[at] as Formula | undefined;
    const isUniversal = outer?.kind === 'quantified' && !this.isSkolemized(trail, at);
    const isInvariant = outer?.kind === 'always' || outer?.kind === 'eventually';
    // What a probe adds has no text of its own.
    if (declaration || !outer || !(isUniversal || isInvariant) || outer.span === trail[at + 1].span) return origin;
    const flips = isUniversal && outer.quantifier === 'no';
    return this.asWritten({ ...origin, span: outer.span, negated: !negated === flips, trail: trail.slice(0, at + 1) });
  }

  private isSkolemized(trail: readonly Formula[], at: number): boolean {
    return this.conflict.candidates.some(
      (it) => it.declaration && it.trail!.length === at + 1 && startsWith(trail, it.trail!),
    );
  }

  /** A plain `some p: Person` is told as part of the members that speak of `p`. */
  private isFolded({ declaration, trail = [] }: Origin): boolean {
    if (!declaration || !isPlain(declaration)) return false;
    return this.conflict.formulas.some((other) => !other.declaration && startsWith(other.trail ?? [], trail));
  }

  private describe(origin: Origin): string {
    const { kind, sig, field } = origin;
    switch (kind) {
      case 'fact':
      case 'command':
        return this.formula(origin);
      case 'fieldBound':
        return `The declaration of \`${field!.name}\` ${field!.value.kind === 'defined' ? 'fixes its value' : 'limits what it may contain'}.`;
      case 'fieldMultiplicity':
        return multiplicityText(field!);
      case 'fieldDisjoint':
        return `\`${field!.name}\` is declared \`disj\`, so ${disjointText(field!)}.`;
      case 'abstract':
        return `\`${sig!.label}\` is \`abstract\`, so each of its atoms is in one of its extensions.`;
      case 'sigMultiplicity':
        return `\`${sig!.label}\` is declared \`${sig!.multiplicity}\`, so it has ${AMOUNTS[sig!.multiplicity!]} atom.`;
      case 'scope':
      case 'exactScope':
        if (!this.conflict.nonEmpty.includes(origin)) return this.scope(sig!, kind === 'exactScope');
        return `\`${usedScopeOf(this.context, sig!).exactBy}\` gives \`${sig!.label}\` at least one atom, whatever its scope.`;
    }
  }

  private formula(origin: Origin): string {
    const { trail = [], declaration, negated } = origin;
    const path = trail.slice(0, -1);
    const calls = path.flatMap((term) => (term.kind === 'call' ? [`\`${term.callee.name}\``] : []));
    const declared = (skolemized: boolean): Declaration[] =>
      path.flatMap((term, at) =>
        term.kind === 'quantified' && this.isSkolemized(trail, at) === skolemized ? term.declarations : [],
      );
    const [witnesses, variables] = [declared(true), declared(false)].map((all) => all.map(({ span }) => quoted(span)));
    const owner = capitalised(this.owner(origin));
    const subject = calls.length > 0 ? `${owner}, through ${listed(calls)},` : owner;
    if (declaration) return `${subject} needs a value for ${quoted(declaration.span)}.`;
    const extent = [
      witnesses.length > 0 && `for its ${listed(witnesses)}`,
      variables.length > 0 && `for every ${listed(variables)}`,
      path.some(({ kind }) => kind === 'always' || kind === 'eventually') && 'in every state',
    ];
    return `${[`${subject} requires this${negated ? ' to be false' : ''}`, ...extent.filter(Boolean)].join(', ')}.`;
  }

  private owner({ fact }: Origin): string {
    if (!fact) return this.asker;
    if (fact.appended) return `the fact appended to \`${fact.appended.sig.label}\``;
    const name = fact.name ? `the fact \`${fact.name}\`` : 'a fact';
    const { source, start } = fact.span;
    const copies = this.context.outcome.model.facts.filter(
      ({ span }) => span.start === start && span.source.name === source.name && span.source.text === source.text,
    );
    return copies.length > 1 ? `${name} (in copy ${copies.indexOf(fact) + 1} of its module)` : name;
  }

  private scope(sig: Sig, isLowerBound: boolean): string {
    const { count, exactBy, from } = usedScopeOf(this.context, sig);
    const atoms = plural(count, 'atom');
    const name = `\`${sig.label}\``;
    if (!isLowerBound) {
      const isDefault = from === 'overall' && !this.command.scope.overall;
      return `The ${isDefault ? 'default ' : ''}scope allows ${name} ${count === 0 ? 'no atom' : `at most ${atoms}`}.`;
    }
    if (!exactBy) return `The scope \`exactly ${count} ${sig.label}\` gives ${name} no fewer than ${atoms}.`;
    const parent = sig.parent && usedScopeOf(this.context, sig.parent);
    const cause = `\`${exactBy}\` makes the scope of ${name} exact`;
    if (parent?.count !== count) return `${cause}, so it has no fewer than ${atoms}.`;
    return `${cause}, so it takes all ${atoms} of \`${parent.sig}\` and leaves none for any other.`;
  }

  /** Bounds that help only together are one member. */
  private bounds(): ExplanationLine[] {
    const parts = this.conflict.bounds.map(({ name }) => this.bound(name));
    const text = parts.map((part) => part.text).join(' ') + (parts.length > 1 ? ' These must be raised together.' : '');
    return parts.length > 0 ? [{ text, span: parts[0].span ?? this.command.span }] : [];
  }

  private bound(name: BoundName): { text: string; span?: Span } {
    const { bitwidth, maxSeq, steps } = this.context.outcome.scopes;
    const { scope } = this.command;
    switch (name) {
      case 'atoms':
        return { text: 'The scopes limit the number of atoms.', span: scope.overall?.span };
      case 'bitwidth':
        return { text: `The scope has ${integersText(bitwidth)}.`, span: scope.bitwidth?.span };
      case 'maxSeq':
        return { text: `A sequence has at most ${plural(maxSeq, 'element')}.`, span: scope.maxSeq?.span };
      case 'steps':
        return {
          text: `A trace has at most ${plural(steps!.max!, 'step')} before it repeats.`,
          span: scope.steps?.span,
        };
      case 'strings': {
        const count = stringCount(this.context, this.command);
        const atoms = count === 0 ? 'no atoms' : `only ${plural(count, 'atom')}`;
        const text = `\`String\` has ${atoms} here: it contains the strings in the text, and more only if the scope asks for them.`;
        return { text, span: scope.sigs.find(({ sig }) => sig.builtin === 'String')?.span };
      }
      case 'recursion': {
        const depth = this.context.options.recursion;
        return {
          text: `The recursion depth is ${depth}. Past it, a function gives an empty set and a predicate is false.`,
        };
      }
    }
  }

  private remarks(origin: Origin, whole: Origin): ExplanationLine[] {
    const formula = origin.declaration ? undefined : origin.trail?.at(-1);
    const traps = [
      formula && !origin.negated && idenTrap(formula, this.context.outcome.scopes.bitwidth),
      formula && termsUnder(termsOfMember(origin)).map(sumTrap).find(Boolean),
      origin.trail && this.macroUse(whole),
    ];
    return traps.flatMap((line) => (line ? [{ ...line, depth: 1 }] : []));
  }

  /** A macro's text is shared by all its uses, so it takes the formula around the use to tell which is meant. */
  private macroUse({ trail = [], fact, span }: Origin): ExplanationLine | undefined {
    const at = trail.slice(0, -1).findLastIndex(({ kind }) => kind === 'call');
    const call = trail[at] as Formula | undefined;
    const { formula } = this.context.outcome.command;
    const asked = [formula.span, ...(formula.kind === 'quantified' ? [formula.body.span] : [])];
    const homes = call?.kind === 'call' ? [call.callee.span] : fact ? [fact.span] : asked;
    const isHome = (place: Span): boolean => homes.some((home) => contains(home, place));
    const around = trail.slice(at + 1).findLast((it) => isHome(it.span))?.span ?? (call || fact ? homes[0] : undefined);
    return around && !isHome(span)
      ? { text: 'That is the text of a macro, which is used here.', span: around }
      : undefined;
  }
}

/** Of a signature, only the words up to its name. */
function placeOf({ kind, sig, span }: Origin): Span {
  const isKeyword = sig && (kind === 'abstract' || kind === 'sigMultiplicity') && contains(span, sig.nameSpan);
  return isKeyword ? { ...span, end: sig.nameSpan.end } : span;
}

function startsWith(trail: readonly Formula[], start: readonly Formula[]): boolean {
  return start.every((formula, i) => formula === trail[i]);
}

function isPlain({ bound, disjoint }: Declaration): boolean {
  return !disjoint && bound.kind === 'within' && bound.multiplicity === 'one' && bound.set.kind === 'sig';
}

const AMOUNTS = { one: 'exactly one', lone: 'at most one', some: 'at least one', set: 'any number of' };

function multiplicityText({ name, owner, value, span }: Field): string {
  if (value.kind === 'defined') return `The declaration of \`${name}\` fixes its value.`;
  const { bound } = value;
  if (bound.kind === 'within') {
    const isImplicit = bound.multiplicity === 'one' && !/\bone\b/.test(textOf(span));
    const reason = isImplicit ? ': a field with no multiplicity is `one`' : '';
    return `Each \`${owner.label}\` has ${AMOUNTS[bound.multiplicity]} \`${name}\`${reason}.`;
  }
  const { left, right, leftMultiplicity, rightMultiplicity, sequence } = bound;
  if (sequence) return `\`${name}\` is a sequence: its indices start at 0, have no gap and hold one element each.`;
  if (left.kind === 'arrow' || right.kind === 'arrow')
    return `The multiplicities in the declaration of \`${name}\` must hold.`;
  const [from, to] = [left, right].map((side) => quoted(side.set.span));
  const demands = [
    ...(rightMultiplicity === 'set' ? [] : [`each ${from} to ${AMOUNTS[rightMultiplicity]} ${to}`]),
    ...(leftMultiplicity === 'set' ? [] : [`${AMOUNTS[leftMultiplicity]} ${from} to each ${to}`]),
  ];
  const words = [...new Set([leftMultiplicity, rightMultiplicity])].filter((word) => word !== 'set');
  return `By its multiplicity ${listed(words.map((word) => `\`${word}\``))}, the \`${name}\` of each \`${owner.label}\` maps ${listed(demands)}.`;
}

function disjointText({ owner, disjointFrom, disjointValues }: Field): string {
  return listed([
    ...(disjointFrom.length > 0
      ? [`it shares no tuple with ${listed(disjointFrom.map(({ name }) => `\`${name}\``))}`]
      : []),
    ...(disjointValues ? [`no two atoms of \`${owner.label}\` share a value of it`] : []),
  ]);
}
