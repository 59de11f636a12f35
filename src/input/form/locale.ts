import { describe, fail } from '../../errors/error.js'

/** How the people who fill in a form write numbers and dates. */
export interface Conventions {
  readonly locale: string | undefined
  readonly decimalMark: '.' | ','
  /** The locale groups thousands with a point, so `1.234` is over a thousand. */
  readonly groupsWithPoint: boolean
  /** What `03/04/2021` starts with, where the locale tells. */
  readonly dateOrder: 'day' | 'month' | undefined
  /** Local years are those of ISO dates, as they are not in Thailand or Iran. */
  readonly gregorian: boolean
  /** Month numbers, by their names in lower case without points. */
  readonly months: ReadonlyMap<string, number>
  /** Names of weekdays, written in the same way, with their numbers from 0 for Sunday. */
  readonly weekdays: readonly (readonly [name: string, day: number])[]
}

const ENGLISH_MONTHS =
  'january february march april may june july august september october november december'.split(' ')

function monthNames(locale: string | undefined): Map<string, number> {
  const names = new Map([['sept', 9]])
  ENGLISH_MONTHS.forEach((name, i) => names.set(name, i + 1).set(name.slice(0, 3), i + 1))
  for (const month of locale ? (['long', 'short'] as const) : []) {
    // Many languages change the name beside a day: Russian has март, but 4 марта.
    for (const day of ['numeric', undefined] as const) {
      const format = new Intl.DateTimeFormat(locale, { month, day, timeZone: 'UTC', calendar: 'gregory' })
      for (let i = 0; i < 12; i++) {
        const name = format.formatToParts(Date.UTC(2001, i, 15)).find(part => part.type === 'month')?.value
        if (name) names.set(name.toLowerCase().replaceAll('.', ''), i + 1)
      }
    }
  }
  return names
}

const ENGLISH_WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday']

function weekdayNames(locale: string | undefined): Conventions['weekdays'] {
  const formats = (locale ? (['long', 'short'] as const) : []).map(
    weekday => new Intl.DateTimeFormat(locale, { weekday, timeZone: 'UTC' }),
  )
  return ENGLISH_WEEKDAYS.flatMap((english, day) => {
    // 7 January 2001 was a Sunday.
    const local = formats.map(format =>
      format
        .format(Date.UTC(2001, 0, 7 + day))
        .toLowerCase()
        .replaceAll('.', ''),
    )
    return [...local, english, english.slice(0, 3)].map(name => [name, day] as const)
  })
}

/** Intl answers an unknown locale with the machine's own, which would differ from server to server. */
function isKnown(locale: unknown): boolean {
  try {
    return typeof locale === 'string' && Intl.DateTimeFormat.supportedLocalesOf(locale).length > 0
  } catch {
    return false
  }
}

export function conventionsOf(locale: string | undefined): Conventions {
  if (locale === undefined) {
    const names = { months: monthNames(locale), weekdays: weekdayNames(locale) }
    return {
      locale,
      decimalMark: '.',
      groupsWithPoint: false,
      dateOrder: undefined,
      gregorian: true,
      ...names,
    }
  }
  if (!isKnown(locale))
    fail('misuse', `The locale ${describe(locale)} is unknown. Give a tag such as 'de-DE'.`)
  const number = new Intl.NumberFormat(locale, { numberingSystem: 'latn' }).formatToParts(1234567.5)
  const mark = (type: string): string | undefined => number.find(part => part.type === type)?.value
  const dates = new Intl.DateTimeFormat(locale)
  const first = dates.formatToParts(0).find(({ type }) => ['day', 'month', 'year'].includes(type))?.type
  return {
    locale,
    decimalMark: mark('decimal') === ',' ? ',' : '.',
    groupsWithPoint: mark('group') === '.',
    dateOrder: first === 'day' || first === 'month' ? first : undefined,
    gregorian: ['gregory', 'iso8601'].includes(dates.resolvedOptions().calendar),
    months: monthNames(locale),
    weekdays: weekdayNames(locale),
  }
}
