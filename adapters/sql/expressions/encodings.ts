// Reads columns that hold their text in another form: bytes, times, binary uuids, padded text and an enum's own labels.
import type { Field } from 'predikit/kit'
import { isCanonicalUuid, isSpelledType } from '../../../src/internal.js'
import { keyword, param, sql, type Sql } from '../fragments/fragment.js'
import type { Context } from './context.js'

/** The ways between such a column and its text. */
export interface Codec {
  toText(stored: Sql): Sql
  /** What to compare the bare column with, in the order of the texts; nothing for a text that it cannot hold. */
  readonly toStored?: (text: string) => Sql | undefined
}

/** `case subject when a then b … end`. It is null where the subject equals none. */
export function lookUp(subject: Sql, pairs: readonly (readonly [from: Sql, to: Sql])[]): Sql {
  const strings = ['case ', ...pairs.flatMap(() => [' when ', ' then ']), ' end']
  return pairs.length ? sql(strings, subject, ...pairs.flat()) : keyword('null')
}

function binaryUuid({ dialect }: Context): Codec {
  const { bytes } = dialect.spellings
  return {
    toText(stored) {
      const groups = ['1, 8', '9, 4', '13, 4', '17, 4', '21'].map(
        span => sql`substr(${bytes.toText(stored)}, ${keyword(span)})`,
      )
      return dialect.concat(groups.flatMap((group, i) => (i ? [sql`'-'`, group] : [group])))
    },
    toStored: text => (isCanonicalUuid(text) ? bytes.toStored!(text.replaceAll('-', '')) : undefined),
  }
}

export function codecOf(context: Context, field: Field | undefined): Codec | undefined {
  if (!field) return undefined
  const { dialect } = context
  const { type, encoding, stored } = field
  if (isSpelledType(type)) return dialect.spellings[type]
  if (encoding === 'binary') return binaryUuid(context)
  // The other engines drop the padding by themselves.
  if (encoding === 'padded' && dialect.name === 'sqlite') return { toText: raw => sql`rtrim(${raw}, ' ')` }
  return (
    stored && {
      toText: raw =>
        lookUp(
          dialect.comparable(raw),
          [...stored].map(([label, text]) => [param(text), param(label)]),
        ),
    }
  )
}
