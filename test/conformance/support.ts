import { readFileSync, writeFileSync } from 'node:fs'
import { conformanceCases } from 'predikit/conformance'
import { format, resolveConfig } from 'prettier'
import type { Registered } from './registry.js'

/** How many cases of each topic were refused. */
export type Refusals = Record<string, number>

/** By target, then by database. It lets a run on some engines rewrite the page for all of them. */
export type Results = Record<string, Record<string, Refusals>>

const resultsFile = new URL('refusals.json', import.meta.url)
const pageFile = new URL('../../docs/reference/support.md', import.meta.url)
const GENERATED = /(?<=<!-- generated -->\n)[^]*(?=<!-- end of generated -->)/
const NO_DATABASE = 'none'

const databases = {
  sqlite: 'SQLite',
  pglite: 'PostgreSQL',
  postgres: 'PostgreSQL',
  mariadb: 'MariaDB',
  mysql: 'MySQL',
}

export const databaseOf = ({ engine }: Registered) => (engine ? databases[engine] : NO_DATABASE)
export const readResults = (): Results => JSON.parse(readFileSync(resultsFile, 'utf8'))
export const readPage = () => readFileSync(pageFile, 'utf8')

/** The results of just these targets, in their order. */
export function resultsOf(targets: readonly Registered[], results: Results): Results {
  const kept: Results = {}
  for (const target of targets) {
    const refusals = results[target.name]?.[databaseOf(target)]
    if (refusals) (kept[target.name] ??= {})[databaseOf(target)] = refusals
  }
  return kept
}

const table = (head: string[], rows: string[][]) =>
  [head, head.map(() => '---'), ...rows].map(cells => `| ${cells.join(' | ')} |`).join('\n')

/** One value where the databases agree, else each value with its databases. */
function cell(byDatabase: Record<string, Refusals>, show: (refusals: Refusals) => string) {
  const groups = new Map<string, string[]>()
  for (const [database, refusals] of Object.entries(byDatabase))
    groups.set(show(refusals), [...(groups.get(show(refusals)) ?? []), database])
  return [...groups]
    .map(([text, names]) => (groups.size > 1 ? `${text} (${names.join(', ')})` : text))
    .join('; ')
}

function shares(results: Results) {
  const total = conformanceCases.length
  const rows = Object.entries(results).flatMap(([name, byDatabase]) =>
    Object.entries(byDatabase).map(([database, refusals]) => {
      const refused = Object.values(refusals).reduce((sum, count) => sum + count, 0)
      const share = Math.floor((100 * (total - refused)) / total)
      return [name, database, `${total - refused}`, `${refused}`, `${share}%`]
    }),
  )
  return table(['Target', 'Database', 'Right rows', 'Refused', 'Share'], rows)
}

function topics(results: Results, heading: string, names: string[], label: (topic: string) => string) {
  const rows = names.map(topic => {
    const total = conformanceCases.filter(each => each.topic === topic).length
    const show = ({ [topic]: refused = 0 }: Refusals) =>
      !refused ? 'yes' : refused === total ? 'no' : `${total - refused} of ${total}`
    return [label(topic), ...Object.values(results).map(byDatabase => cell(byDatabase, show))]
  })
  return table([heading, ...Object.keys(results)], rows)
}

async function formatted(text: string, { pathname }: URL) {
  return format(text, { ...(await resolveConfig(pathname)), filepath: pathname })
}

/** The page, with its tables made from these results. */
export function renderPage(results: Results): Promise<string> {
  const all = [...new Set(conformanceCases.map(each => each.topic))]
  const firstOther = all.indexOf('text fields')
  const parts = [
    '## Share by target',
    `The suite has ${conformanceCases.length} cases.`,
    shares(results),
    '## Operators',
    topics(results, 'Operator', all.slice(0, firstOther), topic => `\`${topic}\``),
    '## Field types, relations and queries',
    topics(results, 'Topic', all.slice(firstOther), topic => topic),
  ]
  return formatted(
    readPage().replace(GENERATED, () => `\n${parts.join('\n\n')}\n\n`),
    pageFile,
  )
}

/** Records one target's refusals, and rewrites the page. */
export async function record(target: Registered, refusals: Refusals, targets: readonly Registered[]) {
  const all = readResults()
  all[target.name] = { ...all[target.name], [databaseOf(target)]: refusals }
  const results = resultsOf(targets, all)
  writeFileSync(resultsFile, await formatted(JSON.stringify(results, null, 2), resultsFile))
  writeFileSync(pageFile, await renderPage(results))
}
