// Runs in Chromium, for policy.test.ts.
import { query } from 'predikit'
import { runQuery, toFilter } from 'predikit/memory'
import { model, search } from '../../examples/search/search.js'

const parameters = new URLSearchParams(location.search)
const options = { entity: model.track, ...(parameters.has('noCode') && { generateCode: false }) }
const tracks = await (await fetch('/tracks.json')).json()
const { predicate } = search.safeParse(parameters) as any

const filtered = tracks.filter(toFilter(predicate, options))
const queried = runQuery(
  query<any>()
    .where(predicate)
    .orderBy(t => t.minutes, 'desc'),
  tracks,
  options,
)
const output = document.body.appendChild(document.createElement('output'))
output.textContent = JSON.stringify([filtered, queried].map(rows => rows.map(track => track.trackId)))
