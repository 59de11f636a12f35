import { Column, is, SQL, ViewBaseConfig, type View } from 'drizzle-orm'
import type { EntityDefinition } from 'predikit'
import { canJoin } from '../common/field-options.js'
import { columnName } from './columns.js'
import { deriveField, typeAdvice, type Derivation, type DerivedField } from './fields.js'
import { checkNames, checkObject, refuse, type EntityOptions } from './options.js'
import { storedName } from './tables.js'

// Derives an entity from a Drizzle view and its options.

type Selection = Readonly<Record<string, unknown>>

/** What a view selects. A view's own getters throw for SQL without an alias, so this reads around them. */
function selectionOf(view: View): Selection {
  const { selectedFields } = (view as unknown as Record<symbol, { selectedFields: Selection }>)[
    ViewBaseConfig
  ]!
  const members = Object.entries(Object.getOwnPropertyDescriptors(selectedFields))
  return Object.fromEntries(members.map(([property, { value }]) => [property, value]))
}

/** Nothing for a view that is given no key. */
export function deriveView(
  derivation: Derivation,
  name: string,
  view: View,
  options: EntityOptions,
): EntityDefinition | undefined {
  const { casing, faults, note } = derivation
  checkObject(options, ['key', 'fields', 'omit'], `entities.${name}`)
  if (!options.key) {
    note(
      `${name} is left out: a view has no key. Name the columns that identify a row: entities: { ${name}: { key: … } }.`,
    )
    return undefined
  }
  const selection = selectionOf(view)
  const key = [options.key].flat()
  checkNames(key, Object.keys(selection), `entities.${name}.key`)
  checkNames([options.omit ?? []].flat(), Object.keys(selection), `entities.${name}.omit`)
  checkObject(options.fields ?? {}, Object.keys(selection), `entities.${name}.fields`)

  const fields = new Map<string, DerivedField>()
  for (const [property, selected] of Object.entries(selection)) {
    const column = is(selected, Column) ? selected : undefined
    const stored = column
      ? columnName(column, casing)
      : is(selected, SQL.Aliased)
        ? selected.fieldAlias
        : undefined
    if (stored === undefined) {
      note(`${name}.${property} is left out: it is neither a column nor SQL with an alias.`)
      continue
    }
    // An outer join can leave a column null that is notNull() in its table.
    const defaults = { column: stored, nullable: !key.includes(property) }
    const field = faults.attempt(`${name}.${property}`, () =>
      deriveField(derivation, { name, options }, property, column, defaults),
    )
    if (field) fields.set(property, field)
  }
  for (const property of key.filter(each => !faults.has(`${name}.${each}`))) {
    const field = fields.get(property)
    if (!field) refuse(name, `needs its key, but ${name}.${property} is left out.`)
    if (!canJoin(field.type))
      refuse(name, `needs its key, but ${name}.${property} is ${field.type}. ${typeAdvice(name, property)}`)
  }
  return { table: storedName(view), key, fields: Object.fromEntries(fields) }
}
