// SQLite within the limits that Cloudflare sets for D1 and Durable Objects.
import { commaList, param, sql, type Sql } from '../fragments/fragment.js'
import { fit, MAX_PARAMETERS, SPARE_PARAMETERS } from './d1-fit.js'
import { longPatterns, MAX_PATTERN_BYTES } from './d1-patterns.js'
import type { Dialect } from './dialect.js'
import { patternsWithin } from './glob.js'
import { decimalTotal, sqlite } from './sqlite.js'

const MAX_INLINE_LIST = 10
const MAX_ARGUMENTS = 32

/** The cells of a wide row, in as many arrays as the limit on a function's arguments asks for. */
function grouped(cells: readonly Sql[]): readonly Sql[] {
  if (cells.length <= MAX_ARGUMENTS) return cells
  const groups: Sql[] = []
  for (let i = 0; i < cells.length; i += MAX_ARGUMENTS)
    groups.push(sql`json_array(${commaList(cells.slice(i, i + MAX_ARGUMENTS))})`)
  return grouped(groups)
}

/** The reverse of `grouped`, for a row of this many cells. A cell can itself be an array, of a nested include. */
function ungrouped(row: unknown[], count: number): unknown[] {
  return count <= MAX_ARGUMENTS ? row : ungrouped(row, Math.ceil(count / MAX_ARGUMENTS)).flat()
}

export const d1: Dialect = {
  ...sqlite,
  variant: 'd1',
  limits: {
    ...sqlite.limits,
    parameters: MAX_PARAMETERS,
    height: 100,
    inlineValues: 500,
    spare: { parameters: SPARE_PARAMETERS, height: 4 },
  },
  fit,

  // log10() is not among the functions that Cloudflare allows.
  sumDecimals: term => decimalTotal(term, 'log'),
  inlineLimit: () => MAX_INLINE_LIST,
  seekCaseless(column, field, spellings) {
    if (spellings.length <= MAX_INLINE_LIST) return sqlite.seekCaseless(column, field, spellings)
    const list = sql`json_each(${param(JSON.stringify(spellings))})`
    return field.caseless === 'lower'
      ? sql`lower(${column}) in (select lower(json_each.value) from ${list})`
      : sql`${column} collate nocase in (select json_each.value from ${list})`
  },
  ...patternsWithin(MAX_PATTERN_BYTES),
  longPatterns,

  collect: collection => sqlite.collect({ ...collection, cells: grouped(collection.cells) }),
  readCollected: (json, { cells }) => (json as unknown[][]).map(row => ungrouped(row, cells.length)),
}
