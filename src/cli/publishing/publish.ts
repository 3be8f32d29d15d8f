import { readdirSync } from 'node:fs';
import { basename, dirname, join, normalize, resolve } from 'node:path';
import type { Assets } from '../../publish/page/frame.js';
import { chapterOf, INDEX, siteFiles, stemOf, type Chapter } from '../../publish/page/site.js';
import { CommandError, EXIT, parseArguments, seconds, UsageError, type Command } from '../command.js';
import { sharedEngine } from '../../runner/runner.js';
import { isFolder, readFile } from '../host/files.js';
import { builtPath } from '../package.js';
import { oneLine, printError, printLine } from '../terminal.js';
import { Inputs, orStop } from './files.js';

const HELP = `Usage: pewter publish NOTEBOOK... --output PATH [OPTION...]

Runs each notebook (.ipynb, literate .md or .als) afresh, and writes it as one HTML page that needs no other file.
Several notebooks, or a folder of them, make a site with an index. Where a cell fails, nothing is written.

  -o, --output PATH    an .html file for one notebook, or a folder
  --live               the page carries the engine, so that its reader can edit and run cells
  --student            leaves the solutions out, and also writes each notebook without them, in student/
  --title TEXT         the title of the site
  --timeout SECONDS    the time limit for each command

Cell tags: hide-input, hide-output and hide-cell fold a cell; remove-input, remove-output and remove-cell leave it
out; solution folds it, and with --student leaves it out.`;

const OPTIONS = {
  output: { type: 'string', short: 'o' },
  live: { type: 'boolean', default: false },
  student: { type: 'boolean', default: false },
  title: { type: 'string' },
  timeout: { type: 'string' },
} as const;

export const publish: Command = {
  help: HELP,
  async run(args) {
    const { values, positionals } = parseArguments(args, OPTIONS);
    const { output, live, student, title } = values;
    if (positionals.length === 0) throw new UsageError('Name the notebooks to publish.');
    if (!output) throw new UsageError('Say where to write, as in --output page.html.');
    const timeoutSeconds = seconds('timeout', values.timeout);
    const paths = [...new Set(positionals.flatMap(notebooksAt).map((path) => normalize(path)))];
    const { folder, pages } = planPages(paths, output);
    const assets = readAssets(live);

    const inputs = new Inputs();
    const chapters: Chapter[] = [];
    for (const input of paths.map((path) => inputs.open(path))) {
      const making = chapterOf(input, {
        file: pages.get(resolve(input.name))!,
        live,
        student,
        timeoutSeconds,
        solving: { engine: sharedEngine },
        pageFor: (path) => pages.get(resolve(dirname(input.name), path)),
        warn: (message) => printError(`${input.name}: ${message}`),
      });
      chapters.push(await orStop(input, making));
    }
    const files = (await siteFiles(chapters, assets, title)).map((file) => ({
      ...file,
      path: join(folder, file.path),
    }));
    inputs.write(files);
    for (const { path } of files) printLine(oneLine(`Wrote ${path}`));
    return EXIT.ok;
  },
};

function notebooksAt(path: string): string[] {
  if (!isFolder(path)) return [path];
  const names = readdirSync(path).filter((name) => /^[^.].*\.ipynb$/i.test(name));
  if (names.length === 0) throw new CommandError(`The folder ${path} holds no notebook.`);
  const readme = readdirSync(path).filter((name) => /^readme\.md$/i.test(name) && !names.some(isIndex));
  return [...readme, ...names.sort(new Intl.Collator('en', { numeric: true }).compare)].map((name) => join(path, name));
}

function isIndex(path: string): boolean {
  return /^(?:index|readme)$/i.test(stemOf(path));
}

/** The name of each notebook's page, by the notebook's absolute path. */
function planPages(paths: readonly string[], output: string): { folder: string; pages: Map<string, string> } {
  if (/\.html?$/i.test(output) && !isFolder(output)) {
    if (paths.length > 1) throw new UsageError('Several notebooks make a site, so --output must name a folder.');
    return { folder: dirname(output), pages: new Map([[resolve(paths[0]), basename(output)]]) };
  }
  if (/\.(?:ipynb|als|md)$/i.test(output)) throw new UsageError('--output must name an .html file or a folder.');
  const pageOf = (path: string): string => (isIndex(path) ? INDEX : `${stemOf(path)}.html`);
  const owners = new Map<string, string>();
  for (const path of paths) {
    const other = owners.get(pageOf(path).toLowerCase());
    if (other) throw new UsageError(`${other} and ${path} would both become ${pageOf(path)}.`);
    owners.set(pageOf(path).toLowerCase(), path);
  }
  return { folder: output, pages: new Map(paths.map((path) => [resolve(path), pageOf(path)])) };
}

function readAssets(live: boolean): Assets {
  const text = (name: string): string => {
    const bytes = readFile(builtPath(`page/${name}`));
    if (!bytes) throw new CommandError("This copy of Pewter is not fully built. Run 'npm run build' in its folder.");
    return new TextDecoder().decode(bytes);
  };
  return { style: text('page.css'), mathStyle: text('math.css'), script: text(live ? 'live.js' : 'reader.js') };
}
