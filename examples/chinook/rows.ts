import type Sqlite from 'better-sqlite3'
import type { AnyModel, Entity, Row } from 'predikit'
import type { Relation } from 'predikit/kit'
import { model as written } from './model.js'

/** The rows of every entity, under its name in the model. */
export type Rows<M extends AnyModel = typeof written> = { [Name in keyof M]: Row<M[Name]>[] }

type AnyRow = Record<string, unknown>

function readTable(sqlite: Sqlite.Database, { table, key, fields }: Entity): AnyRow[] {
  const columns = [...fields.values()].map(field => `${field.column} as ${field.name}`)
  const rows = sqlite.prepare<[], AnyRow>(`select ${columns} from ${table} order by ${key[0]!.column}`).all()
  for (const { name, type } of fields.values()) {
    if (type !== 'timestamp') continue
    for (const row of rows) row[name] &&= new Date(`${String(row[name]).replace(' ', 'T')}Z`)
  }
  return rows
}

function group<T>(pairs: Iterable<readonly [unknown, T]>): Map<unknown, T[]> {
  const groups = new Map<unknown, T[]>()
  for (const [key, value] of pairs) {
    if (!groups.has(key)) groups.set(key, [])
    groups.get(key)!.push(value)
  }
  return groups
}

/** The rows that a relation leads to, by the value of its own side. Chinook joins on single columns. */
function relatedRows(sqlite: Sqlite.Database, { theirs, through }: Relation, targets: AnyRow[]) {
  const byTheirs = group(targets.map(row => [row[theirs[0]!.name], row] as const))
  if (!through) return byTheirs
  const links = sqlite
    .prepare<[], [unknown, unknown]>(`select ${through.from}, ${through.to} from ${through.table} order by 2`)
    .raw()
    .all()
  return group(links.map(([from, to]) => [from, byTheirs.get(to)![0]!] as const))
}

/** Reads the whole database into plain objects, with every relation linked. */
export function loadRows<M extends AnyModel = typeof written>(sqlite: Sqlite.Database, model?: M): Rows<M> {
  const entities: Entity[] = Object.values(model ?? written)
  const rows = Object.fromEntries(entities.map(entity => [entity.name, readTable(sqlite, entity)]))
  for (const relation of entities.flatMap(entity => [...entity.relations.values()])) {
    const related = relatedRows(sqlite, relation, rows[relation.target.name]!)
    for (const row of rows[relation.entity.name]!) {
      const found = related.get(row[relation.mine[0]!.name]) ?? []
      row[relation.name] = relation.type === 'rows' ? found : (found[0] ?? null)
    }
  }
  return rows as Rows<M>
}
