#!/usr/bin/env node
// The program `predikit-prisma`. Prisma sends it JSON-RPC requests, one a line, and reads the answers from stderr.
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { createInterface } from 'node:readline'
import { writeModule } from './module.js'
import type { GenerateRequest } from './schema.js'

interface Request {
  readonly id: number
  readonly method: string
  readonly params: GenerateRequest
}

function generate(request: GenerateRequest): void {
  const output = request.generator.output.value
  const file = /\.[cm]?ts$/.test(output) ? output : join(output, 'model.ts')
  const source = writeModule(request)
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, source)
}

function answer({ method, params }: Request): object {
  if (method === 'getManifest')
    return { result: { manifest: { prettyName: 'predikit model', defaultOutput: 'predikit' } } }
  try {
    if (method === 'generate') generate(params)
    return { result: null }
  } catch (error) {
    const message = `predikit-prisma cannot write the model. ${(error as Error).message}`
    return { error: { code: -32000, message, data: { stack: message } } }
  }
}

if (process.env.PRISMA_GENERATOR_INVOCATION) {
  createInterface({ input: process.stdin }).on('line', line => {
    const request = JSON.parse(line) as Request
    process.stderr.write(`${JSON.stringify({ jsonrpc: '2.0', id: request.id, ...answer(request) })}\n`)
  })
} else {
  process.stderr.write(
    'Add generator predikit { provider = "predikit-prisma" } to your Prisma schema, and run prisma generate.\n',
  )
  process.exitCode = 1
}
