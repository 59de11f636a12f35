import { readdirSync } from 'node:fs'
import type { ConformanceTarget } from 'predikit/conformance'
import type { EngineName } from '../support/engines.js'

export const allEngines: EngineName[] = ['sqlite', 'pglite', 'postgres', 'mariadb', 'mysql']

/** Each file in targets/ exports a list of these as its default, for every engine that it can run on. */
export interface Registered {
  /** The target's name in docs/reference/support.md. */
  readonly name: string
  /** Left out by a target that needs no database. */
  readonly engine?: EngineName
  open(): Promise<ConformanceTarget & { close?(): unknown }>
}

/** The targets that run on these engines, or need none. */
export async function registeredTargets(engines: readonly EngineName[]): Promise<Registered[]> {
  const files = readdirSync(new URL('targets', import.meta.url)).filter(file => file.endsWith('.ts'))
  const targets: Registered[] = []
  for (const file of files.sort())
    targets.push(...(await import(`./targets/${file.slice(0, -3)}.ts`)).default)
  return targets.filter(({ engine }) => !engine || engines.includes(engine))
}
