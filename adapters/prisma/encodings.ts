// Tests the columns that Prisma holds in another form than a tree does: bytes, times, binary uuids and years.
import type { CallNode, Field, Scalar } from 'predikit/kit'
import { fromHex, isCanonicalUuid, isOrderTest, orderTests, type OrderOperator } from '../../src/internal.js'
import { and, fieldTest, oneOf, or, present, type Filter } from './filter.js'
import type { Settings } from './settings.js'
import { unsupported, USE_SQL } from './unsupported.js'
import { qualifiedName } from './values.js'

/** MySQL's `year` holds these, and 0. */
const [FIRST_YEAR, LAST_YEAR] = [1901, 2155]

export const holdsBytes = ({ type, encoding }: Field): boolean => type === 'bytes' || encoding === 'binary'

export const isEncoded = (field: Field): boolean =>
  holdsBytes(field) || field.type === 'time' || field.encoding === 'year'

/** Prisma has no native types on SQLite, so it cannot know how such a column is to be read. */
export function checkNativeType(settings: Settings, field: Field): void {
  const { type, encoding } = field
  if (settings.dialect === 'sqlite' && (type === 'time' || encoding === 'padded' || encoding === 'single'))
    unsupported(
      settings,
      `${qualifiedName(field)}, which is a ${encoding ? `${encoding} ` : ''}${type}`,
      USE_SQL,
    )
}

/** Prisma takes a time of day as a Date in 1970. */
function prismaTime(settings: Settings, field: Field, time: string): Date {
  if (!/^(?!24)[\d:]{8}(\.\d{1,3})?$/.test(time))
    unsupported(
      settings,
      `the constant ${time} for ${qualifiedName(field)}`,
      `It takes whole milliseconds before 24:00. ${USE_SQL}`,
    )
  return new Date(`1970-01-01T${time}Z`)
}

/** MySQL would read the constant 24 as 2024, so only years that the column can hold are sent. */
function compareYear(field: Field, op: OrderOperator, year: number): Filter {
  const { above, inclusive } = orderTests[op]
  const least = above === inclusive ? year : year + 1
  if (least <= 0 || least > LAST_YEAR) return above === least <= 0 && present(field)
  return fieldTest(field, above ? 'gte' : 'lt', Math.max(least, FIRST_YEAR))
}

/** An order test, or equality with one value, of a time or a year. */
export function compareEncoded(
  settings: Settings,
  field: Field,
  op: OrderOperator | 'equals',
  value: Scalar,
): Filter {
  if (field.type === 'time') return fieldTest(field, op, prismaTime(settings, field, value as string))
  if (holdsBytes(field))
    unsupported(
      settings,
      `the order of ${qualifiedName(field)}`,
      `It tests bytes only for equality. ${USE_SQL}`,
    )
  const year = Number(value)
  return op === 'equals'
    ? and([compareYear(field, 'gte', year), compareYear(field, 'lte', year)])
    : compareYear(field, op, year)
}

export function testEncoded(
  settings: Settings,
  test: CallNode,
  field: Field,
  values: readonly Scalar[],
): Filter {
  const { op, args, ignoreCase } = test
  if (args[0]!.kind !== 'field' || ignoreCase || !(op === 'eq' || op === 'in' || isOrderTest(op)))
    unsupported(settings, test, `It compares ${qualifiedName(field)} only as it is. ${USE_SQL}`)
  if (isOrderTest(op)) return compareEncoded(settings, field, op, values[0]!)
  if (!holdsBytes(field)) return or(values.map(value => compareEncoded(settings, field, 'equals', value)))
  const texts = (values as string[]).filter(text => field.type === 'bytes' || isCanonicalUuid(text))
  return oneOf(
    field,
    texts.map(text => fromHex(text.replaceAll('-', ''))),
  )
}
