import { withComputed, type Ref, type Row } from 'predikit'
import { defineForm, parseFilter } from 'predikit/input'
import { model as chinook } from '../chinook/introspected.js'

type Track = Row<typeof chinook.track>

export const model = withComputed(chinook, {
  track: {
    minutes: (t: Ref<Track>) => t.milliseconds.div(60_000),
    sales: (t: Ref<Track>) => t.invoiceLines.sum(line => line.quantity),
  },
})

/** What visitors may name in the filter box and sort by. Customers are not among it. */
export const allow = [
  'name',
  'composer',
  'minutes',
  'unitPrice',
  'sales',
  'genre.name',
  'album.title',
  'album.artist.name',
] as const

export const search = defineForm(
  model.track,
  {
    q: { field: ['name', 'composer', 'album.title', 'album.artist.name'], op: 'search', ignoreAccents: true },
    genre: { field: 'genre.name', op: 'in' },
    minMinutes: { field: 'minutes', op: 'gte' },
    maxPrice: { field: 'unitPrice', op: 'lte' },
    soldSince: { field: 'invoiceLines.invoice.invoiceDate', op: 'gte' },
    hasComposer: { field: 'composer', op: 'isNotNull' },
    filter: { type: 'text', verbatim: true, where: (_, text) => parseFilter(model.track, text, { allow }) },
  },
  { timeZone: 'UTC' },
).paged({ allow, defaultSort: 'name', pageSize: 10, maxPageSize: 100 })
