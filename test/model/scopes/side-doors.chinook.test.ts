import { predicate, query, withComputed } from 'predikit'
import { parseFilter, parseSort } from 'predikit/input'
import { kyselyAdapter } from 'predikit/kysely'
import { toFilter } from 'predikit/memory'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { model, type Customer } from '../../../examples/chinook/model.js'
import { openChinook } from '../../../examples/chinook/open.js'
import { loadRows } from '../../../examples/chinook/rows.js'
import { chinookPath, openChinookOn } from '../../support/chinook.js'
import { engines, type Database } from '../../support/engines.js'

const allow = 'all'
const usa = predicate<Customer>(c => c.country.eq('USA'))
const shared = withComputed(model, { customer: { domestic: usa } })

// Invoice 1 is a German customer's, with a total of 1.98. Its line 1 has a price of 0.99.
const scopes: any = { invoice: i => i.customer.isNotNull(), customer: usa }

/** Each overflows on a row for which its test holds. */
const overflows = (test: string) => [
  `iif(${test}, 1e308, 0) * 10 > 0`,
  `iif(${test}, 1e308, 0) + 1e308 < 0`,
  `iif(${test}, 1e-308, 0) / 1e308 > 0`,
  `iif(${test}, 1e308, 0).round() > id`,
  `iif(${test}, 1e300, 0).floor() % 7 == 1`,
  `iif(${test}, -9223372036854775808n, 0n).abs() > id`,
  `iif(${test}, date("-100000-01-01T00:00:00.000Z"), date("2000-01-01")).month == 2 + id`,
]

describe.each(engines)('%s', engine => {
  let on: Database
  beforeAll(async () => void (on = await openChinookOn(engine)))
  afterAll(() => on.close())
  const sql = () => kyselyAdapter({ dialect: on.dialect, model, scopes })
  const invoices = () => on.db.selectFrom('Invoice').select('InvoiceId')

  it('keeps the value of a scope that is also a computed member and a filter', async () => {
    const adapter = kyselyAdapter({
      dialect: on.dialect,
      model: shared,
      scopes: { customer: c => c.domestic },
    })
    const count = async test =>
      (
        await on.db
          .selectFrom('Customer')
          .select('CustomerId')
          .where(adapter.where('customer', test))
          .execute()
      ).length
    expect([await count(usa), await count(c => c.country.eq('Brazil'))]).toEqual([13, 0])
  })

  it.each(overflows('id == 1 && total > 1.97'))('computes nothing for a hidden row: %s', async text => {
    const filter = parseFilter(model.invoice, `id == 1 && ${text}`, { allow })
    expect(await invoices().where(sql().where('invoice', filter)).execute()).toEqual([])
    expect(await sql().apply(invoices(), 'invoice', query().where(filter)).execute()).toEqual([])
  })

  it.each(overflows('id == 1 && unitPrice > 0.98'))('nor for the child of one: %s', async text => {
    const filter = parseFilter(model.invoice, `lines.any(id == 1 && ${text})`, { allow })
    expect(await invoices().where(sql().where('invoice', filter)).execute()).toEqual([])
  })

  it('nor in an order, a cut or a cursor', async () => {
    const sort = parseSort(model.invoice, 'iif(id == 1 && total > 1.97, 1e308, id) * 10', { allow })
    const visible = await invoices()
      .innerJoin('Customer', 'Customer.CustomerId', 'Invoice.CustomerId')
      .where('Country', '=', 'USA')
      .orderBy('InvoiceId')
      .limit(4)
      .execute()
    const sorted = query<any>().orderBy(sort)
    const run = (page): Promise<any[]> => sql().apply(invoices(), 'invoice', page).execute()
    const first = await run(sorted.take(2).withCursors())
    expect(first).toMatchObject(visible.slice(0, 2))
    expect(await run(sorted.take(2).after(first[1].$cursor))).toEqual(visible.slice(2))
    expect(await run(sorted.takeWhile(i => i.id.lte(visible[1].InvoiceId)))).toEqual(visible.slice(0, 2))
  })

  it('still computes a scope that has arithmetic of its own', async () => {
    const cheap = sql().scoped({ invoice: i => i.total.mul(2).gt(2).not() })
    const rows = await invoices()
      .where(cheap.where('invoice', i => i.total.add(1).gt(0)))
      .execute()
    const expected = await invoices()
      .innerJoin('Customer', 'Customer.CustomerId', 'Invoice.CustomerId')
      .where('Country', '=', 'USA')
      .where('Total', '<=', 1)
      .execute()
    expect([rows.length, expected.length]).toEqual([12, 12])
  })
})

it('reads nothing of a hidden row in memory', () => {
  const { invoice } = loadRows(openChinook(chinookPath()).sqlite)
  const rows = invoice.map(row => (row.customer.country === 'USA' ? row : { ...row, total: 'secret' }))
  expect(rows.filter(toFilter(i => i.total.gt(0), { entity: model.invoice, scopes }))).toHaveLength(91)
})
