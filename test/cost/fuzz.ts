import { parseArgs } from 'node:util'
import fc from 'fast-check'
import { inputs } from './inputs.js'
import { targets, trip } from './trips.js'

// Takes random inputs the whole way to every adapter: npm run fuzz -- --inputs 5000. The heap is the caller's to limit.

const { values: options } = parseArgs({
  options: { inputs: { type: 'string', default: '2000' }, seed: { type: 'string', default: '1' } },
})

const outcomes: Record<string, number> = {}
const worst = { characters: { amount: 0, input: '' }, milliseconds: { amount: 0, input: '' } }

for (const input of fc.sample(inputs, { seed: +options.seed, numRuns: +options.inputs, unbiased: true })) {
  for (const target of Object.keys(targets)) {
    const shown = `${target}: ${input.text.length} characters, ${input.text.slice(0, 200)}`
    const start = process.cpuUsage()
    let result: number | string
    try {
      result = trip(input, target)
    } catch (cause) {
      throw new Error(shown, { cause })
    }
    const { user, system } = process.cpuUsage(start)
    const outcome = typeof result === 'string' ? result : 'lowered'
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1
    const amounts = { characters: +result || 0, milliseconds: Math.round((user + system) / 1000) }
    for (const [measure, amount] of Object.entries(amounts))
      if (amount > worst[measure].amount) worst[measure] = { amount, input: shown }
  }
}
console.log(JSON.stringify({ outcomes, worst }, null, 2))
