import { PredikitError, query, type Query } from 'predikit'
import { parseFilter, parseSort } from 'predikit/input'
import { kyselyAdapter } from 'predikit/kysely'
import { runQuery } from 'predikit/memory'
import { odataAdapter } from 'predikit/odata'
import { prismaAdapter } from 'predikit/prisma'
import { sqlAdapter } from 'predikit/sql'
import { drizzleAdapter } from 'predikit/drizzle'
import { integer, SQLiteSyncDialect, sqliteTable } from 'drizzle-orm/sqlite-core'
import { DummyDriver, Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely'
import { defineModel } from 'predikit'

// A trip is the whole way from a sender's text to one adapter's output.

const nullable = (type: any) => ({ type, nullable: true })
export const model: any = defineModel(
  {
    item: {
      key: 'id',
      fields: {
        id: 'integer',
        name: nullable('text'),
        size: nullable('integer'),
        price: nullable('decimal'),
        seen: nullable('timestamp'),
        flag: nullable('boolean'),
        mood: { type: 'enum', values: ['sad', 'calm', 'glad'] },
        parentId: nullable('integer'),
      },
      relations: {
        parent: { one: 'item', on: { parentId: 'id' } },
        children: { many: 'item', on: { id: 'parentId' } },
      },
    },
  },
  { collation: 'binary', charset: 'utf8mb4' },
)

export interface Input {
  readonly text: string
  readonly syntax?: 'expression' | 'odata'
  readonly isSort?: boolean
  readonly isScoped?: boolean
}

const dialects = ['sqlite', 'postgres', 'mysql'] as const
const db = new Kysely<any>({
  dialect: {
    createAdapter: () => new PostgresAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: each => new PostgresIntrospector(each),
    createQueryCompiler: () => new PostgresQueryCompiler(),
  },
})
const table = sqliteTable('item', { id: integer() })

/** Each gives what its host would send. */
export const targets: Record<string, (page: Query<any>, scopes: any) => unknown> = {
  memory: (page, scopes) => runQuery(page, [], { entity: model.item, scopes }),
  odata: (page, scopes) => odataAdapter({ model, scopes }).query('item', page).search,
  kysely(page, scopes) {
    const adapter = kyselyAdapter({ dialect: 'postgres', model, scopes })
    const { sql, parameters } = adapter.apply(db.selectFrom('item').selectAll(), 'item', page).compile()
    return [sql, parameters]
  },
  drizzle(page, scopes) {
    const { where, orderBy } = drizzleAdapter({ dialect: 'sqlite', model, scopes }).clauses(table, page)
    const written = [where ?? [], orderBy].flat().map(part => new SQLiteSyncDialect().sqlToQuery(part))
    return written.map(({ sql, params }) => [sql, params])
  },
}
for (const dialect of dialects) {
  targets[`SQL ${dialect}`] = (page, scopes) => sqlAdapter({ dialect, model, scopes }).select('item', page)
  targets[`Prisma ${dialect}`] = (page, scopes) =>
    prismaAdapter({ dialect, model, scopes }).query('item', page).args
}

/** The length of the output, or the code of a refusal that suits a sender. Any other error is thrown. */
export function trip({ text, syntax, isSort, isScoped }: Input, target: string): number | string {
  const options = { allow: 'all', syntax } as const
  try {
    const page = isSort
      ? query<any>().orderBy(parseSort(model.item, text, options))
      : query<any>().where(parseFilter(model.item, text, options))
    const output = targets[target](page, isScoped ? { item: row => row.size.ne(7) } : {})
    return JSON.stringify(output, (_, value) => (typeof value === 'bigint' ? `${value}` : value)).length
  } catch (error) {
    if (error instanceof PredikitError && ['input', 'limit', 'unsupported'].includes(error.code))
      return error.code
    throw error
  }
}
