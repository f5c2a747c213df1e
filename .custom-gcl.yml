# `golangci-lint custom`, run in this directory, builds ./custom-gcl: golangci-lint with the plugin.
# It needs git, and access to GitHub and the module proxy.
version: v2.15.0 # of golangci-lint

plugins:
  - module: github.com/nplusonelint/nplusonelint
    import: github.com/nplusonelint/nplusonelint/analyzer/golangci
    # The checkout of nplusonelint. For a module version, give `version:` in place of `path:`.
    path: .
