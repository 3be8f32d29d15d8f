// `pewter run` for a person to read.
import { renderDiagnostic } from '../../syntax/excerpt.js';
import { explanationText, makeResult, resultText, storeExplanation, type Outcome } from '../../view/index.js';
import { EXIT } from '../command.js';
import { harmless, oneLine } from '../terminal.js';
import { statusOf, type Answer, type Reporter, type Settings } from './reporter.js';

const STYLES = { strong: 1, faint: 2, bad: '1;31', good: '1;32', doubtful: '1;33' };

export function paint(style: keyof typeof STYLES, text: string, { colour }: Settings): string {
  return colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

export function textReporter(file: string, settings: Settings, print: (line: string) => void): Reporter {
  const paragraph = (text: string): void => print(`${text}\n`);
  const diagnostic: Reporter['diagnostic'] = (it) => paragraph(renderDiagnostic(it, { color: settings.colour }));
  return {
    diagnostic,
    answer(answer) {
      print(paint('faint', oneLine(`${file}::${answer.anonymous ? answer.index : answer.label}`), settings));
      if (answer.error) diagnostic(answer.error);
      else paragraph(answerText(answer, settings));
    },
    explanation: (explanation) => paragraph(harmless(explanationText(storeExplanation(explanation)))),
    exercise: ({ name, verdict, message }) => paragraph(oneLine(`${name}: ${verdict}. ${message}`)),
    fault: (message) => paragraph(`${paint('bad', 'error', settings)}: ${oneLine(file)}: ${harmless(message)}`),
  };
}

function answerText(answer: Answer, settings: Settings): string {
  const { kind, label, anonymous, expect, satisfiable, scopes, covered, instance } = answer;
  const outcome: Outcome = satisfiable === undefined ? 'timeout' : satisfiable ? 'found' : 'none';
  const result = makeResult({ outcome, command: { kind, label, anonymous, expect }, scopes, covered, instance });
  const [verdict, ...rest] = harmless(resultText(result)).trimEnd().split('\n');
  const style = answer.timeout ? 'doubtful' : statusOf(answer) === EXIT.ok ? 'good' : 'bad';
  return [paint(style, verdict, settings), ...rest, ...countText(answer, settings)].join('\n');
}

function countText({ count, timeout, satisfiable, kind }: Answer, settings: Settings): string[] {
  if (timeout && satisfiable) return ['The count ran out of time.'];
  if (count === undefined) return [];
  const noun = `${kind === 'run' ? 'instance' : 'counterexample'}${(count ?? settings.count) === 1 ? '' : 's'}`;
  return [`${count ?? `More than ${settings.count}`} ${noun}, up to renaming of atoms.`];
}
