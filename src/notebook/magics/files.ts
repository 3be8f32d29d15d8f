// %load and %save
import { capitalised } from '../../explain/wording.js';
import { writeInstanceXml } from '../../instance/xml-writer.js';
import { decodeText } from '../../syntax/decode.js';
import { Refusal } from '../../syntax/diagnostic.js';
import { textOf } from '../../syntax/source.js';
import type { MagicStep } from '../cells/cell.js';
import { loadsInstance, namesTheme, pathOf } from '../cells/effects.js';
import { moduleFiles } from '../export.js';
import { extensionOf, folderOf, joinPath } from '../files/paths.js';
import { declaredText, replacesText } from '../running/declarations.js';
import { instanceFor } from '../running/expressions.js';
import { leftOutNotices } from '../running/notices.js';
import { present, putOnShow, resultOf } from '../running/results.js';
import type { Run } from '../session.js';
import { questionsAt } from '../solving/asked.js';
import { FIRST, isSolved } from '../solving/question.js';
import { requireSoundModel, wholeModel } from './browsing.js';
import { setTheme } from './housekeeping.js';

/** Begins each file that `%save` writes for a module cell. The user did not name that file, so no other is replaced. */
const MODULE_MARK = '// Saved from a module cell.\n';

export async function load(run: Run, step: MagicStep): Promise<void> {
  const { session, placed, display } = run;
  if (namesTheme(step)) return setTheme(run, step);
  if (!loadsInstance(step)) {
    const loaded = `Loaded ${pathOf(step)}, without its commands: ${declaredText(placed.effect)}.`;
    return display.line(`${loaded} ${replacesText(placed.effect)}`.trim());
  }
  const showing = { question: questionsAt(session.workspace, placed)[0], position: FIRST };
  putOnShow(run, showing);
  await present(run, showing, await session.solver.answer(showing, {}));
}

const WRITERS = new Map([
  ['als', modelFiles],
  ['xml', instanceFile],
  ['svg', pictureFile],
]);

export async function save(run: Run, step: MagicStep): Promise<void> {
  const { files } = run.session.host;
  const path = pathOf(step);
  const writer = WRITERS.get(extensionOf(path));
  if (!writer) {
    const message = 'Name an .als file for the model, or an .xml or .svg file for the instance, as in `%save a.als`.';
    throw new Refusal('bad-magic', message, textOf(step.argument) ? step.argument : step.span);
  }
  if (!files.write) throw new Refusal('cannot-save', 'Files cannot be written from here.', step.argument);
  const written = await writer(run, step, path);
  try {
    for (const [name, text] of written) await files.write(name, text);
  } catch (error) {
    throw new Refusal('cannot-save', error instanceof Error ? error.message : String(error), step.argument);
  }
  run.display.line(`Saved ${[...written.keys()].join(', ')}.`);
}

async function modelFiles(run: Run, step: MagicStep, path: string): Promise<Map<string, string>> {
  requireSoundModel(run, step);
  const notices = leftOutNotices(run);
  if (notices.length > 0) run.display.line(notices.join(' '), 'warning');
  const written = new Map([[path, notices.map((notice) => `// ${notice}\n`).join('') + wholeModel(run)]]);
  for (const [name, text] of moduleFiles(run.placed.effect.context, run.steps)) {
    const file = joinPath(folderOf(path), `${name}.als`);
    if (written.has(file) || !(await mayReplace(run, file))) {
      const message = `The module cell \`${name}\` would be saved as ${file}, and that name is taken. Nothing was saved.`;
      throw new Refusal('cannot-save', message, step.argument);
    }
    written.set(file, MODULE_MARK + text);
  }
  return written;
}

async function mayReplace({ session }: Run, path: string): Promise<boolean> {
  try {
    const old = await session.host.files.read(path);
    return !old || decodeText(old).startsWith(MODULE_MARK);
  } catch {
    return false;
  }
}

async function instanceFile(run: Run, _step: MagicStep, path: string): Promise<Map<string, string>> {
  const { question, instance } = await instanceFor(run);
  if (!isSolved(question)) return new Map([[path, writeInstanceXml(instance)]]);
  const { kind, label } = question.problem.command;
  // The Analyzer's evaluator needs the model's text.
  const filename = `${path.slice(folderOf(path).length, -'.xml'.length)}.als`;
  const modules = [...moduleFiles(run.placed.effect.context, run.steps)];
  const sources = [
    { filename, content: wholeModel(run) },
    ...modules.map(([name, content]) => ({ filename: `${name}.als`, content })),
  ];
  return new Map([[path, writeInstanceXml(instance, { command: `${capitalised(kind)} ${label}`, filename, sources })]]);
}

async function pictureFile(run: Run, step: MagicStep, path: string): Promise<Map<string, string>> {
  const current = await instanceFor(run);
  const picture = (await run.session.solver.draw(await resultOf(run, current, current)))['image/svg+xml'];
  if (typeof picture !== 'string')
    throw new Refusal('cannot-save', 'This instance has no graph to draw.', step.argument);
  return new Map([[path, picture]]);
}
