import { once } from 'node:events'
import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { resolve } from 'node:path'
import { openChinook, type Chinook } from './open.js'

function stop(what: string, error: unknown, mend: string): never {
  console.error(`${what}: ${error instanceof Error ? error.message : String(error)}. ${mend}`)
  process.exit(1)
}

/** Serves an example on loopback, from the Chinook file that the command names or from generated data. */
export async function serve(activity: string, makeServer: (chinook: Chinook) => Server): Promise<void> {
  // npm runs a script in the package's folder, and says in INIT_CWD where the command was typed.
  const file = process.argv[2] && resolve(process.env.INIT_CWD ?? '.', process.argv[2])
  let server: Server
  try {
    server = makeServer(openChinook(file))
  } catch (error) {
    if (!file) throw error
    stop(`Cannot read ${file}`, error, 'Give a Chinook SQLite file, or no file for generated data.')
  }
  try {
    await once(server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1'), 'listening')
  } catch (error) {
    stop('Cannot listen', error, 'Set PORT to a free port.')
  }
  const { port } = server.address() as AddressInfo
  console.log(`${activity} ${file ?? 'generated data'} at http://127.0.0.1:${port}/`)
}
