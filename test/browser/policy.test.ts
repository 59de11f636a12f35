import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import { afterAll, expect, test } from 'vitest'
import { model } from '../../examples/chinook/introspected.js'
import { openChinook } from '../../examples/chinook/open.js'
import { loadRows } from '../../examples/chinook/rows.js'
import { bundle, POLICY, publicTracks } from '../../examples/search/server.js'
import { launchChromium, listen, watchedPage } from './chromium.js'

const { sqlite } = openChinook()
const files = {
  '/': ['text/html', '<link rel="icon" href="data:,"><script type="module" src="/page.js"></script>'],
  '/page.js': ['text/javascript', bundle(fileURLToPath(new URL('policy-page.ts', import.meta.url)))],
  '/tracks.json': ['application/json', JSON.stringify(publicTracks(loadRows(sqlite, model)))],
}
const server = createServer((request, response) => {
  const [type, body] = files[request.url.split('?')[0]]
  response
    .writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'content-security-policy': POLICY })
    .end(body)
})
const [origin, browser] = await Promise.all([listen(server), launchChromium()])
afterAll(async () => {
  await browser.close()
  server.close()
})

const idsBy = order =>
  sqlite
    .prepare(
      `select TrackId from Track t join Genre using (GenreId)
       where Genre.Name = 'Rock' and Milliseconds >= 270000 and exists (
         select 1 from InvoiceLine l join Invoice using (InvoiceId)
         where l.TrackId = t.TrackId and InvoiceDate >= '2022-03-24')
       order by ${order}`,
    )
    .pluck()
    .all()

test.each([
  ['finds out by one attempt that it cannot generate code', '', ['blocked eval']],
  ['makes no attempt with generateCode: false', '&noCode', []],
])('without unsafe-eval, memory %s', async (_, flag, expectedFaults) => {
  const { page, faults } = await watchedPage(browser)
  await page.goto(`${origin}?genre=Rock&minMinutes=4.5&soldSince=2022-03-24${flag}`)
  const found = JSON.parse(await page.locator('output').innerText())
  expect(found).toEqual([idsBy('TrackId'), idsBy('Milliseconds desc, TrackId')])
  expect(found[0].length).toBeGreaterThan(10)
  // Reports come in order, so this one shows that all before it have arrived.
  await page.evaluate(`document.body.setAttribute('style', 'margin: 0')`)
  await expect.poll(() => faults, { timeout: 30_000 }).toEqual([...expectedFaults, 'blocked inline'])
})
