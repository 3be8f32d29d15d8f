// What a result answers: a command in its model, or an instance file.
import type { Instance } from '../../instance/instance.js';
import type { CheckedCommand, CheckedModule } from '../../model/api.js';
import type { Command } from '../../model/model.js';
import { fingerprintOf } from '../../runner/fingerprint.js';
import type { Task } from '../../runner/jobs.js';
import type { Answer } from '../../runner/searches.js';
import type { Span } from '../../syntax/source.js';
import type { CommandParagraph } from '../../syntax/tree.js';
import type { Move } from '../../view/index.js';
import type { Context } from '../document/context.js';
import { engineOptions } from '../document/settings.js';

interface Identified {
  readonly fingerprint: string;
  /** Its place among those of its cell. */
  readonly ordinal: number;
  readonly span: Span;
}

export interface CommandQuery extends Identified {
  readonly problem: Task;
  readonly module: CheckedModule;
  /** Where the user wrote the command, so that it can be checked again in a later model. */
  readonly paragraph?: CommandParagraph;
  /** In place of the verdict, for a command that the user did not write. */
  readonly headline?: string;
  /** Witnesses with this in their labels are not shown. */
  readonly hiddenWitnesses?: string;
  /** The query whose scopes `%deepen` raised to give this one. */
  readonly deepens?: CommandQuery;
}

interface FileQuery extends Identified {
  readonly loaded: Instance;
}

export type Query = CommandQuery | FileQuery;

/** One instance of an enumeration, and the state of it that is shown. */
export interface Position {
  /** Also those past `index`, which Next returns to. */
  readonly moves: readonly Move[];
  readonly index: number;
  /** The highest index that has been shown. */
  readonly reached: number;
  readonly state: number;
  /** The user chose that state. Otherwise it is 0, and the picture may open on a more telling one. */
  readonly isChosen?: boolean;
  /**
   * By index, the instances that were read back from the notebook's outputs, and those that followed from them.
   * They take the place of what this engine would find there.
   */
  readonly saved?: ReadonlyMap<number, Answer>;
}

export const FIRST: Position = { moves: [], index: 0, reached: 0, state: 0 };

export interface Cursor {
  readonly query: Query;
  readonly position: Position;
}

export function isCommandQuery(query: Query): query is CommandQuery {
  return 'problem' in query;
}

export function queryOf(
  module: CheckedModule,
  command: Command,
  { settings }: Context,
  { ordinal = 0, smallest = false }: { ordinal?: number; smallest?: boolean } = {},
): CommandQuery {
  const problem = { model: module.model(), command, options: { ...engineOptions(settings), smallest } };
  const fingerprint = fingerprintOf(problem.model, command, problem.options);
  return { problem, module, fingerprint, ordinal, span: command.span };
}

/** Such as "`check acyclic`", or "this run" for one with no name. */
export function titleOf({ kind, label }: Pick<CheckedCommand, 'kind' | 'label'>): string {
  return label.includes('$') ? `this ${kind}` : `\`${kind} ${label}\``;
}
