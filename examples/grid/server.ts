import { readFileSync } from 'node:fs'
import { createServer, type IncomingMessage, type Server } from 'node:http'
import { fileURLToPath } from 'node:url'
import { PredikitError } from 'predikit'
import type { Chinook } from '../chinook/open.js'
import { bundle } from '../search/server.js'
import { findInvoices } from './handler.js'

/** The grid writes its styles into the page, with its icons as data. */
const POLICY = "default-src 'self'; style-src 'unsafe-inline'; img-src data:; font-src data:; base-uri 'none'"
const LARGEST_BODY = 100_000

type Reply = readonly [status: number, type: string, body: string]

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url))

/** Nothing for a body that is too large, of which it keeps no more than fits. */
async function bodyOf(request: IncomingMessage): Promise<string | undefined> {
  let body = ''
  for await (const chunk of request.setEncoding('utf8')) if (body.length <= LARGEST_BODY) body += chunk
  return body.length <= LARGEST_BODY ? body : undefined
}

function failure(error: unknown): Reply {
  if (error instanceof PredikitError && ['input', 'limit', 'unsupported'].includes(error.code))
    return [400, 'text/plain', error.message]
  console.error(error)
  return [500, 'text/plain', 'The request failed. See the log of the server.']
}

export function gridServer({ db }: Chinook): Server {
  const files = new Map<string | undefined, Reply>([
    ['/', [200, 'text/html', readFileSync(beside('index.html'), 'utf8')]],
    ['/browser.js', [200, 'text/javascript', bundle(beside('browser.ts'))]],
  ])

  async function reply(request: IncomingMessage): Promise<Reply> {
    if (request.method !== 'POST' || request.url !== '/invoices')
      return files.get(request.url) ?? [404, 'text/plain', 'There is no such page.']
    const body = await bodyOf(request)
    if (body === undefined) return [413, 'text/plain', 'The request is too large.']
    return [200, 'application/json', JSON.stringify(await findInvoices(db, body))]
  }

  return createServer(async (request, response) => {
    const [status, type, body] = await reply(request).catch(failure)
    response.writeHead(status, {
      'content-type': `${type}; charset=utf-8`,
      'content-security-policy': POLICY,
      'x-content-type-options': 'nosniff',
    })
    response.end(body)
  })
}
