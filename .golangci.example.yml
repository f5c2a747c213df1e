# Copy this to .golangci.yml, or merge it into yours. It needs a golangci-lint that was built with
# the plugin: see .custom-gcl.yml.
version: "2"

linters:
  enable:
    - nplusonelint
  settings:
    custom:
      nplusonelint:
        type: module
        description: Finds N+1 queries and offers batched rewrites.
        original-url: github.com/nplusonelint/nplusonelint
        # Each setting is the flag of the same name, shown here with its default.
        settings:
          # Rules to switch off, such as [loopwrite].
          disable: []
          # The least impact that is reported: low, medium or high.
          impact: low
          # Also report in _test.go files.
          tests: false
          # Files to skip, from the module's root, such as [legacy, "cmd/**/seed.go"].
          exclude: []
          # Functions that count as queries, such as [example.com/kv.Client.Put=write].
          queries: []
          # "all" adds the fixes that need a review.
          fixes: safe
          # The most keys that a fix sends in one statement. 0 means 1,000, and no limit for an array parameter.
          batch-size: 0
          # postgres, mysql or sqlite, for the SQL of the fixes. Empty means that it is inferred.
          dialect: ""

issues:
  # By default, another linter's issue on the same line hides a finding, and long lists are cut.
  uniq-by-line: false
  max-issues-per-linter: 0
  max-same-issues: 0
