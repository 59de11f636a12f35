import { prismaAdapter } from 'predikit/prisma'
import { allEngines, type Registered } from '../registry.js'

export default allEngines.map((engine): Registered => ({
  name: 'Prisma',
  engine,
  async open() {
    const { openPeople } = await import('../../adapters/prisma/people.js')
    const { client, options, close } = await openPeople(engine)
    const adapter = scopes => prismaAdapter({ ...options, scopes })
    return {
      where: (name, test, scopes) =>
        client[name].findMany({ where: adapter(scopes).where(name, test), select: { id: true } }),
      async query(name, query, scopes) {
        const { args, read } = adapter(scopes).query(name, query)
        return read(await client[name].findMany(args))
      },
      close,
    }
  },
}))
