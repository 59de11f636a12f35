// A user's own library. With `declaration` on, the type of each export must have a public name.
import { allOf, defineModel, expression, predicate, query, starter, withComputed } from 'predikit'
import type { Ref, Row } from 'predikit'
import { toFilter } from 'predikit/memory'
import { sqlAdapter } from 'predikit/sql'

export const model = defineModel({
  customer: {
    key: 'id',
    fields: { id: 'integer', name: 'text' },
    relations: { orders: { many: 'order', on: { id: 'customerId' } } },
  },
  order: {
    key: 'id',
    fields: { id: 'integer', customerId: 'integer', total: 'decimal' },
    relations: { customer: { one: 'customer', on: { customerId: 'id' } } },
  },
})
export const withTax = withComputed(model, { order: { gross: o => o.total.mul(1.2) } })

export type Order = Row<typeof model.order>

export const isLarge = predicate<Order>(o => o.total.gt(100))
export const isTaxed = predicate<Row<typeof withTax.order>>(o => o.gross.gt(100))
export const taxedBuyers = query<Row<typeof withTax.order>>().select(o => ({ customer: o.customer }))
export const buysLarge = predicate<Row<typeof model.customer>>(c => c.orders.any(isLarge))
export const isOld = predicate<{ id: number }>(row => row.id.lt(10))
export const oldAndLarge = isOld.and(isLarge)
export const both = allOf([isLarge, isOld])
export const search = starter<Order>({ whenEmpty: 'all' })
export const cents = expression((o: Ref<Order>) => o.total.mul(100))
export const totalOf = (o: Ref<Order>) => o.total
export const customerOf = (o: Ref<Order>) => o.customer
export const largest = query<Order>()
  .where(isLarge)
  .orderBy(o => o.total, 'desc')
  .withCursors()
export const names = query<Order>().select(o => ({ name: o.customer.name, customer: o.customer }))
export const withOrders = query<Row<typeof model.customer>>().include('orders')
export const sql = sqlAdapter({ dialect: 'postgres', model })
export const statement = sql.select('order', names)
export const keep = toFilter(isLarge, { entity: model.order })

// @ts-expect-error The declarations are not `any`.
void isLarge.and(o => o.totl.gt(1))
