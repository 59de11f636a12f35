import { excerpt, type Node } from 'predikit/kit'
import { fail } from '../../src/internal.js'
import { databases, type Settings } from './settings.js'

export function unsupported({ dialect }: Settings, what: Node | string, wayOut: string): never {
  const name = typeof what === 'string' ? what : excerpt(what)
  fail('unsupported', `Prisma on ${databases[dialect]} cannot express ${name}. ${wayOut}`)
}

export const USE_DATABASE_TEXT = `Pass text: 'database' to accept the database's own rules.`
export const USE_SQL = 'Use predikit/sql with $queryRawUnsafe() for this one.'
