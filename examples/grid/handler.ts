import type { Kysely } from 'kysely'
import { parseAgGrid } from 'predikit/grids'
import { kyselyAdapter } from 'predikit/kysely'
import { model } from '../chinook/model.js'
import type { Tables } from '../chinook/tables.js'

const sql = kyselyAdapter({ dialect: 'sqlite', model })
const allow = [
  'id',
  'invoiceDate',
  'total',
  'billingCity',
  'billingState',
  'billingCountry',
  'customer.lastName',
]

/** Answers one request of the grid, given as its JSON text. */
export function findInvoices(db: Kysely<Tables>, request: string) {
  const page = parseAgGrid(model.invoice, request, { allow, maxPageSize: 100 }).select(i => ({
    id: i.id,
    invoiceDate: i.invoiceDate,
    customer: { lastName: i.customer.lastName },
    billingCity: i.billingCity,
    billingState: i.billingState,
    billingCountry: i.billingCountry,
    total: i.total,
  }))
  return sql.apply(db.selectFrom('Invoice'), 'invoice', page).execute()
}
