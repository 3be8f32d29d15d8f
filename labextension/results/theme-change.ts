import { entryOf, type Theme } from '../../src/view/theme/theme.js';

type Settings = Readonly<Record<string, unknown>>;

/** The least that `mergeThemes` needs to make `after` of `before`; undefined where they are the same. */
export function themeChange(before: Theme, after: Theme): Theme | undefined {
  return difference(before as Settings, after as Settings);
}

function difference(before: Settings, after: Settings): Settings | undefined {
  const changes: [string, unknown][] = [];
  for (const key of Object.keys({ ...before, ...after })) {
    const [old, fresh] = [entryOf(before, key), entryOf(after, key)];
    if (isSettings(old) || isSettings(fresh)) {
      const inner = difference(isSettings(old) ? old : {}, isSettings(fresh) ? fresh : {});
      if (inner) changes.push([key, inner]);
    } else if (JSON.stringify(old) !== JSON.stringify(fresh)) {
      changes.push([key, fresh]);
    }
  }
  return changes.length > 0 ? Object.fromEntries(changes) : undefined;
}

function isSettings(value: unknown): value is Settings {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
