// The functions and expressions that a result can draw. No command depends on them, so they have fingerprints of their own.
import type { Instance } from '../../instance/instance.js';
import { namesOf } from '../../instance/values.js';
import type { CheckedModule } from '../../model/api.js';
import type { Fun } from '../../model/model.js';
import type { Formula } from '../../model/terms.js';
import { fingerprintOf } from '../../runner/fingerprint.js';
import type { Computed } from '../../runner/jobs/drawing.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { parseExpression } from '../../syntax/parser.js';
import { textOf, type Span } from '../../syntax/source.js';
import { isExpression, isUsed, type Theme } from '../../view/theme/theme.js';
import type { CommandQuery } from './query.js';

const ATOM = /[^\s()[\]{},|+&<>:.~^*=!-]+\$\d+/g;
const WITNESS = /(?<![\p{L}\p{N}_'"])\$/u;

/** Those with no parameters, of the model and of the modules that it opens, the library apart. */
export function functionsOf(module: CheckedModule): Fun[] {
  const opened = module
    .declarations()
    .filter(({ kind, label, span }) => kind === 'fun' && label.includes('/') && !span.source.library);
  const callables = opened.flatMap(({ label }) => module.callables(label));
  const funs = callables.filter(
    (callable): callable is Fun => callable.kind === 'fun' && callable.parameters.length === 0,
  );
  return [...new Set([...module.derived(), ...funs])];
}

/**
 * Throws a Refusal where the text is no set, relation or number. With no instance, any atom that it names is taken on
 * trust, and it gives undefined for a text that names a witness.
 */
export function checkThemeExpression(
  module: CheckedModule,
  span: Span,
  instance?: Instance,
): Computed['body'] | undefined {
  const text = textOf(span);
  const { expr, diagnostics } = parseExpression(span.source, span);
  if (expr && !instance && WITNESS.test(text)) return undefined;
  const checked = expr && module.expression(expr, instance ? namesOf(instance) : { atoms: new Set(text.match(ATOM)) });
  if (checked?.term && checked.term.sort !== 'formula') return checked.term;
  const error = [...diagnostics, ...(checked?.diagnostics ?? [])].find(({ severity }) => severity === 'error');
  if (error) throw new Refusal(error.code, error.message, error.span);
  const message = checked?.term
    ? 'A theme needs a set or a relation here, but this is a formula. `{ x: Sig | … }` gives the atoms for which a formula is true.'
    : 'This uses a declaration that has an error.';
  throw new Refusal('bad-theme', message, span);
}

/** The model's public functions, which the viewer can switch on, and all else that the theme uses and that checks. */
export function computedFor(module: CheckedModule, theme: Theme, instance?: Instance): Computed[] {
  const labels = Object.keys(theme.relations ?? {}).filter((label) => isUsed(theme, label));
  const candidates = labels.some((label) => label.includes('/')) ? functionsOf(module) : module.derived();
  const funs = candidates.filter(
    (fun) => labels.includes(fun.label) || (!fun.private && module.derived().includes(fun)),
  );
  const expressions = labels.filter(isExpression).flatMap((label) => {
    try {
      const body = checkThemeExpression(
        module,
        { source: { name: 'theme', text: label }, start: 0, end: label.length },
        instance,
      );
      return body ? [{ label, body }] : [];
    } catch (error) {
      // It names an atom or a witness that this instance lacks. For any other error, the `%theme` cell says why.
      if (error instanceof Refusal) return [];
      throw error;
    }
  });
  return [...funs.map(({ label, body }) => ({ label, body })), ...expressions];
}

/** By label. Each is that of `run { some BODY }` in an empty model: the query's own fingerprint covers the rest. */
export function functionFingerprints(query: CommandQuery, theme: Theme = {}): Record<string, string> {
  const { model, command, options } = query.problem;
  const empty = { ...model, sigs: [], fields: [], facts: [] };
  const { span } = command;
  const entries = computedFor(query.module, theme).map(({ label, body }) => {
    const formula: Formula =
      body.sort === 'number'
        ? { sort: 'formula', kind: 'compare', op: '<=', left: body, right: body, span }
        : { sort: 'formula', kind: 'count', test: 'some', operand: body, span };
    const probe = { kind: 'run', label, anonymous: false, formula, scope: { sigs: [] }, span } as const;
    return [label, fingerprintOf(empty, probe, { ...options, smallest: false })];
  });
  return Object.fromEntries(entries);
}
