// Checks the values that are read from the application's rows, and converts those of drivers.
import {
  familyOf,
  fieldOf,
  signatureOf,
  type CallNode,
  type ListNode,
  parseInstant,
  relationOf,
  type Family,
  type Field,
  type Node,
  type Relation,
  type TypeName,
} from 'predikit/kit'
import { DAY, misuse } from '../../src/internal.js'
import type { NativeType } from './steps.js'

export const nativeTypes: Partial<Record<TypeName, NativeType>> = {
  text: 'string',
  uuid: 'string',
  enum: 'string',
  integer: 'number',
  float: 'number',
  decimal: 'number',
  number: 'number',
  bigint: 'bigint',
  boolean: 'boolean',
}

function readDate(value: unknown, { type, storage }: Field): Date | undefined {
  let time = NaN
  if (value instanceof Date) {
    if (type !== 'date') return value
    time = +value
    // Drivers return a day as local midnight.
    if (time % DAY && time === new Date(time).setHours(0, 0, 0, 0))
      time -= value.getTimezoneOffset() * 60_000 - DAY / 2
  } else if (typeof value === 'string') time = parseInstant(value)?.[0] ?? NaN
  // An object of a date library counts in milliseconds, whatever the column does.
  else if (typeof value !== 'number' && typeof value !== 'bigint') return undefined
  else if (storage === 'unixMillis') time = Math.floor(Number(value))
  else if (storage === 'unixSeconds') {
    // The product can fall just short of a whole millisecond.
    time = Math.round(Number(value) * 1000)
    if (time / 1000 > Number(value)) time--
  }
  return new Date(type === 'date' ? Math.floor(time / DAY) * DAY : time)
}

/** A driver's value as the field's type, or nothing. */
function fromDriver(value: unknown, field: Field): unknown {
  const type = nativeTypes[field.type]
  if (!type) {
    const date = readDate(value, field)
    return Number.isNaN(date?.getTime()) ? undefined : date
  }
  if (typeof value === type) return value
  // Prisma's Decimal and its like print as their digits.
  const text = Array.isArray(value) || type === 'string' ? '' : printed(value)
  if (type === 'bigint')
    return /^-?\d+$/.test(text) && (value === text || Number.isSafeInteger(value)) ? BigInt(text) : undefined
  if (!/^-?\d[\d.e+-]*$/i.test(text) || Number.isNaN(+text)) return undefined
  return type === 'boolean' ? +text !== 0 : +text
}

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
  if (family === 'row' || family === 'rows') return 'Load it as plain objects and arrays.'
  const isObject = typeof value === 'object' && !(value instanceof Date)
  const printsAsNumber = isObject && family !== 'date' && /^-?\d+(\.\d+)?$/.test(printed(value))
  if (!hasEntity && family !== 'text' && (!isObject || printsAsNumber))
    return "For a driver's rows, pass { entity }."
  if (family === 'date' && typeof value === 'number') return 'Declare its storage.'
  const wanted = { text: 'text, as String(id) does', date: 'a Date' }[family as string] ?? 'a plain value'
  return `Convert it to ${wanted}.`
}

/** An object without a prototype has no text. */
const printed = (value: unknown): string =>
  typeof (value as object).toString === 'function' ? String(value) : ''

function hasFamily(value: unknown, family: Family): boolean {
  if (family === 'date') return value instanceof Date && !Number.isNaN(value.getTime())
  if (family === 'rows') return Array.isArray(value)
  if (family === 'row') return !Array.isArray(value) && !isPromise(value)
  return (
    family === 'unknown' ||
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
  if (kind === 'text' || kind === 'date' || kind === 'rows' || kind === 'number') return kind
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
