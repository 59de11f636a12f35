import { when } from 'predikit'
import { token } from '../../input/support.js'

const total = (numbers: number[]) => numbers.reduce((sum, each) => sum + each, 0)
const ages = person => person.pets.map(pet => pet.age)
const instant = new Date('2024-03-10T18:00:00.000Z')

/** What a release is asked to store: a lambda on a person, and its meaning in plain JavaScript. */
export const predicates: [lambda: (p: any) => any, meaning: (p: any) => boolean][] = [
  [p => p.active.and(p.id.gt(1)), p => p.active && p.id > 1],
  [p => p.active.not().or(p.wellPaid), p => !p.active || p.salary > 100],
  [p => when(p.active, p.id, 0).gte(3), p => (p.active ? p.id : 0) >= 3],
  [p => p.active.eq(false), p => !p.active],
  [p => p.age.eq(null), p => p.age === null],
  [p => p.city.ne('Oslo'), p => p.city !== 'Oslo'],
  [p => p.city.in(['Rome', null]), p => p.city === 'Rome' || p.city === null],
  [p => p.id.notIn([1, 4]), p => p.id !== 1 && p.id !== 4],
  [p => p.manager.isNull(), p => !p.manager],
  [p => p.manager.city.isNotNull(), p => p.manager?.city != null],
  [p => p.age.coalesce(99).gt(20), p => (p.age ?? 99) > 20],
  [p => p.age.lt(17), p => p.age !== null && p.age < 17],
  [p => p.salary.lte(7.25), p => p.salary <= 7.25],
  [p => p.id.between(2, 3), p => p.id >= 2 && p.id <= 3],
  [p => p.role.eq('admin'), p => p.role === 'admin'],
  [p => p.token.eq(token(2)), p => p.token === token(2)],
  [p => p.account.gt(2n ** 60n + 2n), p => p.account > 2n ** 60n + 2n],
  [p => p.balance.between(-Infinity, -1e-7), p => p.balance <= -1e-7],
  [p => p.balance.in([7, 1e300, Infinity]), p => p.balance === 7],
  [p => p.joined.eq(instant), p => +p.joined === +instant],
  [p => p.name.in([`O'Neil (50%)`, '"\\\n😀']), p => p.name === `O'Neil (50%)`],
  [p => p.name.eq('ANN', { ignoreCase: true }), p => p.name.toUpperCase() === 'ANN'],
  [p => p.name.contains('_'), p => p.name.includes('_')],
  [p => p.name.startsWith('a'), p => p.name.startsWith('a')],
  [p => p.name.startsWith('a', { ignoreCase: true }), p => /^a/i.test(p.name)],
  [p => p.name.endsWith('%)'), p => p.name.endsWith('%)')],
  [p => p.name.like('a_b'), p => /^a.b$/.test(p.name)],
  [p => p.name.like('%\\_%'), p => p.name.includes('_')],
  [p => p.name.length().gt(3), p => p.name.length > 3],
  [p => p.name.lower().eq('ann'), p => p.name.toLowerCase() === 'ann'],
  [p => p.name.upper().eq('AXB'), p => p.name.toUpperCase() === 'AXB'],
  [p => p.name.concat(' ').trim().eq('Ann'), p => p.name === 'Ann'],
  [p => p.name.substring(1, 1).eq('x'), p => p.name[1] === 'x'],
  [p => p.name.indexOf('b').eq(2), p => p.name.indexOf('b') === 2],
  [p => p.name.replace('_', 'x').eq('axb'), p => p.name.replaceAll('_', 'x') === 'axb'],
  [p => p.id.add(1).mul(2).sub(3).eq(5), p => (p.id + 1) * 2 - 3 === 5],
  [p => p.id.div(2).eq(1.5), p => p.id / 2 === 1.5],
  [p => p.id.mod(2).eq(0), p => p.id % 2 === 0],
  [p => p.balance.neg().gt(1), p => -p.balance > 1],
  [p => p.balance.abs().eq(2.5), p => Math.abs(p.balance) === 2.5],
  [p => p.balance.floor().eq(-1), p => Math.floor(p.balance) === -1],
  [p => p.balance.ceil().eq(3), p => Math.ceil(p.balance) === 3],
  [p => p.balance.round().eq(-2), p => Math.round(p.balance) === -2],
  [p => p.joined.year().eq(2024), p => p.joined.getUTCFullYear() === 2024],
  [p => p.joined.month().eq(11), p => p.joined.getUTCMonth() + 1 === 11],
  [p => p.joined.day().eq(11), p => p.joined.getUTCDate() === 11],
  [p => p.joined.hour().eq(18), p => p.joined.getUTCHours() === 18],
  [p => p.joined.minute().eq(59), p => p.joined.getUTCMinutes() === 59],
  [p => p.joined.second().eq(58), p => p.joined.getUTCSeconds() === 58],
  [p => p.joined.addDays(1).gt(instant), p => +p.joined + 86_400_000 > +instant],
  [p => p.pets.any(), p => p.pets.length > 0],
  [p => p.pets.any(q => q.age.gt(p.age)), p => p.age !== null && ages(p).some(age => age > p.age)],
  [p => p.pets.all(q => q.kind.eq('cat')), p => p.pets.every(q => q.kind === 'cat')],
  [p => p.pets.none(q => q.kind.eq('dog')), p => !p.pets.some(q => q.kind === 'dog')],
  [p => p.pets.count().eq(1), p => p.pets.length === 1],
  [p => p.pets.sum(q => q.age).gt(9), p => total(ages(p)) > 9],
  [p => p.pets.avg(q => q.age).eq(5.5), p => total(ages(p)) / p.pets.length === 5.5],
  [p => p.pets.min(q => q.age).eq(9), p => Math.min(...ages(p)) === 9],
  [p => p.pets.max(q => q.age).eq(9), p => Math.max(...ages(p)) === 9],
  [
    p =>
      p.pets
        .where(q => q.age.gt(5))
        .first()
        .kind.eq('dog'),
    p => p.pets.find(q => q.age > 5)?.kind === 'dog',
  ],
  [
    p => p.pets.first(q => q.age, 'desc').kind.eq('cat'),
    p => p.pets.toSorted((a, b) => b.age - a.age)[0]?.kind === 'cat',
  ],
  [
    p => p.reports.any(r => r.pets.any(q => q.age.between(r.age, p.age))),
    p => p.reports.some(r => r.age !== null && ages(r).some(age => age >= r.age && age <= p.age)),
  ],
]
