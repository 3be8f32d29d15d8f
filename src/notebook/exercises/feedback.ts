// What a student is told about a wrong answer: an instance for each fault with the reason, and hints.
import type { Explanation } from '../../explain/explanation.js';
import { argumentsFor, callOf, type Comparison } from '../../explain/repair/difference.js';
import { quoted, setText } from '../../explain/wording.js';
import type { Value } from '../../instance/evaluator.js';
import type { Instance, Tuple } from '../../instance/instance.js';
import type { Formula, Relation, Term } from '../../model/terms.js';
import { JobFailed } from '../../runner/jobs.js';
import { parse } from '../../syntax/parser.js';
import { positionAt, type Span } from '../../syntax/source.js';
import type { Result } from '../../view/index.js';
import type { ExerciseHint } from '../api.js';
import { usableNames } from '../document/replacement.js';
import { ANSWER, asPredicate } from '../queries/answers.js';
import type { Demand } from '../queries/declarations.js';
import { exerciseOf, type Exercise } from '../queries/exercise.js';
import { FIRST } from '../queries/query.js';
import { plainNames, withSuffix } from '../queries/reference.js';
import { resultOf, withExplanations } from '../results/results.js';
import { limitsAt, type SegmentContext } from '../results/session.js';
import type { Judgement, Solve } from './judge.js';

const WALK_LINES = 16;

/** A result for each direction in which the answer is wrong. */
export async function counterexamples(
  site: SegmentContext,
  exercise: Exercise,
  { answers }: Judgement,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const [side, answer] of answers.entries()) {
    if (!answer.instance) continue;
    const result = await resultOf(site, { query: exercise.queries[side], position: FIRST }, answer);
    const reasons = (await optional(reasonsFor(site, exercise, side, answer.instance))) ?? [];
    results.push(JSON.parse(plainNames(JSON.stringify(withExplanations(site, result, reasons)))) as Result);
  }
  return results;
}

/** Help that cannot be worked out within the limits is left out, and never costs the verdict. */
async function optional<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof JobFailed && error.failure.kind !== 'interrupted') return undefined;
    throw error;
  }
}

async function reasonsFor(
  site: SegmentContext,
  exercise: Exercise,
  side: number,
  instance: Instance,
): Promise<Explanation[]> {
  const { comparison, cell } = exercise;
  if (!comparison) {
    // What a model that is too weak lacks is for a hint to say.
    const broken = side === 1 && (await brokenDemand(site, exercise, side, instance));
    if (!broken) return [];
    if (!broken.subject) return walk(site, exercise, instance, broken.formula, 'Why your fact is false here:');
    const summary = `Your declaration of \`${broken.subject}\` rules this out.`;
    return [{ code: 'exercise', severity: 'note', summary, span: broken.span, steps: [] }];
  }
  const { answer } = comparison;
  const args = witnessesFor(comparison, instance);
  if (!args) return [];
  const values: Tuple[][] = [];
  for (const arg of args) values.push((await evaluate(site, exercise, instance, arg)) as Tuple[]);
  const call = `\`${cell.name}${args.length > 0 ? `[${values.map((each) => setText(each).replaceAll('`', '')).join(', ')}]` : ''}\``;
  if (answer.kind === 'pred') {
    const formula = argumentsFor(answer.parameters, answer.span).reduceRight(
      (body: Formula, { variable }, at): Formula => ({
        sort: 'formula',
        kind: 'let',
        variable,
        value: args[at],
        body,
        span: body.span,
      }),
      answer.body,
    );
    return walk(site, exercise, instance, formula, `Why ${call} is ${side === 0} here:`);
  }
  const given = (await evaluate(site, exercise, instance, callOf(answer, args, answer.span))) as Tuple[];
  const right = (await evaluate(site, exercise, instance, callOf(comparison.reference, args, answer.span))) as Tuple[];
  const [whole, part] = side === 0 ? [given, right] : [right, given];
  const tuples = whole.filter((tuple) => !part.some((other) => String(other) === String(tuple)));
  const text = `It should ${side === 0 ? 'not ' : ''}contain ${setText(tuples)}.`;
  const summary = `Here ${call} is ${setText(given)}.`;
  return [{ code: 'exercise', severity: 'note', summary, span: answer.body.span, steps: [{ text, tuples }] }];
}

/** The arguments for which the two differ. */
function witnessesFor({ reference, answer }: Comparison, { witnesses }: Instance): Relation[] | undefined {
  const own = argumentsFor(answer.parameters, answer.span);
  const args = argumentsFor(reference.parameters, answer.span).flatMap(({ variable, type }, at): Relation[] => {
    const witness = witnesses.find(({ name }) => name === variable.name);
    return witness
      ? [{ sort: 'relation', kind: 'witness', name: witness.label, type, span: own[at].variable.span }]
      : [];
  });
  return args.length === own.length ? args : undefined;
}

async function evaluate(site: SegmentContext, { queries }: Exercise, instance: Instance, term: Term): Promise<Value> {
  const job = { instance, term, state: 0, options: queries[0].problem.options };
  return (await site.session.solver.run('evaluate', job, limitsAt(site))).value;
}

async function walk(
  site: SegmentContext,
  { queries }: Exercise,
  instance: Instance,
  formula: Formula,
  summary: string,
): Promise<Explanation[]> {
  const job = { formula, instance, state: 0, options: queries[0].problem.options };
  const [explanation] = await site.session.solver.run('explainFormula', job, limitsAt(site));
  const { steps } = explanation;
  const shown = steps.length > WALK_LINES ? [...steps.slice(0, WALK_LINES), { text: 'The rest is left out.' }] : steps;
  return [{ ...explanation, summary, steps: shown }];
}

async function brokenDemand(
  site: SegmentContext,
  exercise: Exercise,
  side: number,
  instance: Instance,
): Promise<Demand | undefined> {
  for (const demand of exercise.demands?.[side] ?? [])
    if (!(await evaluate(site, exercise, instance, demand.formula))) return demand;
  return undefined;
}

async function agrees({ queries }: Exercise, solve: Solve): Promise<boolean> {
  for (const query of queries) if ((await solve(query)).instance) return false;
  return queries.length > 0;
}

/** The teacher's words for the first known wrong answer that this one is equivalent to. */
export async function teachersHint(
  site: SegmentContext,
  { cell, attempt }: Exercise,
  solve: Solve,
): Promise<string | undefined> {
  for (const { paragraphs, text } of cell.wrong) {
    const variant = exerciseOf(site.session.workspace, { ...cell, reference: paragraphs }, attempt);
    if (await optional(agrees(variant, solve))) return text;
  }
  return undefined;
}

export function hintFor(
  site: SegmentContext,
  exercise: Exercise,
  judgement: Judgement,
  solve: Solve,
): Promise<ExerciseHint | undefined> {
  return optional(
    exercise.comparison ? repairHint(site, exercise, judgement, solve) : declarationHint(site, exercise, judgement),
  );
}

async function repairHint(
  site: SegmentContext,
  exercise: Exercise,
  { answers }: Judgement,
  solve: Solve,
): Promise<ExerciseHint | undefined> {
  const { cell, attempt, comparison, queries } = exercise;
  const { model, options } = queries[0].problem;
  const instances = answers.flatMap(({ instance }) => instance ?? []);
  const repair = await site.session.solver.run('repair', { ...comparison!, model, options, instances }, limitsAt(site));
  if (!repair) return undefined;

  // The search worked on terms. What counts is that the repaired text is right.
  const { source, start, end } = attempt.written[0].span;
  const text = source.text.slice(0, repair.span.start) + repair.text + source.text.slice(repair.span.end);
  const range = { start, end: end + text.length - source.text.length };
  const written = parse({ ...source, text }, range).paragraphs;
  if (written.length !== 1 || written[0].kind !== attempt.written[0].kind) return undefined;
  const helpers = attempt.parts.filter(({ span }) => span.source !== source || span.start !== start);
  const names = new Set([...helpers.flatMap(usableNames).map(plainNames), ...usableNames(written[0])]);
  const name = cell.name + ANSWER;
  const parts = [...helpers, asPredicate(withSuffix(written, names, ANSWER)[0], name)];
  if (!(await agrees(exerciseOf(site.session.workspace, cell, { ...attempt, written, parts, name }), solve)))
    return undefined;

  const changes = repair.changes.map(({ span, advice }) => ({ span: { ...span, source }, advice }));
  changes.sort((a, b) => a.span.start - b.span.start);
  const places = [...new Set(changes.map(({ span }) => placeText(span)))];
  const count = ['One small change', 'Two small changes', 'Three small changes'][changes.length - 1];
  const where = `${count} can make your answer right. Look at ${places.join(', and at ')}.`;
  const what = changes.map(({ span, advice }) => (places.length > 1 ? `${quoted(span)}: ${advice}` : advice));
  return {
    steps: [where, [...new Set(what)].join('\n')],
    span: changes[0].span,
    repair: cell.sealed ? undefined : text,
  };
}

/** A short name may stand many times on one line, so it needs its column. */
function placeText(span: Span): string {
  const { line, column } = positionAt(span.source, span.start);
  return `${quoted(span)} (line ${line}, column ${column})`;
}

async function declarationHint(
  site: SegmentContext,
  exercise: Exercise,
  { answers }: Judgement,
): Promise<ExerciseHint | undefined> {
  const instance = answers[0]?.instance;
  const broken = instance && (await brokenDemand(site, exercise, 0, instance));
  if (!broken) return undefined;
  const { sigs, fields } = exercise.queries[0].problem.model;
  const own = [...sigs, ...fields].find(({ label }) => label === broken.subject);
  if (!own) {
    const steps = [
      'Your model needs a further constraint, such as a fact.',
      'Which sentence of the task is false in the first instance?',
    ];
    return { steps, span: exercise.attempt.written[0].span };
  }
  const advice =
    own.kind === 'sig'
      ? 'Think about `abstract`, `extends` and `in`, how many atoms it may have, and what must be true of each.'
      : 'Think about which signature has the field, what it may contain, and how many.';
  return { steps: [`Look at your declaration of \`${own.label}\`.`, advice], span: own.span };
}
