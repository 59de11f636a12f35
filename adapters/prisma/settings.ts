import type { AnyModel, Scopes } from 'predikit'
import { entityNamed } from 'predikit/kit'
import { checkOptionNames, misuse, type Budget } from '../../src/internal.js'

// The adapter's options, and their checks.

/** The relation to the rows of an explicit join model, and the relation that leads on from there. */
export type JoinPath = readonly [toJoinRows: string, onward: string]

/** What the Prisma adapter is made from. */
export interface PrismaOptions<M extends AnyModel> {
  /** The database behind the client. `mysql` is MariaDB and MySQL. */
  readonly dialect: 'sqlite' | 'postgres' | 'mysql'
  /** Its fields and relations have the names of Prisma's. */
  readonly model: M
  /** Conditions by entity, for the root and every relation. */
  readonly scopes?: Scopes<NoInfer<M>>
  /** The Prisma client, to compare two fields of a row. Only `client[entity].fields` is read. */
  readonly client?: object | undefined
  /** By `entity.relation`: the two Prisma relations that lead through an explicit join model. */
  readonly joins?: Readonly<Record<string, JoinPath>> | undefined
  /** No timestamp column is finer than a millisecond, as holds for Prisma's own `DateTime`. */
  readonly wholeMilliseconds?: boolean | undefined
  /** On PostgreSQL and MySQL, the database declares the labels of each `ordered` enum in the model's order. */
  readonly enumsInOrder?: boolean | undefined
  /** `Prisma.DbNull` of the generated client, which tests of JSON need. */
  readonly dbNull?: object | undefined
  /** `database` hands the tests of text columns to their own collations, as hand-written filters do. */
  readonly text?: 'exact' | 'database' | undefined
  /** On PostgreSQL, `database` leaves `ignoreCase` to `ILIKE`, whose rules depend on the locale. */
  readonly caseFolding?: 'exact' | 'database' | undefined
}

/** The options that lowering reads. */
export type Options = Omit<PrismaOptions<AnyModel>, 'scopes'>

/** The options, and the budget of one call. */
export type Settings = Options & { readonly budget: Budget }

export const databases = { sqlite: 'SQLite', postgres: 'PostgreSQL', mysql: 'MySQL' }
const known = [
  'dialect',
  'model',
  'scopes',
  'client',
  'joins',
  'wholeMilliseconds',
  'enumsInOrder',
  'dbNull',
  'text',
  'caseFolding',
]

function check(holds: unknown, problem: string): asserts holds {
  if (!holds) misuse(`The Prisma adapter ${problem}`)
}

export function checkSettings(settings: Options): Options {
  const {
    dialect,
    model,
    joins = {},
    wholeMilliseconds = false,
    text = 'exact',
    caseFolding = 'exact',
  } = settings
  checkOptionNames(settings, known, 'The Prisma adapter')
  check(Object.hasOwn(databases, dialect), `needs a dialect: 'sqlite', 'postgres' or 'mysql'.`)
  check(typeof model === 'object' && model, 'needs a model, from defineModel().')
  check(typeof wholeMilliseconds === 'boolean', 'takes true or false for wholeMilliseconds.')
  check(typeof (settings.enumsInOrder ?? false) === 'boolean', 'takes true or false for enumsInOrder.')
  // `Prisma.JsonNull` and `Prisma.AnyNull` would run too, and select other rows.
  const { dbNull = 'Prisma.DbNull' } = settings as { dbNull?: { toString(): string } }
  check(
    String(dbNull) === 'Prisma.DbNull' && typeof settings.dbNull !== 'string',
    'takes Prisma.DbNull for dbNull.',
  )
  check(text === 'exact' || text === 'database', `takes text: 'exact' or 'database'.`)
  check(
    caseFolding === 'exact' || (caseFolding === 'database' && dialect === 'postgres'),
    `takes caseFolding: 'exact', or on PostgreSQL 'database'.`,
  )
  for (const [relationName, path] of Object.entries(joins)) {
    const [entity = '', relation = ''] = relationName.split('.')
    const { through } = entityNamed(model, entity).relations.get(relation) ?? {}
    check(through, `got joins["${relationName}"], which is no relation with \`through\`.`)
    const isPair = Array.isArray(path) && path.length === 2 && path.every(name => typeof name === 'string')
    check(isPair, `needs two relations in joins["${relationName}"], such as ['playlistTracks', 'playlist'].`)
  }
  return settings
}
