import { query } from 'predikit'
import { afterAll, expect, test } from 'vitest'
import { sdataProvider } from '../../../examples/provider/sdata.js'
import { isDateField, linkedRows } from '../../differential/data.js'
import { model } from '../../differential/schema.js'
import { checkPaging, checkPredicates, checkQueries, type Target } from '../../differential/target.js'
import { instant } from './filter.js'
import { startService } from './service.js'

const rows = linkedRows((value, _, field) => (isDateField(field) ? instant(value) : value))
const { baseUrl, requests, close } = await startService(rows, 450)
afterAll(close)

const run = (source, scopes) => sdataProvider({ baseUrl, model, scopes })('item', source)
const provider: Target = {
  name: 'the example provider',
  filter: (predicate, scopes) =>
    run(
      query<any>()
        .where(predicate)
        .select(item => item.id),
      scopes,
    ),
  query: run,
}

const scale = Number(process.env.PROVIDER_SCALE ?? 1)

test('random predicates give the right rows, many of them filtered by the service', async () => {
  const { telling } = await checkPredicates([provider], { seed: 61, runs: 120 * scale })
  expect(telling).toBeGreaterThan(50)
  expect(requests.filter(({ where, startIndex }) => where && startIndex === '1').length).toBeGreaterThan(15)
})

test('random queries give the right result, some of them paged by the service', async () => {
  requests.length = 0
  const { telling } = await checkQueries([provider], { seed: 62, runs: 40 * scale })
  expect(telling).toBeGreaterThan(20)
  expect(requests.filter(({ count }) => +count <= 60).length).toBeGreaterThan(2)
})

test('walking by cursor gives each row once', async () => {
  expect((await checkPaging([provider], { seed: 63, runs: 3 * scale })).telling).toBeGreaterThan(0)
})
