// Fixes for names: those that cannot be found, and those that are spelt much like the one that would fit.
import { Level } from '../../syntax/precedence.js';
import { editDistance } from '../../syntax/spelling.js';
import type { Expr, NameExpr, QuantifiedExpr, LetExpr } from '../../syntax/tree.js';
import { lines, listed } from '../../util/wording.js';
import { isKnownElsewhere } from '../advice/unknown-name.js';
import { nounOf, phrase } from '../advice/wording.js';
import type { Symbol } from '../names/symbols.js';
import { sigsFor } from './quantifiers.js';
import { nodesOf, type Proposal, type Rule, type Site } from './site.js';
import { encloses, type Edit } from './trial.js';

const MOST_LISTED = 8;
const LONGEST_NAME = 80;

const KEYWORDS = (
  'no some lone one all not and or implies iff else in let disj none univ iden this Int String ' +
  'always eventually after before historically once until since releases triggered'
).split(' ');

const quoted = (names: readonly string[], conjunction?: 'or'): string =>
  listed(
    [...new Set(names)].slice(0, MOST_LISTED).map((name) => `\`${name}\``),
    conjunction,
  );

const stem = (word: string): string => word.replace(/(?<=..)(ies|es|s|e|y)$/, '');
const looksLikeVariable = (name: string): boolean => /^\p{Ll}{1,2}\d*$/u.test(name);

const likelySig = (site: Site, variable: string): string | undefined =>
  sigsFor(site, variable).find(({ isLikely }) => isLikely)?.sig;

/** How unlikely it is that one was written for the other. Nothing where they are not alike. */
function spellingCost(written: string, meant: string): number | undefined {
  if (written === meant || written.length > LONGEST_NAME) return undefined;
  const [a, b] = [written.toLowerCase(), meant.toLowerCase()];
  const caseCost = written[0] !== meant[0] && a[0] === b[0] ? 0.2 : 0;
  if (a === b) return 0.3;
  if (a.length > 3 && stem(a) === stem(b)) return 0.4 + caseCost;
  const reach = Math.min(3, Math.floor(a.length / 3));
  const distance = Math.abs(a.length - b.length) > reach ? Infinity : editDistance(a, b, reach);
  return distance <= reach ? 0.3 + 0.3 * distance + caseCost : undefined;
}

function unknownName({ code, node }: Site): NameExpr | undefined {
  return code === 'unknown-name' && node?.kind === 'name' && !/[/$]/.test(node.text) ? node : undefined;
}

/** Whether the rules here speak for the name, in place of the checker's guess from its spelling alone. */
export function isRespelt(site: Site): boolean {
  const name = unknownName(site);
  const scope = site.scope;
  if (!name || !scope || scope.job.session.names.hidden(name.text).length > 0) return false;
  const lower = name.text.toLowerCase();
  const known = [...site.locals, ...site.symbols].map((each) => each.name);
  return (
    !isKnownElsewhere(name) ||
    [...known, ...KEYWORDS].some((each) => each !== name.text && each.toLowerCase() === lower)
  );
}

/** Each place in the paragraph where the name cannot be found. */
function usesOf(site: Site, { text }: Pick<NameExpr, 'text'>): NameExpr[] {
  const isSame = (expr: Expr): expr is NameExpr => expr.kind === 'name' && expr.text === text && !site.localOf(expr);
  return nodesOf(site.paragraph ?? site.path[0]).filter(isSame);
}

function renaming(site: Site, name: NameExpr, text: string): Edit {
  return site.combine(usesOf(site, name).map(({ at, span }) => ({ ...span, text: at ? `@${text}` : text })));
}

function endedBinder(site: Site, { text, span }: NameExpr): QuantifiedExpr | LetExpr | undefined {
  const binds = (expr: Expr): expr is QuantifiedExpr | LetExpr =>
    expr.kind === 'quantified'
      ? expr.decls.some(({ names }) => names.some((name) => name.text === text))
      : expr.kind === 'let' && expr.bindings.some(({ name }) => name.text === text);
  const ended = nodesOf(site.path[0]).filter((expr) => expr.span.end <= span.start);
  return ended.filter(binds).sort((a, b) => b.span.end - a.span.end)[0];
}

const misspelt: Rule = function* (site) {
  const name = isRespelt(site) && unknownName(site);
  if (!name || endedBinder(site, name)) return;
  const { text } = name;
  const isBody = site.scope?.place === 'body';
  const isUsable = ({ kind, name: meant }: Symbol): boolean =>
    kind === 'sig'
      ? !looksLikeVariable(text) || meant.length > 2
      : kind !== 'assert' && (isBody || /^\p{Ll}/u.test(text));
  const own = site.symbols.filter((symbol) => isUsable(symbol) && !symbol.span.source.library);
  const ownNames = [...site.locals, ...own].map((each) => each.name);
  const others = [...site.symbols.filter(({ span }) => span.source.library).map((each) => each.name), ...KEYWORDS];
  const near = [...new Set([...ownNames, ...others])].flatMap((meant) => {
    const isOwn = ownNames.includes(meant);
    // A name with a capital was meant for a signature, unless only its case is wrong.
    const isRuledOut = !isOwn && /^\p{Lu}/u.test(text) && /^\p{Ll}/u.test(meant) && meant !== text.toLowerCase();
    const isShortFor = isOwn && text.length > 1 && meant.length > 3 && meant.startsWith(text);
    const cost = isRuledOut ? undefined : (spellingCost(text, meant) ?? (isShortFor ? 1.3 : undefined));
    return cost === undefined ? [] : { meant, cost: cost + (isOwn ? 0 : 0.8) };
  });
  near.sort((a, b) => a.cost - b.cost);
  const parent = site.parentOf(name);
  const isStep = parent?.kind === 'unary' ? '^*~'.includes(parent.op) : parent?.kind === 'binary' && parent.op === '.';
  const isCapital = /^\p{Lu}/u.test(text);
  // After a dot, a name in lower case is meant as a field, even where a signature is spelt much like it.
  const isField = !isCapital && site.text[name.span.start - 1] === '.';
  const isPlausible = (meant: string): boolean =>
    ownNames.includes(meant) && !(isField && own.some((each) => each.name === meant && each.kind === 'sig'));
  for (const { meant, cost } of near) {
    const isKeyword = KEYWORDS.includes(meant) && meant === text.toLowerCase();
    const why = isKeyword ? 'Keywords are written in lower case.' : undefined;
    yield {
      cost: isKeyword ? 0.3 : cost,
      edit: renaming(site, name, meant),
      shown: meant,
      why,
      isSpelling: true,
      isObvious: cost < 1.4 && isPlausible(meant),
    };
  }

  const variables = site.locals.filter((local) => local.name !== 'this');
  const inScope =
    variables.length > 0 && `The variables in scope are ${quoted(variables.map((each) => each.name).reverse())}.`;
  const listing = variables.length === 1 ? `The only variable in scope is \`${variables[0].name}\`.` : inScope;
  const isVariable = looksLikeVariable(text) ? !(isStep && parent?.kind === 'unary') : !isStep && !isCapital;
  if (isVariable) {
    for (const { name: meant, used } of variables) {
      const isClose = text.length > 1 && editDistance(text, meant, 1) === 1;
      if (/^\p{Lu}./u.test(meant)) continue;
      if (used && !isClose) {
        const formula = site.path.findLast((expr) => site.needsFormula(expr));
        const isBeside = formula && nodesOf(formula).some((expr) => expr.kind === 'name' && expr.text === meant);
        const edit = renaming(site, name, meant);
        if (!isBeside && looksLikeVariable(text))
          yield { cost: 1.8, edit, shown: meant, why: listing || undefined, isGuess: true };
        continue;
      }
      const why = used ? listing || undefined : `\`${meant}\` is declared, and never used.`;
      yield {
        cost: used ? 1.2 : isClose ? 0.8 : 1,
        edit: renaming(site, name, meant),
        shown: meant,
        why,
        isGuess: !isClose && !meant.startsWith(text),
      };
    }
  }

  const [fields, sigs] = [site.relations('field'), site.relations('sig')];
  if (!isVariable && !isCapital && fields.length <= MOST_LISTED && parent) {
    const why = `No signature has a field named \`${text}\`.`;
    for (const field of fields) {
      const edit = renaming(site, name, field.name);
      const shown = site.edited(parent, { ...name.span, text: field.name });
      yield {
        cost: 2.2,
        edit,
        shown,
        why,
        purpose: `If you mean the field \`${field.name}\`, whose type fits here`,
        isGuess: fields.length > 1,
        isObvious: fields.length === 1,
      };
    }
  }

  const alike = near.filter(({ meant, cost }) => isPlausible(meant) && cost <= near[0].cost + 0.35).slice(0, 3);
  const described = alike.map(({ meant }) => {
    const [symbol, field] = [own.find((each) => each.name === meant), fields.find((each) => each.name === meant)];
    return `\`${meant}\` (${field ? `a field, ${phrase(field.type)}` : symbol ? nounOf(symbol) : 'a variable'})`;
  });
  const choices = isCapital || (alike.length > 0 && !isStep) ? sigs : fields;
  const noun = choices === sigs ? 'signature' : 'field';
  const existing =
    choices.length > 0 &&
    choices.length <= MOST_LISTED &&
    `The model's ${choices.length > 1 ? `${noun}s are` : `only ${noun} is`} ${quoted(choices.map((each) => each.name))}.`;
  let why: string;
  if (alike.length > 0) {
    why =
      near[0].cost < 0.65 && alike.length === 1 && /^\p{Lu}/u.test(alike[0].meant) === isCapital
        ? `You probably mean ${described[0]}.`
        : lines(existing, `The nearest name is ${listed(described, 'or')}.`);
  } else if (
    parent?.kind === 'box' && parent.target === name
      ? site.needsFormula(parent)
      : site.needsFormula(name) && text.length > 2 && !isCapital
  ) {
    why = `If it is a predicate, declare it: \`pred ${text}${parent?.kind === 'box' ? '[…]' : ''} { … }\`.`;
  } else if (isVariable) {
    const declaration = `${text}: ${likelySig(site, text) ?? 'A'}`;
    why = lines(
      `A variable must be declared before it is used, as in \`all ${declaration} | …\` or \`some ${declaration} | …\`.`,
      listing,
    );
  } else if (isCapital) {
    why = lines(existing, `If it is a new signature, declare it: \`sig ${text} {}\`.`);
  } else {
    why = lines(
      existing,
      fields.length !== 1 && `If it is a new field, declare it between a signature's braces: \`sig A { ${text}: B }\`.`,
    );
  }
  yield { cost: 3, why };
};

/** `all Ship: s` has the set and the variable the wrong way around. */
const reversedDeclaration: Rule = function* (site) {
  const name = unknownName(site);
  if (!name) return;
  const sigs = new Set(site.relations('sig').map((sig) => sig.name));
  const reversed = nodesOf(site.path[0])
    .flatMap((expr) => ('decls' in expr ? expr.decls : []))
    .filter(({ names }) => names.length === 1 && sigs.has(names[0].text))
    .filter(({ bound }) => bound.kind === 'name' && !sigs.has(bound.text));
  const edits = reversed.map(({ names: [sig], bound }) => ({
    start: sig.span.start,
    end: bound.span.end,
    text: `${site.slice(bound.span)}: ${sig.text}`,
  }));
  const own = edits.find(({ text }) => text.startsWith(`${name.text}:`));
  if (!own) return;
  const summary = 'In a declaration, the variable comes first and its set comes after the colon.';
  yield { cost: 0, edit: site.combine(edits), shown: own.text, summary, purpose: `To declare \`${name.text}\`` };
};

const outOfScope: Rule = function* (site) {
  const name = unknownName(site);
  const binder = name && endedBinder(site, name);
  if (!name || !binder) return;
  const summary = `The variable \`${name.text}\` is used outside the ${binder.kind === 'let' ? '`let`' : 'quantifier'} that declares it.`;
  const index = site.tokenFrom(binder.span.end);
  const ender = site.tokens[index];
  const body = site.outerRange(binder.body);
  const bar = site.tokens[site.tokenFrom(body.start) - 1];
  const head = site.slice({ start: binder.span.start, end: bar.start }).trim();
  const lastUse = Math.max(...usesOf(site, name).map(({ span }) => span.end));
  const ending = `Its scope ends with ${site.quote(binder.body)}`;

  if (ender.kind === ')' || ender.kind === '}' || bar.kind !== '|') {
    const closer = bar.kind === '|' ? ender.text : '}';
    const why = `${ending}, at the \`${closer}\`.`;
    // The quantifier can move out over `and`, and then out of a premise, where "some" comes to mean "each".
    let [part, whole] = [binder as Expr, site.parentOf(binder)];
    while (whole?.kind === 'binary' && whole.op === 'and' && whole.span.end < lastUse)
      [part, whole] = [whole, site.parentOf(whole)];
    const isPremise = whole?.kind === 'binary' && whole.op === 'implies' && whole.left === part;
    const isConjunct = whole?.kind === 'binary' && whole.op === 'and';
    if (whole && whole.span.end >= lastUse && bar.kind === '|' && (isPremise ? head.startsWith('some') : isConjunct)) {
      const inner = { ...site.outerRange(binder), text: site.operand(binder.body, Level.and) };
      const text = `${isPremise ? head.replace('some', 'all') : head} | ${site.edited(whole, inner)}`;
      const purpose = isPremise
        ? 'To speak of each atom that meets the condition'
        : 'To speak of the same atom in both parts';
      yield { cost: 0.7, edit: site.replace(whole, text), summary, why, purpose };
    }
    yield {
      cost: 2,
      summary,
      why: `${why}\nDeclare \`${name.text}\` further out, so that its body includes this use.`,
    };
    return;
  }
  const block = site.path.findLast((expr) => expr.kind === 'block' && encloses(expr.span, binder.span));
  const last = block?.kind === 'block' ? block.items.findLast(({ span }) => span.start < lastUse) : undefined;
  const why = `${ending}: the body after \`|\` is one formula${ender.kind === ';' ? ', and stops at the `;`' : ''}.`;
  if (last) {
    const { end } = site.outerRange(last);
    const edit = site.combine([
      { ...bar, text: '{' },
      { start: end, end, text: ' }' },
    ]);
    yield { cost: 1, edit, shown: `${head} { … }`, summary, why, purpose: 'To put several formulas in the body' };
  }
  yield { cost: 2, summary, why: `${why}\nJoin the formulas with \`and\` or \`implies\`, or put them in braces.` };
};

/** The Analyzer draws the atom `Book$0` as "Book0". */
const atomLabel: Rule = function* (site) {
  const name = unknownName(site);
  const [, sig, number] = /^(.*\D)(\d+)$/.exec(name?.text ?? '') ?? [];
  if (!name || !site.relations('sig').some((each) => each.name === sig)) return;
  const atom = `${sig}$${number}`;
  if (site.paragraph) {
    const why = `A model cannot name the atom \`${atom}\` of an instance. Use a variable, as in \`some x: ${sig} | …\`, or declare \`one sig ${name.text} extends ${sig} {}\`.`;
    yield { cost: 0.2, why };
    return;
  }
  const why = 'The name of an atom has a `$` before its number.';
  yield { cost: 0, edit: renaming(site, name, atom), shown: atom, why, isSpelling: true, isObvious: true };
  yield { cost: 0.1, why: `${why.slice(0, -1)}, as in \`${atom}\`.` };
};

/** `all p: p.parts` */
const usedTooEarly: Rule = function* (site) {
  const name = unknownName(site);
  const declares = (expr: Expr): boolean =>
    'decls' in expr && expr.decls.some(({ names }) => names.some(({ text }) => text === name?.text));
  if (!name || !site.path.some(declares)) return;
  const summary = `\`${name.text}\` cannot be used here, because it is not declared yet.`;
  const why = 'The set of a variable can use only the variables that are declared before it.';
  for (const { name: other } of site.locals) {
    const edit = { ...name.span, text: other };
    const shown = site.edited(site.parentOf(name)?.kind === 'binary' ? site.parentOf(name)! : name, edit);
    yield { cost: 0.1, edit, shown, summary, why, purpose: `If you mean \`${other}\`` };
  }
  yield { cost: 0.2, summary, why };
};

const undeclaredVariable: Rule = function* (site) {
  const name = isRespelt(site) && unknownName(site);
  if (!name || !looksLikeVariable(name.text) || endedBinder(site, name)) return;
  if (name.text.length > 1 && site.locals.some((local) => editDistance(name.text, local.name, 1) === 1)) return;
  const unknown = new Set(
    site.trial.diagnostics.flatMap(({ code, span }) => (code === 'unknown-name' ? site.slice(span) : [])),
  );
  const others = [...unknown]
    .filter((text) => text !== name.text && looksLikeVariable(text))
    .map((text) => ({ text, likely: likelySig(site, text) }));
  const uses = [name, ...others].flatMap((each) => usesOf(site, each));
  const body = site.path.findLast((expr) => {
    const parent = site.parentOf(expr);
    const isBody = parent?.kind === 'block' || (parent?.kind === 'quantified' && parent.body === expr);
    return isBody && uses.every(({ span }) => encloses(expr.span, span));
  });
  if (!body || !site.needsFormula(body)) return;
  const { start } = site.outerRange(body);
  const why = 'A variable must be declared by a quantifier before it is used.';
  for (const [rank, { sig, cost }] of sigsFor(site, name.text).entries()) {
    const decls = [`${name.text}: ${sig}`, ...others.map(({ text, likely }) => `${text}: ${likely ?? sig}`)].join(', ');
    for (const [quantifier, words] of Object.entries({ all: 'every', some: 'at least one' })) {
      const text = `${quantifier} ${decls} | `;
      const purpose = `If this holds for ${words} ${others.length > 0 ? 'choice of atoms' : sig}`;
      yield {
        cost: 1.9 + cost + 0.8 * rank,
        edit: { start, end: start, text },
        shown: `${text}…`,
        why,
        purpose,
        family: sig,
        isGuess: true,
      };
    }
  }
};

const TYPE_ERRORS = ['arity-mismatch', 'join-of-sets', 'not-binary'];

/** A field for a signature of nearly the same name, or the reverse. */
const lookAlike: Rule = function* (site): Iterable<Proposal> {
  if (!site.node || !TYPE_ERRORS.includes(site.code)) return;
  const known = [...site.relations('sig'), ...site.relations('field')];
  for (const expr of nodesOf(site.node)) {
    if (expr.kind !== 'name' || site.localOf(expr)) continue;
    for (const { name, type } of known) {
      const cost = spellingCost(expr.text, name);
      if (cost === undefined || cost > 0.65) continue;
      const purpose = `If you mean the ${type.arity > 1 ? 'field' : 'signature'} \`${name}\``;
      const edit = { ...expr.span, text: name };
      const unlikeliness = site.code === 'join-of-sets' ? 1.1 : 0.3;
      yield { cost: unlikeliness + cost, edit, shown: site.edited(site.node, edit), purpose };
    }
  }
};

export const NAME_RULES: readonly Rule[] = [
  atomLabel,
  reversedDeclaration,
  usedTooEarly,
  outOfScope,
  misspelt,
  undeclaredVariable,
  lookAlike,
];
