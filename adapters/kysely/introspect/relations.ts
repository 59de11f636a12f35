import type { RelationDefinition } from 'predikit'
import { canJoin, storeAlike } from '../../common/field-options.js'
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
  if (key.doubt) return key.doubt
  if (!target) return `${key.table} is no entity`
  if (columns.length !== references.length || !isUnique(target.table, references))
    return `it does not refer to a unique key of ${key.table}`
  if (new Set(columns).size < columns.length) return 'it names a column twice'
  const targetFields = references.map(column => target.fields.get(column))
  const ownFields = owner ? columns.map(column => owner.fields.get(column)) : targetFields
  if ([...ownFields, ...targetFields].includes(undefined)) return 'one of its columns is no field'
  const unfit = [...ownFields, ...targetFields].find(field => !canJoin(field!.type))
  if (unfit) return `one of its columns is of the type ${unfit.type}`
  const alike = ownFields.every((field, i) => storeAlike(field!, targetFields[i]!))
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

/** A join table has two foreign keys and no pair twice. Under `complete` it may also record when a pair was written. */
function throughJoinTable(
  { complete, notes }: IntrospectionContext,
  table: CatalogueTable,
  resolvedKeys: readonly ResolvedKey[],
): FoundRelation[] {
  const joined = resolvedKeys.flatMap(resolved => resolved.columns)
  if (resolvedKeys.length !== 2 || table.foreignKeys.length !== 2) return []
  // Any other column, such as `role` or `deleted_at`, may decide whether a pair counts.
  const further = table.columns.filter(
    ({ name, field, nullable }) =>
      !joined.includes(name) && !(complete && field?.type === 'timestamp' && !nullable),
  )
  // One row for each value of one key alone makes the table a part of that row, and no join table.
  const isPart = resolvedKeys.some(({ columns }) => isUnique(table, columns))
  const [left, right] = resolvedKeys.map(({ target }) => target.table.name)
  const leaveOut = (reason: string): [] => {
    if (complete && !isPart)
      notes.push(`The many-to-many relation of ${left} and ${right} is left out: ${table.name} ${reason}.`)
    return []
  }
  if (!isUnique(table, joined)) return further.length ? [] : leaveOut('can hold a pair twice')
  if (further.length)
    return leaveOut(`also has ${further.map(({ name }) => name).join(', ')}. Filter through its rows`)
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
      else if (owner || context.complete)
        notes.push(`The foreign key of ${describeKey(table, key)} is left out: ${problem}.`)
    }
    const through = throughJoinTable(context, table, resolvedKeys)
    for (const key of resolvedKeys) {
      if (owner) found.push(...bothWays(owner, key, await isRequired(context, owner, key, key.target)))
      else if (context.complete && !through.length)
        notes.push(`The foreign key of ${describeKey(table, key)} is left out: ${table.name} is no entity.`)
    }
    found.push(...through)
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
