// Rows for the schema in shop.ts, as memory holds them, and their way into a database through Prisma's client.

const day = (number: number) => new Date(Date.UTC(2024, 0, number, 12))
const bytes = (...values: number[]) => new Uint8Array(values)

export const users: any[] = [
  { id: 'u1', tenantId: 't_1', email: 'ann@example.com', name: 'Ann Lee', active: true },
  { id: 'u2', tenantId: 't_1', email: 'bo_b@example.org', name: null, active: false },
  { id: 'u3', tenantId: 'tx1', email: 'Cy@Example.com', name: 'Cy', active: true },
]
const profiles = [{ id: 1, bio: 'Writes on databases', userId: 'u1' }]
const tags: any[] = [{ name: 'db' }, { name: 'web' }]
export const posts: any[] = [
  ['TypeScript in practice', 10, 9.5, 'LOW', 'u1'],
  ['Linux at 100% load', 2500, null, 'HIGH', 'u1'],
  ['International snake_case', 0, 20, 'MEDIUM', 'u2'],
  ['C:\\typescript\\você', 700, 0.1, null, 'u2'],
  ['100 ways', 40, 5, 'MEDIUM', 'u1'],
].map(([title, views, price, priority, authorId], i) => ({
  ...{ id: i + 1, title, views, price, priority, authorId },
  createdAt: day(i * 100),
  deletedAt: i === 2 ? day(400) : null,
}))
const tagged = { db: [1, 2], web: [2, 4] }
const follows = { u1: ['u2', 'u3'], u2: ['u3'], u3: [] }

const atA = [
  ...[
    'x',
    'X',
    'x ',
    '',
    '5',
    'true',
    'null',
    '50%',
    '500',
    'é"\\',
    'DbNull',
    5,
    5.5,
    10,
    -1,
    0,
    1,
    1e-13,
    1.5e308,
  ],
  ...[true, false, null, [], ['x'], [['x']], [5, null, true], { 0: 'x' }, { b: 'x' }, {}],
]
/** `undefined` is SQL's null, and `null` JSON's. */
const specs = [undefined, null, 'x', 5, ['x'], {}, { 'a.b': 'x', "it's": 'x' }, ...atA.map(a => ({ a }))]

const everywhere = {
  ownerId: ['u1', 'u2', null, 'u3', 'u2'],
  checksum: [null, bytes(), bytes(0), bytes(0, 0), bytes(255, 1), bytes(...Array(16).fill(0xab))],
  priority: ['HIGH', null, 'LOW', 'MEDIUM'],
  serial: [null, 2n ** 62n + 1n, -1n],
}
const onServers = {
  code: ['ab', null, 'abcd', ''],
  ratio: [0.1, null, 16_777_216, -2.5, 1.2345678],
  small: [1, null, -5],
  opens: ['00:00:00', '09:30:00', null, '09:30:00.5', '23:59:59.999'],
  day: [new Date('2024-02-29'), null],
}
const cycles = {
  sqlite: everywhere,
  mysql: { ...everywhere, ...onServers, made: [2024, null, 1901, 2155, 1999] },
  postgres: {
    ...everywhere,
    ...onServers,
    ref: ['0a000000-0000-4000-8000-000000000001', null],
    plain: [{ a: 7 }, { a: 'x' }, undefined],
    address: ['10.0.0.1', null],
    labels: [['a', 'b'], [], null, ['A', 'x,"y}'], ['NULL']],
    sizes: [[1, 2], [], [2 ** 31 - 1]],
    levels: [['LOW'], ['MEDIUM', 'HIGH'], null],
  },
}

export const gadgetsOf = (dialect: string): any[] =>
  specs.map((spec, i) => ({
    id: i + 1,
    spec,
    ...Object.fromEntries(
      Object.entries<any[]>(cycles[dialect]).map(([name, all]) => [name, all[i % all.length]]),
    ),
  }))

export async function fillShop(client, Prisma, dialect: string) {
  await client.user.createMany({ data: users })
  await client.profile.createMany({ data: profiles })
  await client.post.createMany({ data: posts })
  for (const { name } of tags)
    await client.tag.create({ data: { name, posts: { connect: tagged[name].map(id => ({ id })) } } })
  for (const [id, others] of Object.entries(follows))
    await client.user.update({ where: { id }, data: { follows: { connect: others.map(id => ({ id })) } } })
  for (const { spec, opens, ...rest } of gadgetsOf(dialect)) {
    const time = opens && { opens: new Date(`1970-01-01T${opens}Z`) }
    // Prisma takes no null for a list, but stores one where the list is left out.
    const given = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== null))
    await client.gadget.create({ data: { ...given, ...time, spec: spec === null ? Prisma.JsonNull : spec } })
  }
}

/** The rows by entity, with their relations. */
export function linkedRows(dialect: string): Record<string, any[]> {
  const [user, post] = [users.map(each => ({ ...each })), posts.map(each => ({ ...each }))]
  const gadget = gadgetsOf(dialect)
  for (const each of user) {
    each.gadgets = gadget.filter(({ ownerId }) => ownerId === each.id)
    each.profile = profiles.find(({ userId }) => userId === each.id) ?? null
    each.posts = post.filter(({ authorId }) => authorId === each.id)
    each.follows = user.filter(({ id }) => follows[each.id].includes(id))
    each.fans = user.filter(({ id }) => follows[id].includes(each.id))
  }
  for (const each of post) {
    each.author = user.find(({ id }) => id === each.authorId)
    each.tags = tags.filter(({ name }) => tagged[name].includes(each.id))
  }
  return { user, post, gadget }
}
