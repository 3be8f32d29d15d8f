// What counts as the answer to an exercise, among all that a student has written.
import type { Part } from '../../model/api.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { textOf } from '../../syntax/source.js';
import type { CommandParagraph, Expr, Paragraph } from '../../syntax/tree.js';
import type { Segment } from '../document/cell.js';
import { errorsIn, type Context, type ResolvedSegment } from '../document/context.js';
import { declares, type ExerciseCell } from './reference.js';

/** Ends the names of an answer where they must be kept apart from the model's. No user can write it. */
export const ANSWER = ' (answer)';

/** An answer, and the model to judge it in. */
export interface Attempt {
  /** Without any fact or signature that belongs to the answer. */
  readonly context: Context;
  /** The answer as the student wrote it. Empty where there is none. */
  readonly written: readonly Paragraph[];
  /** What must join the context: the answer and its helpers, perhaps under other names. For tests, the commands too. */
  readonly parts: readonly Part[];
  /** The name of the answer's predicate or function, among those of `context` and `parts`. */
  readonly name: string;
  /** Where to look for an answer or a helper that is absent because it does not parse. */
  readonly segments?: readonly Segment[];
}

/** The answer that stands above an exercise in its own notebook. */
export function attemptAt(resolved: ResolvedSegment, cell: ExerciseCell): Attempt {
  const { context } = resolved.effect;
  const { name, kind } = cell;
  const commands: CommandParagraph[] = [];
  for (let above = resolved.anchor; above && kind === 'tests'; above = above.anchor)
    commands.unshift(...above.effect.commands);
  const written = answerAmong([...context.parts, ...commands], cell);
  if (kind === 'pred' || kind === 'fun') return { context, written, parts: [], name };
  const parts = kind === 'fact' ? written.map((fact) => asPredicate(fact, name + ANSWER)) : written;
  return { context: without(context, written), written, parts, name: name + ANSWER };
}

export function without(context: Context, parts: readonly Part[]): Context {
  return { ...context, parts: context.parts.filter((part) => !parts.includes(part)) };
}

/** Of parts in which each name is declared once. */
export function answerAmong(parts: readonly Part[], { kind, name, reference }: ExerciseCell): Paragraph[] {
  const paragraphs = parts.filter((part): part is Paragraph => part.kind !== 'open' && part.kind !== 'module');
  switch (kind) {
    case 'pred':
    case 'fun':
      return paragraphs.filter((each) => declares(each, name) && each.kind !== 'fact');
    case 'fact':
      return paragraphs.filter((each) => declares(each, name) && each.kind === 'fact');
    case 'tests': {
      const tests = paragraphs.filter((each): each is CommandParagraph => each.kind === 'command');
      const named = tests.filter((test) => labelOf(test).startsWith(name));
      // A later cell's test replaces an earlier cell's of the same name.
      const latest = new Map(named.map((test) => [labelOf(test), test.span.source]));
      return named.filter((test) => latest.get(labelOf(test)) === test.span.source);
    }
    case 'declarations': {
      const asked = new Set(reference.flatMap(sigNames));
      const sigs = paragraphs.filter((each) => sigNames(each).some((each) => asked.has(each)));
      const cells = new Set(sigs.map(({ span }) => span.source));
      return [...sigs, ...paragraphs.filter(({ kind, span }) => kind === 'fact' && cells.has(span.source))];
    }
  }
}

export function sigNames(paragraph: Part): string[] {
  return paragraph.kind === 'sig' ? paragraph.names.map(({ text }) => text) : [];
}

export function labelOf({ label, target }: CommandParagraph): string {
  return label?.text ?? (target.kind === 'name' ? target.text : '');
}

/** A fact is compared as the predicate with its body. Any other paragraph comes back as it is. */
export function asPredicate(paragraph: Paragraph, text: string): Paragraph {
  if (paragraph.kind !== 'fact') return paragraph;
  const { span, body, name } = paragraph;
  return { kind: 'pred', isPrivate: true, name: { text, span: name?.span ?? span }, params: [], body, span };
}

/** Nothing but empty bodies, or `none` for a function. */
export function isBlank(written: readonly Paragraph[]): boolean {
  const isEmpty = (expr: Expr): boolean => {
    if (expr.kind === 'block') return expr.items.every(isEmpty);
    return expr.kind === 'arrow'
      ? isEmpty(expr.left) && isEmpty(expr.right)
      : expr.kind === 'builtin' && expr.name === 'none';
  };
  return written.every((each) => {
    if (each.kind === 'command') return each.target.kind === 'block' && isEmpty(each.target);
    return 'body' in each && isEmpty(each.body);
  });
}

export function namesAnswer({ kind, name, reference }: ExerciseCell, word: string): boolean {
  if (kind === 'declarations') return reference.flatMap(sigNames).includes(word);
  return kind === 'tests' ? word.startsWith(name) : word === name;
}

/** The syntax error in the last text that seems to declare such a name. */
export function syntaxErrorIn(
  segments: readonly Segment[],
  isNamed: (word: string) => boolean,
): Diagnostic | undefined {
  for (const segment of segments.toReversed()) {
    if (segment.kind === 'magic') continue;
    const errors = errorsIn(segment.parsed.diagnostics);
    const broken =
      segment.kind === 'paragraphs' ? segment.parsed.paragraphs.filter(({ kind }) => kind === 'broken') : [segment];
    for (const { span } of errors.length > 0 ? broken : []) {
      // A declaration has its name near its start. A later mention is only a use.
      const head = textOf(span)
        .replace(/\/\/.*|--.*|\/\*[^]*?\*\//g, ' ')
        .split('{')[0];
      if (
        head
          .match(/[\p{L}\p{N}_]+/gu)
          ?.slice(0, 5)
          .some(isNamed)
      )
        return errors.find((error) => error.span.start >= span.start) ?? errors[0];
    }
  }
  return undefined;
}
