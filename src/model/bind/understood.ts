// Keeps a provider from reading a column in a way that it does not know.
import { fail } from '../../errors/error.js'
import type { Field } from '../entity.js'

/** The kinds of field that a provider must say that it understands. `stored` is an enum with labels of the database's own. */
export const FIELD_KINDS = [
  'list',
  'json',
  'opaque',
  'bytes',
  'time',
  'binary',
  'padded',
  'single',
  'year',
  'stored',
] as const

/** A type or a `storage` that a provider gets only if it `understands` it. */
export type FieldKind = (typeof FIELD_KINDS)[number]

export function checkUnderstood(field: Field, understands: readonly FieldKind[]): void {
  const { type, encoding, stored, entity, name } = field
  const kind = stored ? 'stored' : type === 'list' ? type : (encoding ?? type)
  if (FIELD_KINDS.includes(kind as FieldKind) && !understands.includes(kind as FieldKind))
    fail(
      'unsupported',
      `This target cannot read ${entity.name}.${name}, which is ${kind === type ? type : `a ${kind} ${type}`}. Test it in memory.`,
    )
}
