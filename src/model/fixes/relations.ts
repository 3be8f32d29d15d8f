// Fixes for relations whose columns do not fit: a join that is missing, reversed or wrongly grouped, and closures.
import { Level } from '../../syntax/precedence.js';
import type { BinaryExpr, Expr } from '../../syntax/tree.js';
import { lines, listed } from '../../util/wording.js';
import type { Type } from '../terms.js';
import { isEmpty, isSubtype, join, overlaps, printType, project } from '../types.js';
import { columnsOf, isAtom, isTest, nodesOf, type Proposal, type Rule, type Site } from './site.js';
import { touches, type Edit } from './trial.js';

const MOST_FIELDS_LISTED = 4;

/** An expression for all the atoms that a column can have. */
export function columnSig(type: Type, column: number): string {
  const { products } = project(type, column);
  return products.length === 1 && !products[0][0].label.includes('/') ? products[0][0].label : 'univ';
}

const isJoin = (expr: Expr | undefined): expr is BinaryExpr => expr?.kind === 'binary' && expr.op === '.';

/** In place of a set under `some` or `no`, or in the place of a formula: whether an atom is in a set. */
function* membership(site: Site, node: Expr, atom: Expr, set: string, cost: number): Iterable<Proposal> {
  const parent = site.parentOf(node);
  const test = isTest(parent) && parent.op !== 'lone' ? parent : undefined;
  if (!test && !site.needsFormula(node)) return;
  const denied = test?.op === 'no' ? 'not ' : '';
  const edit = site.replace(test ?? node, `${site.slice(atom.span)} ${denied}in ${set}`);
  yield { cost, edit, purpose: `To say that ${site.quote(atom)} is ${denied}in \`${set}\`` };
}

/** Readings of `a.B` that go from `a` to `B` along a field. */
export function* alongField(site: Site, node: Expr, from: Expr, to: Expr, cost: number): Iterable<Proposal> {
  const [source, target] = [site.typeOf(from)!, site.typeOf(to)!];
  for (const { name, type } of site.relations('field')) {
    if (type.arity === 3 && overlaps(source, project(type, 0)) && overlaps(target, project(type, 1))) {
      const edit = site.replace(node, `${site.operand(from, Level.join)}.${name}[${site.slice(to.span)}]`);
      yield {
        cost: cost + 0.4,
        edit,
        purpose: `For what \`${name}\` relates ${site.quote(from)} and ${site.quote(to)} to`,
      };
    }
    if (type.arity !== 2) continue;
    const ways = [
      { reached: join(source, type), text: `${site.operand(from, Level.join)}.${name}`, extra: 0 },
      { reached: join(type, source), text: `${name}.${site.operand(from, Level.join + 1)}`, extra: 0.2 },
    ];
    for (const { reached, text, extra } of ways) {
      if (!overlaps(reached, target)) continue;
      const what = extra
        ? `atoms that have ${site.quote(from)} in their \`${name}\``
        : `\`${name}\` of ${site.quote(from)}`;
      const isAll = (site.isWholeSig(to) && isSubtype(reached, target)) || site.isSingle(to);
      if (site.isSingle(to)) yield* membership(site, node, to, text, cost + extra - 0.1);
      const edit = site.replace(node, isAll ? text : `${text} & ${site.operand(to, Level.intersection + 1)}`);
      yield {
        cost: cost + extra + (site.isSingle(to) ? 0.7 : 0),
        edit,
        purpose: `For the ${what}${isAll ? '' : `, among ${site.quote(to)}`}`,
      };
    }
  }
}

/** `A.r.x`, read as in English: the atoms of `A` that have `x` in their `r`. */
function* linkedWith(site: Site, node: Expr, { left: set, right: step }: BinaryExpr, atom: Expr): Iterable<Proposal> {
  const [among, relation] = [site.typeOf(set), site.typeOf(step)];
  if (among?.arity !== 1 || relation?.arity !== 2 || site.isSingle(set)) return;
  const linked = `${site.operand(step, Level.join)}.${site.operand(atom, Level.join + 1)}`;
  const isAll = site.isWholeSig(set) && isSubtype(project(relation, 0), among);
  const parent = site.parentOf(node);
  // Under `some` and `no`, this says the same as the plainer `x in A.r`.
  if (isTest(parent) && (parent.op === 'some' || parent.op === 'no')) return;
  yield {
    cost: 0.3,
    edit: site.replace(node, isAll ? linked : `${site.operand(set, Level.intersection)} & ${linked}`),
    purpose: `For the atoms of ${site.quote(set)} that ${site.quote(step)} links with ${site.quote(atom)}`,
  };
}

const joinOfSets: Rule = function* (site) {
  const { node } = site;
  if (site.code !== 'join-of-sets' || !node) return;
  const [left, right] = isJoin(node) ? [node.left, node.right] : node.kind === 'box' ? [node.args[0], node.target] : [];
  const [a, b] = [left && site.typeOf(left), right && site.typeOf(right)];
  if (!left || !right || !a || !b) return;
  const parent = site.parentOf(node);
  if (isJoin(parent) && parent.left === node) {
    const text = `${site.operand(left, Level.join)}.(${site.operand(right, Level.join)}.${site.operand(parent.right, Level.join + 1)})`;
    const why = `Joins are grouped from the left, so ${site.quote(node)} is joined first.`;
    yield { cost: 0.5, edit: site.replace(parent, text), why, purpose: 'To join the last two first' };
  }
  const cause = firstCorrection(site, node);
  if (cause) yield { cost: 1.8, why: cause };
  const meet = overlaps(a, b);
  if (meet) {
    if (isJoin(left) && site.isSingle(right)) yield* linkedWith(site, node, left, right);
    const [atom, set] = site.isSingle(right) ? [right, left] : [left, right];
    if (site.isSingle(atom))
      yield* membership(site, node, atom, site.operand(set, Level.shift), site.isSingle(set) ? 1.8 : 0.4);
    const text = `${site.operand(left, Level.intersection)} & ${site.operand(right, Level.intersection + 1)}`;
    const purpose = `For the atoms of ${site.quote(left)} that are in ${site.quote(right)}`;
    if (site.isWholeSig(right) && isSubtype(a, b)) {
      const purpose = `${site.quote(left)} already lies within ${site.quote(right)}. For ${site.quote(left)} itself`;
      yield { cost: 0.6, edit: site.replace(node, site.slice(left.span)), purpose };
    } else
      yield {
        cost: site.isSingle(atom) && isTest(parent) && parent.op !== 'lone' ? 1.2 : 0.6,
        edit: site.replace(node, text),
        purpose,
      };
  }
  if (!meet) yield* alongField(site, node, left, right, 0.8);
  // `all c: Class | lone Teacher.Class` names the signature where its variable was meant.
  for (const [sig, other] of [
    [right, left],
    [left, right],
  ]) {
    const local =
      site.kindOf(sig) === 'sig' &&
      site.locals.find((each) => !each.used && isAtom(each) && each.type && overlaps(each.type, site.typeOf(sig)!));
    for (const { name, type } of local && !meet ? site.relations('field') : []) {
      if (!local || type.arity !== 2) continue;
      const isForward = overlaps(join(local.type!, type), site.typeOf(other)!);
      if (!isForward && !overlaps(join(type, local.type!), site.typeOf(other)!)) continue;
      const text = `${isForward ? `${local.name}.${name}` : `${name}.${local.name}`} & ${site.operand(other, Level.intersection + 1)}`;
      yield {
        cost: 0.3,
        edit: site.replace(node, text),
        purpose: `For the atoms of ${site.quote(other)} that \`${name}\` links with \`${local.name}\``,
      };
    }
  }
  if (site.isSingle(right) && !site.isSingle(left) && !meet) yield* alongField(site, node, right, left, 0.9);
  if (parent?.kind === 'binary' && parent.left === node && parent.op.endsWith('in')) {
    const text = `${site.operand(left, Level.arrow + 1)} -> ${site.operand(right, Level.arrow)}`;
    yield { cost: 0.6, edit: site.replace(node, text), purpose: 'For the pair' };
  }
  if (site.scope?.within?.self) return;
  if (meet && site.needsFormula(node)) {
    const [x, y] = [left, right].map((side) => site.operand(side, Level.intersection));
    const why = `A dot follows a field, and ${site.quote(right)} is not one. To relate the two sets, write \`${x} in ${y}\` (all of the first is in the second), \`some ${x} & ${y}\` (they overlap) or \`no ${x} & ${y}\` (they do not).`;
    yield { cost: 1.9, why };
  }
  const fields = site.relations('field');
  const leaving = fields.filter(({ type }) => !isEmpty(join(a, type)));
  const names = [...new Set(leaving.map(({ name }) => `\`${name}\``))].slice(0, MOST_FIELDS_LISTED);
  const arriving = fields.find(({ type }) => type.arity === 2 && !isEmpty(join(type, a)));
  const backwards = arriving && `${arriving.name}.${site.operand(left, Level.join + 1)}`;
  const why = lines(
    names.length > 0
      ? `After ${site.quote(left)}, a dot can be followed by ${listed(names, 'or')}.`
      : backwards
        ? `No field starts at ${printType(a)}. To go backwards along a field, put it before the dot, as in \`${backwards}\`.`
        : 'A dot follows a field, as in `x.field`.',
    meet && 'To take the atoms that are in both sets, use `&`. To say that one is in the other, use `in`.',
  );
  yield { cost: 2, why };
};

/** Readings that drop the first or last column of the wider side. */
function* narrowed(site: Site, node: BinaryExpr, wide: Expr, narrow: Expr): Iterable<Proposal> {
  const [type, wanted] = [site.typeOf(wide)!, site.typeOf(narrow)!];
  // Between two compound expressions, a dropped column is only one of too many readings.
  if (narrow.kind !== 'name' && !site.isSingle(narrow)) return;
  const [asLeft, asRight] = [site.operand(wide, Level.join), site.operand(wide, Level.join + 1)];
  const reading = (cost: number, text: string, purpose: string): Proposal => {
    const edit = site.replace(wide, text);
    return { cost, edit, shown: site.edited(node, edit), purpose };
  };
  const mentioned = new Set(nodesOf(node).map((expr) => site.localOf(expr)));
  const subject = site.quote(wide);
  for (const local of site.locals) {
    // A variable that the comparison already has is a likely start only where it is the whole of the other side.
    if (!isAtom(local) || !local.type || (mentioned.has(local) && site.localOf(narrow) !== local)) continue;
    const cost = mentioned.has(local) ? (wide.kind === 'unary' && wide.op !== '~' ? 0.9 : 1.6) : local.used ? 0.9 : 0.6;
    if (overlaps(join(local.type, type), wanted)) {
      yield reading(cost, `${local.name}.${asRight}`, `To follow ${subject} from \`${local.name}\``);
    }
    if (overlaps(join(type, local.type), wanted)) {
      yield reading(cost + 0.15, `${asLeft}.${local.name}`, `To follow ${subject} backwards from \`${local.name}\``);
    }
  }
  const last = type.arity - 1;
  if (overlaps(project(type, 0, last), wanted)) {
    yield reading(
      1.1,
      `${asLeft}.${columnSig(type, last)}`,
      `For ${last === 1 ? 'the first column of' : 'all but the last column of'} ${subject}`,
    );
  }
  if (overlaps(project(type, 1, type.arity), wanted)) {
    yield reading(
      1.15,
      `${columnSig(type, 0)}.${asRight}`,
      `For ${last === 1 ? 'the second column of' : 'all but the first column of'} ${subject}`,
    );
  }
}

/** `a -> c in r`, where `r` has three columns. */
function* widened(site: Site, node: BinaryExpr, tuple: Expr, relation: Expr): Iterable<Proposal> {
  const type = site.typeOf(relation)!;
  const columns = columnsOf(tuple);
  const texts = columns.map((column) => site.operand(column, Level.arrow + 1));
  const arrow = site.slice(tuple.span).includes(' -> ') ? ' -> ' : '->';
  for (let gap = 0; gap < type.arity; gap++) {
    const fits = columns.every((column, index) => {
      const own = site.typeOf(column);
      return own && overlaps(own, project(type, index < gap ? index : index + 1));
    });
    if (!fits) continue;
    const rest = site.slice({ start: node.opSpan.start, end: node.span.end });
    for (const local of site.locals) {
      if (!isAtom(local) || texts.includes(local.name) || !overlaps(local.type!, project(type, gap))) continue;
      const text = `${texts.toSpliced(gap, 0, local.name).join(arrow)} ${rest}`;
      yield {
        cost: local.used ? 0.8 : 0.5,
        edit: site.replace(node, text),
        purpose: `If the missing column is \`${local.name}\``,
      };
    }
    if (gap === 0 || gap === type.arity - 1) continue;
    const sig = columnSig(type, gap);
    const text = `${node.op === 'in' ? 'some' : 'no'} ${texts.toSpliced(gap, 0, sig).join(arrow)} & ${site.operand(relation, Level.arrow)}`;
    yield { cost: 1.1, edit: site.replace(node, text), purpose: `If the missing column may be any ${sig}` };
  }
}

/** `relation :> kept` and `kept <: relation`, each where the set's type meets that column. */
function restrictions(
  site: Site,
  relation: Expr,
  set: Expr,
  kept: (column: number) => string = () => site.operand(set, Level.join),
): { text: string; verb: 'end' | 'start' }[] {
  const type = site.typeOf(relation)!;
  const whole = site.operand(relation, Level.join);
  return [type.arity - 1, 0]
    .filter((column) => overlaps(project(type, column), site.typeOf(set)!))
    .map((column) =>
      column > 0
        ? { text: `${whole} :> ${kept(column)}`, verb: 'end' }
        : { text: `${kept(0)} <: ${whole}`, verb: 'start' },
    );
}

function* restricted(site: Site, node: BinaryExpr, relation: Expr, set: Expr): Iterable<Proposal> {
  const rest = (column: number): string =>
    `(${columnSig(site.typeOf(relation)!, column)} - ${site.operand(set, Level.union + 1)})`;
  for (const { text, verb } of restrictions(site, relation, set, node.op === '&' ? undefined : rest)) {
    const purpose = `To ${node.op === '&' ? 'keep' : 'leave out'} the tuples that ${verb} in ${site.quote(set)}`;
    yield {
      cost: (verb === 'end' ? 0.7 : 0.75) + (site.isSingle(set) ? 0.3 : 0),
      edit: site.replace(node, text),
      purpose,
    };
  }
}

/** Readings that restrict one of two operands by the other. The one that keeps their order is first. */
function asRestriction(site: Site, node: Expr, first: Expr, second: Expr): { edit: Edit; purpose: string }[] {
  const [set, relation] = site.typeOf(first)?.arity === 1 ? [first, second] : [second, first];
  if (site.typeOf(set)?.arity !== 1 || (site.typeOf(relation)?.arity ?? 1) === 1) return [];
  const ways = restrictions(site, relation, set);
  return (set === first ? ways.reverse() : ways).map(({ text, verb }) => ({
    edit: site.replace(node, text),
    purpose: `For the tuples of ${site.quote(relation)} that ${verb} in ${site.quote(set)}`,
  }));
}

/** `A :> r` and `r <: A` */
const reversedRestriction: Rule = function* (site) {
  const node = site.node && site.parentOf(site.node);
  if (site.code !== 'arity-mismatch' || node?.kind !== 'binary' || (node.op !== '<:' && node.op !== ':>')) return;
  const why = 'The two forms are `set <: relation` and `relation :> set`.';
  for (const [index, each] of asRestriction(site, node, node.left, node.right).entries())
    yield { ...each, cost: 0.4 + index / 10, why, isObvious: true };
};

/** `iden(A)`, `iden[A]` and `iden{A}`, as mathematics writes the identity on a set. */
const identityOnSet: Rule = function* (site) {
  const { tokens } = site;
  for (const [index, word] of tokens.entries()) {
    const [opener, set, closer, next] = word.kind === 'iden' ? tokens.slice(index + 1, index + 5) : [];
    if (!next || set.kind !== 'name' || !/^(\(\)|\[]|\{})$/.test(opener.kind + closer.kind)) continue;
    const range = { start: word.start, end: closer.end };
    if (!touches(range, site.place) || (opener.kind === '[' && site.code !== 'arity-mismatch')) continue;
    const isJoined = /^[.^*~]$/.test(tokens[index - 1]?.kind) || /^[.'[]$/.test(next.kind);
    const text = `${set.text} <: iden`;
    const summary = '`iden` takes no argument: it is the identity on all atoms.';
    const purpose = `For the identity on \`${set.text}\``;
    yield { cost: 0.1, edit: { ...range, text: isJoined ? `(${text})` : text }, summary, at: range, purpose };
    yield { cost: 1.1, summary, at: range, why: `${purpose}, write \`${text}\`.` };
  }
};

/** Of the first join that can never have a result: why, and how the two sides can be joined. */
export function stuckJoinAdvice(site: Site, within: Expr): string | undefined {
  const hasTuples = (expr: Expr): boolean => !isEmpty(site.typeOf(expr) ?? { arity: 1, products: [] });
  const stuck = nodesOf(within)
    .filter(isJoin)
    .find((expr) => site.typeOf(expr) && !hasTuples(expr) && hasTuples(expr.left) && hasTuples(expr.right));
  if (!stuck) return undefined;
  const [left, right] = [stuck.left, stuck.right].map((side) => site.typeOf(side)!);
  const [a, b] = [stuck.left, stuck.right].map((side) => site.operand(side, Level.join + 1));
  const cause = `${site.quote(stuck)} is always empty: a dot matches the last column of ${site.quote(stuck.left)} (${printType(project(left, left.arity - 1))}) with the first column of ${site.quote(stuck.right)} (${printType(project(right, 0))}).`;
  if (!isEmpty(join(right, left))) return `${cause} They match in the other order: \`${b}.${a}\`.`;
  const [relation, set, name, atoms] = left.arity > right.arity ? [left, right, a, b] : [right, left, b, a];
  const isMiddle = relation.arity === 3 && set.arity === 1 && overlaps(project(relation, 1), set);
  if (!isMiddle) return cause;
  const first = site.locals.find((local) => isAtom(local) && local.type && overlaps(local.type, project(relation, 0)));
  return `${cause} \`${atoms}\` belongs to the middle column of \`${name}\`, so join the first column away before it: \`${atoms}.(${first?.name ?? columnSig(relation, 0)}.${name})\`.`;
}

/** For an error that may only follow from such a join. */
export function firstCorrection(site: Site, within: Expr): string | undefined {
  const stuck = stuckJoinAdvice(site, within);
  return stuck && `Correct this first: ${stuck}`;
}

/** For unequal sides where no one edit is likely. */
function columnAdvice(site: Site, node: BinaryExpr, wide: Expr, narrow: Expr): string {
  const cause = firstCorrection(site, node);
  if (cause) return cause;
  const [type, wanted] = [site.typeOf(wide)!, site.typeOf(narrow)!];
  const [relation, other] = [site.operand(wide, Level.join + 1), site.operand(narrow, Level.arrow + 1)];
  const columns = Array.from({ length: type.arity }, (_, column) => columnSig(type, column));
  const pattern = `For ${site.quote(narrow)} to be compared with ${site.quote(wide)}, it needs the columns ${columns.join(' -> ')}, in that order.`;
  const parts =
    wanted.arity === 1 && type.arity <= 3
      ? columns.flatMap((_, column) => {
          if (!overlaps(project(type, column), wanted)) return [];
          const fromLeft = columns
            .slice(0, column)
            .reduce((text, sig) => `${sig}.${/^[\w^*~]+$|^\(.*\)$/.test(text) ? text : `(${text})`}`, relation);
          const text = [fromLeft, ...columns.slice(column + 1).reverse()].join('.');
          return `\`${text}\` for its ${['first', 'second', 'third'][column]} column`;
        })
      : [];
  if (parts.length === 0 || other.length + relation.length > 60)
    return `${pattern} Add the missing ones with \`->\`, or take some away from the other side with a join, as in \`x.r\`.`;
  return `Take one column of ${site.quote(wide)} with a join: ${listed(parts, 'or')}.\nOr, to compare whole tuples, give the other side the columns ${columns.join(' -> ')}.`;
}

const unequalArities: Rule = function* (site) {
  if (site.code !== 'arity-mismatch') return;
  const node = site.path.findLast(
    (expr) =>
      expr.kind === 'binary' &&
      expr.op !== '.' &&
      site.typeOf(expr.left) &&
      site.typeOf(expr.right) &&
      site.typeOf(expr.left)!.arity !== site.typeOf(expr.right)!.arity,
  );
  if (node?.kind !== 'binary' || node.op === '<:' || node.op === ':>') return;
  const [wide, narrow] = [node.left, node.right].sort((a, b) => site.typeOf(b)!.arity - site.typeOf(a)!.arity);
  const [wider, narrower] = [site.typeOf(wide)!, site.typeOf(narrow)!];
  for (const arrow of nodesOf(node)) {
    if (arrow.kind !== 'arrow' || ![arrow.left, arrow.right].some((side) => site.kindOf(side) === 'field')) continue;
    const why = '`->` adds columns. To follow a field, use a dot.';
    const edit = site.replace(
      arrow,
      `${site.operand(arrow.left, Level.join)}.${site.operand(arrow.right, Level.join + 1)}`,
    );
    yield { cost: 0.5, edit, shown: site.edited(node, edit), why, purpose: 'For the join' };
    const [kept] = asRestriction(site, arrow, arrow.left, arrow.right);
    if (!kept) continue;
    yield { ...kept, cost: 0.6, shown: site.edited(node, kept.edit), why: '`->` adds columns.' };
    yield { cost: 1.9, why: `${why} ${kept.purpose}, write \`${kept.edit.text}\`.` };
  }
  yield { cost: 2, why: columnAdvice(site, node, wide, narrow) };
  if (isEmpty(narrower) || isEmpty(wider)) return;
  const isInclusion = node.op === 'in' || node.op === '!in';
  if (isInclusion && wide === node.left && wide.kind === 'arrow' && narrower.arity === 1) {
    const rest = site.slice({ start: node.opSpan.start, end: node.span.end });
    const why = `${site.quote(wide)} is a tuple, and ${site.quote(narrow)} has only single atoms. Name the atom that you mean.`;
    for (const [index, column] of columnsOf(wide).reverse().entries()) {
      const edit = site.replace(node, `${site.operand(column, Level.shift)} ${rest}`);
      yield { cost: 0.6 + index / 10, edit, why, purpose: `To say it of ${site.quote(column)}` };
    }
    yield { cost: 2, why };
    return;
  }
  if (narrower.arity === 1 && wide.kind !== 'arrow' && (node.op === '&' || (node.op === '-' && wide === node.left))) {
    yield* restricted(site, node, wide, narrow);
  }
  if (wider.arity !== narrower.arity + 1 || wide.kind === 'arrow') return;
  if (isInclusion && narrow === node.left && narrow.kind === 'arrow') yield* widened(site, node, narrow, wide);
  yield* narrowed(site, node, wide, narrow);
};

const CLOSURES: Record<string, string> = { '^': 'one or more steps', '*': 'zero or more steps' };

const misplacedClosure: Rule = function* (site) {
  const { node } = site;
  const type = node?.kind === 'unary' ? site.typeOf(node.operand) : undefined;
  if (site.code !== 'not-binary' || node?.kind !== 'unary' || !type || isEmpty(type)) return;
  const { op, operand } = node;
  const parent = site.parentOf(node);
  const whole = isJoin(operand) ? node : isJoin(parent) && parent.left === node ? parent : undefined;
  if (whole && type.arity === 1) {
    const [start, step] = isJoin(operand) ? [operand.left, operand.right] : [operand, (parent as BinaryExpr).right];
    const why = `\`${op}\` goes directly before the relation that it applies to.`;
    const how = op === '~' ? `backwards along ${site.quote(step)}` : `${CLOSURES[op]} along ${site.quote(step)}`;
    const text = `${site.operand(start, Level.join)}.${op}${site.operand(step, Level.closure)}`;
    yield { cost: 0.5, edit: site.replace(whole, text), why, purpose: `To go from ${site.quote(start)} ${how}` };
    if (whole === parent) {
      const edit = site.replace(
        whole,
        `${op}(${site.operand(start, Level.join)}.${site.operand(step, Level.join + 1)})`,
      );
      yield { cost: 0.6, edit, why: `\`${op}\` binds tighter than the dot.`, purpose: 'To apply it to the whole join' };
    }
  }
  if (type.arity === 1 && isJoin(parent) && parent.right === node) {
    const text = `${op}${site.operand(parent.left, Level.closure)}.${site.operand(operand, Level.join + 1)}`;
    const why = `\`${op}\` goes directly before the relation that it applies to.`;
    yield { cost: 0.5, edit: site.replace(parent, text), why, purpose: `To apply it to ${site.quote(parent.left)}` };
  }
  if (type.arity === 1 && op !== '~') {
    const steps = site
      .relations('field')
      .filter((field) => field.type.arity === 2 && overlaps(project(field.type, 0), project(field.type, 1)));
    const forms = steps.slice(0, MOST_FIELDS_LISTED).map(({ name }) => `\`x.${op}${name}\``);
    const why = `\`${op}\` repeats the steps of a relation, so it goes directly before a field and not before a set`;
    yield {
      cost: 2,
      why:
        forms.length > 0
          ? `${why}: ${listed(forms, 'or')} is all that \`x\` reaches in ${CLOSURES[op]}.`
          : `${why}. Remove it, or apply it to a relation from a signature to itself.`,
    };
  }
  if (type.arity !== 3) return;
  const relation = site.operand(operand, Level.join + 1);
  const sigs = [0, 1, 2].map((column) => columnSig(type, column));
  const taken = new Set([...site.locals, ...site.symbols].map(({ name }) => name));
  const [a, b] = [...'abxyuv'].filter((name) => !taken.has(name));
  const forms = [
    {
      fits: overlaps(project(type, 0), project(type, 2)),
      text: `{ ${a}, ${b}: ${sigs[0]} | some ${a}.${relation}.${b} }`,
      dropped: 1,
    },
    { fits: overlaps(project(type, 0), project(type, 1)), text: `(${relation}.${sigs[2]})`, dropped: 2 },
    { fits: overlaps(project(type, 1), project(type, 2)), text: `(${sigs[0]}.${relation})`, dropped: 0 },
  ].filter(({ fits }) => fits);
  const purposeOf = (dropped: number): string =>
    `To drop the ${['first', 'middle', 'last'][dropped]} column (${sigs[dropped]})`;
  for (const { text, dropped } of forms)
    yield { cost: 0.8, edit: site.replace(node, op + text), purpose: purposeOf(dropped) };
  const why =
    forms.length > 0
      ? `${purposeOf(forms[0].dropped)}, write \`${op}${forms[0].text}\`. The result relates ${printType(project(type, forms[0].dropped === 0 ? 1 : 0))} to itself, so use it as you would a field with two columns.`
      : op === '~'
        ? `Join one column away first, as in \`~(${relation}.${sigs[2]})\` or \`~(${sigs[0]}.${relation})\`. To go backwards from \`x\`, write \`${relation}.x\`.`
        : 'A closure repeats a step, so it needs a relation from a signature to itself.';
  yield { cost: 2, why };
};

/** `s.^next` where `next` is a function of one atom. */
const closureOfFunction: Rule = function* (site) {
  const { node } = site;
  const parent = node && site.parentOf(node);
  if (site.code !== 'wrong-arguments' || node?.kind !== 'name' || parent?.kind !== 'unary') return;
  const [candidate] = site.trial.inferred.get(node)?.value.candidates ?? [];
  const inputs = candidate?.state === 'call' ? candidate.call.header.inputs : [];
  if (inputs.length === 0 || inputs.length > 2 || !'^*~'.includes(parent.op)) return;
  const sig = columnSig(inputs[0].type, 0);
  const text = `{ a, b: ${sig} | ${inputs.length === 1 ? `b in ${node.text}[a]` : `${node.text}[a, b]`} }`;
  const summary = `\`${parent.op}\` needs a relation, but \`${node.text}\` takes arguments, so it is not one.`;
  yield { cost: 0.5, edit: site.replace(node, text), summary, purpose: 'For the relation that it describes' };
};

/** `c -> s in r`, where every `r` goes the other way. */
const reversedPair: Rule = function* (site) {
  const comparison = site.path.findLast((expr) => expr.kind === 'binary' && expr.op.endsWith('in'));
  if (site.code !== 'ambiguous-name' || comparison?.kind !== 'binary' || comparison.left.kind !== 'arrow') return;
  const { left: pair, right: relation } = comparison;
  const [type, wanted] = [site.typeOf(pair), site.typeOf(relation)];
  if (!type || !wanted || overlaps(type, wanted)) return;
  const summary = `No ${site.quote(relation)} fits here: ${site.quote(pair)} is ${printType(type)}, but ${site.quote(relation)} is ${listed(printType(wanted).split(' + '), 'or')}.`;
  const text = columnsOf(pair)
    .reverse()
    .map((column) => site.operand(column, Level.arrow + 1))
    .join(' -> ');
  yield { cost: 0, edit: site.replace(pair, text), summary, purpose: 'The tuple is the wrong way around. To turn it' };
  yield { cost: 2, summary };
};

/** In a signature's fact a field means `this.field`, so one of the fields at the error, or all, may need `@`. */
const implicitThis: Rule = function* (site) {
  const within = site.scope?.within;
  const formula = site.path.findLast((expr) => site.needsFormula(expr));
  if (!within?.self || !formula || !['arity-mismatch', 'join-of-sets', 'not-binary'].includes(site.code)) return;
  const isField = (expr: Expr): boolean => expr.kind === 'name' && !expr.at && site.kindOf(expr) === 'field';
  const near = nodesOf(site.node!)
    .filter(isField)
    .sort((a, b) => b.span.start - a.span.start);
  for (const [index, fields] of [...near.map((field) => [field]), nodesOf(formula).filter(isField)].entries()) {
    if (fields.length === 0) return;
    const edit = site.combine(fields.map(({ span: { start } }) => ({ start, end: start, text: '@' })));
    const name = site.slice(fields[0].span);
    const why = `Inside the signature ${within.sig.name}, \`${name}\` already means \`this.${name}\`.`;
    yield { cost: index * 0.8 - 2, edit, shown: site.edited(formula, edit), why, purpose: 'For the whole field' };
  }
};

export const RELATION_RULES: readonly Rule[] = [
  joinOfSets,
  unequalArities,
  reversedRestriction,
  identityOnSet,
  misplacedClosure,
  closureOfFunction,
  reversedPair,
  implicitThis,
];
