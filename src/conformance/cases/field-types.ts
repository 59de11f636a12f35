import type { ScalarType } from '../../values/types.js'
import { people, phrases, type Checks } from '../check.js'
import { tokens, utc } from '../data.js'

/** Every other type must have cases in `columns/field-types.ts`. */
export const fieldTypeChecks: Record<Exclude<ScalarType, 'bytes' | 'time'>, Checks> = {
  text: [
    people(p => p.city.eq('Rome'), [3]),
    phrases(p => p.body.eq('ecole'), [13]),
    phrases(p => p.body.eq('strasse'), []),
    phrases(p => p.other.eq('😀'), [4, 17]),
    phrases(p => p.body.eq("' or ''='"), []),
  ],
  integer: [
    people(p => p.age.eq(2147483647), [6]),
    people(p => p.age.eq(17.4), []),
    people(p => p.age.gt(16.5), [1, 4, 6]),
    people(p => p.age.lt(3e9), [1, 2, 4, 5, 6]),
    people(p => p.age.in([-7, 0.5]), [5]),
  ],
  bigint: [
    people(p => p.serial.eq(9007199254740993n), [1]),
    people(p => p.serial.gt(9007199254740992n), [1, 6]),
    people(p => p.serial.in([-1n, 9007199254740992n]), [2, 4]),
    people(p => p.serial.eq(0), [5]),
    people(p => p.serial.lt(2n ** 63n), [1, 2, 4, 5, 6]),
  ],
  float: [
    people(p => p.score.eq(0.1), [4]),
    people(p => p.score.lt(0.5), [2, 4, 5]),
    people(p => p.score.in([7, -2.5]), [2, 6]),
    people(p => p.score.gt(1e-7), [1, 4, 5, 6]),
  ],
  decimal: [
    people(p => p.balance.eq(10.1), [1]),
    people(p => p.balance.eq(0.074), []),
    people(p => p.balance.gt(0.069), [1, 2, 6]),
    people(p => p.balance.in([0, 99999.99]), [5, 6]),
  ],
  boolean: [
    people(p => p.active, [1, 3, 6]),
    people(p => p.active.eq(false), [2, 4]),
    people(p => p.active.in([false, null]), [2, 4, 5]),
    people(p => p.active.eq(p.age.gte(18)), [1, 2, 4, 6]),
  ],
  date: [
    people(p => p.born.eq(utc('2024-02-29')), [2]),
    people(p => p.born.eq(utc('2024-02-29T12:00:00')), []),
    people(p => p.born.lt(utc('2000-01-01T00:00:01')), [1, 5, 6]),
    people(p => p.born.in([utc('1969-12-31'), utc('2007-12-31')]), [4, 5]),
    people(p => p.born.gt(p.seen), [2, 6]),
  ],
  timestamp: [
    people(p => p.seen.eq(utc('2023-12-31T23:59:59.999')), [2]),
    people(p => p.seen.eq(utc('2024-03-11T00:00:00.400')), []),
    people(p => p.seen.lt(utc('2024-01-01')), [2, 6]),
    people(p => p.seen.in([utc('1969-12-31T23:59:59.500'), utc('2024-01-01T02:00:00')]), [1, 6]),
  ],
  uuid: [
    people(p => p.token.eq(tokens.middle), [1]),
    people(p => p.token.eq(tokens.middle.toUpperCase()), [1]),
    people(p => p.token.in([tokens.low, 'nope']), [2]),
    people(p => p.token.startsWith('ffff'), [4]),
    people(p => p.token.gt(tokens.middle), [4]),
  ],
  enum: [
    people(p => p.mood.eq('sad'), [2, 6]),
    people(p => p.mood.in(['calm', 'happy']), [1, 4, 5]),
    people(p => p.mood.eq('SAD' as 'sad'), []),
    people(p => p.mood.lt('happy'), [4]),
    people(p => p.mood.contains('pp'), [1, 5]),
  ],
}
