import { expect, it } from 'vitest'
import { TemplateError } from '../../src/links/template/expression.js'
import { Template } from '../../src/links/template/template.js'
import { describeWithData, listData, readData } from '../support/outside-data.js'

// Below the public API: a link would resolve the result against a base, and write null as "null".
function expand(text, variables) {
  const template = Template.parse(text)
  return template.expand(template.variables.map(({ written }) => variables[written] ?? undefined))
}

describeWithData('the URI Template test suite', () => {
  it('passes all 270 cases', () => {
    const cases = listData('suites/uri-template')
      .flatMap((file) => Object.values(readData(file)))
      .flatMap(({ variables, testcases }) => testcases.map((testcase) => [...testcase, variables]))
    for (const [text, expected, variables] of cases) {
      if (expected === false) expect(() => expand(text, variables), text).toThrow(TemplateError)
      else expect([expected].flat(), text).toContain(expand(text, variables))
    }
    expect(cases).toHaveLength(270)
  })
})
