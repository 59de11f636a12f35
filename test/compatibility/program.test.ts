import { expect, test } from 'vitest'
import { command, tool } from '../support/command.js'
import { folder, releases } from './support/releases.js'

test('the programs compile against the built declarations', async () => {
  expect(await command(folder, tool('tsc'), [])).toEqual({ status: 0, output: '' })
})

test.each(releases)('the program of %s finds its rows with the built package', async release => {
  const outcome = await command(folder, tool('tsx'), [`${release}/program/main.ts`])
  expect(outcome).toEqual({ status: 0, output: 'Every answer is right.\n' })
})
