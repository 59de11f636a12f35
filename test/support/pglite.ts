import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { PGlite } from '@electric-sql/pglite'
import { citext } from '@electric-sql/pglite/contrib/citext'
import { pg_trgm } from '@electric-sql/pglite/contrib/pg_trgm'
import { unaccent } from '@electric-sql/pglite/contrib/unaccent'

const modules = fileURLToPath(new URL('../../node_modules', import.meta.url))
const { version } = JSON.parse(readFileSync(join(modules, '@electric-sql/pglite/package.json'), 'utf8'))
const emptyCluster = join(modules, `.cache/predikit/pglite-${version}.tar`)

async function saveEmptyCluster() {
  const pglite = await PGlite.create()
  const archive = await pglite.dumpDataDir('none')
  await pglite.close()
  // Another process may be doing the same, and must not read half a file.
  const draft = `${emptyCluster}.${process.pid}`
  mkdirSync(dirname(draft), { recursive: true })
  writeFileSync(draft, new Uint8Array(await archive.arrayBuffer()))
  renameSync(draft, emptyCluster)
}

/** A new, empty PGlite. It starts from a copy of a saved cluster, because initdb takes several seconds. */
export async function openPglite(): Promise<PGlite> {
  if (!existsSync(emptyCluster)) await saveEmptyCluster()
  return PGlite.create({
    extensions: { citext, pg_trgm, unaccent },
    loadDataDir: new Blob([readFileSync(emptyCluster)]),
  })
}
