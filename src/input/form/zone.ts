import { describe, fail } from '../../errors/error.js'
import { DAY } from '../../values/time.js'

/** A time zone. A clock reading is given as the milliseconds that it would be in UTC. */
export class Zone {
  readonly name: string
  readonly #format: Intl.DateTimeFormat | undefined

  constructor(name: string) {
    this.name = name
    try {
      if (name !== 'UTC')
        this.#format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' })
    } catch {
      fail('misuse', `The time zone ${describe(name)} is unknown. Give a name such as 'Europe/Oslo'.`)
    }
  }

  /** The instants at which clocks read so, in order: none when they skip it, two when they repeat it. */
  instantsAt(reading: number): number[] {
    const offsets = new Set([this.#offsetAt(reading - DAY), this.#offsetAt(reading + DAY)])
    return [...offsets].map(offset => reading - offset).filter(each => this.readingAt(each) === reading)
  }

  /** The first instant at which clocks read so or later. Some zones skip midnight, and some a whole day. */
  firstInstantFrom(reading: number): number {
    const [exact] = this.instantsAt(reading)
    if (exact !== undefined) return exact
    let [before, after] = [reading - DAY, reading + DAY]
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2)
      if (this.readingAt(middle) < reading) before = middle
      else after = middle
    }
    return after
  }

  /** What clocks read at an instant. */
  readingAt(instant: number): number {
    return instant + this.#offsetAt(instant)
  }

  #offsetAt(instant: number): number {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(this.#format?.format(instant) ?? '') ?? []
    return (sign === '+' ? 1000 : -1000) * (+hours * 3600 + +minutes * 60 + +seconds)
  }
}
