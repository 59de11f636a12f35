import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const folder = fileURLToPath(new URL('..', import.meta.url))

/** Each release has a folder, named for its version. */
export const releases = readdirSync(folder).filter(name => /^\d+\.\d+\.\d+$/.test(name))

export const fixture = (release: string, name: string) => readFileSync(join(folder, release, name), 'utf8')
