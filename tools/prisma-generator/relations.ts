// A relation field of a Prisma schema as a relation of a model.
import type { RelationDefinition } from '../../src/model/definition.js'
import type { PrismaField, PrismaModel } from './schema.js'
import type { Settings } from './settings.js'

/** One end of a relation. */
export interface Side {
  readonly model: PrismaModel
  readonly field: PrismaField
}

/** Prisma cuts the name of a join table to what the engine takes. */
const longestName = { postgres: 63, mysql: 64, sqlite: Infinity }

/** An entity has the name of its property on the client: `user` for the model `User`. */
export const entityName = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1)

export const inSchema = ({ schema }: PrismaModel, table: string): string =>
  schema ? `${schema}.${table}` : table

const pairs = (mine: readonly string[], theirs: readonly string[]): Record<string, string> =>
  Object.fromEntries(mine.map((name, i) => [name, theirs[i]!]))

/** The column `A` of the join table belongs to the model that sorts first, and within one model to the field that does. */
function manyToMany({ dialect }: Settings, mine: Side, theirs: Side): RelationDefinition {
  const isFirst =
    mine.model === theirs.model ? mine.field.name < theirs.field.name : mine.model.name < theirs.model.name
  const idOf = ({ model }: Side): string =>
    model.fields.find(field => field.isId)?.name ?? model.primaryKey!.fields[0]!
  const table = `_${mine.field.relationName}`.slice(0, longestName[dialect])
  return {
    many: entityName(theirs.model.name),
    through: {
      table: inSchema((isFirst ? mine : theirs).model, table),
      from: { [idOf(mine)]: isFirst ? 'A' : 'B' },
      to: { [isFirst ? 'B' : 'A']: idOf(theirs) },
    },
  }
}

/** Nothing where the foreign key is on a field that the client ignores. */
export function relationSource(
  settings: Settings,
  mine: Side,
  target: PrismaModel,
): RelationDefinition | undefined {
  const { field } = mine
  const name = entityName(target.name)
  if (field.relationFromFields?.length) {
    const on = pairs(field.relationFromFields, field.relationToFields!)
    return { one: name, on, ...(field.isRequired && settings.hasForeignKeys && { required: true }) }
  }
  const back = target.fields.find(each => each !== field && each.relationName === field.relationName)
  if (field.isList && back?.isList) return manyToMany(settings, mine, { model: target, field: back })
  if (!back?.relationFromFields?.length) return undefined
  const on = pairs(back.relationToFields!, back.relationFromFields)
  return field.isList ? { many: name, on } : { one: name, on }
}
