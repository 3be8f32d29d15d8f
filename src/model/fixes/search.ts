// Fixes for diagnostics. Rules propose small edits that the types allow, each with a cost. The cheapest are applied and
// checked, and those that get past the error are offered, best first, each with what it would say.
import type { Diagnostic, Fix } from '../../syntax/diagnostic.js';
import { textOf, type Span } from '../../syntax/source.js';
import type { Range } from '../../syntax/tree.js';
import { lines, listed, quoteCode } from '../../util/wording.js';
import { FORMULA_RULES } from './formulas.js';
import { judge } from './judge.js';
import { isRespelt, NAME_RULES } from './names.js';
import { OPERATOR_RULES } from './operators.js';
import { QUANTIFIER_RULES } from './quantifiers.js';
import { RELATION_RULES } from './relations.js';
import { Site, type Proposal, type Rule } from './site.js';
import {
  applyEdit,
  excerpts,
  touches,
  type Edit,
  type Excerpt,
  type LooseText,
  type Surroundings,
  type Trial,
} from './trial.js';

export type { LooseText, Surroundings } from './trial.js';

const RULES: readonly Rule[] = [
  ...NAME_RULES,
  ...QUANTIFIER_RULES,
  ...OPERATOR_RULES,
  ...FORMULA_RULES,
  ...RELATION_RULES,
];

/** For one list of diagnostics, in the units of `Excerpt.price`. The first error may always have a few trials. */
const BUDGET = 120_000;
const FEWEST_TRIALS = 5;
const MOST_TRIALS = 60;
const MOST_OFFERED = 3;
/** A reading is offered beside the best one only if it costs at most this much more. */
const MARGIN = 0.75;
const MOST_REPEATS = 8;
const LONGEST_SHOWN = 90;

/** Errors whose own fix only makes the text parse, and which are seldom mere matters of spelling. */
const DOUBTFUL = new Set([
  'needs-parentheses',
  'parenthesised-call',
  'arithmetic-operator',
  'set-literal',
  'tuple-literal',
]);

/** Objections that say only that the edit was a poor guess. */
const BESIDE_THE_POINT = new Set(['implicit-conjunction', 'same-both-sides']);

interface Candidate extends Proposal {
  /** The fix that came with the diagnostic. */
  readonly given?: Fix;
}

interface Accepted extends Candidate {
  readonly edit: Edit;
}

/** What is wrong with the edit that a reader would try first. */
interface Objection {
  readonly shown: string;
  readonly found: Diagnostic;
  readonly trial: Trial;
}

interface Findings {
  readonly offered: readonly Accepted[];
  readonly advice?: Proposal;
  readonly objection?: Objection;
  /** What follows from the objection. The offers are then those of the second step. */
  readonly sequel?: string;
}

function difference(before: string, after: string): Edit {
  let [start, tail] = [0, 0];
  const shorter = Math.min(before.length, after.length);
  while (start < shorter && before[start] === after[start]) start++;
  while (tail < shorter - start && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  // Neither end may split a word, or a character of two code units.
  while (start > 0 && /\S/.test(before[start - 1])) start--;
  while (tail > 0 && /\S/.test(before[before.length - tail])) tail--;
  return { start, end: before.length - tail, text: after.slice(start, after.length - tail) };
}

/** The summary of a message, as the end of another sentence. */
const continuing = (message: string): string =>
  message.split('\n')[0].replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase());

/** Whether a rule would move the next error to the very place of this one, so that the fix would seem to do nothing. */
function comesBack(site: Site, place: Range, trial: Trial): boolean {
  const next = trial.diagnostics.find(({ severity }) => severity === 'error');
  if (!next) return false;
  const after = new Site(next.code, next.span, trial, site.paragraphs);
  return RULES.some((rule) => [...rule(after)].some(({ at }) => at?.start === place.start));
}

class Search {
  #left = BUDGET;
  #trials = 0;

  constructor(
    private readonly model: Surroundings,
    private readonly excerptAt: (place: Span) => Excerpt | undefined,
  ) {}

  improve(diagnostic: Diagnostic): Diagnostic {
    const { span, code, severity } = diagnostic;
    const given = (diagnostic.fixes ?? []).filter((fix) => fix.span.source === span.source);
    if (severity === 'warning' && given.length === 0) return diagnostic;
    const spans = [span, ...given.map((fix) => fix.span)];
    const hull = { start: Math.min(...spans.map(({ start }) => start)), end: Math.max(...spans.map(({ end }) => end)) };
    const excerpt = this.#hasBudget() ? this.excerptAt({ ...span, ...hull }) : undefined;
    if (!excerpt) return diagnostic.fixes?.length ? { ...diagnostic, fixes: [] } : diagnostic;

    const offset = excerpt.span.start;
    const within = ({ start, end }: Range): Range => ({ start: start - offset, end: end - offset });
    const site = new Site(code, within(span), this.#try(excerpt, excerpt.text), this.model.root.paragraphs);
    const isSyntax = site.trial.syntaxErrors.length > 0;
    const own = given.map((fix, index): Candidate => ({
      cost: (isSyntax ? 1 : 0.1) + index / 10,
      edit: { ...within(fix.span), text: fix.replacement },
      purpose: fix.purpose,
      shown: fix.shown,
      isCertain: isSyntax && !fix.purpose && !DOUBTFUL.has(code),
      // Nobody who gets a type error on relations meant the integers' `next` or `negate`.
      isObvious: !fix.purpose && !/^(integer\/|negate\[)/.test(fix.replacement),
      given: fix,
    }));
    const proposed = severity === 'error' ? RULES.flatMap((rule) => [...rule(site)]) : [];
    const candidates = [...(isRespelt(site) ? [] : own), ...proposed].sort((a, b) => a.cost - b.cost);
    const findings = this.#best(site, excerpt, candidates);
    const { objection } = findings;
    const further = findings.offered.length === 0 && objection && this.#secondStep(site, excerpt, objection);
    return reworded(diagnostic, further ? { ...findings, ...further } : findings, (range) => ({
      source: span.source,
      start: range.start + offset,
      end: range.end + offset,
    }));
  }

  #hasBudget(): boolean {
    return this.#left > 0 || this.#trials <= FEWEST_TRIALS;
  }

  #try(excerpt: Excerpt, text: string): Trial {
    this.#left -= excerpt.price;
    this.#trials++;
    return excerpt.check(text);
  }

  #best(site: Site, excerpt: Excerpt, candidates: readonly Candidate[]): Findings {
    let objection: Objection | undefined;
    const accepted: Accepted[] = [];
    const tried = new Set([site.text]);
    for (const candidate of candidates) {
      if (!this.#hasBudget() || tried.size > MOST_TRIALS) break;
      if (accepted.length > 0 && candidate.cost > accepted[0].cost + MARGIN) break;
      if (!candidate.edit) break;
      const text = applyEdit(site.text, candidate.edit);
      if (tried.has(text)) continue;
      tried.add(text);
      const { edit, trial } = this.#withRepeats(site, excerpt, candidate.edit, this.#try(excerpt, text));
      const { doubt, objection: found } = judge(site, candidate, edit, trial);
      const isOperator = /^\s*(\W*|in|no|and|or|implies|iff)\s*$/.test(candidate.edit.text);
      const shown = candidate.shown ?? (isOperator ? site.around(candidate.edit) : candidate.edit.text);
      if (found && !BESIDE_THE_POINT.has(found.code) && candidate.isObvious && shown.trim()) {
        objection ??= { shown, found, trial };
      }
      if (doubt === undefined || comesBack(site, candidate.at ?? site.place, trial)) continue;
      accepted.push({
        ...candidate,
        shown,
        edit,
        cost: candidate.cost + doubt,
      });
      accepted.sort((a, b) => a.cost - b.cost);
    }
    const [best] = accepted;
    const isExplained = ({ given, purpose }: Accepted): boolean => given !== undefined && !purpose;
    const isRival = (other: Accepted): boolean =>
      other.cost <= best.cost + MARGIN &&
      other.summary === best.summary &&
      other.family === best.family &&
      isExplained(other) === isExplained(best);
    const advice = candidates.find(({ edit }) => !edit);
    return { offered: accepted.filter(isRival).slice(0, MOST_OFFERED), advice, objection };
  }

  /** The obvious edit runs into another error. Where a second edit then makes all well, the two are one fix. */
  #secondStep(site: Site, excerpt: Excerpt, { shown, found, trial }: Objection): Pick<Findings, 'offered' | 'sequel'> {
    const after = new Site(found.code, found.span, trial, site.paragraphs);
    // A name whose columns do not fit was probably not the one that was meant.
    const goesOn = found.severity === 'error' && !(site.code === 'unknown-name' && found.code === 'arity-mismatch');
    const proposed = goesOn ? RULES.flatMap((rule) => [...rule(after)]) : [];
    const candidates = proposed.map((each) => ({ ...each, isGuess: true })).sort((a, b) => a.cost - b.cost);
    const { offered, advice } = this.#best(after, excerpt, candidates);
    const lead = offered[0] ?? advice;
    const [summary, ...rest] = found.message.split('\n');
    const start = `With ${quoteCode(shown, LONGEST_SHOWN)}, ${offered.length > 0 ? 'one more change is needed' : 'there is a second problem'}`;
    return {
      offered: offered.map((each) => ({
        ...each,
        shown: after.around(each.edit),
        edit: difference(site.text, applyEdit(after.text, each.edit)),
      })),
      sequel: lines(`${start}: ${continuing(lead?.summary ?? summary)}`, ...(lead ? [lead.why] : goesOn ? rest : [])),
    };
  }

  /** The parser stops at the first `==` of a paragraph. Where the same mistake follows, the one fix covers it too. */
  #withRepeats(site: Site, excerpt: Excerpt, first: Edit, firstTrial: Trial): { edit: Edit; trial: Trial } {
    let [edit, trial] = [first, firstTrial];
    for (let count = 0; count < MOST_REPEATS; count++) {
      const [next] = trial.syntaxErrors;
      const [fix] = next?.code === site.code ? (next.fixes ?? []) : [];
      const shift = edit.text.length - (edit.end - edit.start);
      if (!fix || fix.span.start - shift < edit.end || fix.replacement.trim() !== first.text.trim()) break;
      if (textOf(fix.span).trim() !== site.slice(first).trim()) break;
      edit = site.combine([edit, { start: fix.span.start - shift, end: fix.span.end - shift, text: fix.replacement }]);
      trial = this.#try(excerpt, applyEdit(site.text, edit));
    }
    return { edit, trial };
  }
}

function reworded(
  diagnostic: Diagnostic,
  { offered, advice, sequel }: Findings,
  spanOf: (range: Range) => Span,
): Diagnostic {
  const show = ({ shown = '' }: Accepted): string => quoteCode(shown, LONGEST_SHOWN);
  const fixes = offered.map((each): Fix => ({
    title: each.given?.title ?? `Write ${show(each)}`,
    span: spanOf(each.edit),
    replacement: each.edit.text,
    purpose: each.purpose,
  }));
  const lead: Candidate | undefined = sequel ? advice : (offered[0] ?? advice);
  const [summary, ...rest] = diagnostic.message.split('\n');
  // The checker's advice stays where its own fix leads, but not a line that spells out a fix that failed.
  const failed = (diagnostic.fixes ?? []).filter((fix) => !offered.some(({ given }) => given === fix));
  const kept = rest
    .map((line) => failed.reduce((text, { replacement }) => text.replace(`: write \`${replacement}\``, ''), line))
    .filter((line) => !failed.some(({ replacement }) => line.includes(`\`${replacement}\``)));
  const names = offered.filter(({ purpose, given }) => !purpose && !given).map(show);
  const question = names.length > 0 && `Did you mean ${listed(names, 'or')}?`;
  const message = lines(
    lead?.summary ?? summary,
    ...(lead && !lead.given ? [] : kept),
    ...(sequel ? [lead?.why, sequel, question] : [question, lead?.why]),
    ...offered.map((each) => each.purpose && `${each.purpose}, write ${show(each)}.`),
  );
  const span = lead?.at ? spanOf(lead.at) : diagnostic.span;
  const related = touches(span, diagnostic.span)
    ? diagnostic.related
    : [{ span: diagnostic.span, message: 'so this does not fit' }];
  return { ...diagnostic, message, span, related, fixes };
}

/** The same diagnostics in the same order, each with the fixes that get past it, and their readings in its message. */
export function withTriedFixes(
  diagnostics: readonly Diagnostic[],
  model: Surroundings,
  loose?: LooseText,
): readonly Diagnostic[] {
  if (!diagnostics.some(({ severity, fixes }) => severity === 'error' || fixes?.length)) return diagnostics;
  const search = new Search(model, excerpts(model, loose));
  return diagnostics.map((diagnostic) => search.improve(diagnostic));
}
