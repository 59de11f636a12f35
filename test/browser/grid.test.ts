import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { afterAll, afterEach, beforeEach, expect, onTestFinished, test } from 'vitest'
import { openChinook } from '../../examples/chinook/open.js'
import { gridServer } from '../../examples/grid/server.js'
import { launchChromium, listen, watchedPage } from './chromium.js'

const chinook = openChinook()
const server = gridServer(chinook)
const [origin, browser] = await Promise.all([listen(server), launchChromium()])
const { page, faults } = await watchedPage(browser)
beforeEach(async () => void (await page.goto(origin)))
afterEach(() => expect(faults.splice(0)).toEqual([]))
afterAll(async () => {
  await browser.close()
  server.close()
})

const bySql = (clauses: string) =>
  chinook.sqlite
    .prepare(`select InvoiceId from Invoice join Customer using (CustomerId) ${clauses}`)
    .pluck()
    .all()

/** The grid draws only the rows in view, and not in their order. */
const shownIds = () =>
  page
    .locator('.ag-row:has([col-id="id"])')
    .evaluateAll(rows =>
      rows
        .sort((a, b) => Number(a.getAttribute('row-index')) - Number(b.getAttribute('row-index')))
        .map(row => Number(row.querySelector('[col-id="id"]')!.textContent)),
    )

async function expectTop(clauses: string) {
  const expected = bySql(`${clauses} limit 14`)
  expect(expected.length).toBeGreaterThan(1)
  await expect.poll(async () => (await shownIds()).slice(0, 14), { timeout: 15_000 }).toEqual(expected)
}

const header = (id: string) => page.locator(`.ag-header-cell[col-id="${id}"]`)
const inputs = () => page.locator('.ag-filter-body input:visible')

async function openFilter(id: string, option: string) {
  await header(id).locator('.ag-header-cell-filter-button').click()
  await page.locator('.ag-filter-select').first().click()
  await page.getByRole('option', { name: option, exact: true }).click()
}

test('a text filter ignores case beyond ASCII, and takes a second condition', async () => {
  await openFilter('billingCity', 'Contains')
  await inputs().first().fill('SÃO')
  await expectTop(`where BillingCity = 'São Paulo' order by 1`)
  await page.locator('.ag-filter-condition-operator-or').first().click()
  await inputs().nth(1).fill('KÖ')
  await expectTop(`where BillingCity in ('São Paulo', 'Köln') order by 1`)
})

test('"does not equal" keeps the rows without a value', async () => {
  const state = chinook.sqlite
    .prepare('select BillingState from Invoice where BillingState not null')
    .pluck()
    .get()
  await openFilter('billingState', 'Does not equal')
  await inputs().first().fill(`${state}`.toLowerCase())
  await expectTop(`where BillingState is not '${state}' order by 1`)
})

test('a range of dates leaves out its ends, and joins a number filter and a sort', async () => {
  const [from, to] = [20, 60].map(
    offset =>
      chinook.sqlite
        .prepare(`select date(InvoiceDate) from Invoice order by 1 limit 1 offset ${offset}`)
        .pluck()
        .get() as string,
  )
  await openFilter('invoiceDate', 'Between')
  await inputs().nth(0).fill(from)
  await inputs().nth(1).fill(to)
  const inRange = `date(InvoiceDate) > '${from}' and date(InvoiceDate) < '${to}'`
  await expectTop(`where ${inRange} order by 1`)
  await page.keyboard.press('Escape')
  await header('customer.lastName').getByText('Customer').click()
  await openFilter('total', 'Greater than')
  await inputs().first().fill('2.5')
  await expectTop(`where ${inRange} and Total > 2.5 order by LastName, 1`)
})

test('scrolling loads further blocks, up to the last row of the order', async () => {
  await header('billingState').getByText('State').click()
  await expectTop('order by BillingState nulls first, 1')
  await page.mouse.move(600, 400)
  const scrolled = async () => {
    await page.mouse.wheel(0, 2000)
    return (await shownIds()).slice(-5)
  }
  await expect
    .poll(scrolled, { timeout: 15_000, interval: 200 })
    .toEqual(bySql('order by BillingState nulls first, 1').slice(-5))
})

test.each([
  [400, 'Unknown field "email"', { sortModel: [{ colId: 'customer.email', sort: 'asc' }] }],
  [400, 'at most 100', { startRow: 0, endRow: 101 }],
  [413, 'too large', { context: 'x'.repeat(100_000) }],
])('the server answers %i: %s', async (status, message, request) => {
  const response = await fetch(`${origin}invoices`, { method: 'POST', body: JSON.stringify(request) })
  expect([response.status, await response.text()]).toEqual([status, expect.stringContaining(message)])
})

test('the command serves the grid on loopback', async () => {
  const child = spawn(process.execPath, ['--import', 'tsx', 'examples/grid/main.ts'], {
    env: { ...process.env, PORT: '0' },
  })
  onTestFinished(() => void child.kill())
  const [line] = await once(child.stdout, 'data')
  await page.goto(/http:\/\/127\.0\.0\.1:\d+\//.exec(line)![0])
  await expectTop('order by 1')
})
