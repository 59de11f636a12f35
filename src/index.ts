export { expression, type Expression } from './builder/expression.js'
export {
  defineOperator,
  type AnyOperator,
  type OwnOperator,
  type SqlPart,
  type SqlTag,
} from './builder/operator.js'
export { pages } from './builder/pages.js'
export { allOf, anyOf, matchAll, matchNone, predicate, starter, when } from './builder/predicates.js'
export { include, query, type Query, type Sort } from './builder/query.js'
export type {
  BooleanRef,
  CollectionRef,
  ComparableRef,
  Condition,
  DateRef,
  JsonObject,
  JsonOperators,
  JsonRef,
  Members,
  NumberRef,
  Presence,
  RowRef,
  RowOperators,
  Ref,
  Reference,
  Selector,
  Test,
  TextRef,
  ValueRef,
} from './builder/refs.js'
export type { Fields, QueryResult, WholeRow } from './builder/selection.js'
export { ExpressionStarter, type Predicate } from './builder/starter.js'
export { defineModel, withComputed, type WithComputed } from './model/define.js'
export type {
  ColumnFacts,
  EntityDefinition,
  FieldDefinition,
  ModelDefinition,
  RelationDefinition,
} from './model/definition.js'
export type { AnyModel, DefinitionOf, Entity, Model } from './model/entity.js'
export type { EntityRow, OfComputingModel, Row, StoredRow } from './model/row.js'
export type { Scopes } from './model/scopes.js'
export { PredikitError, type ErrorCode, type Issue } from './errors/error.js'
export type { JsonValue } from './values/json.js'
export type { PredicateJSON } from './tree/json.js'
export type { Direction, SortOptions } from './tree/query.js'
