// The algebra of types, after Edwards, Jackson and Torlak, "A Type System for Object Models" (2004).
import type { Span } from '../syntax/source.js';
import type { Sig } from './model.js';
import type { Term, Type } from './terms.js';

/** A type with more products than this is widened, which keeps the cost of each operation bounded. */
const MOST_PRODUCTS = 512;

const NOWHERE: Span = { source: { name: 'built-in', text: '', library: true }, start: 0, end: 0 };

function builtin(name: NonNullable<Sig['builtin']>, parent?: Sig): Sig {
  const flags = { private: false, abstract: false, variable: false, enum: false, meta: false };
  return { kind: 'sig', name, label: name, builtin: name, parent, span: NOWHERE, nameSpan: NOWHERE, ...flags };
}

export const UNIV = builtin('univ');
export const INT = builtin('Int');
export const SEQ_INT = builtin('seq/Int', INT);
export const STRING = builtin('String');
export const NONE = builtin('none');

export const INT_TYPE: Type = { arity: 1, products: [[INT]] };
export const INT_PAIRS: Type = { arity: 2, products: [[INT, INT]] };
export const ALL_PAIRS: Type = { arity: 2, products: [[UNIV, UNIV]] };

export function emptyType(arity: number): Type {
  return { arity, products: [] };
}

export function isEmpty(type: Type): boolean {
  return type.products.length === 0;
}

/** Usable as a number. Neither `univ` nor `seq/Int` is. */
export function includesInt(type: Type): boolean {
  return type.arity === 1 && type.products.some(([sig]) => sig.builtin === 'Int');
}

const subsetTypes = new WeakMap<Sig, Type>();

export function typeOfSig(sig: Sig): Type {
  if (!sig.subset) return sig.builtin === 'none' ? emptyType(1) : { arity: 1, products: [[sig]] };
  let type = subsetTypes.get(sig);
  if (!type) subsetTypes.set(sig, (type = sig.subset.of.map(typeOfSig).reduce(union)));
  return type;
}

function isWithin(inner: Sig, outer: Sig): boolean {
  for (let sig: Sig | undefined = inner; sig; sig = sig.parent) if (sig === outer) return true;
  return outer.builtin === 'univ';
}

/** The smaller of two signatures, or nothing where they are disjoint. */
export function meet(a: Sig, b: Sig): Sig | undefined {
  if (isWithin(a, b)) return a;
  return isWithin(b, a) ? b : undefined;
}

export function meetProducts(a: Product, b: Product): Product | undefined {
  const columns: Sig[] = [];
  for (let column = 0; column < a.length; column++) {
    const sig = meet(a[column], b[column]);
    if (!sig) return undefined;
    columns.push(sig);
  }
  return columns;
}

function covers(outer: Product, inner: Product): boolean {
  return inner.every((sig, column) => isWithin(sig, outer[column]));
}

export function topOf(sig: Sig): Sig {
  return sig.parent && !sig.builtin ? topOf(sig.parent) : sig;
}

/** Drops each product that another covers. */
export function typeOf(arity: number, products: readonly Product[]): Type {
  if (products.length < 2) return { arity, products };
  const widened = products.length > MOST_PRODUCTS ? products.map((columns) => columns.map(topOf)) : products;
  const seen = new ProductIndex();
  const kept = new Set<Product>();
  for (const columns of widened) {
    const near = seen.near(columns[0]);
    if (near.some((other) => covers(other, columns))) continue;
    if (kept.size === MOST_PRODUCTS) return { arity, products: [columns.map(() => UNIV)] };
    for (const other of near) if (covers(columns, other)) kept.delete(other);
    seen.products.push(columns);
    kept.add(columns);
  }
  return { arity, products: [...kept] };
}

type Combine = (x: Product, y: Product) => Product | undefined;

/** With `column`, two products combine only where that column of the one meets the first of the other. */
function pairwise(arity: number, a: Type, b: Type, column: number | undefined, combine: Combine): Type {
  const products: Product[] = [];
  for (const x of a.products) {
    for (const y of column === undefined ? b.products : productsNear(b.products, x[column])) {
      const combined = combine(x, y);
      if (combined) products.push(combined);
    }
  }
  return typeOf(arity, products);
}

export function union(a: Type, b: Type): Type {
  return a === b ? a : typeOf(a.arity, [...a.products, ...b.products]);
}

export function intersection(a: Type, b: Type): Type {
  return a === b ? a : pairwise(a.arity, a, b, 0, meetProducts);
}

export function overlaps(a: Type, b: Type): boolean {
  return a.arity === b.arity && a.products.some((x) => productsNear(b.products, x[0]).some((y) => meetProducts(x, y)));
}

export function isSubtype(a: Type, b: Type): boolean {
  return a.arity === b.arity && a.products.every((x) => productsNear(b.products, x[0]).some((y) => covers(y, x)));
}

export function product(a: Type, b: Type): Type {
  return pairwise(a.arity + b.arity, a, b, undefined, (x, y) => [...x, ...y]);
}

export function join(a: Type, b: Type): Type {
  return pairwise(a.arity + b.arity - 2, a, b, a.arity - 1, (x, y) =>
    meet(x[x.length - 1], y[0]) ? [...x.slice(0, -1), ...y.slice(1)] : undefined,
  );
}

export function restrict(relation: Type, column: number, set: Type): Type {
  return pairwise(relation.arity, relation, set, column, (columns, [sig]) => {
    const narrowed = meet(columns[column], sig);
    return narrowed && columns.with(column, narrowed);
  });
}

/** The columns from `start` up to `end`. */
export function project(type: Type, start: number, end = start + 1): Type {
  const products = type.products.map((columns) => columns.slice(start, end));
  return typeOf(end - start, products);
}

export function transpose(type: Type): Type {
  return { arity: 2, products: type.products.map(([from, to]) => [to, from]) };
}

export function closure(type: Type): Type {
  for (let reached = type; ;) {
    const further = join(reached, reached);
    if (isSubtype(further, reached)) return reached;
    reached = union(reached, further);
  }
}

/** As it would be written in a model: "Node -> Node + Node -> Int". */
export function printType(type: Type): string {
  if (isEmpty(type)) return Array.from({ length: type.arity }, () => 'none').join(' -> ');
  return type.products.map((columns) => columns.map((sig) => sig.label).join(' -> ')).join(' + ');
}

export function describeTerm(term: Term): string {
  if (term.sort === 'relation') return printType(term.type);
  return term.sort === 'number' ? 'Int' : 'formula';
}

export type Product = readonly Sig[];

/** Up to this many, trying each is quicker than any index. */
const FEW = 8;

/** Finds the products whose first column can meet a signature, so that a name with hundreds of meanings is not quadratic. */
class ProductIndex {
  readonly products: Product[];
  /** Places in `products`, by their first column, and by each of its ancestors. */
  #places?: { readonly exact: Map<Sig, number[]>; readonly below: Map<Sig, number[]> };
  #indexed = 0;
  #univ?: Sig;

  constructor(products: readonly Product[] = []) {
    this.products = [...products];
  }

  /** In their order. It may give some that do not meet `sig`. */
  near(sig: Sig): readonly Product[] {
    if (this.products.length <= FEW || sig.builtin === 'univ') return this.products;
    const { exact, below } = this.#update();
    let places = below.get(sig) ?? [];
    for (let outer: Sig | undefined = sig; outer; outer = outer.parent) places = places.concat(exact.get(outer) ?? []);
    if (this.#univ) places = places.concat(exact.get(this.#univ) ?? []);
    return places.sort((a, b) => a - b).map((place) => this.products[place]);
  }

  #update(): { exact: Map<Sig, number[]>; below: Map<Sig, number[]> } {
    const places = (this.#places ??= { exact: new Map(), below: new Map() });
    for (; this.#indexed < this.products.length; this.#indexed++) {
      const [first] = this.products[this.#indexed];
      if (first.builtin === 'univ') this.#univ = first;
      for (let sig: Sig | undefined = first; sig; sig = sig.parent) {
        const lists = sig === first ? places.exact : places.below;
        if (!lists.get(sig)?.push(this.#indexed)) lists.set(sig, [this.#indexed]);
      }
    }
    return places;
  }
}

const indexes = new WeakMap<readonly Product[], ProductIndex>();

/** As `ProductIndex.near`, for a list that never changes. */
export function productsNear(products: readonly Product[], sig: Sig): readonly Product[] {
  if (products.length <= FEW) return products;
  let index = indexes.get(products);
  if (!index) indexes.set(products, (index = new ProductIndex(products)));
  return index.near(sig);
}
