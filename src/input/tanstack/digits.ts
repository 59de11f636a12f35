import type { Column } from '../grids/column.js'
import type { Term } from '../resolve/term.js'

/**
 * Whether a whole number, written out, holds this text. No operator turns a number into text, so each place
 * where the digits could stand is a range: 26 stands in the tens where `abs(n) % 1000` is from 260 to 269.
 */
export function holdsDigits(column: Column, text: string): Term {
  const [, sign, digits] = /^(-?)(\d*)$/.exec(text) ?? []
  if (digits === undefined || (sign && digits.startsWith('0'))) return column.never()
  if (!digits) return column.fixed('lt', 0)
  const isBig = column.type === 'bigint'
  const width = isBig ? 19 : 16
  const exact = (value: bigint): number | bigint =>
    isBig || !Number.isSafeInteger(Number(value)) ? value : Number(value)
  const between = (subject: Column, low: bigint, high: bigint): Term =>
    subject.fixed('between', exact(low), exact(high))
  const tests = text === '0' ? [column.fixed('eq', 0)] : []
  for (let length = digits.length; length <= width; length++) {
    const unit = 10n ** BigInt(length - digits.length)
    const [low, high] = [BigInt(digits) * unit, (BigInt(digits) + 1n) * unit - 1n]
    const modulus = 10n ** BigInt(length)
    if (sign) tests.push(between(column, -high, -low))
    else if (length < width) {
      const test = between(column.map('mod', exact(modulus)).map('abs'), low, high)
      // A leading zero is written only after another digit.
      const isLonger = (): Term =>
        column.or(column.fixed('gte', exact(modulus)), column.fixed('lte', exact(-modulus)))
      tests.push(digits.startsWith('0') ? column.and(test, isLonger()) : test)
    } else if (!digits.startsWith('0')) tests.push(between(column, low, high), between(column, -high, -low))
  }
  return column.or(...tests)
}
