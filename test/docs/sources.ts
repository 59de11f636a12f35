import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../support/command.js'

export const read = (file: string) => readFileSync(join(root, file), 'utf8')

const filesIn = (folder: string, ending: string) =>
  readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .map(file => `${folder}/${file.replaceAll('\\', '/')}`)
    .filter(file => file.endsWith(ending))
    .sort()

const asked = process.env.DOCS?.split(',')

/** Whether a file is under test: all are, unless DOCS lists files or folders. */
export const isAsked = (file: string) => asked?.some(start => file.startsWith(start)) ?? true

export const pages = ['README.md', ...filesIn('docs', '.md')].filter(isAsked)
export const sourceFiles = ['src', 'adapters', 'tools']
  .flatMap(folder => filesIn(folder, '.ts'))
  .filter(isAsked)

for (const start of asked ?? [])
  if (!existsSync(join(root, start))) throw new Error(`DOCS names ${start}, which does not exist.`)
