import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { beforeAll, expect, test } from 'vitest'

const prelude = `
import { defineModel, predicate, query, type DefinitionOf, type Model, type Row } from 'predikit'
import { defineForm } from 'predikit/input'
import { kyselyAdapter } from 'predikit/kysely'
import { prismaAdapter } from 'predikit/prisma'

const defined = defineModel({
  team: { key: 'id', fields: { id: 'integer', name: 'text', plan: 'text', createdAt: 'timestamp' } },
  user: {
    key: 'id',
    fields: { id: 'integer', teamId: 'integer', email: 'text', name: { type: 'text', nullable: true } },
    relations: { team: { one: 'team', on: { teamId: 'id' } }, tickets: { many: 'ticket', on: { id: 'ownerId' } } },
  },
  ticket: {
    key: 'id',
    fields: { id: 'integer', title: 'text', ownerId: 'integer', status: { type: 'enum', values: ['OPEN', 'CLOSED'] } },
    relations: { owner: { one: 'user', on: { ownerId: 'id' } } },
  },
})
interface Desk extends DefinitionOf<typeof defined> {}
const model: Model<Desk> = defined
interface Ticket extends Row<typeof model.ticket> {}
interface User extends Row<typeof model.user> {}
const sql = kyselyAdapter({ dialect: 'postgres', model })
const prisma = prismaAdapter({ dialect: 'postgres', model })
const search = { q: { field: ['title', 'owner.name'], op: 'search' }, status: { field: 'status', op: 'in' } } as const
const isOpen = predicate<Ticket>(t => t.status.eq('OPEN'))`.split('\n')

const mistakes = [
  [`predicate<Ticket>(t => t.status === 'OPEN')`, 'Ticket'],
  [`predicate<Ticket>(t => t.status.eq('OPNE'))`, '"CLOSED"'],
  [`predicate<Ticket>(t => t.owner.emial.eq('a'))`, '"user"'],
  [`predicate<User>(u => u.tickets.any(t => t.titel.eq('a')))`, '"ticket"'],
  [`predicate<Ticket>(t => isOpen.invoke(t.owner))`, '"user"'],
  [`sql.where('ticket', t => t.owner.team.nmae.eq('a'))`, '"team"'],
  [`sql.where('tickte', isOpen)`, '"ticket"'],
  [`sql.where('user', isOpen)`, 'rows of user'],
  [`sql.orderBy('user', query<Ticket>())`, 'rows of user'],
  [`prisma.where('user', isOpen)`, 'rows of user'],
  [`defineForm(model.ticket, { ...search, email: { field: 'owner.emial' } })`, `no member 'owner.emial'`],
  [`defineForm(model.ticket, { ...search, id: { field: 'id', op: 'contains' } })`, `cannot take 'contains'`],
  [`defineForm(model.ticket, { ...search, id: { field: 'id', opp: 'gt' } })`, `no option 'opp'`],
]

const messages = new Map<number, string[]>()

beforeAll(() => {
  const path = name => fileURLToPath(new URL(name, import.meta.url))
  const { options } = ts.getParsedCommandLineOfConfigFile(path('../../tsconfig.json'), {}, ts.sys as never)!
  const file = path('mistakes.ts')
  const text = [...prelude, ...mistakes.map(([code]) => code)].join('\n')
  const host = ts.createCompilerHost(options)
  const { readFile } = host
  host.readFile = name => (name === file ? text : readFile(name))
  const program = ts.createProgram([file], options, host)
  const source = program.getSourceFile(file)!
  for (const { start, messageText } of program.getSemanticDiagnostics(source)) {
    const index = source.getLineAndCharacterOfPosition(start!).line - prelude.length
    messages.set(index, [...(messages.get(index) ?? []), ts.flattenDiagnosticMessageText(messageText, '\n')])
  }
})

test('nothing else is an error', () => {
  expect([...messages.keys()].filter(index => index < 0)).toEqual([])
})

test.each(mistakes.map((mistake, index) => [...mistake, index] as const))(
  '%s is told in 400 characters',
  (_, name, index) => {
    const told = messages.get(index)!
    expect(told.join()).toContain(name)
    expect(told.filter(message => message.length > 400 || message.includes('fields'))).toEqual([])
  },
)
