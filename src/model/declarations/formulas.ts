// Facts and assertions.
import type { AssertParagraph, BlockExpr, FactParagraph } from '../../syntax/tree.js';
import { openScope } from '../expressions/expression.js';
import type { Scope } from '../typing/scope.js';
import { checkFormula } from '../expressions/sorts.js';
import { Unit } from '../incremental.js';
import type { Fact } from '../model.js';
import type { Contribution } from '../names/module.js';
import type { AssertSymbol, Job, ModuleKey } from '../names/symbols.js';
import type { Formula } from '../terms.js';
import { contribution, isDuplicate, member } from './members.js';

/** With one item, a fault is reported at the item and not at the braces. */
export function checkBlock(block: BlockExpr, scope: Scope): Formula | undefined {
  return checkFormula(block.items.length === 1 ? block.items[0] : block, scope);
}

export function declareFact(paragraph: FactParagraph, module: ModuleKey): Contribution {
  const { name, span, body } = paragraph;
  const unit = new Unit(paragraph, (job: Job): Fact | undefined => {
    const formula = checkBlock(body, openScope(job, module));
    return formula && { name: name?.text, span, formula };
  });
  return contribution({ facts: [unit] });
}

export function declareAssertion(paragraph: AssertParagraph, module: ModuleKey): Contribution {
  const { name, body } = paragraph;
  const unit = new Unit(paragraph, (job: Job): Formula | undefined => {
    if (symbol) job.log.mentions.push({ span: symbol.nameSpan, target: symbol });
    const formula = checkBlock(body, openScope(job, module));
    return symbol && isDuplicate(job, symbol) ? undefined : formula;
  });
  const symbol: AssertSymbol | undefined = name && {
    kind: 'assert',
    ...member(name, paragraph, module, body.span.start),
    unit,
  };
  return contribution(symbol ? { symbols: [symbol] } : { units: [unit] });
}
