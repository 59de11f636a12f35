// A small video shop with the column types, views and join tables of the Sakila sample database.

const spellings = {
  sqlite: {
    year: 'int',
    rating: 'text',
    features: 'json',
    json: 'json',
    bytes: 'blob',
    single: 'real',
    stamp: 'datetime',
    place: 'point',
  },
  postgres: {
    year: 'year',
    rating: 'rating',
    features: 'text[]',
    json: 'jsonb',
    bytes: 'bytea',
    single: 'real',
    stamp: 'timestamp',
    place: 'tsvector',
  },
  mysql: {
    year: 'year',
    rating: `enum('G', 'PG', 'PG-13', 'R', 'NC-17')`,
    features: 'json',
    json: 'json',
    bytes: 'blob',
    single: 'float',
    stamp: 'datetime',
    place: `set('a', 'b')`,
  },
}

export const bytes = (dialect, hex) => (dialect === 'postgres' ? `'\\x${hex}'` : `x'${hex}'`)

export function sakila(dialect): string[] {
  const type = spellings[dialect]
  const onPostgres = dialect === 'postgres'
  const list = (...items) => `'${onPostgres ? `{${items}}` : JSON.stringify(items)}'`
  const key = (column, table) => `foreign key (${column}) references ${table} (${table}_id)`
  const stamp = `'2006-02-15 05:03:42'`
  const payment =
    'create table payment (payment_id int not null, film_id int not null, actor_id int not null, amount decimal(5, 2) not null'
  return [
    ...(onPostgres
      ? ['create domain year as int', `create type rating as enum ('G', 'PG', 'PG-13', 'R', 'NC-17')`]
      : []),
    'create table language (language_id int not null primary key, name char(20) not null)',
    `create table film (
      film_id int not null primary key, title varchar(99) not null, release_year ${type.year}, language_id int not null,
      rating ${type.rating}, special_features ${type.features}, details ${type.json}, poster ${type.bytes},
      score ${type.single}, starts time, words ${type.place}, ${key('language_id', 'language')})`,
    'create table actor (actor_id int not null primary key, name varchar(45) not null)',
    `create table film_actor (actor_id int not null, film_id int not null, last_update ${type.stamp} not null,
      primary key (actor_id, film_id), ${key('actor_id', 'actor')}, ${key('film_id', 'film')})`,
    `create table dubbing (film_id int not null, language_id int not null, withdrawn ${type.stamp},
      primary key (film_id, language_id), ${key('film_id', 'film')}, ${key('language_id', 'language')})`,
    ...(onPostgres
      ? [
          `${payment}) partition by range (payment_id)`,
          `create table payment_1 partition of payment (${key('film_id', 'film')}, ${key('actor_id', 'actor')}) for values from (0) to (3)`,
          `create table payment_2 partition of payment (${key('film_id', 'film')}) default`,
        ]
      : [`${payment}, ${key('film_id', 'film')})`]),
    `insert into language values (1, 'English'), (2, 'Italian'), (3, 'english')`,
    `insert into film values
      (1, 'Alpha', 2006, 1, 'PG', ${list('Trailers', 'Commentaries')}, '{"reels": 3}', ${bytes(dialect, '00ff')}, 0.5, '09:30:00', 'a'),
      (2, 'Beta', 1999, 2, 'NC-17', ${list('Commentaries')}, '{"reels": 7}', ${bytes(dialect, '00')}, 7.25, '20:15:00', null),
      (3, 'Gamma', null, 3, 'R', null, null, null, null, null, null),
      (4, 'Delta', 2001, 1, 'G', ${list()}, '{}', ${bytes(dialect, '00ff')}, 9, '23:59:59', 'b')`,
    `insert into actor values (1, 'Penelope'), (2, 'Nick')`,
    `insert into film_actor values (1, 1, ${stamp}), (1, 3, ${stamp}), (2, 2, ${stamp})`,
    `insert into dubbing values (1, 2, ${stamp})`,
    'insert into payment values (1, 1, 1, 2.99), (2, 2, 1, 0.99), (3, 4, 2, 5.99)',
    'create view film_list as select f.film_id as fid, f.title, l.name as spoken from film f join language l on l.language_id = f.language_id',
    `create ${onPostgres ? 'materialized' : ''} view sales as select film_id, amount from payment`,
  ]
}
