import { describe, expect, it } from 'vitest'
import type { Database } from '../../support/engines.js'
import { createHelpdesk } from '../../support/helpdesk/database.js'
import {
  comparableRows,
  statementNames,
  statementsFor,
  type Statement,
} from '../../support/helpdesk/statements.js'
import { onEachEngine } from '../../support/people.js'

/** The indexes that a plan reads, and whether it reads all tickets or sorts all its rows. */
async function planOf({ run, dialect }: Database, { sql, params }: Statement) {
  if (dialect === 'mysql') {
    const steps = await run(`explain ${sql}`, params)
    return {
      indexes: steps.map(step => step.key),
      scans: steps.some(step => step.table === 'ticket' && step.type === 'ALL'),
      sorts: steps.some(step => /filesort/.test(step.Extra)),
      // A covering index may be named only because all of it is read.
      seeks: steps.filter(step => step.type !== 'index').map(step => step.key),
    }
  }
  const steps = await run(`explain ${dialect === 'sqlite' ? 'query plan ' : ''}${sql}`, params)
  const text = steps.map(step => step.detail ?? step['QUERY PLAN']).join('\n')
  const named = (pattern: RegExp) => [...text.matchAll(pattern)].map(([, name]) => name)
  return dialect === 'sqlite'
    ? {
        indexes: named(/INDEX (\w+)/g),
        scans: /^SCAN ticket$/m.test(text),
        sorts: text.includes('TEMP B-TREE FOR ORDER BY'),
        seeks: named(/^SEARCH .*INDEX (\w+)/gm),
      }
    : {
        indexes: named(/(?:using|Index Scan on) (\w+)/g),
        scans: /Seq Scan on ticket /.test(text),
        sorts: /(^|-> {2})Sort {2}/m.test(text),
        seeks: named(/(?:using|Index Scan on) (\w+).*\n\s*Index Cond/g),
      }
}

interface Expected {
  /** Indexes that are searched for a value or a range. */
  readonly seeks?: string[]
  /** What MySQL searches in their place, where it has another plan than MariaDB. */
  readonly seeksOnMysql?: string[]
  /** The index that gives the order, so that the rows are not sorted. */
  readonly sortedBy?: string
  /** The dialects that have such a plan. The default is all. */
  readonly on?: Database['dialect'][]
}

const plans: Record<string, Expected> = {
  '`contains`, ignoring case': { seeks: ['ticket_trigrams'], on: ['postgres'] },
  'Text search for two words': { seeks: ['ticket_trigrams'], on: ['postgres'] },
  '`email.eq`, ignoring case': { seeks: ['account_email'] },
  Prefix: { seeks: ['ticket_subject'] },
  'One search box over a ticket and its account': { sortedBy: 'ticket_created' },
  '20 rows ordered by `account.name`': {
    seeks: ['ticket_account'],
    sortedBy: 'account_name',
    on: ['sqlite', 'postgres'],
  },
  '`account.name.eq(…)`': { seeks: ['account_name', 'ticket_account'] },
  'A parent by a text key': { seeks: ['product_name', 'ticket_product'] },
  'An optional parent by a uuid key': { seeks: ['device_serial', 'ticket_device'] },
  'Has all of these tags': { seeks: ['ticket_tag_tag'] },
  'A count filter, in a tenant': { seeks: ['ticket_inbox', 'comment_ticket'] },
  'A count filter, on all accounts': { seeks: ['ticket_account'] },
  '`any` under `or`, in a tenant': {
    seeks: ['ticket_inbox', 'comment_author'],
    seeksOnMysql: ['ticket_inbox', 'comment_ticket'],
  },
  '`any` under `or`, on all tickets': { seeks: ['ticket_assignee', 'comment_author'], on: ['sqlite'] },
  'A page that includes its last three comments': { seeks: ['comment_ticket'] },
  'A tenant’s open tickets, newest first': { seeks: ['ticket_inbox'], sortedBy: 'ticket_inbox' },
  'The total beside that page': { seeks: ['ticket_inbox'] },
  'A total, filtered by the account': { seeks: ['ticket_account'], on: ['postgres', 'mysql'] },
  'A list of 50 uuids': { seeks: ['ticket_device'] },
  'A deep page by cursor': { seeks: ['ticket_created'], sortedBy: 'ticket_created' },
  'A deep page by cursor, ordered by `account.name`': { seeks: ['account_name', 'ticket_account'] },
}

const models = new Map<Database, unknown>()

onEachEngine(
  async database => {
    models.set(database, await createHelpdesk(database, 60_000))
    if (database.dialect !== 'postgres') return
    // ANALYZE takes a random sample, and plans would vary with it. One column's target makes it read every ticket.
    await database.run('alter table ticket alter id set statistics 1000')
    await database.run('analyze ticket')
  },
  database => {
    const statements = (name: string) => statementsFor(database, models.get(database), name)

    it.each(statementNames)('gives the rows of SQL by hand: %s', async name => {
      const comparison = await statements(name)
      const found = await comparableRows(database, comparison, comparison.ours)
      expect(found.length).toBeGreaterThan(0)
      for (const statement of comparison.byHand)
        expect(found).toEqual(await comparableRows(database, comparison, statement))
    })

    describe('uses the indexes', () => {
      const here = Object.entries(plans).filter(([, { on }]) => !on || on.includes(database.dialect))
      it.each(here)('%s', async (name, { sortedBy, ...expected }) => {
        const seeks = (database.engine === 'mysql' && expected.seeksOnMysql) || expected.seeks || []
        const plan = await planOf(database, (await statements(name)).ours)
        expect(plan).toMatchObject({ seeks: expect.arrayContaining(seeks), scans: false })
        if (sortedBy)
          expect(plan).toMatchObject({ indexes: expect.arrayContaining([sortedBy]), sorts: false })
      })
    })

    it('reads four fields of the account through one join', async () => {
      const { sql, params } = (await statements('Four fields of the account, for 5,000 rows')).ours
      const steps = await database.run(
        `explain ${database.dialect === 'sqlite' ? 'query plan ' : ''}${sql}`,
        params,
      )
      expect(JSON.stringify(steps)).toContain('j1')
      expect(JSON.stringify(steps)).not.toMatch(/subquery|subplan/i)
    })
  },
)
