import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import { lineAt, withoutFences } from './blocks.js'
import { root } from '../support/command.js'
import { read } from './sources.js'

/** A link must work in the installed package too, which has only these files of the repository. */
const IN_PACKAGE = /^(docs\/|README\.md$|LICENSE$)/

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(markdown: string): string[] {
  const slugs = [...withoutFences(markdown).matchAll(/^#+ +(.*?) *$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )
  return slugs.map((slug, index) => {
    const before = slugs.slice(0, index).filter(other => other === slug).length
    return before ? `${slug}-${before}` : slug
  })
}

/** The relative links of a page that lead to no file, or to no heading of it. */
export function brokenLinks(file: string, markdown: string): string[] {
  const prose = withoutFences(markdown).replace(/`[^`\n]*`/g, 'code')
  return [...prose.matchAll(/(?:\]\(|^\[[^\]]+\]: +)([^)\s]+)/gm)].flatMap(({ 1: link, index }) => {
    if (/^[a-z]+:/.test(link)) return []
    const [path, anchor] = decodeURI(link).split('#')
    const target = path ? posix.join(posix.dirname(file), path) : file
    const found = !path || (IN_PACKAGE.test(target) && existsSync(join(root, target)))
    const needsHeading = found && anchor && target.endsWith('.md')
    const resolves = needsHeading ? anchorsOf(path ? read(target) : markdown).includes(anchor) : found
    return resolves ? [] : `${file}:${lineAt(prose, index)}: ${link} leads nowhere.`
  })
}
