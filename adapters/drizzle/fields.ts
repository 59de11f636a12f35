import { getTableColumns, type Column } from 'drizzle-orm'
import { defineModel, type ColumnFacts, type EntityDefinition, type FieldDefinition } from 'predikit'
import { canJoin, FIELD_OPTIONS, impliedOptions, type FieldOptions } from '../common/field-options.js'
import { basicType, columnName, completeType, outgrowsBigint, sqlTypeOf } from './columns.js'
import { indexFacts } from './facts.js'
import type { Faults } from './faults.js'
import { keysOf } from './keys.js'
import {
  checkNames,
  checkObject,
  ownMember,
  refuse,
  type EntityOptions,
  type ModelOptions,
  type SchemaTable,
} from './options.js'
import { dialectOf } from './tables.js'

// Derives an entity's fields and key from a Drizzle table and its options.

/** What one call of `drizzleModel` works with. */
export interface Derivation extends ModelOptions {
  readonly faults: Faults
  readonly note: (note: string) => void
}

/** A field in its long form. */
export type DerivedField = FieldDefinition & Required<Pick<FieldOptions, 'type' | 'nullable'>>

export interface DerivedFields extends Pick<EntityDefinition, 'key'> {
  readonly fields: Readonly<Record<string, DerivedField>>
}

/** The options that make a column a field that can be compared. */
export function typeAdvice(name: string, property: string, column?: Column): string {
  const option = (field: string): string => `entities: { ${name}: { fields: { ${property}: { ${field} } } } }`
  if (/^(var)?binary\(16\)$/.test(column?.getSQLType() ?? ''))
    return `If it holds uuids, say so: ${option(`type: 'uuid', storage: 'binary'`)}. For other bytes, give { type: 'bytes' }.`
  if (column && !basicType(column) && canJoin(completeType(column).type!))
    return 'Pass complete: true to take it in.'
  return `If a field type matches it exactly, say so: ${option('type: …')}.`
}

/** Why a column is no field to join on, and how to make it one. */
export function whyNoField({ name, table, options }: SchemaTable, property: string): string {
  if (options.omit?.includes(property)) return `${name}.${property} is omitted.`
  const column = getTableColumns(table)[property] as Column
  return `${name}.${property} is ${sqlTypeOf(column)}. ${typeAdvice(name, property, column)}`
}

/** What a column declares, as far as it holds beside the user's options. */
function declaredBeside(column: Column, given: FieldOptions, complete: boolean | undefined): FieldOptions {
  const basic = basicType(column)
  const declared = complete ? completeType(column) : basic
  const type = given.type ?? declared?.type
  if (type !== declared?.type)
    return {
      ...(basic?.storage && { storage: basic.storage }),
      ...impliedOptions(given, sqlTypeOf(column), column.columnType.startsWith('Pg')),
    }
  return { ...declared }
}

/** A column's field, if it has one. A view's column that is an SQL expression has no `column`. */
export function deriveField(
  { complete, note }: Derivation,
  { name, options }: { name: string; options: EntityOptions },
  property: string,
  column: Column | undefined,
  defaults: ColumnFacts & { column: string; nullable: boolean },
): DerivedField | undefined {
  const place = `${name}.${property}`
  const given = ownMember(options.fields, property)
  if (given !== undefined) checkObject(given, FIELD_OPTIONS, `entities.${name}.fields.${property}`)
  if (options.omit?.includes(property)) return undefined
  const declared: FieldOptions = column ? declaredBeside(column, { ...given }, complete) : { type: 'opaque' }
  if (!given?.type) {
    const sqlType = column ? sqlTypeOf(column) : 'an SQL expression'
    if (!declared.type && given) refuse(place, `is ${sqlType}, and needs a type to be a field.`)
    if (!declared.type) return undefined
    if (column && outgrowsBigint(column))
      refuse(
        place,
        `is unsigned, and bigint fields end below 2^63. If it does too, give it { type: 'bigint' }.`,
      )
    if (declared.type === 'opaque')
      note(`${place} is opaque: it is ${sqlType}. ${typeAdvice(name, property, column)}`)
  }
  // An option that is undefined must not erase what the column declares.
  const chosen = Object.entries({ ...given }).filter(([, value]) => value !== undefined)
  const field = { ...defaults, ...declared, ...Object.fromEntries(chosen) } as DerivedField
  // A wrong option is reported with the other faults, and not after they are mended.
  if (given) checkAlone(name, property, field)
  return field
}

function checkAlone(name: string, property: string, field: FieldDefinition): void {
  const key = `${property} key`
  defineModel({ [name]: { key, fields: { [key]: 'integer', [property]: field } } })
}

function deriveKey(
  { faults }: Derivation,
  source: SchemaTable,
  fields: ReadonlyMap<string, DerivedField>,
): string[] {
  const { name, table, options } = source
  const { primary, unique } = keysOf(table)
  const isComparable = (property: string): boolean =>
    fields.has(property) && canJoin(fields.get(property)!.type)
  const isRefused = (property: string): boolean => faults.has(`${name}.${property}`)
  const canBeKey = (property: string): boolean =>
    isRefused(property) || (isComparable(property) && !fields.get(property)!.nullable)
  const key = options.key ? [options.key].flat() : (primary ?? unique.find(each => each.every(canBeKey)))
  const orOmit = `Or leave the table out: entities: { ${name}: false }.`
  if (!key) refuse(name, `has no primary key. Name its key: entities: { ${name}: { key: … } }. ${orOmit}`)
  checkNames(key, Object.keys(getTableColumns(table)), `entities.${name}.key`)
  for (const property of key.filter(each => !canBeKey(each))) {
    faults.attempt(`${name}.${property}`, () =>
      isComparable(property)
        ? refuse(
            `${name}.${property}`,
            'is in the key, but can be null. Declare it notNull(), or { nullable: false }.',
          )
        : refuse(name, `needs its key, but ${whyNoField(source, property)} ${orOmit}`),
    )
  }
  return key
}

/** The fields and the key of a table. */
export function deriveFields(derivation: Derivation, source: SchemaTable): DerivedFields {
  const { name, table, options } = source
  const { casing, complete, faults } = derivation
  const columns: Record<string, Column> = getTableColumns(table)
  const { primary } = keysOf(table)
  faults.attempt(`${name} fields`, () =>
    checkObject(options.fields ?? {}, Object.keys(columns), `entities.${name}.fields`),
  )
  const factsOf = complete ? indexFacts(source, derivation) : undefined
  const fields = new Map<string, DerivedField>()
  for (const [property, column] of Object.entries(columns)) {
    // Only SQLite lets a column of a primary key be null.
    const required = column.notNull || (dialectOf(table) !== 'sqlite' && !!primary?.includes(property))
    const defaults = { column: columnName(column, casing), nullable: !required, ...factsOf?.(property) }
    const field = faults.attempt(`${name}.${property}`, () =>
      deriveField(derivation, source, property, column, defaults),
    )
    if (field) fields.set(property, field)
  }
  const key = faults.attempt(`${name} key`, () => deriveKey(derivation, source, fields)) ?? []
  return { key, fields: Object.fromEntries(fields) }
}
