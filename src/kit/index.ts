export type { ExpressionLike, PredicateLike, TestLambda } from '../builder/refs.js'
export type { DateStorage } from '../model/definition.js'
export { fieldOf, relationOf, targetOf, type Field, type Relation } from '../model/entity.js'
export { planQuery, type Plan, type PlanKey, type Shape } from '../model/plan.js'
export { prepare, prepareValue, type PrepareOptions } from '../model/prepare.js'
export type { Fits, IfComputing } from '../model/row.js'
export { addScopes, dropScopes, entityNamed, type ScopeSet } from '../model/scopes.js'
export { originsOf, type CaseChange } from '../tree/cases.js'
export { badCursor, encodeCursor, type CursorValue } from '../tree/cursor.js'
export { compareValues, functionOf } from '../tree/evaluate.js'
export { narrow } from '../tree/narrow.js'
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
export type { CoreOperator, Operator, Signature, TestOperator, ValueOperator } from '../tree/operators.js'
export { excerpt } from '../tree/print.js'
export type { TestRule } from '../tree/simplify.js'
export { parseLike, type Pattern } from '../tree/like.js'
export { foldCase } from '../tree/text.js'
export { parseInstant } from '../tree/time.js'
export {
  familyOf,
  type Family,
  type FieldType,
  type Scalar,
  type TypeName,
  type Typing,
} from '../tree/typing.js'
export { walk } from '../tree/walk.js'
export { outlineOf, type Outline } from './outline.js'
export { orderOfFirst, sourceOf, type Source } from './source.js'
export { flatten, type FlatCondition, type FlatQuery } from './flatten.js'
export { fold, type Folder } from './fold.js'
export { node, type NodeMakers } from './make.js'
export { rewrite } from './rewrite.js'
export { split, type Remainder, type SplitOptions } from './split.js'
export { bind, expand, simplify, toPredicate } from './steps.js'
export { unfold } from './unfold.js'
