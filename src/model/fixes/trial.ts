// Trying an edit: only the paragraphs around an error are edited, parsed and checked again, among the rest of the model.
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { isLiterate, maskProse } from '../../syntax/literate.js';
import { parse, parseExpression } from '../../syntax/parser.js';
import type { Source, Span } from '../../syntax/source.js';
import type { Expr, Paragraph, Range } from '../../syntax/tree.js';
import type { CheckedModule, InstanceNames, Part, Root } from '../api.js';
import { observe, type Scope, type Unresolved } from '../typing/scope.js';
import { tidy } from '../log.js';

/** The model that some diagnostics belong to. */
export interface Surroundings {
  readonly root: Root;
  /** Checks another root, with the same modules to open. */
  check(root: Root): CheckedModule;
}

/** Text with diagnostics that the root does not have: the parts of a cell that does not parse, or a bare expression. */
export type LooseText =
  { readonly parts: readonly Part[] } | { readonly expression: Span; readonly names?: InstanceNames };

export interface Edit extends Range {
  readonly text: string;
  /** The edits that it was made of, with unchanged text between them. */
  readonly pieces?: readonly Edit[];
}

export interface Inferred {
  readonly value: Unresolved;
  readonly scope: Scope;
}

/** An excerpt, edited or not, once it is checked. Offsets count from the start of the excerpt. */
export interface Trial {
  readonly source: Source;
  readonly trees: readonly (Paragraph | Expr)[];
  /** Syntax errors first. */
  readonly diagnostics: readonly Diagnostic[];
  readonly syntaxErrors: readonly Diagnostic[];
  readonly inferred: ReadonlyMap<Expr, Inferred>;
  /** It parses only as older Alloy. */
  readonly isOlder: boolean;
}

export interface Excerpt {
  /** Its place in the source. It starts a line where it can, since some errors are told by indentation. */
  readonly span: Span;
  readonly text: string;
  /** What one trial costs, in characters parsed or the like of it. */
  readonly price: number;
  check(text: string): Trial;
}

/** A paragraph that is not parsed again costs about as much as this many characters that are. */
const PRICE_OF_PARAGRAPH = 4;

export function applyEdit(text: string, edit: Edit): string {
  return text.slice(0, edit.start) + edit.text + text.slice(edit.end);
}

export const touches = (a: Range, b: Range): boolean => a.start <= b.end && b.start <= a.end;
export const encloses = (outer: Range, inner: Range): boolean => outer.start <= inner.start && inner.end <= outer.end;

function observed(text: string): { source: Source; inferred: Map<Expr, Inferred> } {
  const source = { name: 'the edited text', text };
  const inferred = new Map<Expr, Inferred>();
  observe(source, (expr, value, scope) => inferred.set(expr, { value, scope }));
  return { source, inferred };
}

function expressionExcerpt(model: Surroundings, span: Span, names: InstanceNames | undefined): Excerpt {
  const text = span.source.text.slice(span.start, span.end);
  let module: CheckedModule | undefined;
  const check = (edited: string): Trial => {
    const { source, inferred } = observed(edited);
    const { expr, older, diagnostics: reported } = parseExpression(source);
    const syntaxErrors = expr ? [] : reported;
    // Before an instance is known, any atom may be in it.
    const known = names ?? { atoms: new Set(edited.match(/[\p{L}\d_/]+\$\d+/gu)) };
    const diagnostics = expr ? (module ??= model.check(model.root)).expression(expr, known).diagnostics : syntaxErrors;
    return { source, trees: expr ? [expr] : [], diagnostics, syntaxErrors, inferred, isOlder: !!older };
  };
  return { span, text, price: text.length, check };
}

const codeBySource = new WeakMap<Source, string>();

function codeOf(source: Source): string {
  let code = codeBySource.get(source);
  if (code === undefined) codeBySource.set(source, (code = isLiterate(source) ? maskProse(source.text) : source.text));
  return code;
}

function declaredBy(part: Part): string[] {
  const kind = part.kind === 'broken' ? part.intended : part.kind;
  if (kind === 'command' || kind === 'fact') return [];
  const names = 'names' in part ? part.names : 'name' in part && part.name ? [part.name] : [];
  return names.map(({ text }) => `${kind} ${text}`);
}

/** As in a notebook, loose parts replace earlier declarations of the same names. */
function partsWith({ header, opens, paragraphs }: Root, loose: readonly Part[]): Part[] {
  const all = [...(header ? [header] : []), ...opens, ...paragraphs];
  if (loose.length === 0) return all;
  const [own, names] = [new Set(loose), new Set(loose.flatMap(declaredBy))];
  return [...all.filter((part) => !own.has(part) && !declaredBy(part).some((name) => names.has(name))), ...loose];
}

/** The parser may have cut one paragraph into a whole one and fragments that start with no keyword. */
function partsAround(parts: readonly Part[], place: Span): Part[] {
  const own = parts.filter(({ span }) => span.source === place.source).sort((a, b) => a.span.start - b.span.start);
  const isFragment = (part: Part | undefined): boolean => part?.kind === 'broken' && !part.intended;
  let first = own.findIndex(
    ({ span }) => span.end > place.start || (span.end === place.end && span.end === place.start),
  );
  let last = own.findLastIndex(({ span }) => span.start < Math.max(place.end, place.start + 1));
  if (first < 0 || last < first) return [];
  while (first > 0 && (isFragment(own[first]) || followsUp(own[first]))) first--;
  while (isFragment(own[last + 1])) last++;
  return own.slice(first, last + 1);
}

const followsUp = (part: Part): boolean => part.kind === 'command' && part.followsUp;

function paragraphExcerpt(model: Surroundings, all: readonly Part[], place: Span): Excerpt | undefined {
  const replaced = partsAround(all, place);
  if (place.source !== model.root.source && !all.some(({ span }) => span.source === place.source)) return undefined;
  const code = codeOf(place.source);
  let start = Math.min(place.start, replaced[0]?.span.start ?? Infinity);
  while (code[start - 1] === ' ' || code[start - 1] === '\t') start--;
  const end = Math.max(place.end, replaced.at(-1)?.span.end ?? 0);
  const gone = new Set(replaced);
  const { header, opens, paragraphs } = {
    header: all.filter((part) => part.kind === 'module').find((part) => !gone.has(part)),
    opens: all.filter((part) => part.kind === 'open').filter((part) => !gone.has(part)),
    paragraphs: all.filter((part) => part.kind !== 'open' && part.kind !== 'module'),
  };
  const at = paragraphs.findIndex((part) => gone.has(part));
  const kept = paragraphs.filter((part) => !gone.has(part));

  const check = (edited: string): Trial => {
    const { source, inferred } = observed(edited);
    const parsed = parse(source, { start: 0, end: edited.length }, { cell: true });
    const syntaxErrors = parsed.diagnostics.filter(({ severity }) => severity === 'error');
    const trial = { source, trees: parsed.paragraphs, syntaxErrors, inferred, isOlder: !!parsed.older };
    if (parsed.paragraphs.every(({ kind }) => kind === 'broken') && syntaxErrors.length > 0) {
      return { ...trial, diagnostics: syntaxErrors };
    }
    const module = model.check({
      source: model.root.source,
      header: header ?? parsed.header,
      opens: [...opens, ...parsed.opens],
      paragraphs: kept.toSpliced(at < 0 ? kept.length : at, 0, ...parsed.paragraphs),
    });
    const reported = [...parsed.opens, ...parsed.paragraphs].flatMap((part) => module.report(part).diagnostics);
    return { ...trial, diagnostics: [...syntaxErrors, ...tidy(reported)] };
  };
  const price = end - start + PRICE_OF_PARAGRAPH * all.length;
  return { span: { source: place.source, start, end }, text: code.slice(start, end), price, check };
}

/** Gives the excerpt around a place, or nothing for a place in another module. */
export function excerpts(model: Surroundings, loose: LooseText | undefined): (place: Span) => Excerpt | undefined {
  if (loose && 'expression' in loose) {
    const { expression, names } = loose;
    const excerpt = expressionExcerpt(model, expression, names);
    return (place) => (place.source === expression.source && encloses(expression, place) ? excerpt : undefined);
  }
  const all = partsWith(model.root, loose?.parts ?? []);
  return (place) => paragraphExcerpt(model, all, place);
}
