import { query } from 'predikit'
import { parseFilter, parseJSON, parseSort } from 'predikit/input'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { ids, model, people, storedPets } from '../input/support.js'
import { engines } from '../support/engines.js'
import { fixture, releases } from './support/releases.js'
import { openTarget, type Target } from './support/targets.js'
import furtherTypes from '../input/golden/further-types.json' with { type: 'json' }

const allow = 'all'

/** A row for each stored text: its format, the text, and the ids that it selects. */
function entries(release: string, file: string) {
  const stored: Record<string, [string, number[]][]> = JSON.parse(fixture(release, file))
  return Object.entries(stored).flatMap(([format, texts]) =>
    texts.map(each => [format as any, ...each] as const),
  )
}

describe.each(['memory', ...engines] as const)('in %s', engine => {
  let target: Target
  beforeAll(async () => {
    target = await openTarget(engine, [
      [model.person, people],
      [model.pet, storedPets],
    ])
  })
  afterAll(() => target.close())

  const found = async rows =>
    ids(
      await target.run(
        model.person,
        rows.select(p => ({ id: p.id })),
      ),
    )

  describe.each(releases)('stored by %s', release => {
    test.each(entries(release, 'filters.json'))('the %s filter %s', async (syntax, text, expected) => {
      const filter =
        syntax === 'json'
          ? parseJSON(model.person, text, { allow })
          : parseFilter(model.person, text, { allow, syntax })
      expect((await found(query<any>().where(filter))).sort()).toEqual(expected)
    })

    test.each(entries(release, 'sorts.json'))('the %s sort %s', async (syntax, text, expected) => {
      expect(await found(query<any>().orderBy(parseSort(model.person, text, { allow, syntax })))).toEqual(
        expected,
      )
    })
  })
})

test.each(releases)('the JSON of %s has every operator in its API report', release => {
  const table = /^const operators: \{$.*?^\};$/ms.exec(fixture(release, 'api/predikit.api.md'))![0]
  const operators = [...table.matchAll(/^ {4}readonly (\w+):/gm)].map(([, name]) => name)
  // The people of these filters have no lists or JSON, so a golden file keeps the operators on those.
  const stored = entries(release, 'filters.json').join() + JSON.stringify(furtherTypes)
  const neverStored = ['elements', 'indexIn', 'pick', 'customTest', 'customValue']
  expect(operators).toContain('between')
  expect(operators.filter(op => !neverStored.includes(op) && !stored.includes(`"op":"${op}"`))).toEqual([])
})
