import type { Decl, Expr, Paragraph } from './tree.js';

const boundsOf = (decls: readonly Decl[]): Expr[] => decls.map((decl) => decl.bound);

/** The expressions directly inside an expression or a paragraph, in the order of the text. */
export function childrenOf(node: Expr | Paragraph): readonly Expr[] {
  switch (node.kind) {
    case 'name':
    case 'builtin':
    case 'number':
    case 'string':
    case 'enum':
    case 'broken':
      return [];
    case 'unary':
    case 'prime':
      return [node.operand];
    case 'binary':
    case 'arrow':
      return [node.left, node.right];
    case 'box':
      return [node.target, ...node.args];
    case 'conditional':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'quantified':
    case 'comprehension':
      return node.body ? [...boundsOf(node.decls), node.body] : boundsOf(node.decls);
    case 'let':
      return [...node.bindings.map((binding) => binding.value), node.body];
    case 'block':
      return node.items;
    case 'sig':
      return node.appendedFact ? [...boundsOf(node.fields), node.appendedFact] : boundsOf(node.fields);
    case 'fact':
    case 'assert':
    case 'macro':
      return [node.body];
    case 'pred':
      return [...boundsOf(node.params), node.body];
    case 'fun':
      return [...boundsOf(node.params), node.result, node.body];
    case 'command':
      return [node.target];
  }
}

/** An expression that lies more than `limit` levels below the node, if there is one. */
export function deeperThan(node: Expr | Paragraph, limit: number): Expr | undefined {
  for (const child of childrenOf(node)) {
    const found = limit === 0 ? child : deeperThan(child, limit - 1);
    if (found) return found;
  }
  return undefined;
}
