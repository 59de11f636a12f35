/** A piece of TypeScript in a page or a doc comment. */
export interface Block {
  readonly file: string
  /** The line of the file on which the code starts. */
  readonly line: number
  readonly code: string
  readonly runs: boolean
}

const FENCE = /^([ \t]*)(`{3,})([^\n`]*)\n([^]*?)^[ \t]*\2[ \t]*$/gm

export const lineAt = (text: string, offset: number) => text.slice(0, offset).split('\n').length

/** The same lines, with those of code blocks left blank. */
export const withoutFences = (markdown: string) => markdown.replace(FENCE, code => code.replace(/[^\n]/g, ''))

/** The blocks that the docs test checks, or with `ownTest`, those that are marked as left to another test. */
export function fencedBlocks(file: string, markdown: string, firstLine = 1, ownTest = false): Block[] {
  return [...markdown.matchAll(FENCE)].flatMap(({ 3: info, 4: code, index }) => {
    const [language, ...flags] = info.trim().split(/\s+/)
    if (language !== 'ts' && language !== 'typescript') return []
    if (flags.includes('own-test') !== ownTest) return []
    return { file, line: firstLine + lineAt(markdown, index), code, runs: !flags.includes('no-run') }
  })
}

const rowsByLetter = {
  t: ['Track', 'tracks'],
  a: ['Album', 'albums'],
  i: ['Invoice', 'invoices'],
  g: ['Gadget', 'gadgets'],
}

/** An operator's example is the body of a lambda on a track `t`, an album `a`, an invoice `i` or a gadget `g`. */
function completed(fragment: string) {
  const [, letter] = /^(?:\w+\(\[?)?([taig])\./.exec(fragment) ?? []
  if (!letter) return fragment
  const [type, rows] = rowsByLetter[letter]
  const value = `expression((${letter}: Ref<${type}>) => ${fragment})`
  return `import { toFunction } from 'predikit/memory'; ${rows}.map(toFunction(${value}))`
}

/** The blocks of each doc comment that has an `@example`. One whose example holds no code gives none. */
export function examplesIn(file: string, source: string): { line: number; blocks: Block[] }[] {
  return [...source.matchAll(/\/\*\*([^]*?)\*\//g)].flatMap(({ 1: body, index }) => {
    if (!body.includes('@example')) return []
    const line = lineAt(source, index)
    const comment = body.replace(/^[ \t]*\* ?/gm, '')
    const inline = [...comment.matchAll(/@example +`([^`]+)`/g)].map(({ 1: fragment, index }) => ({
      file,
      line: line + lineAt(comment, index) - 1,
      code: completed(fragment),
      runs: true,
    }))
    return { line, blocks: [...inline, ...fencedBlocks(file, comment, line)] }
  })
}
