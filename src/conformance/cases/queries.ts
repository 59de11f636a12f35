import { pages } from '../../builder/pages.js'
import { query, type Query } from '../../builder/query.js'
import { askPeople, askPets, askPhrases, ids, peopleInOrder, petsInOrder, phrasesInOrder } from '../check.js'
import type { Checks, RunQuery } from '../check.js'
import type { RowOf } from '../model.js'

const binary = { collation: 'binary' } as const
const byCodePoint = [6, 2, 8, 10, 9, 1, 5, 3, 4, 13, 19, 20, 14, 18, 11, 12, 15, 17, 16, 7, 21]

/** The ids on each page. It gives up on a target whose cursors go round in a circle. */
async function pageIds<T>(source: Query<T>, run: RunQuery<T>): Promise<number[][]> {
  const seen: number[][] = []
  for await (const page of pages(source, next => run(next))) if (seen.push(ids(page)) > 25) break
  return seen
}

export const queryChecks = {
  orders: [
    peopleInOrder('by age', all => all.orderBy(p => p.age), [5, 2, 4, 1, 6, 3]),
    peopleInOrder('by age descending', all => all.orderBy(p => p.age, 'desc'), [3, 6, 1, 4, 2, 5]),
    peopleInOrder(
      'by score, missing first',
      all => all.orderBy(p => p.score, 'asc', { nulls: 'first' }),
      [3, 2, 4, 5, 1, 6],
    ),
    peopleInOrder(
      'by balance descending, missing last',
      all => all.orderBy(p => p.balance, 'desc', { nulls: 'last' }),
      [6, 1, 2, 5, 4, 3],
    ),
    peopleInOrder('by a bigint', all => all.orderBy(p => p.serial), [4, 5, 2, 1, 6, 3]),
    peopleInOrder(
      'by a boolean, then a date',
      all => all.orderBy(p => p.active).thenBy(p => p.born, 'desc'),
      [2, 4, 3, 6, 1, 5],
    ),
    peopleInOrder('by a timestamp', all => all.orderBy(p => p.seen), [6, 2, 1, 4, 5, 3]),
    peopleInOrder('by a uuid', all => all.orderBy(p => p.token), [2, 1, 4, 3, 5, 6]),
    peopleInOrder('by an enum', all => all.orderBy(p => p.mood), [4, 1, 5, 2, 6, 3]),
    peopleInOrder(
      'by text that every collation orders alike',
      all => all.where(p => p.id.lt(5)).orderBy(p => p.city),
      [1, 4, 3, 2],
    ),
    phrasesInOrder('by code point', all => all.orderBy(p => p.body, 'asc', binary), byCodePoint),
    petsInOrder(
      'with ties broken by the key',
      all => all.orderBy(pet => pet.age, 'desc'),
      [5, 2, 3, 6, 7, 8, 1, 4],
    ),
    petsInOrder(
      'by a field of a relation',
      all => all.orderBy(pet => pet.owner.age),
      [5, 7, 8, 3, 1, 2, 4, 6],
    ),
    peopleInOrder('by a count', all => all.orderBy(p => p.pets.count(), 'desc'), [5, 1, 2, 3, 4, 6]),
    peopleInOrder('by a computed value', all => all.orderBy(p => p.age.abs()), [2, 5, 4, 1, 6, 3]),
    peopleInOrder('by a condition', all => all.orderBy(p => p.age.lt(18), 'desc'), [2, 4, 5, 1, 3, 6]),
  ],
  pages: [
    peopleInOrder('first two, without a filter or an order', () => query<RowOf<'person'>>().take(2), [1, 2]),
    peopleInOrder(
      'skip and take',
      all =>
        all
          .orderBy(p => p.id, 'desc')
          .skip(1)
          .take(3),
      [5, 4, 3],
    ),
    peopleInOrder('skip alone', all => all.skip(4), [5, 6]),
    peopleInOrder('take none', all => all.take(0), []),
    peopleInOrder('skip past the end', all => all.skip(6).take(2), []),
    petsInOrder(
      'a page that ends among ties',
      all =>
        all
          .orderBy(pet => pet.age)
          .skip(1)
          .take(3),
      [1, 6, 7],
    ),
    peopleInOrder(
      'a page of a filter',
      all =>
        all
          .where(p => p.name.length().eq(3))
          .skip(2)
          .take(2),
      [3, 5],
    ),
  ],
  'skipWhile and takeWhile': [
    peopleInOrder('takeWhile', all => all.orderBy(p => p.id).takeWhile(p => p.age.gte(0)), [1, 2]),
    peopleInOrder('skipWhile', all => all.orderBy(p => p.id).skipWhile(p => p.age.gte(0)), [3, 4, 5, 6]),
    peopleInOrder('skipWhile all pass', all => all.orderBy(p => p.id).skipWhile(p => p.id.gt(0)), []),
    peopleInOrder(
      'both, and a page',
      all =>
        all
          .orderBy(p => p.age)
          .skipWhile(p => p.age.lt(0))
          .takeWhile(p => p.age.lt(99))
          .skip(1),
      [4, 1],
    ),
  ],
  cursors: [
    askPets(
      'through ties and missing values',
      (all, run) => pageIds(all.orderBy(pet => pet.age).take(3), run),
      [
        [4, 1, 6],
        [7, 8, 2],
        [3, 5],
      ],
    ),
    askPeople(
      'from missing values on',
      (all, run) => pageIds(all.orderBy(p => p.token, 'desc').take(2), run),
      [
        [3, 5],
        [6, 4],
        [1, 2],
      ],
    ),
    askPeople('by a bigint', (all, run) => pageIds(all.orderBy(p => p.serial).take(3), run), [
      [4, 5, 2],
      [1, 6, 3],
    ]),
    askPeople('by a timestamp', (all, run) => pageIds(all.orderBy(p => p.seen).take(2), run), [
      [6, 2],
      [1, 4],
      [5, 3],
    ]),
    askPeople(
      'by keys of two directions',
      (all, run) =>
        pageIds(
          all
            .orderBy(p => p.mood, 'desc')
            .thenBy(p => p.score)
            .take(2),
          run,
        ),
      [
        [3, 2],
        [6, 5],
        [1, 4],
      ],
    ),
    askPhrases(
      'by code point, one row a page',
      async (all, run) => (await pageIds(all.orderBy(p => p.body, 'asc', binary).take(1), run)).flat(),
      byCodePoint,
    ),
    askPeople(
      'before a row, and between two',
      async (all, run) => {
        const byAge = all.orderBy(p => p.age)
        const cursors = (await run(byAge.withCursors())).map(row => row.$cursor)
        const before = byAge.before(cursors[4])
        return [
          ids(await run(before)),
          ids(await run(before.take(2))),
          ids(await run(before.after(cursors[0]).take(2))),
        ]
      },
      [
        [5, 2, 4, 1],
        [4, 1],
        [2, 4],
      ],
    ),
  ],
} satisfies Record<string, Checks>
