import type { Span } from '../../syntax/source.js';
import type { Origin } from '../contract.js';
import type { Logic } from '../logic/logic.js';
import type { Node } from '../logic/node.js';

export interface Constraint {
  readonly node: Node;
  readonly span: Span;
  /** Absent for what gives the words their meaning, such as that an extension lies within its parent. */
  readonly origin?: Omit<Origin, 'key'>;
}

/** Collects the top-level constraints of a problem. */
export class Constraints {
  readonly list: Constraint[] = [];

  constructor(private readonly logic: Logic) {}

  add(node: Node, origin: Omit<Origin, 'key'>): void {
    if (node !== this.logic.true) this.list.push({ node, span: origin.span, origin });
  }

  addAxiom(node: Node, span: Span): void {
    if (node !== this.logic.true) this.list.push({ node, span });
  }
}
