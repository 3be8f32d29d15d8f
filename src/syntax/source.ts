/** A text that places point into: a file, a notebook cell or a library module. Plain data, so it can cross to a worker. */
export interface Source {
  /** As shown to the user: a path, "cell 3" or "util/ordering". */
  readonly name: string;
  /** Lines end in "\n" alone. */
  readonly text: string;
  readonly cellId?: string;
  readonly library?: boolean;
}

/** A half-open range of UTF-16 offsets. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Both count from 1. Columns count code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const lineStartsBySource = new WeakMap<Source, number[]>();

export function lineStarts(source: Source): readonly number[] {
  let starts = lineStartsBySource.get(source);
  if (!starts) {
    starts = [0];
    for (let at = source.text.indexOf('\n'); at >= 0; at = source.text.indexOf('\n', at + 1)) starts.push(at + 1);
    lineStartsBySource.set(source, starts);
  }
  return starts;
}

export function positionAt(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  let low = 0;
  for (let high = starts.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: [...source.text.slice(starts[low], offset)].length + 1 };
}

export function textOf(span: Span): string {
  return span.source.text.slice(span.start, span.end);
}
