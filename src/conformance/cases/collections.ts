import { people, type Checks } from '../check.js'

export const collectionChecks = {
  any: [
    people(p => p.pets.any(), [1, 2, 3, 5]),
    people(p => p.pets.any(pet => pet.kind.eq('cat').and(pet.age.gt(5))), [2]),
    people(p => p.pets.any(pet => pet.kind.eq('cat')).and(p.pets.any(pet => pet.age.gt(5))), [1, 2]),
    people(p => p.pets.any(pet => pet.age.gt(0)).or(p.id.eq(4)), [1, 2, 3, 4, 5]),
    people(p => p.pets.any(pet => pet.kind.ne('cat')), [1, 3, 5]),
    people(p => p.pets.any(pet => pet.age.gt(p.age)), [2, 5]),
  ],
  all: [
    people(p => p.pets.all(pet => pet.kind.eq('cat')), [2, 4, 6]),
    people(p => p.pets.all(pet => pet.age.gt(1)), [1, 2, 4, 6]),
    people(p => p.pets.all(pet => pet.age.lt(p.age)), [1, 4, 6]),
  ],
  none: [
    people(p => p.pets.none(), [4, 6]),
    people(p => p.pets.none(pet => pet.kind.eq('cat')), [3, 4, 5, 6]),
    people(p => p.pets.none(pet => pet.age.lt(3)), [2, 4, 5, 6]),
  ],
  count: [
    people(p => p.pets.count().gte(2), [1, 5]),
    people(p => p.pets.count(pet => pet.kind.eq('cat')).eq(0), [3, 4, 5, 6]),
    people(p => p.pets.count().eq(p.reports.count()), [1, 2, 6]),
  ],
  sum: [
    people(p => p.reports.sum(r => r.balance).eq(-3.43), [1]),
    people(p => p.pets.sum(pet => pet.age).eq(8), [5]),
    people(p => p.pets.sum(pet => pet.age).eq(0), [4, 6]),
  ],
  avg: [
    people(p => p.pets.avg(pet => pet.age).in([5.5, 4]), [1, 5]),
    people(p => p.pets.avg(pet => pet.age).isNull(), [4, 6]),
  ],
  min: [
    people(p => p.pets.min(pet => pet.age).lt(5), [1, 3, 5]),
    people(p => p.pets.min(pet => pet.kind).eq('Cat'), [5]),
  ],
  max: [
    people(p => p.pets.max(pet => pet.age).eq(9), [1, 2]),
    people(p => p.pets.max(pet => pet.kind).isNull(), [3, 4, 6]),
    people(
      p =>
        p.reports
          .max(report => report.born)
          .year()
          .eq(2024),
      [1],
    ),
  ],
  where: [
    people(p => p.pets.where(pet => pet.age.gt(3)).any(pet => pet.kind.eq('cat')), [2]),
    people(p => p.pets.where(pet => pet.age.gt(3)).all(pet => pet.kind.eq('dog')), [1, 3, 4, 6]),
    people(
      p =>
        p.pets
          .where(pet => pet.kind.ne('dog'))
          .sum(pet => pet.age)
          .lt(3),
      [1, 3, 4, 6],
    ),
  ],
  first: [
    people(p => p.pets.first(pet => pet.age.sub(p.age).abs()).id.in([2, 7]), [1, 5]),
    people(p => p.pets.first().kind.eq('cat'), [1, 2]),
    people(p => p.pets.first(pet => pet.age).kind.eq('dog'), [5]),
    people(p => p.pets.first(pet => pet.age, 'desc').id.in([2, 5]), [1, 5]),
    people(p => p.pets.first().isNull(), [4, 6]),
  ],
} satisfies Record<string, Checks>
