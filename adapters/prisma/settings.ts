import { PredikitError, type AnyModel, type Scopes } from 'predikit'
import { entityNamed, excerpt, type Field, type Node, type Relation } from 'predikit/kit'
import { checkOptionNames, type Budget } from '../../src/internal.js'

/** The relation to the rows of an explicit join model, and the relation that leads on from there. */
type JoinPath = readonly [toJoinRows: string, onward: string]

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
  /** On PostgreSQL, `database` leaves `ignoreCase` to `ILIKE`, whose rules depend on the locale. */
  readonly caseFolding?: 'exact' | 'database' | undefined
}

/** The options that lowering reads. */
export type Options = Omit<PrismaOptions<AnyModel>, 'scopes'>

/** The options, and the budget of one call. */
export type Settings = Options & { readonly budget: Budget }

const databases = { sqlite: 'SQLite', postgres: 'PostgreSQL', mysql: 'MySQL' }
const known = ['dialect', 'model', 'scopes', 'client', 'joins', 'wholeMilliseconds', 'caseFolding']

function check(holds: unknown, problem: string): asserts holds {
  if (!holds) throw new PredikitError('misuse', `The Prisma adapter ${problem}`)
}

export function checkSettings(settings: Options): Options {
  const { dialect, model, joins = {}, wholeMilliseconds = false, caseFolding = 'exact' } = settings
  checkOptionNames(settings, known, 'The Prisma adapter')
  check(Object.hasOwn(databases, dialect), `needs a dialect: 'sqlite', 'postgres' or 'mysql'.`)
  check(typeof model === 'object' && model, 'needs a model, from defineModel().')
  check(typeof wholeMilliseconds === 'boolean', 'takes true or false for wholeMilliseconds.')
  check(
    caseFolding === 'exact' || (caseFolding === 'database' && dialect === 'postgres'),
    `takes caseFolding: 'exact', or on PostgreSQL 'database'.`,
  )
  for (const [place, path] of Object.entries(joins)) {
    const [entity = '', relation = ''] = place.split('.')
    const { through } = entityNamed(model, entity).relations.get(relation) ?? {}
    check(through, `got joins["${place}"], which is no relation with \`through\`.`)
    const isPair = Array.isArray(path) && path.length === 2 && path.every(name => typeof name === 'string')
    check(isPair, `needs two relations in joins["${place}"], such as ['playlistTracks', 'playlist'].`)
  }
  return settings
}

export function unsupported({ dialect }: Settings, what: Node | string, wayOut: string): never {
  const name = typeof what === 'string' ? what : excerpt(what)
  throw new PredikitError('unsupported', `Prisma on ${databases[dialect]} cannot express ${name}. ${wayOut}`)
}

export const USE_SQL = 'Use predikit/sql with $queryRawUnsafe() for this one.'

/** Prisma's relations for one of the model's: itself, or the two through an explicit join model. */
export function pathOf(settings: Settings, { entity, name, target, through }: Relation): JoinPath | [string] {
  const place = `${entity.name}.${name}`
  const path = settings.joins?.[place]
  // Prisma names the table of an implicit many-to-many relation with a leading underscore.
  if (path || !through || /(^|\.)_[^.]*$/.test(through.table)) return path ?? [name]
  unsupported(
    settings,
    `${place} without the way through its join model`,
    `Name Prisma's two relations: joins: { '${place}': ['joinRows', '${target.name}'] }.`,
  )
}

/** Whether Prisma takes a to-one relation for optional: its foreign key can be missing, or is the other row's. */
export function isOptional({ entity, mine }: Relation): boolean {
  return mine.some(field => field.nullable) || entity.key.every(field => mine.includes(field))
}

const namesOf = (fields: readonly Field[]): string =>
  fields
    .map(field => field.name)
    .sort()
    .join()

/**
 * Whether a to-one row surely exists. A model does not say which side of a one-to-one relation holds the
 * foreign key, and that key may lead to any unique field. So only many-to-one counts.
 */
export function alwaysExists(relation: Relation): boolean {
  if (isOptional(relation)) return false
  const { entity, target, mine, theirs } = relation
  const back = [...target.relations.values()].find(
    other =>
      !other.through &&
      other.target.name === entity.name &&
      namesOf(other.mine) === namesOf(theirs) &&
      namesOf(other.theirs) === namesOf(mine),
  )
  return back ? back.type === 'rows' : namesOf(theirs) === namesOf(target.key)
}
