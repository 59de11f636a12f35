// Compiled by types.long.test.ts against a generated client, which `prisma-client` stands for.
import { predicate, query, type Row } from 'predikit'
import { conformanceModel as model } from 'predikit/conformance'
import { prismaAdapter } from 'predikit/prisma'
import type { Prisma, PrismaClient } from 'prisma-client'

declare const prisma: PrismaClient
type Person = Row<typeof model.person>

const filters = prismaAdapter({
  dialect: 'postgres',
  model,
  client: prisma,
  scopes: { pet: pet => pet.age.gt(0) },
})
const adult = predicate<Person>(p => p.age.gte(18))
const byName = query<Person>()
  .where(adult)
  .orderBy(p => p.name)
  .take(10)

export const where: Prisma.personWhereInput = filters.where('person', adult)
export const orderBy: Prisma.personOrderByWithRelationInput[] = filters.orderBy('person', byName)

export const names: { name: string }[] = await prisma.person.findMany({
  where: {
    OR: [filters.where('person', adult), { pets: { some: filters.where('pet', pet => pet.age.gt(1)) } }],
  },
  orderBy: filters.orderBy('person', byName),
  select: { name: true },
})
await prisma.person.count({ where: filters.where('person', adult) })
await prisma.person.updateMany({ where: filters.where('person', adult), data: { active: true } })
await prisma.person.deleteMany({ where: filters.where('person', adult) })
await prisma.person.update({ where: { id: 1, ...filters.where('person', adult) }, data: { active: true } })

const page = filters.query('person', byName.withCursors())
export const rows: { balance: Prisma.Decimal | null; $cursor: string }[] = page.read(
  await prisma.person.findMany(page.args),
)

const ages = filters.query(
  'person',
  byName.select(p => ({ age: p.age })),
)
export const selected: { age: number | null }[] = ages.read(await prisma.person.findMany(ages.args))
// @ts-expect-error: a projection has only what it selects
ages.read([])[0]?.name
// @ts-expect-error: a predicate of people does not suit clubs
filters.where('club', adult)
// @ts-expect-error: shows that the generated types are in force
await prisma.person.findMany({ where: { AND: [1] } })
