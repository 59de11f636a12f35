import { describe, fail } from '../../errors/error.js'
import { END_OF_TIME, FIRST_INSTANT } from '../../values/time.js'

/** Checks the option `now`. Without it, this is the time of the call. */
export function readNow(now: Date = new Date()): Date {
  if (!(now instanceof Date) || !(+now >= FIRST_INSTANT && +now < END_OF_TIME))
    fail('misuse', `now is ${describe(now)}. Give it a Date in the years 1 to 9999.`)
  return new Date(+now)
}
