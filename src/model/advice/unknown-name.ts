// What to say of a name that means nothing here.
import { librarySource, LIBRARY_PATHS } from '../../library/index.js';
import type { Fix } from '../../syntax/diagnostic.js';
import { NEW_IN_ALLOY_6 } from '../../syntax/older.js';
import { nearest } from '../../syntax/spelling.js';
import type { Name } from '../../syntax/tree.js';
import { lines, listed } from '../../util/wording.js';
import { libraryModule } from '../names/files.js';
import { lastStep } from '../names/imports.js';
import { lookup, type Job, type ModuleKey, type Symbol } from '../names/symbols.js';
import { rewrite } from './wording.js';

interface Advice {
  readonly text: string;
  readonly fixes?: readonly Fix[];
}

export interface Search {
  readonly module: ModuleKey;
  /** "name", "signature" and so on. */
  readonly noun: string;
  readonly accepts: (symbol: Symbol) => boolean;
  readonly locals?: readonly string[];
}

const TRUTH =
  'For a yes-or-no value, use a subset signature (`sig Lit in Lamp {}`) or `Bool` from `open util/boolean`.';
const NO_REALS = 'Alloy has no real numbers. Use `Int`, or a signature for the values that matter.';

/** Words from other languages: what to say, and what to write in their place. */
const HABITS = new Map<string, readonly [advice: string, replacement?: string]>([
  ['true', [`Alloy has no \`true\`: the formula that always holds is \`no none\`. ${TRUTH}`]],
  ['false', [`Alloy has no \`false\`: the formula that never holds is \`some none\`. ${TRUTH}`]],
  ['boolean', [`Alloy has no built-in boolean type. ${TRUTH}`]],
  ...['null', 'nil', 'empty', 'nothing', 'undefined'].map(
    (word) => [word, ['The empty set is `none`, and `no e` says that `e` is empty.', 'none']] as const,
  ),
  ...['integer', 'number', 'nat'].map((word) => [word, ['The signature of integers is `Int`.', 'Int']] as const),
  ...['float', 'double', 'real', 'decimal'].map((word) => [word, [NO_REALS]] as const),
  ['self', ['The current atom is `this`.', 'this']],
  ['forall', ['"For all" is written `all x: A | …`.', 'all']],
  ['exists', ['"There exists" is written `some x: A | …`.', 'some']],
  ['if', ['A conditional is written `condition implies a else b`.']],
  ['then', ['A conditional is written `condition implies a else b`.']],
  ['return', ['A body is its result, with no `return`.']],
  ['xor', ['"Exactly one of the two" is written `not (p iff q)`.']],
  ['previous', ["Alloy 6 writes Electrum's `previous` as `before`.", 'before']],
  ['mod', ['The remainder is `rem[a, b]`.']],
  ['abs', ['There is no `abs`: write `(n < 0 implies negate[n] else n)`.']],
  ...['size', 'length', 'count', 'len', 'card'].map((word) => [word, ['The size of `e` is written `#e`.']] as const),
  ...['contains', 'subset'].map((word) => [word, ['Membership and inclusion are written `a in b`.']] as const),
]);

const BUILT_IN = ['Int', 'String', 'univ', 'none', 'iden'];
const KEYWORDS = 'always eventually historically after before once until since releases implies some lone this'.split(
  ' ',
);

function declares(path: string, name: string): boolean {
  if (!librarySource(path)?.text.includes(name)) return false;
  return (libraryModule(path)?.parsed.paragraphs ?? []).some((paragraph) => {
    if (!('isPrivate' in paragraph) || paragraph.isPrivate) return false;
    return ('names' in paragraph ? paragraph.names : [paragraph.name]).some(({ text }) => text === name);
  });
}

/** The line that opens a library module, such as "open util/ordering[…]". */
function openLine(path: string): string {
  return `open ${path}${libraryModule(path)?.parsed.header?.params.length ? '[YourSignature]' : ''}`;
}

const MOST_USED = ['util/ordering', 'util/boolean', 'util/relation', 'util/sequniv'];

function missingOpen({ text, span }: Name): Advice | undefined {
  // util/integer is always open, so a name of it is missing only where the project has its own.
  if (declares('util/integer', text) && !MOST_USED.some((path) => declares(path, text))) {
    return {
      text: "The library's util/integer declares it, but this project's own util/integer.als takes its place and does not.",
    };
  }
  const paths = [...new Set([...MOST_USED, ...LIBRARY_PATHS])].filter((path) => declares(path, text));
  if (paths.length === 0) return undefined;
  const line = openLine(paths[0]);
  // An `open` goes below a `module` line, and into a code block of a literate file.
  const header = /^[ \t]*module\s.*\n|^```alloy\n(?![ \t]*module\s)/m.exec(span.source.text);
  const start = header ? header.index + header[0].length : 0;
  const fix = { title: `Add \`${line}\``, span: { ...span, start, end: start }, replacement: `${line}\n` };
  return {
    text: `The library has it: add \`${line}\` at the top.`,
    fixes: line.includes('[') ? undefined : [fix],
  };
}

function wrongQualifier(job: Job, { text, span }: Name, { module, accepts, locals }: Search): Advice | undefined {
  if (!text.includes('/')) return undefined;
  const [first, plain] = [text.slice(0, text.indexOf('/')), lastStep(text)];
  const isAlias = first === 'this' || job.observe((names) => names.aliases(module)).includes(first);
  if (!isAlias && (locals?.includes(first) || lookup(job, module, first).some(({ kind }) => kind === 'field'))) {
    // In `b.total / b.heads`, the name is only the end of one operand and the start of the other.
    const { source, start, end } = span;
    const isWhole = source.text[start - 1] !== '.' && !/[.[]/.test(source.text[end] ?? '');
    const operands = isWhole ? `${first}, ${plain}` : 'a, b';
    return { text: `A slash joins the parts of a name. To divide, write \`div[${operands}]\`.` };
  }
  const [meant] = lookup(job, module, plain).filter(accepts);
  const fixes = meant && [rewrite(span, plain)];
  if (meant?.kind === 'field') return { text: `A field takes no module's name before it: write \`${plain}\`.`, fixes };
  if (isAlias) return undefined;
  const library = librarySource(`util/${first}`) && `Add \`${openLine(`util/${first}`)}\` at the top.`;
  return { text: lines(`No module is opened as \`${first}\`.`, meant ? `Write \`${plain}\`.` : library), fixes };
}

function outOfReach(job: Job, { text }: Name, { accepts }: Search): Advice | undefined {
  const [symbol] = job.observe((names) => names.hidden(lastStep(text))).filter(accepts);
  if (!symbol) return undefined;
  const where = symbol.span.source.name;
  if (symbol.private) return { text: `It is private to ${where}.` };
  return { text: `It is declared in ${where}, which is not opened here under that name.` };
}

function outOfScope(job: Job, { text, span }: Name): Advice | undefined {
  const isBound = job.version.log.scopes.some(({ target }) => target.name === text && target.span.start < span.start);
  if (!isBound) return undefined;
  return {
    text: `The variable \`${text}\` is declared earlier, but this is outside the body in which it can be used.`,
  };
}

/** Electrum gave the length of a trace as the scope of a signature. */
function electrumScope({ text, span }: Name, { noun }: Search): Advice | undefined {
  const scope = /(\d+\s*\.\.\s*)?\d*\s*$/
    .exec(span.source.text.slice(Math.max(0, span.start - 30), span.start))![0]
    .trim();
  if (text !== 'Time' || noun !== 'signature' || !scope) return undefined;
  return {
    text: `If this is the length of a trace, as in Electrum, Alloy 6 writes it as \`${scope} steps\`.`,
    fixes: [rewrite(span, 'steps')],
  };
}

function newKeyword({ text }: Name): Advice | undefined {
  if (!(NEW_IN_ALLOY_6 as readonly string[]).includes(text)) return undefined;
  return {
    text: `It is where only a name can, but in Alloy 6 \`${text}\` is a reserved keyword. An operator of time goes before or between whole formulas.`,
  };
}

function habit({ text, span }: Name): Advice | undefined {
  const [advice, replacement] = HABITS.get(text.toLowerCase()) ?? [];
  return advice ? { text: advice, fixes: replacement ? [rewrite(span, replacement)] : undefined } : undefined;
}

/** Whether it is a word of the library or of another language, and so no misspelling. */
export function isKnownElsewhere(name: Name): boolean {
  return (habit(name) ?? newKeyword(name) ?? missingOpen(name)) !== undefined;
}

/** Each missing name is compared with every known one, so in a huge file only the first are. */
const MOST_SPELLINGS = 50_000;

function misspelling(job: Job, { text, span }: Name, search: Search, reach?: number): Advice | undefined {
  if (job.session.spellingsTried > MOST_SPELLINGS) return undefined;
  const plain = lastStep(text);
  const symbols = job.session.names.visible(search.module).filter(search.accepts);
  job.session.spellingsTried += symbols.length;
  const own = [...(search.locals ?? []), ...symbols.filter((s) => !s.span.source.library).map(({ name }) => name)];
  const words = search.locals ? [...BUILT_IN, ...KEYWORDS] : search.noun === 'signature' ? BUILT_IN : [];
  const groups = [own, [...symbols.map(({ name }) => name), ...words]];
  const near = groups
    .map((group) =>
      nearest(
        plain,
        group.filter((name) => name !== plain),
        reach,
      ),
    )
    .find((found) => found.length > 0);
  if (!near) return undefined;
  // The advice is out of date once one of these is gone.
  for (const name of near) lookup(job, search.module, name);
  const names = near.map((name) => text.slice(0, -plain.length) + name);
  const options = names.map((name) => `\`${name}\``);
  return { text: `Did you mean ${listed(options, 'or')}?`, fixes: names.map((name) => rewrite(span, name)) };
}

/** After a dot, a name in lower case is meant as a field even where a signature is spelt much like it. */
function missingField({ text, span }: Name): Advice | undefined {
  if (span.source.text[span.start - 1] !== '.' || !/^\p{Ll}[^/$]*$/u.test(text)) return undefined;
  return {
    text: `No signature has a field of that name. Declare it between a signature's braces: \`sig A { ${text}: B }\`.`,
  };
}

function lastResort({ text }: Name, { noun, locals }: Search): Advice | undefined {
  if (/\$\d+$/.test(text))
    return { text: 'An atom can be named only in an expression evaluated in an instance that has it.' };
  if (text.includes('$') || text.includes('/')) return undefined;
  if (noun === 'signature' || /^\p{Lu}/u.test(text))
    return { text: `If it is a signature, declare it: \`sig ${text} {}\`.` };
  if (!locals) return undefined;
  const inScope = [...new Set(locals)].slice(0, 8).map((name) => `\`${name}\``);
  return {
    text: lines(
      `Declare it as a field or a parameter, or bind it with a quantifier: \`all ${text}: … | …\`.`,
      inScope.length > 0 && `In scope here: ${inScope.join(', ')}.`,
    ),
  };
}

export function reportUnknown(job: Job, name: Name, search: Search): undefined {
  const field = missingField(name);
  const spelling = field
    ? { ...search, accepts: (symbol: Symbol) => symbol.kind !== 'sig' && search.accepts(symbol) }
    : search;
  const advice =
    electrumScope(name, search) ??
    newKeyword(name) ??
    wrongQualifier(job, name, search) ??
    outOfReach(job, name, search) ??
    outOfScope(job, name) ??
    misspelling(job, name, spelling, 0) ??
    (HABITS.has(name.text) ? habit(name) : undefined) ??
    missingOpen(name) ??
    habit(name) ??
    misspelling(job, name, spelling) ??
    field ??
    lastResort(name, search);
  job.log.unknown.push(name);
  const message = lines(`The ${search.noun} \`${name.text}\` cannot be found.`, advice?.text);
  return job.log.error({ code: 'unknown-name', message, span: name.span, fixes: advice?.fixes });
}
