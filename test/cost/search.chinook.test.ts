import { defineForm } from 'predikit/input'
import { sqlAdapter } from 'predikit/sql'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { model } from '../../examples/chinook/model.js'
import { openChinookOn } from '../support/chinook.js'
import { engines, type Database } from '../support/engines.js'

const form = defineForm(model.track, { q: { field: ['name', 'composer', 'album.title'], op: 'search' } })

// All are parts of "For Those About To Rock We Salute You".
const title = 'for those about to rock we salute you'
const parts = [
  ...new Set(
    title
      .split(' ')
      .flatMap(word => [...word].flatMap((_, from) => [...word].map((_, to) => word.slice(from, to + 1)))),
  ),
].filter(Boolean)

describe.each(engines)('%s', engine => {
  let on: Database
  beforeAll(async () => void (on = await openChinookOn(engine)))
  afterAll(() => on.close())

  it.each([16, 65])('searches for %i words over a row and its parent', async count => {
    const q = ['salute', ...parts].slice(0, count).join(' ')
    const { sql, params } = sqlAdapter({ dialect: on.dialect, model }).where('track as t', form.parse({ q }))
    const select = `select 1 from ${on.dialect === 'mysql' ? 'Track' : '"Track"'} as t where ${sql}`
    expect(await on.run(select, params)).toHaveLength(10)
    if (on.dialect !== 'postgres') return
    const [
      {
        'QUERY PLAN': [{ Plan }],
      },
    ] = await on.run(`explain (format json) ${select}`, params)
    const [{ jit_above_cost }] = await on.run('show jit_above_cost')
    expect(sql.match(/"Album"/g)).toHaveLength(1)
    expect(Plan['Total Cost']).toBeLessThan(+jit_above_cost)
  })
})
