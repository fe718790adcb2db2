import { resolve } from 'node:path'
import type { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { type JsonText, readJsonFile, toJsonText } from '../files/json-file.js'
import { type OpenOptions, openSchema } from '../files/open-schema.js'
import type { ValidateOptions } from '../validator/schema.js'
import { notesOn, refuseUnlessSchema } from './api-parts.js'
import { checkData, type DataFileResult } from './check-data.js'
import { checkSchema } from './check-schema.js'
import type { Finding } from './finding.js'

export interface CheckOptions extends OpenOptions, ValidateOptions {
  /** What the data file "-" stands for. */
  readonly stdin: Readable
}

/** The outcome of a check, as `--json` prints it. */
export interface Report {
  /** Of this format. */
  readonly version: 1
  readonly errors: number
  readonly warnings: number
  /** The paths and URLs of the schema documents that were checked. */
  readonly schemas: readonly string[]
  readonly data: readonly Omit<DataFileResult, 'findings'>[]
  readonly findings: readonly Finding[]
  /** What was passed over. Absent if nothing was. */
  readonly notes?: readonly string[]
}

/** Checks the schema at `<file|url>[#fragment]`, and validates data files against it. */
export async function check(
  schema: string,
  dataFiles: readonly string[],
  options: CheckOptions,
): Promise<Report> {
  const opened = await openSchema(schema, options)
  if (dataFiles.length > 0) refuseUnlessSchema(opened)
  const ofSchema = await checkSchema(opened)
  const results: DataFileResult[] = []
  for (const file of new Set(dataFiles))
    results.push(await checkData(() => readData(file, options), opened, options))

  const findings = [...ofSchema, ...results.flatMap((result) => result.findings)]
  const errors = findings.filter(({ severity }) => severity === 'error').length
  const notes = notesOn(opened.survey)
  return {
    version: 1,
    errors,
    warnings: findings.length - errors,
    schemas: [...new Set([...opened.survey.documents].map(({ uri }) => opened.nameOf(uri)))],
    data: results.map(({ file, valid }) => ({ file, valid })),
    findings,
    ...(notes.length > 0 && { notes }),
  }
}

async function readData(file: string, { stdin, cwd }: CheckOptions): Promise<JsonText> {
  return file === '-'
    ? toJsonText(await buffer(stdin), 'standard input')
    : readJsonFile(resolve(cwd, file), cwd)
}
