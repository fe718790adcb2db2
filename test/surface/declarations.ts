import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, posix } from 'node:path'
import { fileURLToPath } from 'node:url'

// This reads the compiler's own output, whose layout is regular: a statement, or its comment, starts in the first column.

const root = fileURLToPath(new URL('../..', import.meta.url))
const STATEMENT = /^(\/\*\*(?:(?!\*\/).)*\*\/\n)?([a-z][^\n]*(?:\n[ }][^\n]*)*)/gms
const DECLARATION =
  /^(?:export )?(?:declare )?(?:abstract )?(?:interface|type|class|function|const|enum) (\w+)/
const BINDINGS = /^(import|export) (?:type )?(?:\{(.*)\}|\* as (\w+)) from '(.*)';$/

/**
 * What the package's entry points declare: `exports` are `{ entry, name, declaration }`, and `declarations` are
 * theirs and all that those use. A declaration is `{ name, file, text, hasDoc, uses }`.
 */
export function readSurface() {
  const folder = mkdtempSync(join(tmpdir(), 'hypernav-'))
  try {
    const tsc = join(root, 'node_modules/typescript/bin/tsc')
    execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck', '--outDir', folder], {
      cwd: root,
    })
    return surfaceOf(new Modules(folder))
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

function surfaceOf(modules) {
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
  const exports = Object.entries(manifest.exports)
    .filter(([, { types }]) => types !== undefined)
    .flatMap(([path, { types }]) =>
      modules
        .exportsOf(posix.relative('dist', types))
        .map((each) => ({ entry: posix.join(manifest.name, path), ...each })),
    )
  const declarations = new Set(exports.map(({ declaration }) => declaration))
  for (const declaration of declarations) {
    declaration.uses = modules.usedBy(declaration)
    for (const used of declaration.uses) declarations.add(used)
  }
  return { exports, declarations: [...declarations] }
}

class Modules {
  #folder
  #parsed = new Map()

  constructor(folder) {
    this.#folder = folder
  }

  /** The members of a namespace are listed as `Namespace.Member`. */
  exportsOf(file) {
    const { exported, bindings } = this.#module(file)
    return exported.sort().flatMap((name) => {
      const binding = bindings.get(name)
      if (binding?.name !== '*') return { name, declaration: this.#find(file, name) }
      return this.exportsOf(binding.file).map((member) => ({ ...member, name: `${name}.${member.name}` }))
    })
  }

  /** The package's own types that a declaration names. */
  usedBy({ file, text, name: own }) {
    const names = new Set(text.replace(/'[^']*'/g, '').match(/\b[A-Z]\w*/g))
    names.delete(own)
    return [...names].flatMap((name) => this.#find(file, name) ?? [])
  }

  #find(file, name) {
    const { declared, bindings } = this.#module(file)
    const binding = bindings.get(name)
    return binding ? this.#find(binding.file, binding.name) : declared.get(name)
  }

  #module(file) {
    if (!this.#parsed.has(file))
      this.#parsed.set(file, parse(file, readFileSync(join(this.#folder, file), 'utf8')))
    return this.#parsed.get(file)
  }
}

function parse(file, source) {
  const module = { declared: new Map(), bindings: new Map(), exported: [] }
  for (const [, doc, statement] of source.replaceAll('\r\n', '\n').matchAll(STATEMENT)) {
    const text = statement.replace(/^ *\/\*\*.*?\*\/\n/gms, '')
    if (BINDINGS.test(text)) addBindings(module, file, BINDINGS.exec(text))
    else if (DECLARATION.test(text)) addDeclaration(module, { file, text, hasDoc: doc !== undefined })
    else if (!/^export (?:type )?\{.*\};$/.test(text)) throw new Error(`Cannot read "${text}" in ${file}`)
  }
  return module
}

function addBindings({ bindings, exported }, file, [, keyword, list, namespace, specifier]) {
  if (!specifier.startsWith('.')) return
  const target = posix.join(posix.dirname(file), specifier.replace(/\.js$/, '.d.ts'))
  const entries = namespace ? [`* as ${namespace}`] : list.split(',').filter((entry) => entry.trim())
  for (const entry of entries) {
    const [name, alias = name] = entry
      .trim()
      .replace(/^type /, '')
      .split(' as ')
    bindings.set(alias, { file: target, name })
    if (keyword === 'export') exported.push(alias)
  }
}

function addDeclaration({ declared, exported }, declaration) {
  const [, name] = DECLARATION.exec(declaration.text)
  const text = declaration.text.replace(/^(?:export )?(?:declare )?/, '')
  const overloaded = declared.get(name)
  if (overloaded) overloaded.text += `\n${text}`
  else declared.set(name, { ...declaration, name, text })
  if (!overloaded && declaration.text.startsWith('export ')) exported.push(name)
}
