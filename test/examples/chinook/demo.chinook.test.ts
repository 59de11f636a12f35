import { expect, test } from 'vitest'
import { openChinook } from '../../../examples/chinook/open.js'
import { chinookPath } from '../../support/chinook.js'
import { expectThreeSearches, runDemo } from './demo.js'

test('the demo runs on the real Chinook', async () => {
  const { status, output } = await runDemo(chinookPath())
  expectThreeSearches(output, openChinook(chinookPath()).sqlite)
  expect(output).toContain('407 of 3503')
  expect(status).toBe(0)
})
