// Starts a bundled worker, posts it a file, and prints its answer.
import { readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { Miniflare } from 'miniflare'

const [scriptPath, requestFile] = process.argv.slice(2)
const miniflare = new Miniflare({
  modules: [{ type: 'ESModule', path: scriptPath }],
  modulesRoot: dirname(scriptPath),
  compatibilityDate: '2026-07-01',
  // The differential test uses node:assert.
  compatibilityFlags: ['nodejs_compat'],
  cf: false,
  telemetry: { enabled: false },
  host: '127.0.0.1',
  d1Databases: ['DB'],
  durableObjects: { STORE: { className: 'Store', useSQLite: true } },
})
try {
  const response = await miniflare.dispatchFetch('http://localhost/', {
    method: 'POST',
    body: readFileSync(requestFile),
  })
  console.log(await response.text())
} finally {
  await miniflare.dispose()
}
