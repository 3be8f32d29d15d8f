export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export const median = (values: number[]) => quantile(values, 0.5);

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Gives what `work` gave, and the milliseconds that it took. */
export async function timed<T>(work: () => T | Promise<T>): Promise<[T, number]> {
  const start = performance.now();
  const value = await work();
  return [value, performance.now() - start];
}

export function printFigure(name: string, value: number, unit: string): void {
  console.log(`${name.padEnd(58)}${value.toFixed(value < 100 ? 1 : 0).padStart(8)} ${unit}`);
}

/** A model of the size that a first exercise has. `variant` makes its command one that has not been seen. */
export const smallModel = (variant = 0) => `abstract sig Entry { parent: lone Folder }
sig File, Folder extends Entry {}
one sig Root extends Folder {}
fact { no Root.parent and all e: Entry - Root | Root in e.^parent }
${smallCommand(variant)}`;

export function smallCommand(variant: number): string {
  const bits = [...variant.toString(2)].map((bit) => (bit === '1' ? 'some File' : 'some Folder'));
  return `show: run { some File.parent - Root and ${bits.join(' and ')} } for ${4 + (variant % 2)}`;
}
