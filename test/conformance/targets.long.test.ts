import { conformanceCases } from 'predikit/conformance'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { engines } from '../support/engines.js'
import { allEngines, registeredTargets } from './registry.js'
import { databaseOf, readPage, readResults, record, renderPage, resultsOf } from './support.js'

const everyTarget = await registeredTargets(allEngines)
const howToUpdate = 'If the change is meant, run this file again with UPDATE_SUPPORT=1'

for (const registered of await registeredTargets(engines)) {
  const { name, engine, open } = registered

  describe(engine ? `${name} on ${engine}` : name, () => {
    let target
    beforeAll(async () => void (target = await open()))
    afterAll(() => target?.close?.())

    test('gives the right rows or refuses, as often as docs/reference/support.md says', async () => {
      const refusals = {}
      const faults: string[] = []
      for (const each of conformanceCases) {
        const outcome = await each.run(target).catch(error => faults.push(`${each.name}\n${error}`))
        if (outcome === 'unsupported') refusals[each.topic] = (refusals[each.topic] ?? 0) + 1
      }
      expect(faults.join('\n\n')).toBe('')
      if (process.env.UPDATE_SUPPORT) await record(registered, refusals, everyTarget)
      expect(refusals, howToUpdate).toEqual(readResults()[name]?.[databaseOf(registered)])
    })
  })
}

test('docs/reference/support.md shows the results of every target, and of no other', async () => {
  const results = readResults()
  expect(everyTarget.filter(target => !results[target.name]?.[databaseOf(target)])).toEqual([])
  expect(readPage(), howToUpdate).toBe(await renderPage(resultsOf(everyTarget, results)))
})
