// The JUnit XML report that CI systems read: a suite for each file, and a case for each command or exercise.
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { renderDiagnostic } from '../../syntax/excerpt.js';
import { resultText } from '../../view/output/text.js';
import { EXIT } from '../command.js';
import { statusOf, type Answer, type Reporter } from './reporter.js';

interface Case {
  readonly name: string;
  readonly seconds: number;
  /** Absent for one that passed. */
  readonly trouble?: { readonly tag: 'failure' | 'error'; readonly type: string };
  readonly text: string;
}

export class JUnitReport {
  private readonly suites = new Map<string, Case[]>();

  reporterFor(file: string): Reporter {
    const cases = this.suites.get(file) ?? [];
    this.suites.set(file, cases);
    let since = performance.now();
    const add = (each: Omit<Case, 'seconds'>, seconds?: number): void => {
      const now = performance.now();
      cases.push({ ...each, seconds: seconds ?? (now - since) / 1000 });
      since = now;
    };
    return {
      diagnostic: (diagnostic) => diagnostic.severity === 'error' && add(errorCase('model', diagnostic)),
      answer: (answer) => add(commandCase(answer), answer.seconds),
      explanation: () => undefined,
      exercise: ({ name, verdict, message, seconds }) =>
        add(
          { name, text: message, trouble: verdict === 'right' ? undefined : { tag: 'failure', type: verdict } },
          seconds,
        ),
      fault: (text) => add({ name: 'file', text, trouble: { tag: 'error', type: 'file' } }),
    };
  }

  text(): string {
    const suites = [...this.suites].flatMap(([file, cases]) => [
      `  <testsuite name="${escaped(file)}" ${totals(cases)}>`,
      ...cases.map((each) => caseXml(file, each)),
      '  </testsuite>',
    ]);
    const heading = `<testsuites name="pewter" ${totals([...this.suites.values()].flat())}>`;
    return ['<?xml version="1.0" encoding="UTF-8"?>', heading, ...suites, '</testsuites>', ''].join('\n');
  }
}

function errorCase(name: string, diagnostic: Diagnostic): Omit<Case, 'seconds'> {
  return { name, text: renderDiagnostic(diagnostic), trouble: { tag: 'error', type: diagnostic.code } };
}

function commandCase(answer: Answer): Omit<Case, 'seconds'> {
  const { kind, label, outcome, result } = answer;
  const name = `${kind} ${label}`;
  if (outcome.kind === 'refused') return errorCase(name, outcome.diagnostic);
  const text = result ? resultText(result) : '';
  const status = statusOf(answer);
  if (status === EXIT.ok) return { name, text };
  const unmet = result?.satisfiable ? (kind === 'run' ? 'instance' : 'counterexample') : 'none-found';
  return {
    name,
    text,
    trouble: status === EXIT.unmet ? { tag: 'failure', type: unmet } : { tag: 'error', type: 'timeout' },
  };
}

function totals(cases: readonly Case[]): string {
  const count = (tag: string): number => cases.filter(({ trouble }) => trouble?.tag === tag).length;
  const seconds = cases.reduce((sum, each) => sum + each.seconds, 0);
  return `tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}" time="${seconds.toFixed(3)}"`;
}

function caseXml(file: string, { name, seconds, trouble, text }: Case): string {
  const heading = `    <testcase classname="${escaped(file)}" name="${escaped(name)}" time="${seconds.toFixed(3)}"`;
  if (!trouble) return `${heading}/>`;
  const { tag, type } = trouble;
  const body = `<${tag} type="${escaped(type)}" message="${escaped(text.split('\n')[0])}">${escaped(text)}</${tag}>`;
  return `${heading}>\n      ${body}\n    </testcase>`;
}

/** XML 1.0 cannot hold most control characters, even as references. */
function escaped(text: string): string {
  return text
    .replace(/(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
