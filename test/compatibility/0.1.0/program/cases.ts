import { allOf, anyOf, matchAll, matchNone, predicate, starter, when } from 'predikit'
import type { BooleanRef, CollectionRef, Condition, DateRef, NumberRef, Ref, Test, TextRef } from 'predikit'
import { cents, code, isLong, type Book } from './library.js'

const mentions = (text: TextRef<string>, word: string): Condition => text.contains(word, { ignoreCase: true })
const isEven = (count: NumberRef<number>): BooleanRef<boolean> => count.mod(2).eq(0)
const isIn2021 = (date: DateRef<Date>) => date.year().eq(2021)
const hasSeveral = <E>(rows: CollectionRef<E>) => rows.count().gte(2)
const isCheap = (book: Ref<Book>) => book.price.lt(15)
const isFirst = predicate<{ id: number }>(row => row.id.eq(1))
const word: string | undefined = 'Tide'

/** Tests of books, with the ids that pass. */
export const cases: [Test<Book>, number[]][] = [
  [matchAll(), [1, 2, 3, 4]],
  [matchNone(), []],
  [isLong.not(), [2, 3]],
  [isLong.and(isCheap).or(b => b.id.eq(3)), [1, 3]],
  [isFirst.and(isLong), [1]],
  [allOf<Book>([isLong, b => b.inStock.not()]), [4]],
  [anyOf<Book>(new Set([isFirst, isCheap])), [1, 2]],
  [b => anyOf([b.id.eq(2), allOf([b.inStock, isLong.invoke(b)])]), [1, 2]],
  [starter<Book>({ whenEmpty: 'all' }).andIf(false, isLong), [1, 2, 3, 4]],
  [starter<Book>({ whenEmpty: 'none' }).orIf(true, isLong), [1, 4]],
  [starter<Book>({ whenEmpty: 'all' }).andIfPresent(word, (b, text) => b.title.startsWith(text)), [1]],
  [isLong.orIfPresent([2], (b, ids) => b.id.in(ids)).expand(), [1, 2, 4]],
  [b => b.pages.ne(90).and(b.pages.isNotNull()), [1, 4]],
  [b => b.pages.isNull().or(b.pages.between(90, 90)), [2, 3]],
  [b => b.pages.coalesce(0).lte(90), [2, 3]],
  [b => b.id.notIn(new Set([1, 2])), [3, 4]],
  [b => when(b.inStock, b.price, 0).gt(10), [1, 3]],
  [b => b.format.eq('audio').or(b.code.eq(code(4))), [2, 4]],
  [b => b.serial.gt(2n ** 60n + 3n), [4]],
  [b => mentions(b.title, 'TIDE'), [1, 3]],
  [b => b.title.eq('EMBERS', { ignoreCase: true }), [4]],
  [b => b.title.like('%\\_%').or(b.title.endsWith('rs')), [3, 4]],
  [b => b.title.trim().lower().concat('!').eq('salt!'), [2]],
  [b => b.title.upper().substring(0, 2).replace('T', 'X').eq('XI'), [1, 3]],
  [b => b.title.indexOf('e').add(2).eq(b.title.length()), [1]],
  [b => isEven(b.id), [2, 4]],
  [b => b.price.sub(2).div(4).eq(1.5), [2]],
  [b => b.rating.neg().abs().floor().eq(1), [2]],
  [b => b.rating.ceil().gt(b.rating.round()), [4]],
  [b => cents.invoke(b).gte(2000), [3, 4]],
  [b => isIn2021(b.printed), [2, 4]],
  [b => b.printed.addDays(1).month().eq(3).and(b.printed.day().eq(29)), [3]],
  [b => b.added.hour().eq(12).and(b.added.minute().eq(22), b.added.second().eq(32)), [2]],
  [b => b.added.lt(new Date('2021-06-01')), [1, 4]],
  [b => b.author.city.eq(null), [3, 4]],
  [b => hasSeveral(b.tags), [2]],
  [b => b.tags.any(t => t.label.eq('war')), [2, 4]],
  [b => b.tags.all(t => t.label.eq('sea')), [1, 3]],
  [b => b.tags.none(), [3]],
  [b => b.author.books.sum(o => o.price).eq(50), [3, 4]],
  [b => b.author.books.avg(o => o.price).lt(b.price), [1, 3]],
  [b => b.author.books.min(o => o.price).eq(b.price), [2, 4]],
  [b => b.author.books.max(o => o.pages).eq(b.pages), [1, 4]],
  [b => b.author.books.where(isLong).first().id.eq(b.id), [1, 4]],
  [b => b.author.books.first(o => o.price, 'desc').id.eq(b.id), [1, 3]],
]
