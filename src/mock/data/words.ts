const list = (words: string): readonly string[] => words.split(' ')

const ADJECTIVES = list(
  'amber quiet northern silver hidden early distant golden narrow open bright last wild',
)
const NOUNS = list(
  'harbour garden river lantern meadow bridge orchard compass valley window summit island trail',
)
const GIVEN_NAMES = list('Ada Bruno Chloe Dev Elena Farid Greta Hugo Imani Jonas Keiko Luis Mara')
const FAMILY_NAMES = list(
  'Archer Baker Carter Draper Fisher Glover Hunter Mason Porter Sawyer Turner Weaver Wright',
)
const CITIES = list('Lisbon Oslo Nairobi Osaka Lima Perth Quebec')

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1)

/** Believable text for a property, going by its name, its format and the title of what has it. */
export function textFor(
  name: string,
  format: string | undefined,
  holder: string,
  number: number,
  person: number,
): string {
  const pick = (words: readonly string[], index = number): string => words[index % words.length] ?? ''
  // The second word shifts with each round of the first, so that neighbours never repeat a pair.
  const second = number * 5 + Math.floor(number / ADJECTIVES.length)
  const [adjective, noun] = [pick(ADJECTIVES), pick(NOUNS, second)]
  const [given, family] = [
    pick(GIVEN_NAMES, person),
    pick(FAMILY_NAMES, person * 5 + Math.floor(person / GIVEN_NAMES.length)),
  ]
  const [time = ''] = timesFor(number)
  const isPerson = /author|user|person|customer|account|member|owner|contact|employee/i.test(holder)
  const texts: readonly (readonly [RegExp, string])[] = [
    [/^date-time$|_at$|[a-z]At$|timestamp|^(?:created|updated|modified)|_gmt$/, time],
    [/^date$|_date$|Date$|birthday/, time.slice(0, 10)],
    [/^time$/, `${time.slice(11, 19)}Z`],
    [/e-?mail/i, `${given}.${family}@example.com`.toLowerCase()],
    [/ur[il]$|^ur[il]|^iri|href|^link$|website/i, `https://example.com/${adjective}-${noun}`],
    [/host-?name|domain/i, `${adjective}-${noun}.example.com`],
    [/^ipv4$|^ip$|ip.?address/i, `192.0.2.${(number % 254) + 1}`],
    [/^(?:first|given).?name$/i, given],
    [/^(?:last|family|sur).?name$/i, family],
    [/^(?:user.?name|login|handle)$/i, `${given}${family}`.toLowerCase()],
    [isPerson ? /name$|^author$/i : /^author(?:.?name)?$|^full.?name$/i, `${given} ${family}`],
    [/title|name$|label|subject/i, `${capitalised(adjective)} ${capitalised(noun)}`],
    [/text|description|body|content|summary|message|comment|note|bio/i, `Notes on the ${adjective} ${noun}.`],
    [/currency/i, pick(['EUR', 'USD', 'GBP'])],
    [/country/i, pick(['PT', 'NO', 'KE', 'JP'])],
    [/city/i, pick(CITIES)],
    [/language|locale/i, pick(['en', 'fr', 'de'])],
    [/phone/i, `+1-202-555-01${String(number % 100).padStart(2, '0')}`],
    [/version/i, `1.${number % 10}.0`],
  ]
  const matching = (word: string | undefined): string | undefined =>
    word === undefined ? undefined : texts.find(([pattern]) => pattern.test(word))?.[1]
  return matching(format) ?? matching(name) ?? `${adjective}-${noun}`
}

/** One moment, in the ways that patterns commonly ask for. */
export function timesFor(number: number): string[] {
  const exact = new Date(Date.UTC(2024, 0, 1) + ((number * 7919) % 525_600) * 60_000).toISOString()
  const local = exact.slice(0, 19)
  return [`${local}Z`, exact, local, `${local}+00:00`, local.replace('T', ' '), local.slice(0, 10)]
}

/** The range in which a number of this name is believable. */
export function rangeFor(name: string): readonly [least: number, most: number] {
  return /year|born/i.test(name) ? [1950, 2020] : [1, 100]
}
