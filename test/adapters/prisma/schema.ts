// A Prisma schema with the entities of some models.

const scalars = {
  text: 'String',
  uuid: 'String',
  integer: 'Int',
  bigint: 'BigInt',
  float: 'Float',
  decimal: 'Decimal',
  boolean: 'Boolean',
  date: 'DateTime',
  timestamp: 'DateTime',
}
const providers = { sqlite: 'sqlite', postgres: 'postgresql', mysql: 'mysql' }
const names = fields => fields.map(field => field.name).join(', ')

function fieldLine({ entity, name, type, nullable, column }, dialect) {
  const native =
    (type === 'date' && dialect !== 'sqlite' && '@db.Date') ||
    (type === 'uuid' && dialect === 'postgres' && '@db.Uuid')
  return `${name} ${scalars[type] ?? `${entity.name}_${name}`}${nullable ? '?' : ''} @map("${column}") ${native || ''}`
}

const isImplicit = through => through.table.startsWith('_')

function relationLine({ entity, name, type, target, mine, theirs, through }) {
  if (through && !isImplicit(through)) return `${name}Links ${through.table}[]`
  if (through) return `${name} ${target.name}[] @relation("${through.table.slice(1)}")`
  if (type === 'rows') return `${name} ${target.name}[] @relation("${target.name} ${names(theirs)}")`
  const optional = mine.some(field => field.nullable) ? '?' : ''
  const keys = `fields: [${names(mine)}], references: [${names(theirs)}]`
  return `${name} ${target.name}${optional} @relation("${entity.name} ${names(mine)}", ${keys})`
}

const block = (head, lines) => `${head} {\n${lines.map(line => `  ${line}\n`).join('')}}\n`

function joinModel({ entity, target, through: { table, from, to } }) {
  const side = (name, column) => [
    `${column} Int`,
    `${name} ${name} @relation(fields: [${column}], references: [id])`,
  ]
  return block(`model ${table}`, [
    ...side(entity.name, from),
    ...side(target.name, to),
    `@@id([${from}, ${to}])`,
  ])
}

export function prismaSchema(models: any[], dialect: string) {
  const blocks = [
    block('generator client', ['provider = "prisma-client"', 'output = "./client"']),
    block('datasource db', [`provider = "${providers[dialect]}"`]),
  ]
  for (const entity of models.flatMap(model => Object.values<any>(model))) {
    const [fields, relations] = [[...entity.fields.values()], [...entity.relations.values()]]
    const key = `@@id([${names(entity.key)}])`
    const lines = fields.map(field => fieldLine(field, dialect))
    // An implicit many-to-many relation needs `@id` on the field itself.
    if (entity.key.length === 1) lines[fields.indexOf(entity.key[0])] += ' @id'
    blocks.push(
      block(`model ${entity.name}`, [
        ...lines,
        ...relations.map(relationLine),
        ...(entity.key[1] ? [key] : []),
      ]),
      ...fields
        .filter(field => field.values)
        .map(field => block(`enum ${entity.name}_${field.name}`, field.values)),
      ...relations
        .filter(({ through, target }) => through && !isImplicit(through) && entity.name < target.name)
        .map(joinModel),
    )
  }
  return blocks.join('\n')
}
