// Checks the values that are read from the application's rows.
import {
  familyOf,
  fieldOf,
  signatureOf,
  type CallNode,
  type ListNode,
  relationOf,
  type Family,
  type Field,
  type Node,
  type Relation,
  type TypeName,
} from 'predikit/kit'
import { misuse } from '../../src/internal.js'
import { fromDriver, nativeTypes, parsedIfText, printed } from '../common/driver-values.js'

/** A driver's raw row would otherwise seem to lack the field. */
function standsUnderColumn(row: object | undefined, { column, entity }: Field): boolean {
  const isMember = entity.fields.has(column) || entity.relations.has(column)
  return !isMember && Object.hasOwn(row ?? {}, column)
}

const isPromise = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && 'then' in value && typeof value.then === 'function'

/** How to mend a value that cannot be read. With an entity, more kinds of value can be. */
export function adviceOn(value: unknown, family: Family = 'unknown', hasEntity = false): string {
  if (isPromise(value)) return 'Await it, and put its result in the row.'
  if (family === 'row' || family === 'rows' || family === 'list')
    return 'Load it as plain objects and arrays.'
  const isObject = typeof value === 'object' && !(value instanceof Date)
  const printsAsNumber = isObject && family !== 'date' && /^-?\d+(\.\d+)?$/.test(printed(value))
  if (!hasEntity && family !== 'text' && (!isObject || printsAsNumber))
    return "For a driver's rows, pass { entity }."
  if (family === 'date' && typeof value === 'number') return 'Declare its storage.'
  const wanted = { text: 'text, as String(id) does', date: 'a Date' }[family as string] ?? 'a plain value'
  return `Convert it to ${wanted}.`
}

function hasFamily(value: unknown, family: Family): boolean {
  if (family === 'date') return value instanceof Date && !Number.isNaN(value.getTime())
  if (family === 'rows') return Array.isArray(value)
  if (family === 'row') return !Array.isArray(value) && !isPromise(value)
  return (
    family === 'unknown' ||
    family === 'json' ||
    typeof value === nativeTypes[family] ||
    (family === 'number' && typeof value === 'bigint')
  )
}

/** Anything else than a row would seem to lack every field, and so pass `ne`. */
function checkRow(row: unknown, { entity }: Field | Relation): asserts row is object {
  if (typeof row === 'object' && row !== null && hasFamily(row, 'row')) return
  const given =
    row === null ? 'null' : typeof row !== 'object' ? typeof row : isPromise(row) ? 'a promise' : 'an array'
  misuse(`A row of ${entity.name} is ${given}. Give objects that have its fields.`)
}

/** Checks and converts what a node reads from a row. Without a model, `family` is what its operator needs. */
export function converter(node: Node, family: Family): (value: unknown, row?: unknown) => unknown {
  const field = fieldOf(node)
  const relation = relationOf(node)
  const member = field ?? relation
  const name = (): string =>
    member ? `${member.entity.name}.${member.name}` : node.kind === 'field' ? node.name : 'An element'
  if (field) {
    const { nullable } = field.entity.fields.get(field.name)!
    return (value, row) => {
      // JSON's null can stand in a column that cannot be null.
      if (value === null && (field.members || field.elements)) return value
      if (value != null)
        return (
          fromDriver(value, field) ??
          misuse(
            `${name()} holds a value of type ${typeof value} that is no exact ${field.type}. ${adviceOn(value, family, true)}`,
          )
        )
      checkRow(row, field)
      if (value === undefined && standsUnderColumn(row, field))
        misuse(
          `${name()} stands in a row under its column's name. Select "${field.column}" as "${field.name}".`,
        )
      return nullable ? null : misuse(`${name()} is missing from a row. Load it, or declare it nullable.`)
    }
  }
  return (value, row) => {
    if (value === undefined && relation) {
      checkRow(row, relation)
      misuse(`${name()} was not loaded. Load it, or set it to ${relation.type === 'row' ? 'null' : '[]'}.`)
    }
    if (value === null && relation?.required)
      misuse(`${name()} is null in a row, though the model says that it is required.`)
    if (value == null) return null
    if (family === 'json') return parsedIfText(value)
    if (hasFamily(value, family) && (!relation || typeof value === 'object')) return value
    misuse(
      `${name()} is used as ${family}, but holds ${Array.isArray(value) ? 'an array' : isPromise(value) ? 'a promise' : typeof value}. ${adviceOn(value, family, !!relation)}`,
    )
  }
}

/** Reads a member that every object inherits, such as `constructor`, only where the row has its own. */
export function readShadowed(row: object, name: string): unknown {
  const value = (row as Record<string, unknown>)[name]
  return Object.hasOwn(row, name) || (name !== '__proto__' && typeof value !== 'function') ? value : undefined
}

/** The family that an operator needs of an operand. It tells how to check a value when there is no model. */
export function neededFamily({ op, args }: CallNode, index: number): Family {
  const { operands } = signatureOf(op)
  const kind = operands[index] ?? operands[0]
  if (kind === 'text' || kind === 'date' || kind === 'rows' || kind === 'number' || kind === 'json')
    return kind
  if (kind === 'integer') return 'number'
  for (let i = op === 'when' ? 1 : 0; i < args.length; i++) {
    const { type } = args[i]!.typing
    if (type !== 'unknown') return familyOf(type)
  }
  if (op !== 'in') return 'unknown'
  const type = typeof (args[1] as ListNode).values[0]
  return type === 'string' ? 'text' : type === 'object' ? 'date' : type === 'boolean' ? type : 'number'
}

/** Brings a number to the kind that its type names, where operands of both kinds could give either. */
export function asType(type: TypeName): (value: unknown) => unknown {
  // A whole double that has overflowed has no bigint.
  if (type === 'bigint') return value => (Number.isInteger(value) ? BigInt(value as number) : value)
  const isDouble = type !== 'number' && nativeTypes[type] === 'number'
  return value => (isDouble && value !== null ? Number(value) : value)
}
