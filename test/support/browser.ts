import { chromium } from 'playwright-core'
import { onTestFinished } from 'vitest'
import { findProgram } from './programs.js'

export const chromiumPath = findProgram('chromium', 'chromium-browser', 'google-chrome')

/** A page in a headless Chromium that is closed when the current test ends. */
export async function openPage() {
  const browser = await chromium.launch({
    executablePath: chromiumPath,
    timeout: 0,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  })
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  page.setDefaultTimeout(0)
  return page
}
