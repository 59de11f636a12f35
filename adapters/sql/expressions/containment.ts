// Lowers `has`, `hasAny` and equality at a path as containment, which PostgreSQL's GIN indexes serve.
import {
  fieldOf,
  isCall,
  type CallNode,
  type Field,
  type LambdaNode,
  type Node,
  type Scalar,
} from 'predikit/kit'
import type { SqlTest } from '../fragments/comparison.js'
import { and, or, sql, type Sql } from '../fragments/fragment.js'
import type { Context } from './context.js'
import { isNativeArray, pathOf } from './json.js'
import { canBeMissing, isColumn } from './relations.js'

/** Each value of a list is one search of the index. */
const MAX_DOCUMENTS = 100

/** The constants of `eq` or `in`, if the test is one of those. */
function soughtBy({ op, args: [, operand], ignoreCase }: CallNode): readonly Scalar[] | undefined {
  if (ignoreCase || (op !== 'eq' && op !== 'in')) return undefined
  return operand!.kind === 'list'
    ? operand!.values
    : operand!.kind === 'constant'
      ? [operand!.value]
      : undefined
}

const isJsonScalar = (node: Node): node is CallNode =>
  isCall(node, 'asText') || isCall(node, 'asNumber') || isCall(node, 'asBoolean')

/** JSON compares all the digits of a fraction, of which a double keeps only some. */
const comparesAlike = (value: Scalar): boolean =>
  typeof value === 'string'
    ? !value.includes('\0')
    : typeof value === 'boolean' || Number.isSafeInteger(value)

function settled(context: Context, column: Node, test: Sql): Sql {
  return and([
    test,
    canBeMissing(context, column) && column.kind === 'field'
      ? sql`${context.stored(column)} is not null`
      : undefined,
  ])
}

function inDocument(
  context: Context,
  json: Node,
  values: readonly Scalar[],
  inArray: boolean,
): SqlTest | undefined {
  const { contains } = context.dialect.json
  const { root, keys } = pathOf(json)
  // At the top, an array contains a single value that is among its elements.
  if (
    !contains ||
    !isColumn(context, root) ||
    keys.some(key => typeof key === 'number') ||
    !(keys.length || inArray)
  )
    return undefined
  if (values.length > MAX_DOCUMENTS || !values.every(comparesAlike)) return undefined
  const document = (value: Scalar): string =>
    keys.reduceRight<string>(
      (inner, key) => `{${JSON.stringify(key)}:${inner}}`,
      JSON.stringify(inArray ? [value] : value),
    )
  return {
    exact: settled(context, root, or(values.map(value => contains(context.stored(root), document(value))))),
    isSettled: true,
  }
}

/** `spec.color = 'red'` as `spec @> '{"color":"red"}'`. */
export function equalAtPath(context: Context, test: CallNode): SqlTest | undefined {
  const subject = test.args[0]!
  const values = isJsonScalar(subject) && soughtBy(test)
  return values ? inDocument(context, subject.args[0]!, values, false) : undefined
}

/** Whether the array's own type can hold a value. It would be an error to ask for any other. */
function fitsElement(context: Context, value: Scalar, element: Field, list: Field): boolean {
  if (typeof value === 'string')
    return (
      ['text', 'enum', 'uuid'].includes(element.type) &&
      !element.encoding &&
      context.dialect.canStore(value, element)
    )
  if (element.type === 'integer')
    return Math.abs(Number(value)) < 2 ** (list.encoding === 'smallint' ? 15 : 31) && !element.encoding
  return element.type === 'bigint' || element.type === 'boolean'
}

function inArray(
  context: Context,
  list: Node,
  element: Field,
  values: readonly Scalar[],
): SqlTest | undefined {
  if (
    !isColumn(context, list) ||
    !values.every(value => fitsElement(context, value, element, fieldOf(list)!))
  )
    return undefined
  const texts = values.map(value => element.stored?.get(value as string) ?? String(value))
  const overlaps = (array: Sql): Sql => context.dialect.arrays!.overlaps(array, texts)
  const stored = context.stored(list)
  if (element.type !== 'text' || element.collation) return { exact: settled(context, list, overlaps(stored)) }
  // Without the fact, the elements may be `citext`, or have a collation that takes different texts for equal.
  const exact = overlaps(sql`cast(${stored} as text[]) collate "C"`)
  return { exact: settled(context, list, exact), indexCondition: overlaps(stored) }
}

/** `roles.any(r => r in […])` as containment, if it has such a form. */
export function containedElement(context: Context, { args: [rows, test] }: CallNode): SqlTest | undefined {
  const { parameters, body } = (test ?? {}) as Partial<LambdaNode>
  if (!isCall(rows!, 'elements') || body?.kind !== 'call') return undefined
  const values = soughtBy(body)
  const subject = isJsonScalar(body.args[0]!) ? body.args[0].args[0]! : body.args[0]!
  if (!values || subject.kind !== 'field' || subject.of !== parameters![0]) return undefined
  const [list, element] = [rows.args[0]!, fieldOf(subject)!]
  if (isNativeArray(context, list)) return inArray(context, list, element, values)
  if (
    element.encoding ||
    element.stored ||
    !['text', 'enum', 'uuid', 'integer', 'float', 'boolean', 'json'].includes(element.type)
  )
    return undefined
  return inDocument(context, isCall(list, 'asList') ? list.args[0]! : list, values, true)
}
