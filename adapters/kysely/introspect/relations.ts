import type { RelationDefinition } from 'predikit'
import { familyOf } from 'predikit/kit'
import { groupBy, type CatalogueTable, type ForeignKey } from './catalogue.js'
import type { FoundEntity, IntrospectionContext } from './entities.js'
import { camelCase, plural, assignNames, type NameCandidates } from './names.js'
import { isRequired } from './required.js'

/** A relation that has no name yet. */
interface FoundRelation extends NameCandidates {
  readonly owner: FoundEntity
  readonly relation: RelationDefinition
}

/** A foreign key whose target is an entity. */
interface ResolvedKey extends ForeignKey {
  readonly target: FoundEntity
  /** What the key calls its target: `supportRep` for `SupportRepId`. */
  readonly role: string
}

const describeKey = (table: CatalogueTable, { columns }: ForeignKey): string =>
  `${table.name} (${columns.join(', ')})`

function isUnique({ primaryKey, uniqueKeys }: CatalogueTable, columns: readonly string[]): boolean {
  return [primaryKey, ...uniqueKeys].some(key => key.length && key.every(column => columns.includes(column)))
}

function roleOf({ columns }: ForeignKey, target: FoundEntity): string {
  const name = camelCase(columns[0]!)
  return columns.length > 1 || name === 'id' ? target.name : name.replace(/(?<=.)Id$/, '')
}

/** Pairs by position. */
function pairs(keys: readonly string[], values: readonly string[]): Record<string, string> {
  return Object.fromEntries(keys.map((key, i) => [key, values[i]!]))
}

const fieldNames = ({ fields }: FoundEntity, columns: readonly string[]): string[] =>
  columns.map(column => fields.get(column)!.name)

/** Why a foreign key can be no relation; nothing if it can. */
function whyNoRelation(
  owner: FoundEntity | undefined,
  key: ForeignKey,
  target: FoundEntity | undefined,
): string | undefined {
  const { columns, references } = key
  if (!target) return `${key.table} is no entity`
  if (columns.length !== references.length || !isUnique(target.table, references))
    return `it does not refer to a unique key of ${key.table}`
  if (new Set(columns).size < columns.length) return 'it names a column twice'
  const targetFields = references.map(column => target.fields.get(column))
  const ownFields = owner ? columns.map(column => owner.fields.get(column)) : targetFields
  if ([...ownFields, ...targetFields].includes(undefined)) return 'one of its columns is no field'
  const alike = ownFields.every((field, i) => familyOf(field!.type) === familyOf(targetFields[i]!.type))
  return alike ? undefined : 'it joins columns of different types'
}

function bothWays(
  owner: FoundEntity,
  { columns, references, target, role }: ResolvedKey,
  required: boolean,
): FoundRelation[] {
  const [ownFields, targetFields] = [fieldNames(owner, columns), fieldNames(target, references)]
  const single = isUnique(owner.table, columns)
  const back = single ? owner.name : plural(owner.name)
  const by = columns.length > 1 ? columns : [role]
  const longBack = camelCase(back, 'by', ...by)
  const on = pairs(targetFields, ownFields)
  return [
    {
      owner,
      short: role,
      long:
        columns.length > 1 || role === target.name
          ? camelCase(target.name, 'by', ...columns)
          : camelCase(role, target.name),
      relation: { one: target.name, on: pairs(ownFields, targetFields), ...(required && { required }) },
    },
    {
      owner: target,
      // `employee.employees` would not say which way it leads.
      short: owner === target ? longBack : back,
      long: longBack,
      relation: single ? { one: owner.name, on } : { many: owner.name, on },
    },
  ]
}

/** A join table has two foreign keys, no other column, and no pair twice. */
function throughJoinTable(table: CatalogueTable, resolvedKeys: readonly ResolvedKey[]): FoundRelation[] {
  const joined = resolvedKeys.flatMap(resolved => resolved.columns)
  const isJoinTable =
    resolvedKeys.length === 2 &&
    table.foreignKeys.length === 2 &&
    table.columns.every(({ name }) => joined.includes(name)) &&
    isUnique(table, joined)
  if (!isJoinTable) return []
  return resolvedKeys.map((near, i) => {
    const far = resolvedKeys[1 - i]!
    const long = camelCase(plural(far.role), 'via', table.name)
    const from = pairs(fieldNames(near.target, near.references), near.columns)
    const to = pairs(far.columns, fieldNames(far.target, far.references))
    return {
      owner: near.target,
      short: near.target === far.target ? long : plural(far.target.name),
      long,
      relation: { many: far.target.name, through: { table: table.name, from, to } },
    }
  })
}

/** The relations of each entity, by its name: two for each foreign key, and two more for each join table. */
export async function findRelations(
  context: IntrospectionContext,
  tables: readonly CatalogueTable[],
  entities: readonly FoundEntity[],
): Promise<Map<string, Record<string, RelationDefinition>>> {
  const { notes } = context
  const byTable = new Map(entities.map(entity => [entity.table.name, entity]))
  const found: FoundRelation[] = []
  for (const table of tables) {
    const owner = byTable.get(table.name)
    const resolvedKeys: ResolvedKey[] = []
    for (const key of table.foreignKeys) {
      const target = byTable.get(key.table)
      const problem = whyNoRelation(owner, key, target)
      if (target && !problem) resolvedKeys.push({ ...key, target, role: roleOf(key, target) })
      else if (owner) notes.push(`The foreign key of ${describeKey(table, key)} is left out: ${problem}.`)
    }
    if (owner)
      for (const key of resolvedKeys)
        found.push(...bothWays(owner, key, await isRequired(context, owner, key, key.target)))
    found.push(...throughJoinTable(table, resolvedKeys))
  }
  return new Map(
    [...groupBy(found, ({ owner }) => owner.name)].map(([name, candidates]) => {
      const names = assignNames(
        candidates,
        [...candidates[0].owner.fields.values()].map(field => field.name),
      )
      return [name, Object.fromEntries(candidates.map(({ relation }, i) => [names[i]!, relation]))]
    }),
  )
}
