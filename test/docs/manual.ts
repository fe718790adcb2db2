import { readdirSync, readFileSync } from 'node:fs'
import { join, sep } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

const FENCED = /^( *)```(.*)\n([\s\S]*?)^\1```$/gm

/** A Markdown page as its fenced blocks, and the prose around them. */
export function parsePage(path, text) {
  const blocks = [...text.matchAll(FENCED)].map(({ 1: indent, 2: info, 3: code, index }) => {
    const [language, ...markers] = info.split(' ')
    const line = text.slice(0, index).split('\n').length
    return { path, line, language, markers, code: code.replace(new RegExp(`^${indent}`, 'gm'), '') }
  })
  return { path, blocks, prose: text.replace(FENCED, '') }
}

export const readPage = (path) =>
  parsePage(path, readFileSync(join(root, path), 'utf8').replaceAll('\r\n', '\n'))

const docs = readdirSync(join(root, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name.replaceAll(sep, '/')}`)

export const pages = ['README.md', 'CONTRIBUTING.md', ...docs].map(readPage)

/** The value of a marker such as `file=task.json`, which follows the language of a block. */
export const markerOf = ({ markers }, name) =>
  markers.find((marker) => marker.startsWith(`${name}=`))?.split('=')[1]

export const blocksIn = (...languages) =>
  pages.flatMap(({ blocks }) => blocks).filter(({ language }) => languages.includes(language))

export const placeOf = ({ path, line }) => `${path}:${line}`
