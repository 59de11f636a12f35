import { parseJSON } from 'predikit/input'
import { toFilter } from 'predikit/memory'
import { model } from './search.js'

/** Runs the server's predicate again on an array, and compares the rows with those that SQLite found. */
async function compare(output: HTMLElement): Promise<void> {
  const predicate = parseJSON(model.track, output.dataset.predicate!, { allow: 'all' })
  const fromSql = new Set(JSON.parse(output.dataset.ids!) as number[])
  const tracks = (await (await fetch('/tracks.json')).json()) as { trackId: number }[]
  // The page's policy forbids generated code. Without the option, predikit would find that out by one attempt.
  const found = tracks.filter(toFilter(predicate, { entity: model.track, generateCode: false }))
  const same = found.length === fromSql.size && found.every(track => fromSql.has(track.trackId))
  output.className = same ? 'same' : 'error'
  output.textContent = `${found.length} of ${tracks.length} tracks, ${same ? 'the same as' : 'other than'} in SQLite`
}

const output = document.getElementById('in-browser')
if (output) {
  compare(output).catch((error: unknown) => {
    output.className = 'error'
    output.textContent = String(error)
  })
}
