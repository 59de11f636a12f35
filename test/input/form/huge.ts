// Run by hostile.long.test.ts in a process with a small heap. Prints the code that each input is refused with.
import { defineForm } from 'predikit/input'
import { model } from '../../../examples/chinook/model.js'

const form = defineForm(
  model.invoice,
  {
    q: { field: ['billingCity', 'lines.track.name'], op: 'search' },
    id: { field: 'id', op: 'in' },
    day: { field: 'invoiceDate', op: 'in' },
  },
  { strict: true, timeZone: 'Europe/Oslo' },
).paged({ allow: 'all', maxPageSize: 10 })

const many = (length, make) => Array.from({ length }, (_, i) => make(i))

const inputs = {
  text: () => ({ q: 'e\u0301 '.repeat(10_000_000) }),
  number: () => ({ id: '9'.repeat(30_000_000) }),
  words: () => ({ q: many(15_000, String).join(' ') }),
  list: () => ({ id: many(2_000_000, Number) }),
  holes: () => ({ id: Array(4e9) }),
  repeats: () => new URLSearchParams('id[]=1&'.repeat(200_000)),
  days: () => ({ day: many(9000, i => `${1000 + i}-01-01`) }),
  sort: () => ({ sort: `${'id,'.repeat(30_000)}id` }),
  keys: () => Object.fromEntries(many(200_000, i => [`key${i}`, ''])),
}

const codes = {}
for (const [name, make] of Object.entries(inputs)) {
  try {
    form.parse(make())
  } catch (error) {
    codes[name] = error.code
  }
}
console.log(JSON.stringify(codes))
