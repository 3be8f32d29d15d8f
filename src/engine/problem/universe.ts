// Scopes -> atoms. An atom is a number: first those of the signatures, then the integers ascending, then the strings.
import type { Model, Sig } from '../../model/model.js';
import type { Scopes } from './scopes.js';

export interface SigBounds {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export class Universe {
  /** For each signature that is not a subset. */
  readonly bounds = new Map<Sig, SigBounds>();
  /** Runs of atoms that nothing tells apart. */
  readonly interchangeable = new Set<readonly number[]>();
  readonly firstInteger: number;
  readonly integerCount: number;
  readonly minInteger: number;
  /** Filled as literals are met. */
  readonly strings: string[] = [];
  private count = 0;

  /** With `spare`, the user's signatures get that many more atoms and own none, so that constraints alone set their sizes. */
  constructor(
    model: Model,
    private readonly scopes: Scopes,
    private readonly spare?: number,
  ) {
    for (const sig of model.sigs) {
      if (sig.parent || sig.subset) continue;
      if (this.isRelaxed(sig)) this.shareAll(sig, this.newAtoms(scopes.sigs.get(sig)!.count + spare!));
      else this.share(sig, this.reserve(sig));
    }
    this.firstInteger = this.count;
    this.integerCount = scopes.bitwidth === 0 ? 0 : 2 ** scopes.bitwidth;
    this.minInteger = -this.integerCount / 2;
  }

  /** The width at which numbers wrap. With no integer atoms, it is just enough to count the other atoms. */
  get numberWidth(): number {
    return this.scopes.bitwidth || 33 - Math.clz32(Math.max(this.size, 1));
  }

  get firstString(): number {
    return this.firstInteger + this.integerCount;
  }

  get size(): number {
    return this.firstString + this.strings.length;
  }

  atomOfInteger(value: number): number {
    return this.firstInteger + value - this.minInteger;
  }

  integerOf(atom: number): number | undefined {
    return atom >= this.firstInteger && atom < this.firstString
      ? atom - this.firstInteger + this.minInteger
      : undefined;
  }

  addString(value: string): number {
    return this.firstString + this.strings.push(value) - 1;
  }

  isRelaxed(sig: Sig): boolean {
    if (this.spare === undefined) return false;
    return sig.parent
      ? this.isRelaxed(sig.parent)
      : !sig.enum && !sig.meta && !(sig.span.source.library && sig.private);
  }

  private newAtoms(count: number): number[] {
    const atoms = range(this.count, count);
    this.count += count;
    if (count > 0) this.interchangeable.add(atoms);
    return atoms;
  }

  private shareAll(sig: Sig, upper: readonly number[]): void {
    this.bounds.set(sig, { lower: [], upper });
    for (const child of this.scopes.children.get(sig)!) this.shareAll(child, upper);
  }

  /** Gives exact and top-level signatures their atoms, and returns the rest of a top-level one's, which may be absent. */
  private reserve(sig: Sig): number[] {
    const { count, exact } = this.scopes.sigs.get(sig)!;
    const first = this.count;
    for (const child of this.scopes.children.get(sig)!) this.reserve(child);
    if (exact) this.newAtoms(count - (this.count - first));
    const lower = range(first, this.count - first);
    this.bounds.set(sig, { lower, upper: lower });
    return sig.parent ? [] : this.newAtoms(count - lower.length);
  }

  /** Lets each extension that has room take any atom that none of its siblings has reserved. */
  private share(sig: Sig, offered: readonly number[]): void {
    const { lower } = this.bounds.get(sig)!;
    const children = this.scopes.children.get(sig)!;
    const extra = this.scopes.sigs.get(sig)!.count > lower.length ? offered : [];
    const taken = new Set(children.flatMap((child) => this.bounds.get(child)!.lower));
    const floating = [...lower.filter((atom) => !taken.has(atom)), ...extra];
    for (const child of children) this.share(child, floating);
    const canGrow = (child: Sig): boolean =>
      this.bounds.get(child)!.upper.length > this.bounds.get(child)!.lower.length;
    const isFull = sig.abstract && children.length > 0 && this.spare === undefined && !children.some(canGrow);
    this.bounds.set(sig, { lower, upper: isFull ? lower : [...lower, ...extra].sort((a, b) => a - b) });
  }
}

export function range(first: number, count: number): number[] {
  const numbers: number[] = [];
  for (let i = 0; i < count; i++) numbers.push(first + i);
  return numbers;
}
