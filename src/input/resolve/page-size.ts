import { describe, fail } from '../../errors/error.js'

interface PageSizes {
  readonly maxPageSize: number
  readonly pageSize?: number | undefined
}

/** Checks the page sizes that a program gave, and gives the size for a request that names none. */
export function usualPageSize({ maxPageSize, pageSize = maxPageSize }: PageSizes, owner: string): number {
  for (const [name, size] of Object.entries({ maxPageSize, pageSize })) {
    if (!Number.isSafeInteger(size) || size < 1 || size > maxPageSize)
      fail(
        'misuse',
        `${owner} got ${describe(size)} as ${name}. Give a whole number from 1 to the largest page size.`,
      )
  }
  return pageSize
}
