import { people, phrases, type Checks } from '../check.js'

// Some engines take only 100 parameters, or patterns of 50 bytes. Ordinary input reaches both.

const ignoreCase = { ignoreCase: true }
const numbers = (count: number, first: number): number[] => Array.from({ length: count }, (_, i) => first + i)
const towns = (count: number): string[] => numbers(count, 1).map(n => `nowhere ${n}`)
const filler = '-'.repeat(60)

export const largeInputChecks = {
  'long texts': [
    people(p => p.name.eq('international@example.com', ignoreCase).or(p.id.eq(2)), [2]),
    phrases(p => p.body.concat(' International').contains('C INTERNATIONAL', ignoreCase), [1, 2, 8, 9, 10]),
    phrases(
      p => p.body.concat(' Достопримечательность').endsWith('E ДОСТОПРИМЕЧАТЕЛЬНОСТЬ', ignoreCase),
      [11, 12, 13, 14],
    ),
    phrases(p => p.body.concat(filler).like(`%b_${filler}`), [1], {
      name: 'a like() pattern of 63 characters',
    }),
  ],
  'long lists': [
    people(p => p.city.in(['Rome', ...towns(59)]), [3], { name: 'city is one of 60' }),
    people(p => p.id.in(numbers(100, 3)).and(p.age.in(numbers(100, 0))), [4], {
      name: 'id and age are each one of 100',
    }),
    people(p => p.score.in([0.1, ...numbers(149, 2).map(n => n + 0.5)]), [1, 4], {
      name: 'score is one of 150 fractions',
    }),
    people(
      p => towns(120).reduce((test, town) => test.or(p.city.contains(town)), p.city.contains('Rom')),
      [3, 6],
      {
        name: 'city contains one of 121 texts',
      },
    ),
  ],
} satisfies Record<string, Checks>
