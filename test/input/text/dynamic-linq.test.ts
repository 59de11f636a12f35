import { defineModel, withComputed } from 'predikit'
import { parseFilter } from 'predikit/input'
import { afterEach, expect, test, vi } from 'vitest'
import { marked, matching, model, refusal, token } from '../support.js'

const now = new Date('2024-03-11T06:00:00Z')
const parse = (text, options?) => parseFilter(model.person, text, { allow: 'all', now, ...options })

afterEach(() => vi.useRealTimers())

test.each([
  ['np(Manager.Name) == "Ann"', [2, 4]],
  ['np(Manager.Age, 99) > 50', [1]],
  ['isnull(City, "none") == "none"', [2]],
  ['string.IsNullOrEmpty(City)', [2]],
  ['String.IsNullOrEmpty(Name.Substring(3))', [1, 2, 3]],
  ['!string.IsNullOrWhiteSpace(Name.Substring(6, 1))', []],
  ['string.IsNullOrEmpty(Manager.Role)', [1]],
  ['Name.Substring(3) != string.Empty', [4]],
  ['Name.StartsWith("a", StringComparison.OrdinalIgnoreCase)', [1, 2, 3]],
  ['Name.StartsWith("a", StringComparison.Ordinal)', [2, 3]],
  ['string.Equals(Name, "ANN", StringComparison.OrdinalIgnoreCase)', [1]],
  ['Id = 4 OrElse Active AndAlso Id > 1', [3, 4]],
  ['Id GreaterThan 1 and Id LessThanEqual 3 and Id NotEqual 2', [3]],
  ['Id not_in (1, 2)', [3, 4]],
  ['Id in (2U, 3UL, 4lu)', [2, 3, 4]],
  ['Math.Abs(Balance) == 2.5 && Math.Floor(Balance) == -3', [2]],
  ['Joined > DateTime.UtcNow.AddDays(-1)', [1, 2]],
  ['Joined > now().addDays(-1)', [1, 2]],
  ['Joined >= DateTime.Now.AddHours(-6)', [2]],
  ['Joined == DateTime.Today', [2]],
  ['Joined < DateTimeOffset.UtcNow.AddYears(-20)', [4]],
  ['Joined.Date == DateTime.UtcNow.AddDays(-1).Date', [1]],
  ['Joined.Date == DateTime.Parse("2024-03-10")', [1]],
  ['Joined.Value.Date <= "2024-03-10"', [1, 3, 4]],
  ['DateTime(2024, 3, 31).AddMonths(-1) == DateTime(2024, 2, 29)', [1, 2, 3, 4]],
  [`Token == Guid.Parse("${token(2)}")`, [2]],
  ['Role == Role.Admin', [1, 4]],
  ['Role != Staff.Level.Admin', [2, 3]],
  ['Level.Guest == Manager.Role', [3]],
  ['Role.Guest == Role', [2, 3]],
  ['Role in (Level.Admin) && Role not in [Level.Guest] && Role.Equals(Level.Admin)', [1, 4]],
  ['Role == Manager.Role', [3, 4]],
  ['Role == Role.Value', [1, 2, 3, 4]],
  ['Pets.Any(Age > parent.Age)', [2]],
  ['Reports.Any(Pets.Any(Age > parent.Age))', [1]],
  ['Reports.Any(Pets.Any(Age > root.Age))', [2]],
])('%s', (text, ids) => expect(matching(parse(text))).toEqual(ids))

test.each([
  ...['&', '|', '^', '<<', '>>'].map(op => [`(Id ${op} 1) == 1`, op, 'bit operator']),
  ['~Id == 1', '~', 'bit operator'],
  ['Role.HasFlag(1)', 'HasFlag', 'bit test'],
  ['int(Salary) == 1', 'int', 'cast'],
  ['Int64?(Salary) == 1', 'Int64', 'cast'],
  ['(double)Id == 1', 'double', 'cast'],
  ['Convert.ToInt32(Salary) == 1', 'Convert.ToInt32', 'cast'],
  ['As(it, "Boss") != null', 'As', 'cast'],
  ['Id.ToString() == "1"', 'ToString', 'cast'],
  ['Math.Round(Salary) == 1', 'Math.Round', 'not supported'],
  ['Name.Equals("a", StringComparison.CurrentCulture)', 'StringComparison.CurrentCulture', 'Use Ordinal'],
  ['Joined.AddHours(1) > Joined', 'AddHours', 'only on a constant'],
  ['isnull(City)', 'isnull(City)', 'wrong number'],
  ['string.IsNullOrEmpty(Id)', 'Id', 'needs text'],
  ['Role == Role.Boss', 'Role.Boss', 'not a known value'],
  ['Name == Level.Admin', 'Level', 'Unknown field'],
  ['Role == Managr.Role', 'Managr', 'Did you mean "manager"?'],
  ['Managr.Name == Nmae', 'Managr', 'Did you mean "manager"?'],
  ['parent.Id == 1', 'parent', 'Unknown field'],
  ['Name.Date == null', 'Date', 'A value has no'],
])('refuses %s', (text, part, message) => {
  const error = refusal(() => parse(text))
  expect([error.code, marked(text, error)]).toEqual(['input', part])
  expect(error.issues[0].message).toContain(message)
})

const named = withComputed(
  defineModel({
    row: {
      key: 'id',
      fields: {
        id: 'integer',
        string: 'text',
        math: 'float',
        dateTime: 'timestamp',
        date: 'date',
        long: 'boolean',
        orElse: 'boolean',
        stringComparison: 'text',
        level: { type: 'enum', values: ['Value', 'High'] },
      },
      relations: { parent: { one: 'row', on: { id: 'id' } }, rows: { many: 'row', on: { id: 'id' } } },
    },
  }),
  { row: { now: r => r.id.gt(1), np: r => r.id.gt(2) } },
)

test.each([
  ['now() && np()', 'x.now && x.np'],
  ['string.Equals("a")', 'x.string == "a"'],
  ['Math.Abs() > 1', 'x.math.abs() > 1'],
  ['DateTime.Year == 1', 'x.dateTime.year() == 1'],
  ['parent.Date == date', 'x.parent.date == x.date'],
  ['(long) OrElse orElse', 'x.long || x.orElse'],
  ['string.contains(stringComparison.trim())', 'x.string.contains(x.stringComparison.trim())'],
  ['level == Level.Value', 'x.level == x.level'],
  ['rows.any(parent.id == 1)', expect.stringMatching(/any\((\w+) => \1\.parent\.id == 1\)/)],
])('a member wins in %s', (text, printed) => {
  expect(`${parseFilter(named.row, text, { allow: 'all' })}`.replace('x => ', '')).toEqual(printed)
})

test('without the option, now is the time of each call', () => {
  vi.useFakeTimers({ now: new Date('2000-01-01') })
  expect(matching(parse('joined < now()', { now: undefined }))).toEqual([4])
  vi.setSystemTime(new Date('2020-01-01'))
  expect(matching(parse('joined < now()', { now: undefined }))).toEqual([3, 4])
})

test.each([0, '2024-03-10', null, new Date(NaN)])('now: %s is misuse', now => {
  expect(refusal(() => parse('id > 0', { now })).code).toBe('misuse')
})
