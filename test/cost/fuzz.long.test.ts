import { expect, it } from 'vitest'
import { root, succeed } from '../support/command.js'

it('lowers or refuses each input on every adapter, in a heap of 256 MB and to at most 2 MB', async () => {
  const onSource = ['--max-old-space-size=256', '--import', 'tsx', 'test/cost/fuzz.ts']
  const printed = await succeed(root, process.execPath, [...onSource, '--inputs', '150'])
  const { outcomes, worst } = JSON.parse(printed)
  expect(worst.characters.amount).toBeLessThanOrEqual(2_000_000)
  expect(worst.characters.amount).toBeGreaterThan(100_000)
  expect(outcomes.lowered).toBeGreaterThan(300)
  expect(outcomes.limit).toBeGreaterThan(100)
})
