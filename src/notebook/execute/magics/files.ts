// %load and %save
import { capitalised } from '../../../explain/wording.js';
import { writeInstanceXml } from '../../../instance/xml-writer.js';
import { extensionOf, folderOf, joinPath } from '../../../model/paths.js';
import { decodeText } from '../../../syntax/decode.js';
import { Refusal } from '../../../syntax/diagnostic.js';
import { textOf } from '../../../syntax/source.js';
import type { MagicSegment } from '../../document/cell.js';
import { loadsInstance, namesTheme, pathOf } from '../../document/effects.js';
import { moduleFiles } from '../../document/export.js';
import { queriesAt } from '../../queries/asked.js';
import { FIRST, isCommandQuery } from '../../queries/query.js';
import { leftOutNotices } from '../../results/notices.js';
import { present, putOnShow, resultOf } from '../../results/results.js';
import type { ExecutionContext } from '../../results/session.js';
import { declaredText, replacesText } from '../declarations.js';
import { instanceFor } from '../expressions.js';
import { requireSoundModel, wholeModel } from './browsing.js';
import { setTheme } from './housekeeping.js';

/** Begins each file that `%save` writes for a module cell. The user did not name that file, so no other is replaced. */
const MODULE_MARK = '// Saved from a module cell.\n';

export async function load(run: ExecutionContext, segment: MagicSegment): Promise<void> {
  const { session, resolved, display } = run;
  if (namesTheme(segment)) return setTheme(run, segment);
  if (!loadsInstance(segment)) {
    const loaded = `Loaded ${pathOf(segment)}, without its commands: ${declaredText(resolved.effect)}.`;
    return display.line(`${loaded} ${replacesText(resolved.effect)}`.trim());
  }
  const showing = { query: queriesAt(session.workspace, resolved)[0], position: FIRST };
  putOnShow(run, showing);
  await present(run, showing, await session.solver.answer(showing, {}));
}

const WRITERS = new Map([
  ['als', modelFiles],
  ['xml', instanceFile],
  ['svg', pictureFile],
]);

export async function save(run: ExecutionContext, segment: MagicSegment): Promise<void> {
  const { files } = run.session.host;
  const path = pathOf(segment);
  const writer = WRITERS.get(extensionOf(path));
  if (!writer) {
    const message = 'Name an .als file for the model, or an .xml or .svg file for the instance, as in `%save a.als`.';
    throw new Refusal('bad-magic', message, textOf(segment.argument) ? segment.argument : segment.span);
  }
  if (!files.write) throw new Refusal('cannot-save', 'Files cannot be written from here.', segment.argument);
  const written = await writer(run, segment, path);
  try {
    for (const [name, text] of written) await files.write(name, text);
  } catch (error) {
    throw new Refusal('cannot-save', error instanceof Error ? error.message : String(error), segment.argument);
  }
  run.display.line(`Saved ${[...written.keys()].join(', ')}.`);
}

async function modelFiles(run: ExecutionContext, segment: MagicSegment, path: string): Promise<Map<string, string>> {
  requireSoundModel(run, segment);
  const notices = leftOutNotices(run);
  if (notices.length > 0) run.display.line(notices.join(' '), 'warning');
  const written = new Map([[path, notices.map((notice) => `// ${notice}\n`).join('') + wholeModel(run)]]);
  for (const [name, text] of moduleFiles(run.resolved.effect.context, run.segments)) {
    const file = joinPath(folderOf(path), `${name}.als`);
    if (written.has(file) || !(await mayReplace(run, file))) {
      const message = `The module cell \`${name}\` would be saved as ${file}, and that name is taken. Nothing was saved.`;
      throw new Refusal('cannot-save', message, segment.argument);
    }
    written.set(file, MODULE_MARK + text);
  }
  return written;
}

async function mayReplace({ session }: ExecutionContext, path: string): Promise<boolean> {
  try {
    const old = await session.host.files.read(path);
    return !old || decodeText(old).startsWith(MODULE_MARK);
  } catch {
    return false;
  }
}

async function instanceFile(run: ExecutionContext, _step: MagicSegment, path: string): Promise<Map<string, string>> {
  const { query, instance } = await instanceFor(run);
  if (!isCommandQuery(query)) return new Map([[path, writeInstanceXml(instance)]]);
  const { kind, label } = query.problem.command;
  // The Analyzer's evaluator needs the model's text.
  const filename = `${path.slice(folderOf(path).length, -'.xml'.length)}.als`;
  const modules = [...moduleFiles(run.resolved.effect.context, run.segments)];
  const sources = [
    { filename, content: wholeModel(run) },
    ...modules.map(([name, content]) => ({ filename: `${name}.als`, content })),
  ];
  return new Map([[path, writeInstanceXml(instance, { command: `${capitalised(kind)} ${label}`, filename, sources })]]);
}

async function pictureFile(run: ExecutionContext, segment: MagicSegment, path: string): Promise<Map<string, string>> {
  const current = await instanceFor(run);
  const picture = (await run.session.solver.draw(await resultOf(run, current, current)))['image/svg+xml'];
  if (typeof picture !== 'string')
    throw new Refusal('cannot-save', 'This instance has no graph to draw.', segment.argument);
  return new Map([[path, picture]]);
}
