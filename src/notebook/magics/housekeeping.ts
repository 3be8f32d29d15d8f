// What the magics that change the context say of it.
import { textOf } from '../../syntax/source.js';
import type { MagicStep } from '../cells/cell.js';
import { moduleOf } from '../cells/effects.js';
import { claimsOf, declaredIn } from '../cells/replacement.js';
import { OPTION_NAMES, optionText } from '../cells/settings.js';
import { wordsOf } from '../cells/words.js';
import { textBundle } from '../running/bundles.js';
import { declaredText, removedText, replacesText } from '../running/declarations.js';
import { applyTheming, targetsOf, themeAt } from '../running/theming.js';
import type { Run, Site } from '../session.js';
import { loadedAbove } from '../solving/loaded.js';

export function setOption({ placed, display }: Run, { argument }: MagicStep): void {
  const [word] = wordsOf(argument);
  const names = OPTION_NAMES.filter((name) => !word || name === word.text);
  const options = names.map((name) => `\`${optionText(placed.effect.context.settings, name)}\``).join(', ');
  display.line(word ? `Set ${options} for the cells below.` : `The options are ${options}.`);
}

export function forget({ placed, display }: Run): void {
  const { removed, context } = placed.effect;
  const keys = new Set(removed.map(({ key }) => key));
  const copies = context.parts.flatMap(claimsOf).filter(({ key, name }) => !name && keys.has(key));
  const remarks = copies.map(({ kind, span }) => ` The same ${kind} is still in ${span.source.name}.`);
  display.line(`Forgot ${removedText(placed.effect, true)}.${[...new Set(remarks)].join('')}`);
}

export function reset({ session, inDocument, display }: Run): void {
  if (!inDocument) session.shown.latest = undefined;
  display.line('The cells below start afresh.');
}

export function defineModule({ placed, display }: Run, step: MagicStep): void {
  const { parsed } = moduleOf(step);
  const declared = `Declared module \`${parsed.header?.name.text}\`, with ${declaredText({ added: declaredIn(parsed) })}.`;
  const hasCommands = parsed.paragraphs.some(({ kind }) => kind === 'command');
  display.line(
    [declared, replacesText(placed.effect), hasCommands && 'Its commands are not run.'].filter(Boolean).join(' '),
  );
}

/** Throws where the step's words or file do not fit the model. */
export async function checkTheme(site: Site): Promise<void> {
  const { module, effect } = site.placed;
  for (const change of effect.context.theming.slice(-1)) {
    await applyTheming({}, change, targetsOf(module, loadedAbove(site), change));
  }
}

export async function setTheme(run: Run, { argument }: MagicStep): Promise<void> {
  const { placed, display } = run;
  if (textOf(argument) !== '') {
    await checkTheme(run);
    return display.line('Set the theme for the results below.');
  }
  const { themeWords } = await import('../../view/index.js');
  const lines = themeWords(await themeAt(placed, loadedAbove(run))).map((words) => `%theme ${words}`);
  if (lines.length > 0) display.value(textBundle(lines.join('\n')));
  else display.line('No theme is set. `%help theme` lists the words.');
}
