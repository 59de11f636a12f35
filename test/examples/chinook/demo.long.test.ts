import { join } from 'node:path'
import { expect, test } from 'vitest'
import { openChinook } from '../../../examples/chinook/open.js'
import { scratchFolder } from '../../support/command.js'
import { expectThreeSearches, runDemo } from './demo.js'

const folder = scratchFolder()

test('the demo runs on generated data', async () => {
  const { status, output } = await runDemo()
  expectThreeSearches(output, openChinook().sqlite)
  expect(status).toBe(0)
})

test('the demo fails when memory disagrees', async () => {
  // SQLite joins the text key to a number, and the loader does not.
  const { sqlite } = openChinook()
  sqlite.exec(`
    pragma foreign_keys = off;
    drop table Genre;
    create table Genre (GenreId text, Name text);
    insert into Genre values ('1', 'Rock')`)
  await sqlite.backup(join(folder, 'odd.sqlite'))
  const { status, output } = await runDemo(join(folder, 'odd.sqlite'))
  expect(output).toContain('DISAGREES')
  expect(status).toBe(1)
})

test.each(['missing.sqlite', 'package.json'])('the demo says that %s is no Chinook file', async path => {
  const { status, output } = await runDemo(path)
  expect(output).toMatch(new RegExp(`^Cannot read ${path} as a Chinook SQLite file: .+\nUsage: `))
  expect(status).toBe(2)
})
