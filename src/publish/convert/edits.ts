import type { Source } from '../../syntax/source.js';
import type { Range } from '../../syntax/tree.js';

export interface Edit extends Range {
  readonly text: string;
}

export function replacing({ start, end }: Range, text: string): Edit {
  return { start, end, text };
}

export function inserting(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

/** The edits must not overlap. Those at one place keep their order. */
export function edited(source: Source, edits: readonly Edit[]): Source {
  let text = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    text += source.text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return { name: source.name, text: text + source.text.slice(done) };
}
