version: "2"

linters:
  default: standard
  enable:
    - bidichk
    - copyloopvar
    - errname
    - errorlint
    - gocheckcompilerdirectives
    - gochecknoinits
    - gocritic
    - intrange
    - makezero
    - misspell
    - modernize
    - noctx
    - nolintlint
    - predeclared
    - revive
    - rowserrcheck
    - thelper
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        # Messages to a terminal, or to a buffer whose Flush is checked.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    rules:
      # Only what was read is closed in a defer.
      - linters: [errcheck]
        source: '^\s*defer \w+\.Close\(\)$'

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/nplusonelint/nplusonelint]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
