import type { Tally } from '../../differential/target.js'

/** DIFFERENTIAL_SCALE=5 runs five times the cases, and prints the shares that the docs state. */
export const SCALE = Number(process.env.DIFFERENTIAL_SCALE ?? 1)

/** The share of the cases that a batch's only target did not refuse. */
export function shareThatRan(what: string, { runs, refused }: Tally): number {
  const ran = runs - Object.values(refused)[0]
  if (process.env.DIFFERENTIAL_SCALE)
    console.log(`${what}: ${ran} of ${runs} (${Math.round((100 * ran) / runs)}%)`)
  return ran / runs
}
