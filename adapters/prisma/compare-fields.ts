import { familyOf, type CallNode, type Field } from 'predikit/kit'
import { isOrderTest } from '../../src/internal.js'
import { usesOwnCollation } from './database-text.js'
import { and, present, fieldTest, type Filter } from './filter.js'
import type { Settings } from './settings.js'
import { unsupported, USE_SQL } from './unsupported.js'
import { sortsByCodePoint } from './text.js'
import { checkStorage, checkUuidOrder, qualifiedName } from './values.js'

type Client = Partial<Record<string, { readonly fields?: Record<string, unknown> }>>

/** Timestamps in one millisecond count as equal, but Prisma would compare a finer column by its microseconds. */
export function checkWholeMilliseconds(settings: Settings, field: Field, what: string): void {
  checkStorage(settings, field)
  if (field.type === 'date' || settings.dialect === 'sqlite' || settings.wholeMilliseconds) return
  unsupported(
    settings,
    `${what} ${qualifiedName(field)}, which may be finer than a millisecond`,
    'If no timestamp is, pass wholeMilliseconds: true.',
  )
}

const labelsOf = ({ values, stored }: Field): string => JSON.stringify([values, [...(stored ?? [])]])

function comparesExactly(settings: Settings, field: Field, other: Field, ordering: boolean): boolean {
  if (field.type !== other.type || field.encoding || other.encoding) return false
  if (field.type === 'time') return settings.dialect !== 'sqlite'
  if (field.type === 'boolean') return settings.dialect === 'postgres'
  if (field.type === 'enum') return !ordering && labelsOf(field) === labelsOf(other)
  if (field.type === 'uuid' && ordering) checkUuidOrder(settings, field)
  if (familyOf(field.type) === 'date') {
    for (const each of [field, other]) checkWholeMilliseconds(settings, each, 'a comparison with')
    // As text, `…Z` and `…+00:00` differ.
    return settings.dialect !== 'sqlite' || [field, other].every(each => each.storage === 'unixMillis')
  }
  if (field.type !== 'text' || usesOwnCollation(settings, field)) return true
  if (settings.dialect === 'mysql' || !field.collation || field.collation !== other.collation) return false
  return !ordering || sortsByCodePoint(settings, field)
}

/** Two fields of one row are present, and compare so. */
export function compareFields(settings: Settings, test: CallNode, field: Field, other: Field): Filter {
  const ordering = isOrderTest(test.op)
  if ((!ordering && test.op !== 'eq') || !comparesExactly(settings, field, other, ordering))
    unsupported(
      settings,
      test,
      `It compares fields only of one type, and text only of one exact collation. ${USE_SQL}`,
    )
  const { name } = field.entity
  const client = settings.client as Client | undefined
  const reference =
    client?.[name.charAt(0).toLowerCase() + name.slice(1)]?.fields?.[other.name] ??
    unsupported(settings, test, `Pass the option client, whose model has the entity's name, "${name}".`)
  return and([fieldTest(field, isOrderTest(test.op) ? test.op : 'equals', reference), present(other)])
}
