import type { Conventions } from './locale.js'
import { rejectValue } from './refusal.js'
import { toAsciiDigits } from './text.js'

/** What reading and writing a number must know of its field. */
export interface NumberField {
  readonly conventions: Conventions
  /** The field's type has no fractions. */
  readonly whole: boolean
  readonly isList: boolean
  /** Whether the field takes a number. A message suggests no other. */
  readonly takes: (value: number) => boolean
}

const LONGEST_NUMBER = 400

/** Thousands in groups of three, or in lakhs and crores, all with the same mark. */
const GROUPED = /^[1-9]\d{0,2}([ ',.])(?:\d{3}\1)*\d{3}$|^[1-9]\d?,(?:\d\d,)+\d{3}$/

/** One mark before three digits: a fraction to some, and thousands to others. */
const AMBIGUOUS_MARK = /^[1-9]\d{0,2}([.,])\d{3}$/

/** Tabs and line breaks part the cells of a pasted table, and group digits in no locale. */
const CELL_BREAK = /[\t-\r\u2028\u2029]/

function withDecimalMark(digits: string, mark: string): string | undefined {
  const [whole = '', fraction = '', extra] = digits.split(mark)
  if (extra !== undefined || !/^\d*$/.test(fraction) || !(whole || fraction)) return undefined
  if (!/^\d*$/.test(whole) && !GROUPED.test(whole)) return undefined
  return (whole.replace(/\D/g, '') || '0') + (fraction && `.${fraction}`)
}

function isAmbiguous(digits: string, { whole, conventions }: NumberField): boolean {
  const { locale, decimalMark, groupsWithPoint } = conventions
  const mark = AMBIGUOUS_MARK.exec(digits)?.[1]
  // Without a locale, `1.234` is ambiguous only for a whole-number field, and `1,234` only for one with fractions.
  if (mark && !locale) return whole === (mark === '.')
  return mark === '.' && decimalMark === ',' && !groupsWithPoint && !whole
}

/** In a list, `101,102` may be two ids. So only a decimal mark may stand between the digits of an item. */
function mayBeSeveral(digits: string, { whole, conventions }: NumberField): boolean {
  const marks = digits.replace(/\d/g, '')
  const hasDecimalComma = conventions.decimalMark === ','
  if (marks === ',') return whole || !hasDecimalComma
  if (marks === '.') return hasDecimalComma && AMBIGUOUS_MARK.test(digits)
  return marks !== '' && /\d\D+\d/.test(digits)
}

/** The text that `plainNumber` reads back as this number. */
export function writeNumber(value: number, field: NumberField): string {
  const text = `${value}`.replace('.', field.conventions.decimalMark)
  return isAmbiguous(text.replace('-', ''), field) ? `${text}0` : text
}

function example(field: NumberField): string {
  return writeNumber(field.whole ? (field.takes(1234) ? 1234 : 1) : 1234.5, field)
}

/** Suggests those of the numbers that the field takes, or else an example that it takes. */
export function numberAdvice(meant: readonly number[], field: NumberField): string {
  const choices = [...new Set(meant)].filter(field.takes).map(value => writeNumber(value, field))
  return choices.length ? `Write ${choices.join(' or ')}.` : `Write it like ${example(field)}.`
}

/** A number as people write it, in the plain form `-1234.5`. */
export function plainNumber(text: string, field: NumberField): string {
  const { decimalMark } = field.conventions
  const figures = toAsciiDigits(text.length > LONGEST_NUMBER ? '' : text)
    .replace(/[’\u066c]/g, "'")
    .replace('\u066b', decimalMark)
  const [, sign, digits = '', exponent = ''] = /^([+-]?)([\d ',.]+)(e[+-]?\d+)?$/i.exec(figures) ?? []
  if (field.isList && mayBeSeveral(digits, field))
    rejectValue(
      text,
      `may be several numbers. Send each as a value of its own, written like ${example(field)}.`,
    )
  if (CELL_BREAK.test(text)) rejectValue(text, `is not one number. ${numberAdvice([], field)}`)
  if (isAmbiguous(digits, field)) {
    const meant = ['', '.'].map(mark => Number(sign + digits.replace(/\D/, mark) + exponent))
    rejectValue(text, `is ambiguous. ${numberAdvice(meant, field)}`)
  }
  // Programs write a decimal point under every locale.
  const plain = withDecimalMark(digits, decimalMark) ?? withDecimalMark(digits, '.')
  if (plain === undefined) {
    const cause = withDecimalMark(digits, ',') ? 'has a decimal comma' : 'is not a number'
    rejectValue(text, `${cause}. ${numberAdvice([], field)}`)
  }
  return (sign === '-' ? '-' : '') + plain + exponent
}
