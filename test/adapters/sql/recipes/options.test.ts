import { query } from 'predikit'
import { sqlAdapter } from 'predikit/sql'
import { expect, test } from 'vitest'
import { model } from '../../../../examples/chinook/model.js'

const twoValues = t => t.milliseconds.gt(10).and(t.bytes.lt(20))
const marksIn = ({ sql }) => sql.match(/[?$:]\w*/g)

test('the default placeholder is the dialect’s', () => {
  const marks = dialect => marksIn(sqlAdapter({ dialect, model }).where('track', twoValues))
  expect(['sqlite', 'postgres', 'mysql'].map(marks)).toEqual([
    ['?', '?'],
    ['$1', '$2'],
    ['?', '?'],
  ])
})

test('a call’s options go before the adapter’s, which scoped adapters keep', () => {
  const adapter = sqlAdapter({
    dialect: 'postgres',
    model,
    placeholder: n => `:p${n}`,
    firstNumber: 4,
  }).scoped({})
  const marks = options => marksIn(adapter.where('track', twoValues, options))
  expect(marks(undefined)).toEqual([':p4', ':p5'])
  expect(marks({ firstNumber: 0 })).toEqual([':p0', ':p1'])
  expect(marks({ placeholder: '$1' })).toEqual(['$4', '$5'])
  expect(marks({ placeholder: undefined, firstNumber: undefined })).toEqual([':p4', ':p5'])
})

test.each([
  [{ firstnumber: 3 }, /no option "firstnumber"/],
  [3, /got 3 as its options/],
  [{ firstNumber: -1 }, /whole number/],
  [{ firstNumber: '2' }, /whole number/],
  [{ placeholder: ':name' }, /The placeholder is/],
  [{ placeholder: n => n }, /must give a placeholder/],
  [{ placeholder: n => `${n}` }, /must give a placeholder/],
])('the options %o are refused', (options: any, message) => {
  const write = () => sqlAdapter({ dialect: 'postgres', model }).where('track', twoValues, options)
  expect(write).toThrow(expect.objectContaining({ code: 'misuse', message: expect.stringMatching(message) }))
})

test("read() refuses the driver's whole result", () => {
  const { read } = sqlAdapter({ dialect: 'postgres', model }).select('track', query())
  expect(() => read({ rows: [] } as any)).toThrow(expect.objectContaining({ code: 'misuse' }))
})
