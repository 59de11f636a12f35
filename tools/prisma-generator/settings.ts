// What the schema's datasource and the generator's own block say of the database.
import type { GenerateRequest } from './schema.js'

export interface Settings {
  readonly dialect: 'postgres' | 'sqlite' | 'mysql'
  /** The columns have the collations, and the enums the order, that Prisma gives new ones. */
  readonly assumeDefaults: boolean
  /** How dates are stored on SQLite. */
  readonly storage: 'iso' | 'unixMillis'
  readonly hasForeignKeys: boolean
}

const dialects: Partial<Record<string, Settings['dialect']>> = {
  postgresql: 'postgres',
  sqlite: 'sqlite',
  mysql: 'mysql',
}

const choices: Record<string, readonly unknown[]> = {
  assumeDefaults: ['true', 'false'],
  timestampFormat: ['iso8601', 'unixepoch-ms'],
}

function checkConfig(config: GenerateRequest['generator']['config']): void {
  for (const [name, value] of Object.entries(config)) {
    if (!Object.hasOwn(choices, name))
      throw new Error(`It has no option "${name}". It takes output, ${Object.keys(choices).join(' and ')}.`)
    if (!choices[name]!.includes(value)) throw new Error(`${name} is "${choices[name]!.join('" or "')}".`)
  }
}

export function settingsOf({
  generator: { config },
  datasources,
  datamodel,
  dmmf,
}: GenerateRequest): Settings {
  checkConfig(config)
  const { activeProvider = 'none', url } = datasources[0] ?? {}
  const dialect = dialects[activeProvider]
  if (!dialect)
    throw new Error(`It serves postgresql, mysql and sqlite, and the provider is ${activeProvider}.`)
  const hasDates = dmmf.datamodel.models.some(model => model.fields.some(field => field.type === 'DateTime'))
  // Only Prisma 6 has a url in the schema. Its own engine and its driver adapters store dates differently.
  if (dialect === 'sqlite' && url && hasDates && !config.timestampFormat)
    throw new Error(
      'Say how dates are stored: timestampFormat = "unixepoch-ms" without a driver adapter, or "iso8601" with one.',
    )
  return {
    dialect,
    assumeDefaults: config.assumeDefaults !== 'false',
    storage: config.timestampFormat === 'unixepoch-ms' ? 'unixMillis' : 'iso',
    hasForeignKeys: !/^\s*relationMode\s*=\s*"prisma"/m.test(datamodel),
  }
}
