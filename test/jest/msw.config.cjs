// The recipe of the manual. Some of msw's own dependencies are ES modules only, so Babel converts them.
module.exports = {
  transform: {
    '\\.m?[jt]sx?$': ['babel-jest', { presets: [['@babel/preset-env', { targets: { node: 'current' } }]] }],
  },
  transformIgnorePatterns: ['/node_modules/(?!.*(rettime|until-async|@open-draft/deferred-promise)/)'],
}
