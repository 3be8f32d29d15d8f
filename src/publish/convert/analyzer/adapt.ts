// Makes a model that Pewter accepts into one that the Analyzer accepts, with the same meaning.
import { checkSource } from '../../../model/check.js';
import { tokenize } from '../../../syntax/lexer.js';
import { isLiterate, maskProse } from '../../../syntax/literate.js';
import type { Source } from '../../../syntax/source.js';
import { edited, inserting, replacing, type Edit } from '../edits.js';
import { modulesUnder, resolverFor, type Module } from '../modules.js';
import { nameRewriter } from './names.js';
import { signatureEdits } from './signatures.js';

/** The new text of each module under the root, and of the root. */
export function adaptModules(root: Module): Map<Module, Source> {
  const modules = modulesUnder(root);
  const respelt = modules.map(({ source }) => edited(source, spellingEdits(source)));
  const nameEdits = nameRewriter(respelt);
  return new Map(
    modules.map((module, index) => {
      const source = respelt[index];
      const model = checkSource(source, resolverFor(module, source)).module.model();
      const resigned = edited(source, signatureEdits(source, model));
      return [module, edited(resigned, nameEdits(resigned))];
    }),
  );
}

// eslint-disable-next-line no-control-regex
const ODD_SPACE = /[^\S \t\n]|[\x1a\x85\u200b\u2060]/g;

/** Rewrites what Pewter reads and the Analyzer misreads at the level of characters. */
function spellingEdits(source: Source): Edit[] {
  const literate = isLiterate(source);
  const text = literate ? maskProse(source.text) : source.text;
  const { tokens, comments } = tokenize(source);
  // The Analyzer takes any file that starts with dashes to be Markdown.
  const edits = !literate && text.startsWith('---') ? [inserting(0, '// ')] : [];
  const respace = (start: number, end: number): void => {
    const written = text.slice(start, end);
    const plain = written.replace(ODD_SPACE, ' ');
    if (plain !== written) edits.push({ start, end, text: plain });
  };
  let done = 0;
  const items = [...tokens.slice(0, -1), ...comments.map((range) => ({ ...range, kind: 'comment' as const }))];
  for (const item of items.sort((a, b) => a.start - b.start)) {
    respace(done, Math.max(done, item.start));
    done = Math.max(done, item.end);
    const written = text.slice(item.start, item.end);
    if (item.kind !== 'comment') {
      const plain = item.kind === "'" ? "'" : item.text;
      if (plain !== written && !written.includes('/')) edits.push(replacing(item, plain));
    } else if (written === '/**/') edits.push(replacing(item, '/* */'));
    else if (!written.includes('\n')) respace(item.start, item.end);
  }
  respace(done, text.length);
  return edits;
}
