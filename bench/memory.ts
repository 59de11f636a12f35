import assert from 'node:assert/strict'
import { guard } from '@ucast/mongo2js'
import { compileExpression } from 'filtrex'
import { LogicEngine } from 'json-logic-engine'
import { Query } from 'mingo'
import { query } from 'predikit'
import { runQuery, toFilter } from 'predikit/memory'
import sift from 'sift'
import { cells, checkSameRows, printTable, race, type Contenders } from './measure.js'
import { shapes } from './shapes.js'
import { model, products } from './shop.js'

type Shape = (typeof shapes)[keyof typeof shapes]
type Filters = Record<string, (row: any) => unknown>

const lower = (text: string) => text.toLowerCase()

function ours({ predicate }: Shape): Filters {
  return {
    predikit: toFilter(predicate),
    'with entity': toFilter(predicate, { entity: model.product }),
    'no generated code': toFilter(predicate, { generateCode: false }),
  }
}

function peers({ logic, mongo, filtrex }: Shape): Filters {
  const engine = new LogicEngine()
  engine.addMethod('lower', ([text]) => lower(text), { deterministic: true })
  const mingo = new Query(mongo)
  return {
    'json-logic-engine': engine.build(logic) as Filters[string],
    ...(filtrex && { filtrex: compileExpression(filtrex, { extraFunctions: { lower } }) }),
    '@ucast': guard(mongo as never),
    mingo: row => mingo.test(row),
    sift: sift(mongo),
  }
}

/** The peers are slow, so they race at one size. */
const PEERS_AT = 100_000

async function filters(rows: object[]) {
  const table = []
  for (const [name, shape] of Object.entries(shapes)) {
    const filters = { 'by hand': shape.hand, ...ours(shape), ...(rows.length === PEERS_AT && peers(shape)) }
    const contenders: Contenders = Object.fromEntries(
      Object.entries(filters).map(([who, filter]) => [who, () => rows.filter(filter as Filters[string])]),
    )
    await checkSameRows(contenders, name)
    const results = await race(contenders, {
      rounds: 15,
      warmUps: 4,
      slowMs: rows.length === PEERS_AT ? 100 : Infinity,
    })
    table.push({ Filter: name, ...cells(results) })
  }
  printTable(`In memory, ${rows.length.toLocaleString('en')} rows`, table)
}

/** Each key's field, and the comparison that one would write for it. */
const sortKeys = {
  Number: ['price', (a, b) => a.price - b.price],
  Text: ['name', (a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0)],
  Date: ['added', (a, b) => a.added.getTime() - b.added.getTime()],
} as const

async function queries(all: any[]) {
  const rows = all.map(({ id, name, price, active }) => ({
    id,
    name,
    price,
    active,
    added: new Date(Date.UTC(2020, 0, 1, 0, (id * 48_271) % 1_000_003)),
  }))
  const table = []
  for (const [name, [field, compare]] of Object.entries(sortKeys)) {
    const sorted = query<any>()
      .where(p => p.active.eq(true))
      .orderBy(p => p[field])
    const byHand = () => rows.filter(p => p.active).sort(compare)
    const contenders = {
      'by hand': () => byHand().slice(0, 20),
      'first page of 20': () => runQuery(sorted.take(20), rows),
      'whole sort': () => runQuery(sorted, rows),
    }
    const ids = (found: any[]) => found.map(row => row.id).join()
    assert.ok(ids(contenders['first page of 20']()) === ids(contenders['by hand']()), `${name}: another page`)
    assert.ok(ids(contenders['whole sort']()) === ids(byHand()), `${name}: another order`)
    table.push({ Key: name, ...cells(await race(contenders, { rounds: 9, warmUps: 2 })) })
  }
  printTable(`runQuery against filter().sort().slice(), ${rows.length.toLocaleString('en')} rows`, table)
}

export async function memory() {
  const all = products(1_000_000)
  for (const count of [PEERS_AT, 1_000_000, 10_000]) await filters(all.slice(0, count))
  await queries(all.slice(0, 210_000))
}
