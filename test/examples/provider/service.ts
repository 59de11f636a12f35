import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { conformanceRows } from 'predikit/conformance'
import { compare, instant, parseFilter, pathReader } from './filter.js'

const isRelated = value => typeof value === 'object' && value !== null

/** The members that `select` names, or else every field; and the relations that `include` names. */
function payload(row, select: string[][] | undefined, include: string[][]) {
  const below = (paths: string[][], name: string) =>
    paths.filter(path => path[0] === name && path.length > 1).map(path => path.slice(1))
  const names =
    select?.filter(path => path.length === 1).map(([name]) => name) ??
    Object.keys(row).filter(name => !isRelated(row[name]))
  const result = {}
  for (const name of names) result[name] = typeof row[name] === 'bigint' ? `${row[name]}` : row[name]
  for (const [name] of include.filter(path => path.length === 1)) {
    const [fields, relations] = [select && below(select, name), below(include, name)]
    const shape = each => payload(each, fields, relations)
    result[name] = Array.isArray(row[name]) ? row[name].map(shape) : row[name] && shape(row[name])
  }
  return result
}

function byKeys(orderBy: string[]) {
  const keys = orderBy.map(key => [pathReader(key.split(' ')[0]), key.endsWith(' desc') ? -1 : 1] as const)
  return (a, b) => {
    for (const [read, sign] of keys) {
      const [x, y] = [read(a), read(b)]
      const order = x === null || y === null ? +(x !== null) - +(y !== null) : compare(x, y)
      if (order) return sign * order
    }
    return 0
  }
}

function answer(rows: object[], params: URLSearchParams, pageSize: number) {
  const list = (name: string) => params.get(name)?.split(',')
  const paths = (name: string) => list(name)?.map(path => path.split('/'))
  const passes = params.has('where') ? parseFilter(params.get('where')!) : () => true
  const found = rows.filter(row => passes(row) === true).sort(byKeys(list('orderBy') ?? []))
  const start = Number(params.get('startIndex') ?? 1) - 1
  const page = found.slice(start, start + Math.min(Number(params.get('count') ?? pageSize), pageSize))
  const [select, include] = [paths('select'), paths('include') ?? []]
  return { $totalResults: found.length, $resources: page.map(row => payload(row, select, include)) }
}

/** An SData-style service on a loopback port. Rows have their relations linked, and dates as `instant` text. */
export async function startService(tables: Record<string, object[]>, pageSize: number) {
  const requests: Record<string, string>[] = []
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url!, 'http://127.0.0.1')
    requests.push(Object.fromEntries(searchParams))
    const rows = tables[pathname.slice(1)]
    try {
      if (rows) response.end(JSON.stringify(answer(rows, searchParams, pageSize)))
      else response.writeHead(404).end('No such resource')
    } catch (error) {
      response.writeHead(400).end(`${error}`)
    }
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    baseUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    close() {
      server.close()
      server.closeAllConnections()
    },
  }
}

/** A service with the rows of the conformance suite. */
export function startConformanceService(pageSize: number) {
  const tables: Record<string, object[]> = conformanceRows()
  for (const row of Object.values(tables).flat())
    for (const [name, value] of Object.entries(row))
      if (value instanceof Date) row[name] = instant(value.toISOString())
  return startService(tables, pageSize)
}
