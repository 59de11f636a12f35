import { defineModel, withComputed } from 'predikit'
import { conformanceModel } from 'predikit/conformance'
import { buildValue } from '../../differential/build.js'
import { definition } from '../../differential/schema.js'
import { computedSpecs } from '../../differential/spec.js'

/** The differential test's model, with a few more facts. `name` and `note` keep their loose collations. */
export function itemModel(dialect: string): any {
  const fields: any = { ...definition.item.fields }
  fields.born = { ...fields.born, storage: 'iso' }
  fields.mood = { ...fields.mood, collation: 'binary' }
  const tag = {
    ...definition.tag.fields,
    name: { type: 'text', collation: dialect === 'mysql' ? undefined : 'default' },
  }
  // On SQLite, one client reads either text or milliseconds.
  const part = { ...definition.part.fields, sent: { type: 'timestamp', nullable: true } }
  const stored = defineModel({
    ...definition,
    item: { ...definition.item, fields },
    part: { ...definition.part, fields: part },
    tag: { ...definition.tag, fields: tag },
  } as any)
  const computed = Object.entries(computedSpecs).map(([name, spec]) => [name, row => buildValue(spec, [row])])
  return withComputed(stored, { item: Object.fromEntries(computed) })
}

export const itemJoins = { 'item.tags': ['tagsLinks', 'tag'], 'tag.items': ['itemsLinks', 'item'] } as const

const pairs = (left, right) =>
  Object.fromEntries(left.map((each, i) => [each.name ?? each, right[i].name ?? right[i]]))

function relationDefinition({ type, target, mine, theirs, through }) {
  if (!through) return { [type === 'row' ? 'one' : 'many']: target.name, on: pairs(mine, theirs) }
  const [from, to] = target.name === 'club' ? 'BA' : 'AB'
  return { many: target.name, through: { table: '_membership', from: { id: from }, to: { [to]: 'id' } } }
}

/** The conformance suite's model, with its columns' facts declared and an implicit many-to-many relation. */
export function peopleModel(dialect: string, storage: any = 'iso'): any {
  const each = (members, define) =>
    Object.fromEntries([...members].map(([name, member]) => [name, define(member)]))
  const entities = each(Object.entries(conformanceModel), entity => ({
    key: 'id',
    fields: each(entity.fields, ({ type, nullable, column, values }) => ({
      ...{ type, nullable, column, values },
      ...(type === 'uuid' && { collation: undefined }),
      ...(type === 'enum' && { collation: 'binary' }),
    })),
    relations: each(entity.relations, relationDefinition),
  }))
  const facts = {
    collation: dialect === 'mysql' ? 'binary' : 'default',
    charset: 'utf8mb4',
    storage,
  } as const
  return withComputed(defineModel(entities, facts), {
    person: { isAdult: (p: any) => p.age.gte(18), petCount: (p: any) => p.pets.count() },
  })
}
