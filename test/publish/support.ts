import { createEngine } from '../../src/engine/engine.js';
import { convert, formatOf, type Input } from '../../src/publish/convert/convert.js';
import { chapterOf, siteFiles } from '../../src/publish/page/site.js';
import { pewter, type FileTree } from '../support/pewter.js';

export const markdown = (source: string, ...tags: string[]) => ({ source, type: 'markdown' as const, tags });
export const tagged = (source: string, ...tags: string[]) => ({ source, tags });

function reader(files: FileTree) {
  return (path: string) => (Object.hasOwn(files, path) ? new Uint8Array(Buffer.from(files[path])) : undefined);
}

function inputOf(files: FileTree): Input {
  const [name] = Object.keys(files);
  return { name, format: formatOf(name)!, bytes: reader(files)(name)!, read: reader(files) };
}

/** Converts the first of the files, into their own folder or into an empty one. */
export async function converted(files: FileTree, name: string, { beside = false } = {}) {
  const there = beside ? files : {};
  const destination = { name, read: reader(there), isBesideInput: beside, isInput: (path: string) => path in there };
  const { files: written, warnings } = await convert(inputOf(files), formatOf(name)!, destination);
  return {
    files: Object.fromEntries(
      written.map(({ path, text, bytes }) => [path, bytes ? Buffer.from(bytes).toString() : text]),
    ),
    warnings: warnings.join('\n'),
  };
}

const engine = createEngine({});

/** Publishes the first of the files, with no styles or scripts. */
export async function published(files: FileTree, { live = false, student = false } = {}) {
  const warnings: string[] = [];
  const warn = (message: string) => warnings.push(message);
  const options = {
    file: 'page.html',
    live,
    student,
    warn,
    solving: { engine: () => engine },
    pageFor: () => undefined,
  };
  const site = await siteFiles([await chapterOf(inputOf(files), options)], { style: '', mathStyle: '', script: '' });
  const written = Object.fromEntries(site.map(({ path, content }) => [path, Buffer.from(content).toString()]));
  return { html: written['page.html'], files: written, warnings: warnings.join('\n') };
}

/** What `pewter run` says of each command of the files, in order. */
export function verdictsOf(files: string[], cwd?: string): boolean[] {
  const { stdout } = pewter(['run', '--json', '--no-explain', ...files], { cwd });
  const lines = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return lines
    .filter((line) => 'satisfiable' in line || 'error' in line)
    .map((line) => line.satisfiable ?? line.error.message);
}
