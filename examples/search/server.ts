import { readFileSync } from 'node:fs'
import { createServer, type Server } from 'node:http'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import { PredikitError } from 'predikit'
import { model } from '../chinook/introspected.js'
import type { Chinook } from '../chinook/open.js'
import { loadRows, type Rows } from '../chinook/rows.js'
import { renderPage } from './page.js'
import { findTracks } from './results.js'
import { search } from './search.js'

export const POLICY = "default-src 'self'; img-src data:; base-uri 'none'; form-action 'self'"

type Reply = readonly [status: number, type: string, body: string]

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url))

export function bundle(entry: string): string {
  return buildSync({ entryPoints: [entry], bundle: true, format: 'esm', write: false }).outputFiles[0]!.text
}

/** The tracks with the relations that a search can reach, and nothing of who bought them. */
export function publicTracks({ track }: Rows<typeof model>): object[] {
  return track.map(({ album, genre, invoiceLines, mediaType, playlists, playlistTracks, ...fields }) => ({
    ...fields,
    album: album && { title: album.title, artist: { name: album.artist.name } },
    genre: genre && { name: genre.name },
    invoiceLines: invoiceLines.map(({ quantity, invoice }) => ({
      quantity,
      invoice: { invoiceDate: invoice.invoiceDate },
    })),
  }))
}

export function searchServer({ db, sqlite }: Chinook): Server {
  const rows = loadRows(sqlite, model)
  const genres = rows.genre.flatMap(genre => genre.name ?? []).sort()
  const files = new Map<string, Reply>([
    ['/style.css', [200, 'text/css', readFileSync(beside('style.css'), 'utf8')]],
    ['/browser.js', [200, 'text/javascript', bundle(beside('browser.ts'))]],
    ['/tracks.json', [200, 'application/json', JSON.stringify(publicTracks(rows))]],
  ])

  async function searchPage(parameters: URLSearchParams): Promise<Reply> {
    const parsed = search.safeParse(parameters)
    if (!parsed.success) return [400, 'text/html', await renderPage(parameters, genres, parsed)]
    try {
      const results = await findTracks(db, parsed)
      return [200, 'text/html', await renderPage(parameters, genres, { ...parsed, ...results })]
    } catch (error) {
      // The engine has limits of its own, which only the adapter knows.
      if (!(error instanceof PredikitError) || !['limit', 'unsupported'].includes(error.code)) throw error
      return [
        400,
        'text/html',
        await renderPage(parameters, genres, { issues: [{ message: error.message }] }),
      ]
    }
  }

  async function reply(target: string): Promise<Reply> {
    const [path = '', ...query] = target.split('?')
    if (path === '/') return searchPage(new URLSearchParams(query.join('?')))
    return files.get(path) ?? [404, 'text/plain', 'There is no such page.']
  }

  return createServer(async (request, response) => {
    const [status, type, body] = await reply(request.url ?? '/').catch((error: unknown): Reply => {
      console.error(error)
      return [500, 'text/plain', 'The search failed. See the log of the server.']
    })
    response.writeHead(status, {
      'content-type': `${type}; charset=utf-8`,
      'content-security-policy': POLICY,
      'x-content-type-options': 'nosniff',
    })
    response.end(body)
  })
}
