// The members of a conflict, in words.
import type { Origin, UsedScopes } from '../../engine/contract.js';
import type { Command, Model, Sig } from '../../model/model.js';
import type { Declaration, Term } from '../../model/terms.js';
import type { Span } from '../../syntax/source.js';
import type { SolvedCommand } from '../context.js';
import type { ExplanationLine } from '../explanation.js';
import { idenTrap } from '../iden-trap.js';
import { integersText } from '../integers.js';
import { contains, samePlace, termsOf, unwrapped } from '../terms.js';
import { capitalised, listed, plural, quoted } from '../wording.js';
import { AMOUNTS, disjointText, multiplicityText } from './declarations.js';
import type { Conflict } from './find.js';
import type { Loosening } from './loosenings.js';

export class Members {
  private readonly model: Model;
  private readonly scopes: UsedScopes;
  private readonly terms: readonly Term[];
  private readonly declarations: readonly Declaration[];

  /** `asker` is what to call the command's own formula. */
  constructor(
    outcome: SolvedCommand,
    private readonly command: Command,
    private readonly conflict: Conflict,
    private readonly asker = 'the command',
  ) {
    this.model = outcome.model;
    this.scopes = outcome.scopes;
    this.terms = termsOf(outcome.model, command);
    this.declarations = this.terms.flatMap((term) => (term.kind === 'quantified' ? term.declarations : []));
  }

  /** One step for each member, and under it any trap that it has fallen into. */
  steps(isShown: (origin: Origin) => boolean = () => true): ExplanationLine[] {
    const { formulas, structure = [], loosenings } = this.conflict;
    const isAsked = ({ kind }: Origin): number => Number(kind === 'command');
    const origins = [...formulas.toSorted((a, b) => isAsked(b) - isAsked(a)), ...structure].filter(
      (origin) => isShown(origin) && !this.isFolded(origin),
    );
    return [
      ...origins.flatMap((origin) => {
        const whole = this.asWritten(origin);
        return [{ text: this.describe(whole), span: whole.span }, ...this.traps(origin)];
      }),
      ...loosenings.map((loosening) => this.bound(loosening)),
    ];
  }

  /** A name for a member, to follow "it breaks". */
  name(origin: Origin): string {
    const { kind, field, sig } = origin;
    if (field) return `the declaration of \`${field.name}\``;
    if (sig) return `the \`${kind === 'abstract' ? kind : sig.multiplicity}\` of \`${sig.label}\``;
    return `${this.owner(origin)}, at ${quoted(this.asWritten(origin).span)}`;
  }

  /** Whether it stands for the variables of a `some`, which must have values. */
  isWitness({ span }: Origin): boolean {
    return this.declarationAt(span) !== undefined;
  }

  /** A conjunct that is the whole body of a quantifier or an `always` reads best with that in front of it. */
  private asWritten(origin: Origin): Origin {
    const { through = [], span, negated } = origin;
    const outer = through.length > 0 ? this.termAt(through.at(-1)!) : undefined;
    const isUniversal = outer?.kind === 'quantified' && !outer.declarations.some((it) => this.isCandidate(it.span));
    const body = isUniversal
      ? outer.body
      : outer?.kind === 'always' || outer?.kind === 'eventually'
        ? outer.operand
        : undefined;
    if (!body || !samePlace(unwrapped(body).span, span)) return origin;
    const flips = isUniversal && outer.quantifier === 'no';
    return this.asWritten({
      ...origin,
      span: outer!.span,
      negated: Boolean(negated) !== flips,
      through: through.slice(0, -1),
    });
  }

  /** A plain `some p: Person` is told as part of the members that speak of `p`. */
  private isFolded({ span, through = [] }: Origin): boolean {
    const declaration = this.declarationAt(span);
    if (!declaration || !isPlain(declaration)) return false;
    const isUnder = (other: Origin): boolean => through.every((step, i) => step === other.through?.[i]);
    return this.conflict.formulas.some((other) => !this.isWitness(other) && isUnder(other));
  }

  private declarationAt(span: Span): Declaration | undefined {
    return this.declarations.find((declaration) => declaration.span === span);
  }

  private isCandidate(span: Span): boolean {
    return this.conflict.candidates.some((candidate) => candidate.span === span);
  }

  private describe(origin: Origin): string {
    const { kind, sig, field } = origin;
    switch (kind) {
      case 'fact':
      case 'command':
        return this.formula(origin);
      case 'fieldBound':
        return `The declaration of \`${field!.name}\` ${field!.value.kind === 'defined' ? 'fixes its value' : 'limits what it may hold'}.`;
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
        return this.scope(sig!, kind === 'exactScope');
    }
  }

  private formula(origin: Origin): string {
    const owner = capitalised(this.owner(origin));
    const path = (origin.through ?? []).flatMap((span) => this.termAt(span) ?? []);
    const calls = path.flatMap((term) => (term.kind === 'call' ? [`\`${term.callee.name}\``] : []));
    const declarations = path.flatMap((term) => (term.kind === 'quantified' ? term.declarations : []));
    const variables = declarations.filter(({ span }) => !this.isCandidate(span)).map(({ span }) => quoted(span));
    const witnesses = declarations
      .filter((it) => this.isCandidate(it.span) && isPlain(it))
      .map(({ span }) => quoted(span));
    const isInvariant = path.some(({ kind }) => kind === 'always' || kind === 'eventually');
    const subject = calls.length > 0 ? `${owner}, through ${listed(calls)},` : owner;
    if (this.isWitness(origin)) return `${subject} needs a value for ${quoted(origin.span)}.`;
    const extent = [
      witnesses.length > 0 && `for its ${listed(witnesses)}`,
      variables.length > 0 && `for every ${listed(variables)}`,
      isInvariant && 'in every state',
    ];
    return `${[`${subject} requires this${origin.negated ? ' to be false' : ''}`, ...extent.filter(Boolean)].join(', ')}.`;
  }

  private owner({ kind, span, through = [] }: Origin): string {
    if (kind === 'command') return this.asker;
    const fact = this.model.facts.find((each) => contains(each.span, through[0] ?? span));
    if (fact?.appended) return `the fact appended to \`${fact.appended.sig.label}\``;
    return fact?.name ? `the fact \`${fact.name}\`` : 'a fact';
  }

  private scope(sig: Sig, isLowerBound: boolean): string {
    const { count, exactBy, from } = this.scopes.sigs.find((scope) => scope.sig === sig.label)!;
    const atoms = plural(count, 'atom');
    const name = `\`${sig.label}\``;
    if (!isLowerBound) {
      const isDefault = from === 'overall' && !this.command.scope.overall;
      return `The ${isDefault ? 'default ' : ''}scope allows ${name} ${count === 0 ? 'no atom' : `at most ${atoms}`}.`;
    }
    if (!exactBy) return `The scope \`exactly ${count} ${sig.label}\` gives ${name} no fewer than ${atoms}.`;
    const parent = this.scopes.sigs.find((scope) => scope.sig === sig.parent?.label);
    const cause = `\`${exactBy}\` makes the scope of ${name} exact`;
    if (parent?.count !== count) return `${cause}, so it has no fewer than ${atoms}.`;
    return `${cause}, so it takes all ${atoms} of \`${parent.sig}\` and leaves none for any other.`;
  }

  private bound({ bound }: Loosening): ExplanationLine {
    const { bitwidth, maxSeq, steps } = this.scopes;
    const texts = {
      bitwidth: `The scope has ${integersText(bitwidth)}.`,
      maxSeq: `A sequence has at most ${plural(maxSeq, 'element')}.`,
      steps: `A trace has at most ${plural(steps?.max ?? 0, 'step')} before it repeats.`,
    };
    return { text: texts[bound], span: (this.command.scope[bound] ?? this.command).span };
  }

  private traps({ span, negated, kind }: Origin): ExplanationLine[] {
    const term = (kind === 'fact' || kind === 'command') && !negated ? this.termAt(span) : undefined;
    const trap = term?.sort === 'formula' && idenTrap(term, this.scopes.bitwidth);
    return trap ? [{ ...trap, depth: 1 }] : [];
  }

  private termAt(span: Span): Term | undefined {
    const here = this.terms.filter((term) => term.sort === 'formula' && samePlace(term.span, span));
    return here.find((term) => term.kind !== 'and') ?? here[0];
  }
}

function isPlain({ bound, disjoint }: Declaration): boolean {
  return !disjoint && bound.kind === 'within' && bound.multiplicity === 'one' && bound.set.kind === 'sig';
}
