// What the built-in adapters share with the core. The package does not publish this entry point.
export { checkSurplus, JOIN_THEM } from './builder/surplus.js'
export { Budget, NODE_COST } from './tree/budget.js'
export { isOfScope, isScopeLambda } from './tree/origin.js'
export { redactRefusal } from './tree/redact.js'
export { copyRow } from './values/row-copy.js'
export { planWithin } from './passes/plan-query.js'
export { prepareValueWithin, prepareWithin } from './passes/prepare.js'
