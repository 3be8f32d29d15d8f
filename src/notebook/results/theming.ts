// The theme of a result: every `%theme` above it in turn, then what the user changed by hand in its cell.
import type { Instance } from '../../instance/instance.js';
import type { CheckedModule } from '../../model/api.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { textOf, type Source, type Span } from '../../syntax/source.js';
import type { Theme } from '../../view/index.js';
import { isUsed, mergeThemes, ThemeError } from '../../view/theme/theme.js';
import type { ResolvedSegment } from '../document/context.js';
import { engineOptions } from '../document/settings.js';
import { checkThemeExpression, computedFor, functionsOf } from '../queries/functions.js';
import { isCommandQuery, type Query } from '../queries/query.js';
import { limitsAt, type SegmentContext } from './session.js';

/**
 * Applies the words of a `%theme`, or its file, and says what a file had that was not imported.
 * Throws a Refusal where they cannot be understood.
 */
export async function applyTheming(
  theme: Theme,
  change: Span | Source,
  module: CheckedModule,
  instance?: Instance,
): Promise<{ theme: Theme; omissions: readonly string[] }> {
  const { applyThemeWords, columnsOf, emptyInstance, readAnalyzerTheme, themeTargets } =
    await import('../../view/index.js');
  const declared = emptyInstance(module.model());
  const both = <T extends { label: string }>(own: readonly T[] = [], others: readonly T[]): T[] => [
    ...own,
    ...others.filter(({ label }) => !own.some((each) => each.label === label)),
  ];
  const known = {
    ...declared,
    ...instance,
    sigs: both(instance?.sigs, declared.sigs),
    fields: both(instance?.fields, declared.fields),
  };
  const functions = functionsOf(module).map(({ label, result, body }) => ({
    label,
    columns: columnsOf((result.kind === 'within' ? result.set : body).type),
  }));
  const targets = themeTargets(known, functions);
  const { source, start: offset } = 'source' in change ? change : { source: change, start: 0 };
  const spanOf = (start: number, end: number): Span => ({ source, start: offset + start, end: offset + end });
  try {
    if (!('source' in change)) {
      const imported = await readAnalyzerTheme(change.text, targets);
      return { ...imported, theme: mergeThemes(theme, imported.theme) };
    }
    const checkExpression = (start: number, end: number): void => void checkThemeExpression(module, spanOf(start, end));
    return { theme: applyThemeWords(theme, textOf(change), { ...targets, checkExpression }), omissions: [] };
  } catch (error) {
    if (!(error instanceof ThemeError)) throw error;
    throw new Refusal('bad-theme', error.message, spanOf(error.start, error.end));
  }
}

/** The instance with the values of the functions and of the theme's expressions, and a notice for each that has none. */
export async function withDerived(
  site: SegmentContext,
  query: Query,
  instance: Instance,
  theme: Theme,
): Promise<{ instance: Instance; notices: string[] }> {
  const { module, effect } = site.resolved;
  const all = computedFor(isCommandQuery(query) ? query.module : module, theme, instance);
  const wanted = all.map(({ label }) => label).filter((label) => isUsed(theme, label));
  // An instance from a file may be of another model, and may have the values of its own functions.
  const funs = isCommandQuery(query) ? all : all.filter(({ label }) => wanted.includes(label));
  if (funs.length === 0) return { instance, notices: [] };
  const options = isCommandQuery(query) ? query.problem.options : engineOptions(effect.context.settings);
  const derived = await site.session.solver.run('compute', { instance, options, funs, wanted }, limitsAt(site));
  const notices = derived.failures.map(({ label, message }) => `The theme cannot draw \`${label}\`. ${message}`);
  return { instance: derived.instance, notices };
}

/** A `%theme` that does not fit is passed over: its own cell says why. */
export async function themeAt(resolved: ResolvedSegment, instance?: Instance): Promise<Theme> {
  const { theming } = resolved.effect.context;
  let theme: Theme = {};
  for (const change of theming) {
    try {
      ({ theme } = await applyTheming(theme, change, resolved.module, instance));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  const own = await checkedTheme(resolved.cell.theme);
  return own ? mergeThemes(theme, own) : theme;
}

/** A theme from a notebook's metadata or a comm, if that is what it is. */
export async function checkedTheme(json: unknown): Promise<Theme | undefined> {
  if (json === undefined) return undefined;
  const { makeResult, readResult } = await import('../../view/index.js');
  const read = readResult({ ...makeResult({ outcome: 'none' }), theme: json });
  return 'result' in read ? read.result.theme : undefined;
}
