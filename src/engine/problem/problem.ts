// Model + command -> atoms, relation variables and constraints: all that the circuit is built from.
import type { Command, Fact, Model } from '../../model/model.js';
import type { Variable } from '../../model/terms.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import type { CoreGranularity, UsedScopes } from '../contract.js';
import { Logic } from '../logic/logic.js';
import type { Node } from '../logic/node.js';
import type { EngineOptions } from '../options.js';
import { conjunctsOf, type Context } from './conjuncts.js';
import { Constraints, type Constraint } from './constraints.js';
import { factBoundsOf, type RowBounds } from './fact-bounds.js';
import { declareFields } from './fields.js';
import { Frame, SkolemContext } from './frame.js';
import { Lowerer } from './lowerer.js';
import { ordersOf, type Order } from './orders.js';
import type { Witness } from './quantifiers.js';
import { RelationTable } from './relations.js';
import { deriveScopes, describeScopes, stepsOf } from './scopes.js';
import { constrainSignatures } from './signatures.js';
import { Universe } from './universe.js';

export interface Problem {
  readonly model: Model;
  readonly command: Command;
  readonly options: EngineOptions;
  readonly scopes: UsedScopes;
  readonly logic: Logic;
  readonly lowerer: Lowerer;
  readonly universe: Universe;
  readonly relations: RelationTable;
  readonly orders: readonly Order[];
  readonly witnesses: readonly Witness[];
  /** The variables over sets that need refinement. */
  readonly higherOrder: readonly Variable[];
  readonly constraints: readonly Constraint[];
  readonly factBounds: ReadonlyMap<Node, readonly RowBounds[]>;
}

/** With a `granularity`, for unsat cores, nothing that gets a selector literal is built into the bounds. */
export function translate(
  model: Model,
  command: Command,
  options: EngineOptions,
  poll: () => void,
  granularity?: CoreGranularity,
): Problem {
  const scopes = deriveScopes(model, command);
  const universe = new Universe(model, scopes, granularity?.kind === 'declarations' ? granularity.spare : undefined);
  const logic = new Logic();
  const relations = new RelationTable(logic, universe, model, scopes.maxSeq);
  const lowerer = new Lowerer(logic, relations, options, poll);
  const constraints = new Constraints(logic);

  const orders = ordersOf(model);
  // A user's own order is a fact like any other, which a core must be able to name. An enum's has a meaning of its own.
  const builtIn = orders.filter(({ fact, sig }) => !granularity || fact.span.source.library || sig.enum);
  for (const order of orders) fillOrderedSubset(order, lowerer, constraints);
  for (const order of builtIn) relations.fixOrder(order, !options.without.includes('fixedOrder'));
  constrainSignatures(model, scopes, lowerer, constraints);
  const trustMultiplicities = !options.without.includes('functionalFields');
  declareFields(model, lowerer, constraints, { hasSelectors: granularity !== undefined, trustMultiplicities });

  for (const fact of model.facts) {
    const order = builtIn.find((candidate) => candidate.fact === fact);
    if (order && relations.fixedOrders.has(order)) continue;
    for (const { node, ...place } of conjunctsOf(lowerer, fact.formula, true, contextOf(fact, command, lowerer))) {
      // An order needs a first atom. Where scopes have selectors that is left to the exact scope, which can be named.
      const isRelaxed = order && universe.isRelaxed(order.sig) && model.exact.some(({ sig }) => sig === order.sig);
      if (order)
        constraints.addAxiom(isRelaxed ? logic.or([logic.no(relations.sig(order.sig)), node]) : node, place.span);
      else constraints.add(node, { kind: 'fact', fact, ...place });
    }
  }
  const goal = conjunctsOf(lowerer, command.formula, command.kind === 'run', topContext(command));
  for (const { node, ...place } of goal) constraints.add(node, { kind: 'command', ...place });
  for (const { node, span } of lowerer.quantifiers.axioms) constraints.addAxiom(node, span);
  for (let i = 0; universe.strings.length < scopes.strings; i++) relations.string(`String${i}`);

  const isVariable = (entity: { variable: boolean }): boolean => entity.variable;
  const steps = stepsOf(command, lowerer.temporal || model.sigs.some(isVariable) || model.fields.some(isVariable));
  return {
    model,
    command,
    options,
    scopes: { ...describeScopes(model, scopes, steps), unused: [...relations.unused] },
    logic,
    lowerer,
    universe,
    relations,
    orders,
    witnesses: lowerer.quantifiers.witnesses,
    higherOrder: lowerer.quantifiers.higherOrder,
    constraints: constraints.list,
    factBounds: factBoundsOf(logic, granularity || options.without.includes('factBounds') ? [] : constraints.list),
  };
}

/** One warning where the command has quantifiers over sets that the Analyzer cannot skolemize. */
export function warningsOf({ higherOrder, lowerer }: Problem): Diagnostic[] {
  const [first, ...others] = new Set([...higherOrder, ...lowerer.quantifiers.beyondSkolemization]);
  if (!first) return [];
  const message =
    higherOrder.length > 0
      ? `\`${first.name}\` ranges over sets or relations, and here all of them matter. Alloy 6 itself would refuse this command, because it does not solve such higher-order quantifiers.\nTo share the model with the Analyzer, quantify over single atoms.`
      : `\`${first.name}\` ranges over sets or relations, and is nested in another formula. Alloy 6 itself may refuse this command, because it solves such a quantifier only where it can skolemize it.\nTo share the model with the Analyzer, move the quantifier outwards, or make \`${first.name}\` a field of a signature.`;
  const related = others.map(({ name, span }) => ({ span, message: `\`${name}\` ranges over sets or relations too` }));
  return [{ severity: 'warning', code: 'higher-order-quantifier', message, span: first.span, related }];
}

function topContext(command: Command): Context {
  const frame = new Frame(command.anonymous ? undefined : command.label);
  return { frame, place: SkolemContext.Top, enclose: (node) => node };
}

function contextOf({ appended }: Fact, command: Command, { logic, relations }: Lowerer): Context {
  const top = topContext(command);
  if (!appended) return top;
  const domain = relations.sig(appended.sig);
  const isSingle =
    appended.sig.multiplicity === 'one' && !appended.sig.variable && !relations.universe.isRelaxed(appended.sig);
  const frame = isSingle
    ? top.frame.with(appended.self, domain)
    : top.frame.deeper().with(appended.self, logic.atom(0));
  const enclose = (node: Node): Node => logic.always(isSingle ? node : logic.all({ level: 0, domain }, node));
  return { ...top, frame, place: SkolemContext.Monotone, enclose };
}

/** The Analyzer makes an ordered subset hold every atom that it could, where those are interchangeable. */
function fillOrderedSubset({ sig, fact }: Order, { logic, relations }: Lowerer, constraints: Constraints): void {
  const atoms = sig.subset && !sig.variable ? relations.interchangeableAtoms(sig) : undefined;
  if (atoms) constraints.addAxiom(logic.subset(logic.atoms(atoms), relations.sig(sig)), fact.span);
}
