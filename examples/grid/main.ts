import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import { resolve } from 'node:path'
import { openChinook } from '../chinook/open.js'
import { gridServer } from './server.js'

// npm runs a script in the package's folder, and says in INIT_CWD where the command was typed.
const file = process.argv[2] && resolve(process.env.INIT_CWD ?? '.', process.argv[2])

function stop(what: string, error: unknown, mend: string): never {
  console.error(`${what}: ${error instanceof Error ? error.message : String(error)}. ${mend}`)
  process.exit(1)
}

function open() {
  try {
    return gridServer(openChinook(file))
  } catch (error) {
    if (!file) throw error
    stop(`Cannot read ${file}`, error, 'Give a Chinook SQLite file, or no file for generated data.')
  }
}

const server = open()
try {
  await once(server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1'), 'listening')
} catch (error) {
  stop('Cannot listen', error, 'Set PORT to a free port.')
}
console.log(
  `Showing the invoices of ${file ?? 'generated data'} at http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
)
