// %load and %save
import { writeInstanceXml } from '../../../instance/xml-writer.js';
import { extensionOf, folderOf, joinPath } from '../../../model/paths.js';
import { decodeText } from '../../../syntax/decode.js';
import { Refusal } from '../../../syntax/diagnostic.js';
import { textOf, type Span } from '../../../syntax/source.js';
import { capitalised } from '../../../util/wording.js';
import type { MagicSegment } from '../../document/cell.js';
import { loadsInstance, namesTheme, pathOf } from '../../document/effects.js';
import { analyzerSources, moduleFiles } from '../../document/export.js';
import { unreadable, type Files } from '../../document/files.js';
import { filesReadAt } from '../../document/workspace.js';
import { queriesAt } from '../../queries/asked.js';
import { FIRST, isCommandQuery } from '../../queries/query.js';
import { leftOutNotices } from '../../results/notices.js';
import { present, makeCurrent, resultOf } from '../../results/results.js';
import type { ExecutionContext, Session } from '../../results/session.js';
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
  makeCurrent(run, showing);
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
  const texts = await writer(run, segment, path);
  const backups = await backupsFor(run, segment, texts);
  // The file that was named comes last, so that a host that cannot write all at once fails before it is touched.
  const all = new Map<string, string | Uint8Array>(
    backups.flatMap(({ copy, bytes }) => (bytes ? [[copy, bytes]] : [])),
  );
  for (const [name, text] of [...texts].reverse()) all.set(name, text);
  await writeAll(files, all, segment);
  for (const [name, text] of texts) savedBy(run.session).set(name, text);
  const kept = backups.map(({ path, copy }) => ` The notebook reads ${path}, so its old text is kept in ${copy}.`);
  run.display.line(`Saved ${[...texts.keys()].join(', ')}.${kept.join('')}`);
}

async function writeAll(
  files: Files,
  all: ReadonlyMap<string, string | Uint8Array>,
  { argument }: MagicSegment,
): Promise<void> {
  const done: string[] = [];
  try {
    if (files.writeAll) return await files.writeAll(all);
    for (const [name, content] of all) {
      await files.write?.(name, typeof content === 'string' ? content : decodeText(content));
      done.push(name);
    }
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw new Refusal(
      'cannot-save',
      done.length > 0 ? `${reason}\nAlready written: ${done.join(', ')}.` : reason,
      argument,
    );
  }
}

const savedTexts = new WeakMap<Session, Map<string, string>>();

/** What `%save` last wrote to each path. Nothing is lost when it replaces that. */
function savedBy(session: Session): Map<string, string> {
  if (!savedTexts.has(session)) savedTexts.set(session, new Map());
  return savedTexts.get(session)!;
}

interface Backup {
  readonly path: string;
  readonly copy: string;
  /** Absent where an earlier copy already has them. */
  readonly bytes?: Uint8Array;
}

/** Refuses to replace a module that the saved model may need. Any other file that the notebook reads is copied first. */
async function backupsFor(
  run: ExecutionContext,
  { argument }: MagicSegment,
  texts: ReadonlyMap<string, string>,
): Promise<Backup[]> {
  const { session, segments, resolved } = run;
  const identify = (path: string): string => session.workspace.files.identify(path);
  const here = segments.indexOf(resolved);
  const inputs = segments.flatMap((each, at) =>
    filesReadAt(each).map((file) => ({ ...file, by: each, isAbove: at <= here })),
  );
  const backups: Backup[] = [];
  for (const [path, text] of texts) {
    const uses = inputs.filter((input) => identify(input.path) === identify(path));
    const opener = uses.find(({ isOpened, isAbove }) => isOpened && isAbove)?.by.cell.source.name;
    if (opener) {
      const message = `The notebook opens ${path} (${opener}), so it cannot be replaced. Nothing was saved.\nChoose another name.`;
      throw new Refusal('cannot-save', message, argument);
    }
    const bytes = uses.length > 0 ? await readOrRefuse(run, path, argument) : undefined;
    if (!bytes || [text, savedBy(session).get(path)].includes(decodeText(bytes))) continue;
    for (let number = 1; ; number++) {
      const copy = path.replace(/(?=\.\w+$)/, `.old-${number}`);
      const taken = await readOrRefuse(run, copy, argument);
      if (taken && decodeText(taken) !== decodeText(bytes)) continue;
      backups.push({ path, copy, bytes: taken ? undefined : bytes });
      break;
    }
  }
  return backups;
}

async function readOrRefuse({ session }: ExecutionContext, path: string, span: Span): Promise<Uint8Array | undefined> {
  try {
    return await session.host.files.read(path);
  } catch (error) {
    throw new Refusal('cannot-save', `${unreadable(path, error).message} Nothing was saved.`, span);
  }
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

async function instanceFile(run: ExecutionContext, _segment: MagicSegment, path: string): Promise<Map<string, string>> {
  const { query, instance } = await instanceFor(run);
  if (!isCommandQuery(query)) return new Map([[path, writeInstanceXml(instance)]]);
  const { kind, label } = query.problem.command;
  // Only a command that the user wrote has a model to show: that of an exercise has the reference in it.
  const module = query.paragraph ? query.module : run.resolved.module;
  const sources = analyzerSources(module, path.slice(folderOf(path).length, -'.xml'.length));
  return new Map([[path, writeInstanceXml(instance, { command: `${capitalised(kind)} ${label}`, ...sources })]]);
}

async function pictureFile(run: ExecutionContext, segment: MagicSegment, path: string): Promise<Map<string, string>> {
  const current = await instanceFor(run);
  const picture = (await run.session.solver.draw(await resultOf(run, current, current)))['image/svg+xml'];
  if (typeof picture !== 'string')
    throw new Refusal('cannot-save', 'This instance has no graph to draw.', segment.argument);
  return new Map([[path, picture]]);
}
