import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { SchemaRegistry } from 'hypernav/validator'
import { stringifyJson } from '../../src/json/stringify.js'
import { printable } from '../../src/printable.js'
import { generateTypes } from '../../src/typegen/generate-types.js'
import { folderWith } from '../support/cli.js'

export const root = fileURLToPath(new URL('../..', import.meta.url))

/** The declarations for a schema, whose root is `Root` unless it has a title. */
export async function typesOf(document, options) {
  const uri = 'https://schemas.test/root.json'
  const schema = await new SchemaRegistry(options).add(document, uri).compile(uri)
  return (await generateTypes(schema.node)).text
}

/** Compiles files in one strict run, and gives the first line of each error. Declaration files are checked too. */
export function compile(files) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipDefaultLibCheck: true,
    module: 'preserve',
    target: 'es2023',
    lib: ['es2023', 'dom', 'dom.iterable', 'dom.asynciterable'],
    typeRoots: [join(root, 'node_modules/@types')],
    types: [],
    paths: { hypernav: [join(root, 'src/index.ts')] },
  }
  const importsSource = Object.values(files).some((text) => text.includes("from 'hypernav'"))
  if (importsSource) Object.assign(compilerOptions, { types: ['node'], skipLibCheck: true })
  const cwd = folderWith({ ...files, 'tsconfig.json': { compilerOptions } })
  const tsc = join(root, 'node_modules/typescript/bin/tsc')
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], {
    cwd,
    encoding: 'utf8',
  })
  const errors = stdout.split('\n').filter((line) => /^\S/.test(line))
  if (status !== 0 && errors.length === 0) throw new Error(`The compiler failed: ${stderr}`)
  return errors
}

/** A JSON value as source text, in which an integer beyond 2^53 is a number. */
export const literal = (value) => stringifyJson(value).replace(/[\u2028\u2029]/g, printable)

/** A module that has the types, and assigns values to one of them: `fitting` must compile, `unfit` must not. */
export function assignments(types, name, fitting, unfit = []) {
  return [
    types,
    ...fitting.map((value, index) => `export const fitting${index}: ${name} = ${literal(value)}`),
    ...unfit.map(
      (value, index) => `// @ts-expect-error\nexport const unfit${index}: ${name} = ${literal(value)}`,
    ),
  ].join('\n')
}

/** The name of the type of the schema that the declarations start at. */
export const rootName = (types) => /^export (?:type|interface) (\S+)/m.exec(types)[1]
