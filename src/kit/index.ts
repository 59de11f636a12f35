export type { ExpressionLike, PredicateLike, TestLambda } from '../builder/refs.js'
export type { DateStorage } from '../model/definition.js'
export { fieldOf, relationOf, targetOf, type Field, type Relation } from '../model/entity.js'
export type { FieldKind } from '../model/bind/understood.js'
export { customOperatorOf, type CustomOperator } from '../tree/custom.js'
export { planQuery, type Plan, type PlanKey, type Shape } from '../passes/plan-query.js'
export { prepare, prepareValue, type PrepareOptions } from '../passes/prepare.js'
export type { Fits, IfComputing } from '../model/row.js'
export { addScopes, dropScopes, entityNamed, type ScopeSet } from '../model/scopes.js'
export { originsOf, type CaseChange } from '../values/letter-case.js'
export { badCursor } from '../errors/bad-cursor.js'
export { encodeCursor, type CursorValue } from '../passes/cursors.js'
export { compareValues, functionOf } from '../tree/evaluate.js'
export { narrow } from '../passes/fit-constants.js'
export { isCall, isCondition } from '../tree/nodes.js'
export type {
  CallNode,
  ConstantNode,
  FieldNode,
  InvokeNode,
  LambdaNode,
  ListNode,
  Node,
  ParameterNode,
} from '../tree/nodes.js'
export { signatureOf } from '../tree/operators.js'
export type {
  CoreOperator,
  Operator,
  OptionalOperator,
  Signature,
  TestOperator,
  ValueOperator,
} from '../tree/operators.js'
export { excerpt } from '../tree/print.js'
export type { TestRule } from '../passes/simplify.js'
export { parseLike, type Pattern } from '../values/like.js'
export { foldCase } from '../values/text.js'
export { parseInstant } from '../values/time.js'
export {
  familyOf,
  type Family,
  type FieldType,
  type Scalar,
  type TypeName,
  type Typing,
} from '../values/types.js'
export { walk } from '../tree/walk.js'
export { outlineOf, type Outline } from './cache-key.js'
export { orderOfFirst, sourceOf, type Source } from '../passes/related-rows.js'
export { flatten, type FlatCondition, type FlatQuery } from './flatten.js'
export { fold, type Folder } from './fold.js'
export { node, type NodeMakers } from './node-makers.js'
export { rewrite } from './rewrite.js'
export { split, type Remainder, type SplitOptions } from './split/split.js'
export { bind, expand, simplify, toPredicate } from './passes.js'
export { unfold } from '../passes/unfold.js'
