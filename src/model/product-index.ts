// Finds the products of a type whose first column can meet a signature, so that a name with hundreds of meanings
// costs in proportion to their number, and not to its square.
import type { Sig } from './model.js';

export type Product = readonly Sig[];

/** Up to this many, trying each is quicker than any index. */
const FEW = 8;

export class ProductIndex {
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
