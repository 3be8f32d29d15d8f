// Fixes for quantifiers that lack a variable or a set, or whose set is of the wrong kind.
import { Level } from '../../syntax/precedence.js';
import type { Token, TokenKind } from '../../syntax/token.js';
import type { SigParagraph } from '../../syntax/tree.js';
import { lines, listed, quoteCode } from '../../util/wording.js';
import { phrase } from '../advice/wording.js';
import { AMOUNTS } from './formulas.js';
import { alongField, columnSig, firstCorrection } from './relations.js';
import { nodesOf, type Rule, type Site } from './site.js';

const QUANTIFIERS: readonly TokenKind[] = ['all', 'some', 'no', 'one', 'lone'];
const MOST_SIGS = 12;

interface Domain {
  readonly sig: string;
  readonly cost: number;
  /** It has the variable's initial, or is the model's only signature at the top level. */
  readonly isLikely: boolean;
}

const topLevelSigs = ({ paragraphs }: Site): string[] =>
  paragraphs.flatMap((each) => (each.kind === 'sig' && !each.parents ? each.names.map(({ text }) => text) : []));

/** The signatures that a variable may range over, the likeliest first. */
export function sigsFor(site: Site, variable: string): Domain[] {
  const hasOneTop = topLevelSigs(site).length === 1;
  const sigs = site.paragraphs.flatMap((paragraph) => {
    if (paragraph.kind !== 'sig' || paragraph.multiplicity === 'one') return [];
    return paragraph.names.map(({ text: sig }) => {
      const isLikely = sig[0].toLowerCase() === variable[0].toLowerCase() || (hasOneTop && !paragraph.parents);
      return { sig, isLikely, cost: (isLikely ? 0 : 1.6) + (paragraph.parents ? 0.8 : 0) };
    });
  });
  return sigs.sort((a, b) => a.cost - b.cost).slice(0, MOST_SIGS);
}

const isVariable = (token: Token | undefined): boolean => token?.kind === 'name' && /^\p{Ll}/u.test(token.text);

/** `all x | …` and `all x: x in A` name no set. */
const missingSet: Rule = function* (site) {
  if (site.trial.syntaxErrors.length === 0) return;
  const { tokens } = site;
  const from = site.tokenFrom(site.place.start);
  const head = tokens.findLastIndex(({ kind }, index) => index <= from && QUANTIFIERS.includes(kind));
  const first = head + (tokens[head + 1]?.kind === 'disj' ? 2 : 1);
  if (head < 0 || !isVariable(tokens[first])) return;
  let last = first;
  while (tokens[last + 1].kind === ',' && isVariable(tokens[last + 2])) last += 2;
  const names = tokens.slice(first, last + 1).map(({ text }) => text);
  const after = tokens[last + 1];
  if (from > last || !(after.kind === '|' || (after.kind === ':' && names.includes(tokens[last + 2].text)))) return;
  const start = site.slice({ start: tokens[head].start, end: tokens[last].end });
  const summary = `\`${start}\` does not say which set \`${tokens[last].text}\` ranges over.`;
  const why = `A quantifier has a variable, a set and a formula: \`${start}: A | …\`.`;
  for (const { sig, cost } of sigsFor(site, names[0])) {
    const edit = { start: tokens[last].end, end: after.end, text: `: ${sig} |` };
    const purpose = `For the atoms of ${sig}`;
    yield { cost: cost / 2, edit, shown: `${start}: ${sig} | …`, summary, why, purpose, isGuess: true };
  }
  yield { cost: 2, summary, why };
};

/** For a quantifier with no body: examples in the model's own words. */
const missingBody: Rule = function* (site) {
  if (site.code !== 'missing-body') return;
  const { tokens } = site;
  const end = site.tokenFrom(site.place.end);
  const colon = tokens.findLastIndex(({ kind }, index) => index < end && kind === ':');
  const [variable, set] = [tokens[colon - 1], tokens[colon + 1]];
  const sigs = site.paragraphs.filter((paragraph) => paragraph.kind === 'sig');
  const named = (name: string | undefined): SigParagraph | undefined =>
    sigs.find(({ names }) => names.some(({ text }) => text === name));
  const sig = named(set?.text);
  if (!sig || !['|', '}', ')', 'end'].includes(tokens[colon + 2].kind)) return;
  const field = [sig, named(sig.parents?.names[0].text)].flatMap((each) => each?.fields ?? [])[0]?.names[0].text;
  const subset = sigs.find(({ parents }) => parents?.names[0].text === set.text)?.names[0].text;
  const examples = [
    field && `\`some ${variable.text}.${field}\``,
    subset && `\`${variable.text} in ${subset}\``,
  ].filter((text) => text !== undefined);
  const start =
    tokens[colon + 2].kind === '|'
      ? 'The formula after the `|` is missing. Write there'
      : `After \`${set.text}\`, add \`|\` and then`;
  yield {
    cost: 2,
    why: `${start} what must be true of \`${variable.text}\`${examples.length > 0 ? `, for example ${listed(examples, 'or')}` : ''}.`,
  };
};

/** The index of the token that ends the expression which starts at an index, where no formula is inside it. */
function endOfSet(tokens: readonly Token[], from: number): number | undefined {
  for (let index = from, depth = 0; index < tokens.length; index++) {
    const { kind } = tokens[index];
    if (depth === 0 && /^([})]|end|and|or|implies|iff)$/.test(kind)) return index > from ? index : undefined;
    if (!/^(name|univ|iden|->|<:|:>|[-+&.^*~'()[\]])$/.test(kind)) return undefined;
    depth += Number(kind === '(') - Number(kind === ')');
  }
  return undefined;
}

/** `all A`, by analogy with `some A`: everything is in it. */
const allOfSet: Rule = function* (site) {
  const { tokens } = site;
  const at = site.tokenFrom(site.place.start);
  const end = site.code === 'missing-variable' && tokens[at].kind === 'all' && endOfSet(tokens, at + 1);
  if (!end || /^(in|=|!=)$/.test(tokens[at - 1]?.kind)) return;
  const set = site.slice({ start: tokens[at + 1].start, end: tokens[end - 1].end });
  const why = `To say something of each element, give it a name: ${quoteCode(`all x: ${set} | …`)}.`;
  for (const sig of topLevelSigs(site).slice(0, MOST_SIGS)) {
    const edit = { start: tokens[at].start, end: tokens[end - 1].end, text: `${sig} in ${set}` };
    yield { cost: 1, edit, why, purpose: `To say that every ${sig} is in ${quoteCode(set)}`, isGuess: true };
  }
};

/** `one s: A` with no bar and no body only counts. */
const countOnly: Rule = function* (site) {
  const { tokens } = site;
  const at = site.tokenFrom(site.place.start);
  const word = tokens[at].kind;
  if (site.code !== 'missing-body' || !Object.hasOwn(AMOUNTS, word) || tokens[at + 2].kind !== ':') return;
  const end = endOfSet(tokens, at + 3);
  if (!end) return;
  const set = tokens.slice(at + 3, end);
  // Where an outer variable would stay unused, the formula is only unfinished.
  const outer = tokens.filter((token, index) => index < at && isVariable(token) && tokens[index + 1].kind === ':');
  if (!outer.every(({ text }) => set.some((token) => token.text === text))) return;
  const text = site.slice({ start: set[0].start, end: tokens[end - 1].end });
  yield {
    cost: 1,
    edit: { start: tokens[at].start, end: tokens[end - 1].end, text: `${word} ${text}` },
    why: `To say something of \`${tokens[at + 1].text}\`, add \`|\` and a formula.`,
    purpose: `To say only that ${quoteCode(text)} has ${AMOUNTS[word as keyof typeof AMOUNTS]}`,
    isGuess: true,
  };
};

/** `all : A | … x …` names no variable. */
const missingVariable: Rule = function* (site) {
  const { tokens } = site;
  const colon = site.tokenFrom(site.place.start);
  if (site.code !== 'missing-variable' || tokens[colon].kind !== ':') return;
  for (const { text } of tokens.slice(colon).filter((token) => isVariable(token) && token.text.length < 3)) {
    const edit = { start: tokens[colon - 1].end, end: tokens[colon].start, text: ` ${text}` };
    const shown = `${tokens[colon - 1].text} ${text}: …`;
    yield { cost: 1, edit, shown, purpose: `To declare \`${text}\`, which the body uses`, isGuess: true };
  }
};

/** `… implies not in A` has lost its subject. */
const missingSubject: Rule = function* (site) {
  const { tokens } = site;
  const at = site.tokenFrom(site.place.start);
  const operator = tokens[at].kind === 'not' ? at + 1 : at;
  if (site.code !== 'missing-operand' || tokens[operator]?.kind !== 'in') return;
  const declared = tokens.filter(
    (token, index) => index < at && isVariable(token) && /^[:,]$/.test(tokens[index + 1].kind),
  );
  const rest = site.slice({ start: tokens[at].start, end: tokens[operator + 1].end });
  for (const { text } of declared.reverse()) {
    const { start } = tokens[at];
    const edit = { start, end: start, text: `${text} ` };
    yield { cost: 1, edit, shown: `${text} ${rest}`, purpose: `To say it of \`${text}\``, isGuess: true };
  }
};

/** `all s: Ship not in Tug | …` */
const conditionInBound: Rule = function* (site) {
  const { node } = site;
  const parent = node && site.parentOf(node);
  const decl = parent && 'decls' in parent ? parent.decls.find(({ bound }) => bound === node) : undefined;
  if (site.code !== 'not-a-set' || !decl || node?.kind !== 'binary') return;
  const summary = `After the colon comes a set, but ${site.quote(node)} is a formula.`;
  const why = 'A condition belongs after the `|`.';
  if (node.op === 'in' || node.op === '!in' || node.op === '!=') {
    const [op, level] = node.op === 'in' ? ['&', Level.intersection] : ['-', Level.union];
    const text = `${site.operand(node.left, level)} ${op} ${site.operand(node.right, level + 1)}`;
    const purpose = `For the atoms of ${site.quote(node.left)} that are ${op === '&' ? '' : 'not '}in ${site.quote(node.right)}`;
    const shown = site.slice({ start: decl.span.start, end: node.span.start }) + text;
    yield { cost: 0.5, edit: site.replace(node, text), shown, summary, why, purpose };
  }
  yield { cost: 2, summary, why };
};

/** `all f: File and f in Trash | …` */
const connectiveInBound: Rule = function* (site) {
  const bound = site.node && site.parentOf(site.node);
  const binder = bound && site.parentOf(bound);
  if (site.code !== 'not-a-formula' || bound?.kind !== 'binary' || bound.left !== site.node) return;
  if (binder?.kind !== 'quantified' || binder.decls.at(-1)?.bound !== bound) return;
  const summary = `After the colon comes just a set, but here ${quoteCode(site.slice(bound.opSpan))} adds a condition to it.`;
  const why = 'A condition belongs after the `|`.';
  const bar = site.tokens[site.tokenFrom(bound.span.end)];
  const word = binder.quantifier === 'all' ? 'implies' : 'and';
  if (bar.kind === '|') {
    const level = word === 'and' ? Level.and : Level.implies + 1;
    const body = `${site.operand(bound.right, level)} ${word} ${site.operand(binder.body, level)}`;
    const edit = { start: bound.opSpan.start, end: binder.span.end, text: `| ${body}` };
    const purpose = 'To speak only of the atoms that meet the condition';
    yield { cost: 0, edit, shown: site.edited(binder, edit), summary, why, purpose };
  }
  yield { cost: 0.1, summary, why };
};

/** A variable that is declared over a relation causes errors where it is used as an atom. */
const relationAsBound: Rule = function* (site) {
  if (!site.node || !['arity-mismatch', 'join-of-sets', 'not-binary', 'not-a-formula'].includes(site.code)) return;
  const decls = site.path.flatMap((expr) => (expr.kind === 'quantified' ? expr.decls : []));
  for (const expr of nodesOf(site.node)) {
    const local = site.localOf(expr);
    const decl = local && decls.find(({ span }) => span.start === local.head.start);
    const type = local?.type;
    if (site.code === 'not-a-formula' && site.node.kind !== 'arrow') return;
    if (!decl || !type || type.arity === 1 || decl.bound.kind === 'unary') continue;
    const { bound } = decl;
    const what = site.kindOf(bound) === 'field' ? `is a field, ${phrase(type)}` : `is ${phrase(type)}`;
    const summary = `\`${local.name}\` ranges over ${type.arity === 2 ? 'pairs' : 'tuples'} and not over atoms, because ${site.quote(bound)} ${what}.`;
    const shared = { summary, at: bound.span };
    const head = site.slice({ start: decl.span.start, end: bound.span.start });
    const sigs = Array.from({ length: type.arity }, (_, column) => columnSig(type, column));
    const alike = bound.kind === 'name' && sigs.find((sig) => bound.text.toLowerCase().startsWith(sig.toLowerCase()));
    for (const sig of bound.kind === 'name' ? sigs : []) {
      const purpose = `For the atoms of ${sig}`;
      yield { ...shared, cost: sig === alike ? -1.5 : 0.5, edit: site.replace(bound, sig), shown: head + sig, purpose };
    }
    if (bound.kind === 'arrow' && type.arity === 2) {
      const [atom, set] = site.isSingle(bound.left) ? [bound.left, bound.right] : [bound.right, bound.left];
      for (const each of site.isSingle(atom) ? alongField(site, bound, atom, set, 0.1) : [])
        yield { ...each, ...shared, shown: head + each.edit!.text };
    } else if (type.arity === 2 && type.products.length > 0 && !alike) {
      const relation = site.operand(bound, Level.join + 1);
      const choices = [
        ['first', `${relation}.${sigs[1]}`],
        ['second', `${sigs[0]}.${relation}`],
      ];
      // A field is named after what it leads to.
      for (const [column, text] of bound.kind === 'name' ? choices.reverse() : choices) {
        const purpose = `For the atoms in its ${column} column`;
        yield { ...shared, cost: 0.4, edit: site.replace(bound, text), shown: head + text, purpose };
      }
    }
    const why = lines(
      firstCorrection(site, bound),
      alike
        ? `For the atoms of the signature ${alike}, write \`${head}${alike}\`.`
        : 'After the colon, write a set with one column, such as a signature or a join like `x.field`.',
    );
    yield { ...shared, cost: 0.55, why };
    return;
  }
};

export const QUANTIFIER_RULES: readonly Rule[] = [
  missingSet,
  missingBody,
  countOnly,
  allOfSet,
  missingVariable,
  missingSubject,
  conditionInBound,
  connectiveInBound,
  relationAsBound,
];
