// The theme of a result: every `%theme` above it in turn, then what the user changed by hand in its cell.
import type { Instance } from '../../instance/instance.js';
import type { CheckedModule } from '../../model/api.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { textOf, type Source, type Span } from '../../syntax/source.js';
import type { Theme, ThemeTargets } from '../../view/index.js';
import { mergeThemes, ThemeError } from '../../view/theme/theme.js';
import type { ResolvedSegment } from '../document/context.js';

export function targetsOf(module: CheckedModule, instance: Instance | undefined, change: Span | Source): ThemeTargets {
  // A witness exists only once its command has run, so any name for one is taken on trust.
  const witnesses = 'source' in change ? (textOf(change).match(/(?<=\s)\$[^\s,]+/g) ?? []) : [];
  const { sigs, fields } = module.model();
  const labels = (...lists: (readonly { label: string }[] | undefined)[]): string[] => [
    ...new Set(lists.flatMap((list) => list?.map(({ label }) => label) ?? [])),
  ];
  return {
    sigs: labels(sigs, instance?.sigs),
    relations: labels(
      fields,
      module.derived(),
      instance?.fields,
      instance?.witnesses,
      witnesses.map((label) => ({ label })),
    ),
  };
}

/** Throws a Refusal where the words or the file cannot be understood. */
export async function applyTheming(theme: Theme, change: Span | Source, targets: ThemeTargets): Promise<Theme> {
  const { applyThemeWords, readAnalyzerTheme } = await import('../../view/index.js');
  const { source, start } = 'source' in change ? change : { source: change, start: 0 };
  try {
    if ('source' in change) return applyThemeWords(theme, textOf(change), targets);
    return mergeThemes(theme, await readAnalyzerTheme(change.text, targets));
  } catch (error) {
    if (!(error instanceof ThemeError)) throw error;
    throw new Refusal('bad-theme', error.message, { source, start: start + error.start, end: start + error.end });
  }
}

/** A `%theme` that does not fit is passed over: its own cell says why. */
export async function themeAt(resolved: ResolvedSegment, instance?: Instance): Promise<Theme> {
  const { theming } = resolved.effect.context;
  let theme: Theme = {};
  for (const change of theming) {
    try {
      theme = await applyTheming(theme, change, targetsOf(resolved.module, instance, change));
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
