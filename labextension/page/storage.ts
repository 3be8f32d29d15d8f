// What a reader has done on this page, kept in their browser. Where that is forbidden or full, it lasts until a reload.
const KEY = `pewter:${location.pathname}`;

export interface Work {
  /** By cell id. */
  predictions: Record<string, string | undefined>;
  edits: Record<string, string | undefined>;
}

function stored(): Work {
  const texts = (value: unknown): Record<string, string> =>
    Object.assign(
      Object.create(null),
      Object.fromEntries(Object.entries(value ?? {}).filter(([, text]) => typeof text === 'string')),
    );
  try {
    const work = JSON.parse(localStorage.getItem(KEY) ?? '{}') as Partial<Work>;
    return { predictions: texts(work.predictions), edits: texts(work.edits) };
  } catch {
    return { predictions: texts({}), edits: texts({}) };
  }
}

export const work: Readonly<Work> = stored();

/** Undefined forgets it. Gives whether it will survive a reload. */
export function keep(what: keyof Work, cellId: string, text: string | undefined): boolean {
  work[what][cellId] = text;
  // The same page may be open in another tab, whose work on other cells must not be lost.
  const all = stored();
  all[what][cellId] = text;
  try {
    localStorage.setItem(KEY, JSON.stringify(all));
    return true;
  } catch {
    return false;
  }
}
