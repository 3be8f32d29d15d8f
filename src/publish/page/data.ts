// What a live page holds for its script, in an element of the class `page-data`.
import type { DocumentCell } from '../../notebook/protocol.js';

export interface PageData {
  /** The code cells that make the model, in the order in which they see each other. */
  readonly cells: readonly DocumentCell[];
  /** The text of each file that they open or load, by its path. */
  readonly files: Readonly<Record<string, string>>;
  /** The text and the name of the notebook that a reader downloads, before their edits. It has no outputs or solutions. */
  readonly notebook: string;
  readonly name: string;
}
