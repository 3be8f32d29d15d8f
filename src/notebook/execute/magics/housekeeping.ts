// What the magics that change the context say of it.
import { textOf } from '../../../syntax/source.js';
import type { MagicSegment } from '../../document/cell.js';
import { moduleOf } from '../../document/effects.js';
import { claimsOf, declaredIn } from '../../document/replacement.js';
import { OPTION_NAMES, optionText } from '../../document/settings.js';
import { wordsOf } from '../../document/words.js';
import { loadedAbove } from '../loaded.js';
import { textBundle } from '../../results/bundles.js';
import type { ExecutionContext, SegmentContext } from '../../results/session.js';
import { applyTheming, themeAt } from '../../results/theming.js';
import { declaredText, removedText, replacesText } from '../declarations.js';

export function setOption({ resolved, display }: ExecutionContext, { argument }: MagicSegment): void {
  const [word] = wordsOf(argument);
  const names = OPTION_NAMES.filter((name) => !word || name === word.text);
  const options = names.map((name) => `\`${optionText(resolved.effect.context.settings, name)}\``).join(', ');
  display.line(word ? `Set ${options} for the cells below.` : `The options are ${options}.`);
}

export function forget({ resolved, display }: ExecutionContext): void {
  const { removed, context } = resolved.effect;
  const keys = new Set(removed.map(({ key }) => key));
  const copies = context.parts.flatMap(claimsOf).filter(({ key, name }) => !name && keys.has(key));
  const remarks = copies.map(({ kind, span }) => ` The same ${kind} is still in ${span.source.name}.`);
  display.line(`Forgot ${removedText(resolved.effect, true)}.${[...new Set(remarks)].join('')}`);
}

export function reset({ session, inDocument, display }: ExecutionContext): void {
  if (!inDocument) session.shown.latest = undefined;
  display.line('The cells below start afresh.');
}

export function defineModule({ resolved, display }: ExecutionContext, segment: MagicSegment): void {
  const { parsed } = moduleOf(segment);
  const declared = `Declared module \`${parsed.header?.name.text}\`, with ${declaredText({ added: declaredIn(parsed) })}.`;
  const hasCommands = parsed.paragraphs.some(({ kind }) => kind === 'command');
  display.line(
    [declared, replacesText(resolved.effect), hasCommands && 'Its commands are not run.'].filter(Boolean).join(' '),
  );
}

/** Throws where the magic's words or file do not fit the model. Otherwise it says what a file had that was not imported. */
export async function checkTheme(site: SegmentContext): Promise<readonly string[]> {
  const { module, effect } = site.resolved;
  const change = effect.context.theming.at(-1);
  return change ? (await applyTheming({}, change, module, loadedAbove(site))).omissions : [];
}

export async function setTheme(run: ExecutionContext, { argument }: MagicSegment): Promise<void> {
  const { resolved, display } = run;
  if (textOf(argument) !== '') {
    return display.line(['Set the theme for the results below.', ...(await checkTheme(run))].join(' '));
  }
  const { themeWords } = await import('../../../view/index.js');
  const lines = themeWords(await themeAt(resolved, loadedAbove(run))).map((words) => `%theme ${words}`);
  if (lines.length > 0) display.value(textBundle(lines.join('\n')));
  else display.line('No theme is set. `%help theme` lists the words.');
}
