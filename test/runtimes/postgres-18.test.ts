import { chownSync } from 'node:fs'
import { createServer, type AddressInfo } from 'node:net'
import { conformanceCases } from 'predikit/conformance'
import { expect, test, vi } from 'vitest'
import { plainTarget, runSuite } from './programs/conformance.js'
import { output, program, scratchFolder } from './support.js'

const folder = scratchFolder()
const NOBODY = 65_534

async function freePort() {
  const server = createServer()
  await new Promise<void>(listening => server.listen(0, '127.0.0.1', listening))
  const { port } = server.address() as AddressInfo
  await new Promise(closed => server.close(closed))
  return port
}

test('PostgreSQL 18 conforms', async ({ onTestFinished }) => {
  // PostgreSQL refuses to run as root.
  const user = process.getuid!() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined
  if (user) chownSync(folder, user.uid, user.gid)
  const tool = (name, ...args) => output(program(name), ['-D', 'data', ...args], { cwd: folder, ...user })

  const port = await freePort()
  await tool('initdb', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--locale=C.UTF-8', '--no-sync')
  await tool('pg_ctl', '-l', 'log', '-o', `-p ${port} -h 127.0.0.1 -k '' -c fsync=off`, '-w', 'start')
  onTestFinished(async () => void (await tool('pg_ctl', '-m', 'immediate', '-w', 'stop')))

  // The address is read when the module loads.
  vi.stubEnv('POSTGRES_URL', `postgres://postgres@127.0.0.1:${port}/postgres`)
  const { openConformanceDatabase } = await import('../conformance/database.js')
  const { run, close } = await openConformanceDatabase('postgres', 200)
  try {
    expect((await run('show server_version'))[0].server_version).toMatch(/^18\./)
    expect(await runSuite(plainTarget('postgres', run))).toEqual({
      passed: conformanceCases.length,
      faults: [],
    })
  } finally {
    await close()
  }
})
