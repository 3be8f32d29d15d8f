// The commands of a root module, with their labels and what stands in their way.
import type { CommandParagraph } from '../syntax/tree.js';
import type { CheckedCommand } from './api.js';
import type { Declarer } from './declarations/declarer.js';
import { truth } from './typing/unresolved.js';
import { tidy } from './log.js';
import type { Program } from './program.js';

/** Each is one command and the follow-ups that take its place: `run a => run b`. */
export function chainsOf(program: Program): CommandParagraph[][] {
  const chains: CommandParagraph[][] = [];
  for (const paragraph of program.commands) {
    if (paragraph.followsUp && chains.length > 0) chains[chains.length - 1].push(paragraph);
    else chains.push([paragraph]);
  }
  return chains;
}

/** `index` is the chain's place among the commands, from 0. */
export function checkedCommand(
  program: Program,
  declarer: Declarer,
  chain: readonly CommandParagraph[],
  index: number,
): CheckedCommand {
  const paragraph = chain[chain.length - 1];
  const { verb: kind, span, target } = paragraph;
  const name = paragraph.label?.text ?? (target.kind === 'name' ? target.text : undefined);
  const label = name ?? `${kind}$${index + Math.min(chain.length, 2)}`;
  const versions = chain.map((link) => program.session.get(declarer.command(link)));
  const { blockers, uses, refusals } = program.dependencies(versions);
  const own = versions.flatMap(({ log }) => log.diagnostics).filter(({ severity }) => severity === 'error');
  const errors = [...tidy(own), ...refusals];
  const outcome = { paragraph, kind, label, span, errors, blockers, uses };
  const body = versions[versions.length - 1].value;
  if (errors.length > 0 || blockers.length > 0 || !body) return outcome;
  const expect = paragraph.expect === undefined ? undefined : paragraph.expect > 0;

  return {
    ...outcome,
    command: { kind, label, anonymous: !name, span, ...body, expect },
  };
}

export function defaultCommand(program: Program): CheckedCommand {
  const span = { source: program.root.text.source, start: 0, end: 0 };
  const { blockers, uses, refusals: errors } = program.dependencies([]);
  const shared = { kind: 'run', label: 'Default', span } as const;
  const command = { ...shared, anonymous: true, formula: truth(span), scope: { sigs: [] } };
  return { ...shared, errors, blockers, uses, command: blockers.length + errors.length === 0 ? command : undefined };
}
