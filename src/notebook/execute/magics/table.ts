// Every magic, with its help. What a magic does to the cells below it is in document/effects.ts; here is what it shows.
import { nearest } from '../../../syntax/spelling.js';
import { Refusal } from '../../../syntax/diagnostic.js';
import { textOf } from '../../../syntax/source.js';
import type { MagicSegment } from '../../document/cell.js';
import { tableBundle } from '../../results/bundles.js';
import type { ExecutionContext } from '../../results/session.js';
import { find, showDiagram, showModel, showType } from './browsing.js';
import { deepen } from './deepen.js';
import { markAnswer, runExercise, showHint } from './exercise.js';
import { compare, why } from './explaining.js';
import { load, save } from './files.js';
import { defineModule, forget, reset, setOption, setTheme } from './housekeeping.js';
import { count, followUp, move } from './instances.js';
import { pin } from './pin.js';

interface Magic {
  readonly name: string;
  readonly takes?: string;
  readonly summary: string;
  run(run: ExecutionContext, segment: MagicSegment): Promise<void> | void;
}

export const MAGICS: readonly Magic[] = [
  {
    name: '%next',
    takes: '[config | trace | init | fork STATE | action CALL [at STATE] | witness]',
    summary:
      'Another instance of the command above. For a trace: another configuration, another trace of this configuration, another first state, another way to go on at a state, or a trace that takes an action there. `witness` keeps the instance, and gives other values of its parameters.',
    run: move,
  },
  { name: '%previous', summary: 'The instance before the current one.', run: move },
  {
    name: '%shrink',
    summary: 'Looks for the smallest instance of the command above, and says whether it is proved smallest.',
    run: move,
  },
  {
    name: '%show',
    takes: '[state STATE]',
    summary: 'Draws the current instance with the theme as it now stands, and chooses the state that expressions use.',
    run: move,
  },
  {
    name: '%count',
    takes: '[LIMIT]',
    summary: 'How many instances the command above has, up to renaming of atoms.',
    run: count,
  },
  { name: '%prove', summary: 'Checks the command above for traces of any length, within its scopes.', run: followUp },
  {
    name: '%deepen',
    takes: 'SECONDS',
    summary:
      'Raises the scopes of the command above until the time is up or an instance appears, and plots the time against the scope.',
    run: deepen,
  },
  {
    name: '%minimize',
    takes: 'EXPRESSION',
    summary: 'The instance of the command above in which a number, or the size of a set, is least.',
    run: followUp,
  },
  { name: '%maximize', takes: 'EXPRESSION', summary: 'The instance in which it is greatest.', run: followUp },
  {
    name: '%why',
    takes: '[FORMULA]',
    summary: 'Explains the result above in full, or why a formula is true or false in its instance.',
    run: why,
  },
  {
    name: '%compare',
    takes: 'P Q [for SCOPE]',
    summary: 'The smallest instance that predicate `P` allows and `Q` does not, and the reverse.',
    run: compare,
  },
  {
    name: '%pin',
    takes: '[NAME]',
    summary: 'Writes a command that has exactly the current instance or trace, to keep as a test.',
    run: pin,
  },
  { name: '%type', takes: 'EXPRESSION', summary: 'The type of an expression.', run: showType },
  { name: '%find', takes: 'TEXT', summary: "Searches the declarations, and the library's too.", run: find },
  { name: '%model', summary: 'The whole model as Alloy text.', run: showModel },
  { name: '%diagram', summary: 'The signatures and fields as a picture.', run: showDiagram },
  {
    name: '%theme',
    takes: '[WORDS | FILE.thm]',
    summary:
      'How the instances below are drawn: `hide X`, `show X`, `label X "text"`, `colour X blue`, `shape X box`, `attribute X`, `hide unconnected X`, `project X`, `layout force`, `direction right` or `reset`.',
    run: setTheme,
  },
  {
    name: '%load',
    takes: 'FILE',
    summary: 'Declares what an .als, .md or .ipynb file declares, or shows the instance in an .xml file.',
    run: load,
  },
  {
    name: '%save',
    takes: 'FILE',
    summary: 'Writes the model to an .als file, or the current instance to an .xml or .svg file.',
    run: save,
  },
  {
    name: '%set',
    takes: '[OPTION VALUE]',
    summary:
      'Sets an option for the cells below: `overflow wrap` or `forbid`, `timeout SECONDS`, `symmetry LENGTH` or `recursion DEPTH`.',
    run: setOption,
  },
  {
    name: '%forget',
    takes: 'NAME…',
    summary: 'Removes declarations, or with `cell 3` all that a cell declares, for the cells below.',
    run: forget,
  },
  { name: '%reset', summary: 'The cells below start afresh: no declarations, options or theme.', run: reset },
  { name: '%help', takes: '[MAGIC]', summary: 'This list, or one entry of it.', run: help },
  {
    name: '%%module',
    takes: 'NAME[PARAMETERS]',
    summary: 'The rest of the cell is a module, which the cells below can `open`.',
    run: defineModule,
  },
  {
    name: '%%exercise',
    takes: 'NAME [for SCOPE] [expect 1]',
    summary: 'Checks the answer of that name above against the reference in the rest of the cell.',
    run: runExercise,
  },
  { name: '%hint', takes: '[STEP]', summary: 'A hint for the exercise above. `%hint 2` says more.', run: showHint },
  {
    name: '%%mark',
    takes: 'NAME',
    summary: 'A test cell for nbgrader, which `pewter mark --nbgrader` writes. It fails unless the answer is right.',
    run: markAnswer,
  },
];

export function magicNamed({ name, span }: Pick<MagicSegment, 'name' | 'span'>): Magic {
  const magic = MAGICS.find((each) => each.name === name);
  if (magic) return magic;
  const [near] = nearest(name, MAGICS.map((each) => each.name)); // prettier-ignore
  const place = { ...span, end: Math.min(span.end, span.start + name.length) };
  const advice = near ? `Did you mean \`${near}\`?` : '`%help` lists them. A comment starts with `//` or `--`.';
  throw new Refusal('unknown-magic', `There is no magic \`${name}\`.\n${advice}`, place);
}

export function helpRow({ name, takes, summary }: Magic): [string, string] {
  return [takes ? `${name} ${takes}` : name, summary];
}

function help({ display }: ExecutionContext, { argument }: MagicSegment): void {
  const word = textOf(argument).replace(/^%+/, '');
  const name = MAGICS.find((each) => each.name === `%%${word}`)?.name ?? `%${word}`;
  if (!word)
    display.line('A cell holds Alloy paragraphs, or an expression to evaluate in the instance above, or these:');
  display.show(tableBundle((word ? [magicNamed({ name, span: argument })] : MAGICS).map(helpRow)));
}
